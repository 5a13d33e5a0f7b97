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
  sourcemap: true,
  logLevel: 'warning',
};

const NODE_BUNDLES = {
  'language-client': 'client/src/lsp/language-client.ts',
};

/** Compiling takes seconds, so it is skipped while the binary is newer than its sources. */
async function buildKernel() {
  const sources = path.join(root, 'server', 'kernel');
  if (!fs.existsSync(sources)) return;
  const binary = path.join(dist, 'kernel.wasm');
  const inputs = [__filename, ...fs.readdirSync(sources).map((name) => path.join(sources, name))];
  const builtAt = fs.statSync(binary, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (inputs.every((input) => fs.statSync(input).mtimeMs < builtAt)) return;
}

async function build() {
  fs.mkdirSync(dist, { recursive: true });
  await buildKernel();
  await esbuild.build({ ...FOR_NODE, entryPoints: NODE_BUNDLES });
  await esbuild.build({
    ...FOR_NODE,
    entryPoints: { extension: 'client/src/extension.ts' },
    alias: { 'vscode-languageserver-protocol': './client/src/lsp/light-protocol.ts' },
  });
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
