// npm start [-- FILE]: prints a file's statistics, then opens it in VS Code with the extension loaded.
// With no file, it opens the samples.
import fs from 'node:fs';
import path from 'node:path';
import { startCodeServer } from './editor/code-server.mjs';
import { installCodeServer } from './editor/install.mjs';
import { Profile } from './editor/profile.mjs';
import { main, node, root, run, which } from './support/commands.mjs';
import { installAndBuild, vsix } from './support/project.mjs';
import { writeVsix } from './support/vsix.mjs';

const MACOS_CODE = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';

await main(async () => {
  const [argument, ...rest] = process.argv.slice(2);
  if (rest.length > 0) throw new Error('Usage: npm start [-- FILE]');
  const folder = argument ? undefined : path.join(root, 'samples');
  // npm runs scripts in the project's root, but the user named the file from where they stand.
  const file = folder ? path.join(folder, 'cooling.dump') : path.resolve(process.env.INIT_CWD ?? '.', argument);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`${file}: no such file`);

  installAndBuild();
  const code = findDesktopCode();
  if (!code) {
    // Before the statistics, which their output would scroll away.
    await writeVsix();
    installCodeServer();
  }
  node(['dist/cli.js', 'stats', file]);
  const opened = folder ? [folder, file] : [file];
  if (code) run(code, ['--new-window', `--extensionDevelopmentPath=${path.resolve(root)}`, ...opened]);
  else await serve(file, folder);
});

function findDesktopCode() {
  const { DISPLAY, WAYLAND_DISPLAY, WORDSPACE_EDITOR } = process.env;
  if (WORDSPACE_EDITOR === 'code-server') return undefined;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  return which('code') ?? (fs.existsSync(MACOS_CODE) ? MACOS_CODE : undefined);
}

/**
 * @param {string} file
 * @param {string | undefined} folder
 */
async function serve(file, folder) {
  // code-server saves as you type by default, which nobody expects of a look at their data.
  const profile = new Profile({
    'files.autoSave': 'off',
    'security.workspace.trust.banner': 'never',
    'security.workspace.trust.startupPrompt': 'never',
  });
  process.once('exit', () => profile.remove());
  const server = await startCodeServer(profile, { vsix });
  const { port } = new URL(server.origin);
  console.log(`
VS Code is running, with Wordspace. Ctrl+C stops it.

  Address   ${server.address(folder, { openFile: file })}
  Password  ${server.password}

From another machine, forward the port first: ssh -L ${port}:127.0.0.1:${port} THIS-HOST`);
  await server.ended;
  throw new Error('code-server ended.');
}
