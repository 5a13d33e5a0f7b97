// npm test [-- PATH... [VITEST OPTION...]]: installs and builds what the tests need, then runs them.
import fs from 'node:fs';
import path from 'node:path';
import { installEditor } from './editor/install.mjs';
import { main, node, root } from './support/commands.mjs';
import { nodeOnLoopback } from './support/loopback.mjs';
import { installAndBuild } from './support/project.mjs';
import { findGit, findNeovim, findPdfToText, findPythonWithNumpy } from './support/system-programs.mjs';
import { writeVsix } from './support/vsix.mjs';
import { installWindowsNode } from './windows/install.mjs';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];

/** @type {{ folders: string[], run(paths: string[], options: string[]): unknown }[]} */
const SUITES = [
  {
    // Windows has no FIFOs, signals or permission bits of that kind.
    folders: ['test/unit', 'test/lsp', 'test/large', ...(process.platform === 'win32' ? [] : ['test/posix'])],
    run: (paths, options) => node([...VITEST, ...paths, ...options]),
  },
  {
    folders: ['test/windows'],
    run(paths) {
      const args = ['scripts/windows-tests.mjs', ...paths];
      if (process.platform === 'win32') return node(args);
      if (process.platform !== 'linux' || process.arch !== 'x64')
        return console.log('Not run: these tests need Windows, or Linux on x64 for Wine.');
      installWindowsNode();
      return nodeOnLoopback(args);
    },
  },
  {
    folders: ['test/editor/host'],
    async run(paths) {
      await installEditor();
      nodeOnLoopback(['scripts/host-tests.mjs', ...paths]);
    },
  },
  {
    folders: ['test/editor/browser'],
    async run(paths, options) {
      await installEditor();
      await writeVsix();
      findPdfToText();
      nodeOnLoopback([...VITEST, '--config=test/editor/vitest.config.mts', ...paths, ...options]);
    },
  },
  {
    folders: ['test/package'],
    run(paths, options) {
      findGit();
      findNeovim();
      findPythonWithNumpy();
      node([...VITEST, '--config=test/package/vitest.config.mts', ...paths, ...options]);
    },
  },
];

await main(async () => {
  const args = process.argv.slice(2);
  const firstOption = args.findIndex((arg) => arg.startsWith('-'));
  const options = firstOption < 0 ? [] : args.splice(firstOption);
  const wanted = args.length > 0 ? args.map(projectPath) : ['test'];
  const unknown = wanted.find((target) => SUITES.every(({ folders }) => overlap(folders, [target]).length === 0));
  if (unknown !== undefined) throw new Error(`No test suite holds ${unknown}.`);

  installAndBuild();
  // No test may touch the user's stored indexes.
  process.env.WORDSPACE_INDEX_DIR = path.join(root, '.cache', 'test-indexes');
  fs.rmSync(process.env.WORDSPACE_INDEX_DIR, { recursive: true, force: true });
  for (const suite of SUITES) {
    const paths = overlap(suite.folders, wanted);
    if (paths.length === 0) continue;
    console.log(`\n== ${paths.join(' ')}`);
    await suite.run(paths, options);
  }
});

/** @param {string} argument */
function projectPath(argument) {
  const file = path.resolve(process.env.INIT_CWD ?? '.', argument);
  if (!fs.existsSync(file)) throw new Error(`${argument}: no such test file or folder.`);
  return path.relative(root, file).replaceAll(path.sep, '/');
}

/**
 * The paths that are both in a suite's folders and wanted.
 * @param {string[]} folders
 * @param {string[]} wanted
 */
function overlap(folders, wanted) {
  /** @type {(outers: string[]) => (inner: string) => boolean} */
  const within = (outers) => (inner) => outers.some((outer) => `${inner}/`.startsWith(`${outer}/`));
  return [...new Set([...folders.filter(within(wanted)), ...wanted.filter(within(folders))])];
}
