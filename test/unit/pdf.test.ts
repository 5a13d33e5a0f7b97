// What Poppler reads in our PDFs.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { findPdfToText } from '../../scripts/support/system-programs.mjs';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const pdftotext = findPdfToText();

function written(...args) {
  const target = `${scratch.pathOf()}.pdf`;
  expect(wordspace([...args, '-o', target])).toMatchObject({ status: 0, stderr: '' });
  const read = (option) => execFileSync(pdftotext, [option, '-enc', 'UTF-8', target, '-'], { encoding: 'utf8' });
  const source = fs.readFileSync(target, 'latin1');
  expect([source.includes('/FontFile2'), source.includes('/Subtype /Image')]).toEqual([true, false]);
  const edges = [...read('-bbox').matchAll(/xMin="(.*?)".*xMax="(.*?)"/g)].flatMap((word) => word.slice(1).map(Number));
  return { pages: read('-layout').split('\f').slice(0, -1), span: [Math.min(...edges), Math.max(...edges)] };
}

it('gives a plot one page, with its names and ticks as text', () => {
  const file = scratch.write('Zeit,Δφ 温度\n1,1e-7\n2,3e-7\n3,NaN\n4,2e-7\n');
  const { pages } = written('plot', file, '-y', '2', '-x', 'Zeit');
  expect(pages).toHaveLength(1);
  for (const text of ['Zeit', 'Δφ \\u{6E29}\\u{5EA6}', '3×10⁻⁷', '1 row with no number'])
    expect(pages[0]).toContain(text);
});

it('names the y axis by the unit of several columns whose names do not fit', () => {
  const names = [2, 50, 80].map((metres) => `Temperature at ${metres} m [deg C]`);
  const [page] = written('plot', scratch.write(`${names.join()}\n1,2,3\n4,5,6\n`), '-y', '1-3').pages;
  expect([page.includes('…'), page.match(/deg C/g).length]).toEqual([false, 4]);
});

it('flows a report over numbered pages, and repeats the heading of a table', () => {
  const names = Array.from({ length: 70 }, (_, column) => `field${column}`);
  const rows = Array.from({ length: 5 }, (_, row) => names.map((_, column) => `${row + column}.5`).join(' '));
  const { pages } = written('report', scratch.write(`${names.join(' ')}\n${rows.join('\n')}\n`));
  expect(pages.map((page) => /Page \d+ of \d+/.exec(page)[0])).toEqual(
    pages.map((_, at) => `Page ${at + 1} of ${pages.length}`),
  );
  expect(pages[1]).toMatch(/^\s*Column +Kind +Minimum +Maximum +Mean +Deviation\n/);
  const all = pages.join('');
  expect([...all.matchAll(/(field\d+) +real/g)].map(([, name]) => name)).toEqual(names);
  expect(all).toContain('field69 from 69.5 to 73.5');
  expect(all.match(/Traces and histograms|Along the file|Word lengths|Commonest words/g)).toEqual([
    'Traces and histograms',
    'Along the file',
    'Word lengths',
    'Commonest words',
  ]);
});

it('wraps long words within the margins, and drops no character', () => {
  const name = `${'W'.repeat(150)}.txt`;
  const file = scratch.write(`${'字'.repeat(20)} Привет <b>&amp; a\u200bb ${'M'.repeat(32)}\n`, name);
  const { pages, span } = written('report', file);
  const all = pages.join('');
  expect(all.replace(/\s/g, '')).toContain(name);
  expect(all.match(/\\u\{5B57\}/g)).toHaveLength(20);
  expect(all.match(/M{2,}/g).join('')).toHaveLength(32);
  for (const word of ['Привет', '<b>&amp;', 'a\\u{200B}b']) expect(all).toContain(word);
  expect([span[0] > 40, span[1] < 555]).toEqual([true, true]);
});

it('goes on to further pages with a list of words that is taller than one', () => {
  const words = Array.from({ length: 40 }, (_, at) => String.fromCodePoint(0x4e00 + at).repeat(30));
  const { pages } = written('report', scratch.write(`${words.join('\n')}\n`));
  expect(pages.join('').match(/\\u\{4E\w\w\}/g)).toHaveLength(40 * 30);
});

it('gives long names whole, and never cuts the exponent off a number', () => {
  const name = 'Global PSP (Accumulated) [kWhr/m^2]';
  const long = `2.5${'0'.repeat(30)}e+01`;
  const [page] = written('report', scratch.write(`t,${name}\n1,1.50000000000000e+01\n2,${long}\n3,17.5\n`)).pages;
  expect(page).toContain(`${name} from 15 to 25`);
  expect(page).toMatch(/real +1\.50000000000000e\+01 +25 /);
});

it('has a report of an empty file', () => {
  expect(written('report', scratch.write('')).pages).toEqual([expect.stringContaining('The file is empty.')]);
});
