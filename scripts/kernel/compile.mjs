// Compiles the kernel from AssemblyScript: the build that ships, and the one with assertions that the tests run.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { declareExports } from './declare-exports.mjs';

const scripts = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(scripts, '..', '..');
const generated = path.join(root, 'server', 'generated');

export const KERNEL_SOURCES = path.join(root, 'server', 'kernel');
export const CHECKED_KERNEL = path.join(generated, 'kernel-checked.wasm');

const FLAGS = '--runtime stub --enable simd --importMemory --initialMemory 1'.split(' ');

/** Writes `dist/kernel.wasm`, and the types of its exports for the host. */
export async function buildKernel() {
  const binaryFile = path.join(root, 'dist', 'kernel.wasm');
  const typesFile = path.join(generated, 'kernel-exports.d.ts');
  if (isFresh(binaryFile) && isFresh(typesFile)) return;
  const { binary, types } = await compileKernel(path.join(KERNEL_SOURCES, 'index.ts'), [
    '-O3',
    '--noAssert',
    '--use',
    'abort=',
  ]);
  write(binaryFile, binary);
  write(typesFile, types);
}

/** Keeps the assertions, and the functions' names for stack traces. */
export async function buildCheckedKernel() {
  if (isFresh(CHECKED_KERNEL)) return;
  const { binary } = await compileKernel(path.join(KERNEL_SOURCES, 'checked.ts'), ['--debug']);
  write(CHECKED_KERNEL, binary);
}

/**
 * @param {string} entry A file in the kernel's top folder.
 * @param {string[]} flags
 */
export async function compileKernel(entry, flags) {
  // Named through a variable, since the compiler's own types would redeclare Node's globals.
  const compiler = 'assemblyscript/asc';
  const asc = await import(compiler);
  const result = { binary: new Uint8Array(), types: '' };
  const { error, stderr } = await asc.main(
    [path.basename(entry), '--baseDir', path.dirname(entry), '-o', 'kernel.wasm', ...FLAGS, ...flags],
    {
      // TypeScript's tools reject a decorator on a function, so the sources have it as a comment.
      readFile(/** @type {string} */ name, /** @type {string} */ folder) {
        const file = path.resolve(folder, name);
        return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;
      },
      writeFile(/** @type {string} */ _name, /** @type {Uint8Array<ArrayBuffer>} */ binary) {
        result.binary = binary;
      },
      transforms: [declareExports((types) => (result.types = types))],
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr.toString() || error.message}`);
  return result;
}

/**
 * Compiling takes seconds, so it is skipped while its output is newer than the sources and these scripts.
 * @param {string} output
 */
function isFresh(output) {
  const builtAt = fs.statSync(output, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return [KERNEL_SOURCES, scripts].every((folder) =>
    fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .every((name) => fs.statSync(path.join(folder, name)).mtimeMs < builtAt),
  );
}

/**
 * @param {string} file
 * @param {string | Uint8Array} content
 */
function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
