// Runs test/windows on Windows' Node: as it is on Windows, and under Wine on Linux. Arguments: test files, or none for all.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { main, node, root, run } from './support/commands.mjs';
import { installWindowsNode } from './windows/install.mjs';

const TIMEOUT_MS = 5 * 60_000;
const BUNDLE = '.cache/windows-tests/all.js';

await main(async () => {
  const named = process.argv.slice(2).filter((file) => file.endsWith('.test.ts'));
  const all = fs.readdirSync(path.join(root, 'test/windows')).filter((name) => name.endsWith('.test.ts'));
  const files = named.length > 0 ? named : all.map((name) => `test/windows/${name}`);
  // Vitest needs native modules for the system that it runs on, so these tests use Node's own runner.
  await build({
    absWorkingDir: root,
    stdin: { contents: files.map((file) => `import './${file}';`).join('\n'), resolveDir: root },
    outfile: BUNDLE,
    bundle: true,
    platform: 'node',
    plugins: [
      {
        name: 'assets',
        setup: (bundler) =>
          bundler.onResolve({ filter: /^\.\/assets$/ }, () => ({ path: path.join(root, 'test/windows/assets.ts') })),
      },
    ],
  });
  const args = ['--test-reporter=spec', BUNDLE];
  if (process.platform === 'win32') node(args);
  else underWine(args);
});

/** @param {string[]} args */
function underWine(args) {
  const { nodeExe, prefix } = installWindowsNode();
  const env = {
    ...process.env,
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Wine would offer to download .NET and a browser, and put entries in the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // Without it, Wine cannot make a name that is not ASCII.
    LC_ALL: 'C.UTF-8',
    NODE_EXTRA_CA_CERTS: '',
  };
  // On a Unix pipe, node.exe's standard output fails with EBADF.
  const log = path.join(root, path.dirname(BUNDLE), 'output.txt');
  const output = fs.openSync(log, 'w');
  /** @type {import('./support/commands.mjs').Options} */
  const options = { env, stdio: ['ignore', output, output], timeout: TIMEOUT_MS };
  try {
    // The first call makes the prefix. Node refuses the Windows 7 that Wine would otherwise claim to be.
    run('wine', ['winecfg', '-v', 'win10'], options);
    run('wine', [nodeExe, ...args], options);
  } finally {
    // Ends whatever still runs in our prefix.
    spawnSync('wineserver', ['-k'], { env, stdio: 'ignore' });
    fs.closeSync(output);
    console.log(fs.readFileSync(log, 'utf8'));
  }
}
