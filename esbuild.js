// Builds everything under dist/: the kernel from AssemblyScript, then the bundles.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const root = __dirname;
const dist = path.join(root, 'dist');

/** @type {import('esbuild').BuildOptions} */
const FOR_NODE = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // Less to parse at each start. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: true,
  logLevel: 'warning',
};

const NODE_BUNDLES = {
  'language-client': 'client/src/lsp/language-client.ts',
  cli: 'server/src/cli/main.ts',
  server: 'server/src/lsp/main.ts',
  worker: 'server/src/worker.ts',
  index: 'server/src/index.ts',
  'legacy-encodings': 'server/src/bytes/legacy-encodings.ts',
  'report-page': 'server/src/report/report-page.ts',
  'paper-chart': 'server/src/chart/paper-chart.ts',
  'pdf-writer': 'server/src/pdf/pdf-writer.ts',
  report: 'server/src/report/page/report.css',
};

/** The modules that the library's types are made of. None of their declarations needs another. */
const LIBRARY_MODULES = [
  'index',
  'errors',
  'words/reader-model',
  'words/word-reader',
  'export/reader-model',
  'export/table-reader',
];

/**
 * Leaves the code pages and the renderers in their own bundles, which spares every other start the time to read them.
 * @type {import('esbuild').Plugin}
 */
const keepApart = {
  name: 'keep-apart',
  setup(build) {
    build.onResolve({ filter: /\/(legacy-encodings|report-page|paper-chart|pdf-writer)$/ }, (found) => ({
      path: `./${path.posix.basename(found.path)}.js`,
      external: true,
    }));
  },
};

/**
 * commander needs child processes only for subcommands that are programs, and loading them takes milliseconds.
 * @type {import('esbuild').Plugin}
 */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /commander/.test(importer) ? { path: 'child_process', namespace: 'lazy' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('child_process').spawn(...args);",
    }));
  },
};

/**
 * esbuild copies every property of an external module for each file that imports it. For these that adds
 * milliseconds to each start, so all the files of a bundle share one copy.
 * @type {import('esbuild').Plugin}
 */
const importOnce = {
  name: 'import-once',
  setup(build) {
    build.onResolve({ filter: /^(vscode|node:fs|node:path)$/ }, ({ path, kind, namespace }) =>
      kind === 'import-statement' && namespace === 'file' ? { path, namespace: 'once' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'once' }, ({ path }) => ({
      contents: `export * from '${path}'; export default require('${path}');`,
    }));
  },
};

/** `transpileDeclaration` would be shorter, but knows no `Symbol.asyncIterator` and declares that method twice. */
function buildLibraryTypes() {
  const rootDir = path.join(root, 'server', 'src');
  const modules = LIBRARY_MODULES.map((name) => path.join(rootDir, `${name}.ts`));
  const { emitSkipped } = require('typescript')
    .createProgram(modules, {
      rootDir,
      outDir: path.join(dist, 'types'),
      declaration: true,
      emitDeclarationOnly: true,
      noCheck: true,
      noResolve: true,
      types: [],
      lib: ['lib.es2018.d.ts'],
    })
    .emit();
  if (emitSkipped) throw new Error("The library's types could not be written.");
}

/** Stored figures are read only by the code that wrote them, which this tells from any other. */
function hashOfServer() {
  const hash = require('node:crypto').createHash('sha256');
  for (const folder of ['server/src', 'server/kernel'].map((name) => path.join(root, name))) {
    const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    for (const name of names.sort()) hash.update(fs.readFileSync(path.join(folder, name)));
  }
  return hash.digest('hex').slice(0, 16);
}

/** @type {import('esbuild').Metafile[]} */
const builds = [];

/**
 * Every bundle goes through here, so that the third-party notices miss none.
 * @param {import('esbuild').BuildOptions} options
 */
async function bundle(options) {
  builds.push((await esbuild.build({ ...options, metafile: true })).metafile);
}

async function build() {
  fs.mkdirSync(dist, { recursive: true });
  const { buildKernel } = await import('./scripts/kernel/compile.mjs');
  await buildKernel();
  (await import('./scripts/support/decoders.mjs')).writeDecoders();
  (await import('./scripts/support/fonts.mjs')).writeFonts();
  buildLibraryTypes();
  await bundle({
    ...FOR_NODE,
    entryPoints: NODE_BUNDLES,
    define: { SOURCE_HASH: JSON.stringify(hashOfServer()) },
    plugins: [keepApart, lazyChildProcess, importOnce],
    // The usual forms of these two ask for `import.meta`, which these bundles do not have.
    alias: {
      pdfkit: require.resolve('pdfkit'),
      '#binary-trie': './node_modules/unicode-properties/binaryTrie.browser.js',
    },
    // import() then becomes require(), which does not start the ES module loader.
    supported: { 'dynamic-import': false },
  });
  await bundle({
    ...FOR_NODE,
    entryPoints: { extension: 'client/src/extension.ts' },
    plugins: [importOnce],
    alias: { 'vscode-languageserver-protocol': './client/src/lsp/light-protocol.ts' },
  });
  await bundle({
    absWorkingDir: root,
    outdir: dist,
    entryPoints: {
      viewer: 'client/webview/viewer/main.ts',
      'report-view': 'client/webview/report/main.ts',
      'plot-view': 'client/webview/plot/main.ts',
    },
    bundle: true,
    target: 'es2023',
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
    sourcemap: true,
    logLevel: 'warning',
  });
  const { writeNotices } = await import('./scripts/support/notices.mjs');
  writeNotices(builds);
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
