// Runs programs the same way on every system. Uses nothing but Node, since it runs before `npm ci`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Runs a program to its end, and throws unless it succeeds. Returns its output if `stdio` pipes it.
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 */
export function run(program, args, options = {}) {
  // Windows starts a batch file only through its shell, which takes one quoted line.
  const result = /\.(cmd|bat)$/i.test(program)
    ? spawnSync([program, ...args].map((part) => `"${part}"`).join(' '), {
        cwd: root,
        stdio: 'inherit',
        ...options,
        shell: true,
      })
    : spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  if (result.status === 0) return result.stdout?.toString() ?? '';
  const cause = result.error?.message ?? result.signal ?? `exit status ${result.status}`;
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  // A wrapper's own arguments are of no interest.
  const command = args.includes(process.execPath) ? args.slice(args.indexOf(process.execPath)) : [program, ...args];
  throw new Error(`${command.join(' ')} failed: ${cause}\n${output}`.trim());
}

/** @type {(args: string[], options?: Options) => string} */
export const node = (args, options) => run(process.execPath, args, options);

/** @type {(args: string[], options?: Options) => string} */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? node([script, ...args], options) : run(which('npm') ?? 'npm', args, options);
}

/**
 * The full path of a program on the PATH.
 * @param {string} name
 */
export function which(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter(Boolean)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}

/**
 * Runs a script's work, and ends a failure with its message instead of a stack trace.
 * @param {() => unknown} work
 */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(`\n${error instanceof Error ? error.message : error}`);
    process.exit(1);
  }
}
