import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

assert.equal(process.platform, 'win32');

/** On a drive, with a space and accents in its name. */
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'Données brutes '));
assert.match(folder, /^[A-Z]:\\/);
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

export const pathOf = (name) => path.join(folder, name);

export function write(name, content) {
  fs.writeFileSync(pathOf(name), content);
  return pathOf(name);
}

export const read = (file) => fs.readFileSync(file, 'utf8');

export const ROWS = 2_000_000;
/** Large enough for worker threads. */
export const large = write('Große Tabelle.dat', '1.25 2.50 3.75\r\n'.repeat(ROWS));

/** As VS Code writes it: with a small drive letter and an escaped colon. */
export const vsCodeUri = (file) =>
  `file:///${file[0].toLowerCase()}%3A${file.slice(2).split('\\').map(encodeURIComponent).join('/')}`;
