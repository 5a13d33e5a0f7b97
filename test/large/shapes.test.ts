// Odd shapes must give exact figures in bounded memory. Each file is larger than the memory allowed for reading it.
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { measured } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const SIZE = 240_000_000;

function within(megabytes, args) {
  const run = measured([...args, '--jobs', '2']);
  expect(run.megabytes, args.join(' ')).toBeLessThan(megabytes);
  return run;
}

it.each([
  ['one word', 'w', { words: 1, lines: 1 }, { distinct: 1, distinctExact: true, top: [], overlongWords: 1 }, SIZE],
  ['one run', ' ', { words: 0, blanks: { longestRun: SIZE, trailing: SIZE } }, { distinct: 0 }, 0],
  [
    'one line',
    'a ',
    { words: SIZE / 2, wordsPerLine: { '256+': 1 } },
    { top: [{ word: 'a', count: SIZE / 2 }] },
    SIZE - 1,
  ],
  ['only line feeds', '\n', { lines: SIZE, wordsPerLine: { 0: SIZE } }, { words: 0 }, SIZE],
])('%s', (_, unit, statistics, top, trimmedSize) => {
  const file = scratch.writeRepeated(unit, SIZE / unit.length);
  const target = scratch.pathOf();
  expect(within(200, ['stats', '--json', file]).json).toMatchObject(statistics);
  expect(within(200, ['top', '--json', file]).json).toMatchObject(top);
  expect(within(200, ['check', file]).status).toBe(0);
  within(200, ['export', file, '-o', target, '--trim']);
  expect(fs.statSync(target).size).toBe(trimmedSize);
  for (const path of [file, target]) fs.rmSync(path);
});

it('only invalid bytes', () => {
  const file = scratch.writeRepeated([0xff], SIZE);
  expect(within(200, ['stats', '--json', file]).json).toMatchObject({ characters: SIZE, invalidBytes: SIZE, words: 1 });
  expect(within(200, ['check', '--json', file]).json.totals).toEqual({ 'invalid-bytes': 1 });
  fs.rmSync(file);
});

it('offsets and counts past 2^32', () => {
  // A hole reads as NULs and takes no room on most file systems.
  const file = scratch.write('first ');
  fs.truncateSync(file, 2 ** 32 + 5);
  fs.appendFileSync(file, Buffer.from(' last \xff\n', 'latin1'));
  expect(within(200, ['stats', '--json', file]).json).toMatchObject({
    bytes: 2 ** 32 + 13,
    characters: 2 ** 32 + 13,
    words: 4,
  });
  expect(within(200, ['count', 'last', file]).stdout).toBe('1\n');
  expect(within(200, ['check', '--json', file]).json.findings).toMatchObject([
    { line: 1, column: 7, offset: 6, message: expect.stringMatching(/^4,294,967,295 NULs/) },
    { line: 1, column: 2 ** 32 + 12, offset: 2 ** 32 + 11 },
  ]);
  fs.rmSync(file);
});

it.each([
  ['20 million different numbers', 20_000_000, (index) => `${1e9 + index}`],
  ['3 million long words that differ only at the end', 3_000_000, (index) => `${'same-start-'.repeat(4)}${index}`],
])('finds a common word at the very end of %s', (_, count, wordAt) => {
  const file = scratch.write('');
  for (let start = 0; start < count; start += 100_000) {
    fs.appendFileSync(file, `${Array.from({ length: 100_000 }, (_, index) => wordAt(start + index)).join(' ')}\n`);
  }
  fs.appendFileSync(file, 'late '.repeat(100));
  const { json, stderr } = within(400, ['top', '--json', '-n', '3', file]);
  expect(json).toMatchObject({
    words: count + 100,
    distinctExact: false,
    top: [{ word: 'late', count: 100 }, { count: 1 }, { count: 1 }],
  });
  expect(Math.abs(json.distinct / (count + 1) - 1)).toBeLessThan(0.02);
  expect(json.certainAbove).toBeLessThan(100);
  expect(stderr).toContain(`up to ${json.certainAbove} times may be missing`);
  fs.rmSync(file);
});

it.each([
  // All of these have one hash under the usual multiply-by-31.
  [
    'a well-known hash',
    2 ** 19,
    (index) => Array.from({ length: 19 }, (_, bit) => ((index >> bit) & 1 ? 'Aa' : 'BB')).join(''),
  ],
  // Multiplying 32 bits at a time moves a change in the top byte nowhere else.
  [
    'a hash by lanes',
    90 ** 3,
    (index) =>
      [1, 90, 8100].map((place) => `abc${String.fromCharCode(36 + (Math.floor(index / place) % 90))}`).join(''),
  ],
])('counts words made to collide under %s', (_, count, wordAt) => {
  const words = Array.from({ length: count }, (_, index) => wordAt(index));
  const file = scratch.write(`${words.join('\n')}\n${words[777]}`);
  expect(within(400, ['top', '--json', '-n', '1', file]).json).toEqual({
    words: count + 1,
    distinct: count,
    distinctExact: true,
    top: [{ word: words[777], count: 2 }],
  });
});
