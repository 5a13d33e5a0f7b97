// The programs that tests need and npm does not have.
import { run, which } from './commands.mjs';

export const findChromium = () =>
  process.env.WORDSPACE_CHROMIUM ?? which('google-chrome') ?? findOrInstall('chromium', 'chromium');

export const findNeovim = () => findOrInstall('nvim', 'neovim');

export const findWine = () => findOrInstall('wine', 'wine', 'wine64');

export const findPdfToText = () => findOrInstall('pdftotext', 'poppler-utils');

export const findGit = () => findOrInstall('git', 'git');

/**
 * @param {string} program
 * @param {string[]} debianPackages
 */
function findOrInstall(program, ...debianPackages) {
  const names = debianPackages.join(' and ');
  if (!which(program) && which('apt-get')) {
    console.log(`Installing ${names} with apt-get, for the tests.`);
    aptGet(['update', '-qq']);
    aptGet(['install', '-y', '-qq', '--no-install-recommends', ...debianPackages]);
  }
  const found = which(program);
  if (!found) throw new Error(`The tests need ${program} on the PATH. Install ${names}, then try again.`);
  return found;
}

/** @param {string[]} args */
function aptGet(args) {
  const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args];
  if (process.getuid?.() === 0) run('env', command);
  else run('sudo', [...(process.stdin.isTTY ? [] : ['--non-interactive']), 'env', ...command]);
}
