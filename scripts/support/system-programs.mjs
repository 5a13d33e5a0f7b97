// The programs that tests need and npm does not have.
import { spawnSync } from 'node:child_process';
import { run, which } from './commands.mjs';

export const findChromium = () =>
  process.env.WORDSPACE_CHROMIUM ?? which('google-chrome') ?? findOrInstall('chromium', 'chromium');

export const findNeovim = () => findOrInstall('nvim', 'neovim');

export const findWine = () => findOrInstall('wine', 'wine', 'wine64');

export const findPdfToText = () => findOrInstall('pdftotext', 'poppler-utils');

export const findGit = () => findOrInstall('git', 'git');

/** Debian installs NumPy for its own Python, which need not be the first on the PATH. */
export const findPythonWithNumpy = () =>
  installIfMissing('Python with NumPy', ['python3-numpy'], () =>
    ['python3', 'python', '/usr/bin/python3'].find((python) => spawnSync(python, ['-c', 'import numpy']).status === 0),
  );

/**
 * @param {string} program
 * @param {string[]} debianPackages
 */
function findOrInstall(program, ...debianPackages) {
  return installIfMissing(program, debianPackages, () => which(program));
}

/**
 * @param {string} program
 * @param {string[]} debianPackages
 * @param {() => string | undefined} find
 */
function installIfMissing(program, debianPackages, find) {
  const names = debianPackages.join(' and ');
  if (!find() && which('apt-get')) {
    console.log(`Installing ${names} with apt-get, for the tests.`);
    aptGet(['update', '-qq']);
    aptGet(['install', '-y', '-qq', '--no-install-recommends', ...debianPackages]);
  }
  const found = find();
  if (!found) throw new Error(`The tests need ${program} on the PATH. Install ${names}, then try again.`);
  return found;
}

/** @param {string[]} args */
function aptGet(args) {
  const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args];
  if (process.getuid?.() === 0) run('env', command);
  else run('sudo', [...(process.stdin.isTTY ? [] : ['--non-interactive']), 'env', ...command]);
}
