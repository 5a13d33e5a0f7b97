// Runs test/editor/host inside VS Code's extension host. Arguments: the test files, or none for all.
import fs from 'node:fs';
import path from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { editorKind, installDesktop } from './editor/install.mjs';
import { Profile } from './editor/profile.mjs';
import { connectToCodeServer } from './editor/window.mjs';
import { main, root } from './support/commands.mjs';

const TIMEOUT_MS = 10 * 60_000;
/** What VS Code says as it connects, with no gallery and nobody signed in. */
const EDITOR_NOISE =
  /builtin extensions|connection token|^Creating a socket|authentication provider|^\[(Service Worker|reconnection|Account|Agent|DefaultAccount|chat-stt)/;
const sources = path.join(root, 'test/editor/host');
// Inside the extension's folder, so that the tests share its instance of the `vscode` module.
const bundles = path.join(root, '.cache/host-tests');
const entry = { extensionDevelopmentPath: path.resolve(root), extensionTestsPath: path.join(bundles, 'index.js') };

await main(async () => {
  const files = process.argv.slice(2).filter((file) => file.endsWith('.test.ts'));
  fs.rmSync(bundles, { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: ['test/editor/host/index.ts', ...(files.length > 0 ? files : ['test/editor/host/*.test.ts'])],
    outbase: sources,
    outdir: bundles,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
  });
  const profile = new Profile({ 'files.autoSave': 'off' });
  process.once('exit', () => profile.remove());
  const workspace = path.join(profile.folder, 'workspace');
  fs.mkdirSync(workspace);
  await (editorKind() === 'desktop' ? runOnDesktop(profile, workspace) : runInCodeServer(profile, workspace));
});

/** @type {(profile: Profile, workspace: string) => Promise<void>} */
async function runOnDesktop(profile, workspace) {
  await runTests({ ...entry, vscodeExecutablePath: await installDesktop(), launchArgs: [workspace, ...profile.args] });
}

/** @type {(profile: Profile, workspace: string) => Promise<void>} */
async function runInCodeServer(profile, workspace) {
  // The smoke-test driver hands the suite's output and exit code to the two functions below.
  const args = ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'];
  const { page, address, close } = await connectToCodeServer(profile, { args });
  try {
    const status = await new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error('The in-host suite did not finish.')), TIMEOUT_MS).unref();
      page.once('crash', () => reject(new Error('The browser crashed.')));
      /** @type {(level: string, parts: unknown[]) => void} */
      const log = (_level, parts) => {
        if (!EDITOR_NOISE.test(String(parts[0]))) console.log(...parts);
      };
      Promise.all([page.exposeFunction('codeAutomationLog', log), page.exposeFunction('codeAutomationExit', resolve)])
        .then(() => page.goto(address(workspace, entry)))
        .catch(reject);
    });
    if (status !== 0) throw new Error('The in-host suite failed.');
  } finally {
    await close();
  }
}
