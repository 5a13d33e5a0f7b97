import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, it } from 'vitest';
import { countWord } from '../../server/src/analysis/search';
import { analyze, toStatistics } from '../../server/src/analysis/statistics';
import { checkTables } from '../../server/src/findings/check';
import { countMatches } from '../../server/src/search/count-matches';
import { snapshotOfFile } from '../../server/src/state/file-snapshot';
import { fillIndex, openIndexed } from '../../server/src/state/indexing';
import { saveIndexes } from '../../server/src/state/keeper';
import { readRecord, tryReading, writeContainer } from '../../server/src/store/container';
import { clearIndexes, Entry } from '../../server/src/store/folder';
import { pack, unpack } from '../../server/src/store/packing';
import { WordIndex } from '../../server/src/store/word-index';
import { openText } from '../../server/src/words/text';
import { wordspace } from '../support/cli';
import { bytesReadBy, exported, scratchFolder } from '../support/files';

const MIB = 1024 * 1024;
const scratch = scratchFolder();
const fixture = (name) => path.join(import.meta.dirname, '..', 'fixtures', 'index', name);
const stored = (file, kind) => {
  const { folder } = Entry.of(file);
  return fs.readdirSync(folder).flatMap((name) => (name.endsWith(kind) ? [path.join(folder, name)] : []));
};
beforeEach(() => void clearIndexes());

/** Frames of 1,000 rows, in which each row's first number is new. Every 40th has a fault. */
function frames(from, to) {
  const row = (frame, atom) =>
    `${atom % 3 ? 'H' : 'O'} ${frame}.${1000 + atom} -${atom % 89}.25${frame % 40 === 7 && atom === 5 ? '' : ' 0.5'}\n`;
  const frame = (number) =>
    `1000\nstep ${number}\n${Array.from({ length: 1000 }, (_, atom) => row(number, atom)).join('')}`;
  return Array.from({ length: to - from }, (_, at) => frame(from + at)).join('');
}
const FRAMES = frames(0, 400);

async function using(file, work, options = {}) {
  const { text, ...indexed } = await openIndexed(file, options, () => ({}));
  indexed.index.offerTo(text, indexed.keeper.stored);
  return work(text, indexed).finally(() => text.close());
}
const build = (file, request = {}, options = {}) =>
  using(file, (text, indexed) => fillIndex(text, indexed, { settings: {}, jobs: 1, ...request }), options);

const plainly = ({ tables, verdict, map }) => ({ tables, verdict, map: map.toData() });
const recalled = (file) =>
  using(file, async (text, { index }) => ({
    statistics: toStatistics(text, await index.extend(text, { jobs: 1 })),
    ...plainly(await index.check(text, {}, {}, { jobs: 1 })),
  }));

async function afresh(file, work = undefined) {
  const text = await openText(file);
  const figures = async () => ({ statistics: await analyze(text), ...plainly(await checkTables(text)) });
  return (work?.(text) ?? figures()).finally(() => text.close());
}
/** Where the map's checkpoints fall depends on the blocks. */
const comparable = (figures) => ({ ...figures, map: { ...figures.map, checkpoints: undefined } });
const expectTrue = async (file, figures) => expect(comparable(figures)).toEqual(comparable(await afresh(file)));

it('packs any graph of data, and refuses what it could not give back', () => {
  const shared = Object.freeze({ text: 'caf\u00e9 \udc80', numbers: [0, -0, -5, 2 ** 53 - 1, 1e300, NaN, 0.5, 7n] });
  const graph = {
    a: shared,
    b: new Map([[shared, new Set([null, undefined, true])]]),
    c: [Buffer.of(1), Float64Array.of(2)],
  };
  Object.assign(graph, { self: graph });
  const copy = unpack(pack(graph)) as typeof graph & { self: unknown };
  expect(copy).toStrictEqual(graph);
  expect([copy.self === copy, copy.b.has(copy.a), Object.isFrozen(copy.a)]).toEqual([true, true, true]);
  expect(() => pack({ made: new (class Unlisted {})() })).toThrow('Unlisted is not listed');
  expect(() => pack({ call() {} })).toThrow('a function');
});

describe('figures', () => {
  it('come back with next to no reading, and an append costs its own bytes', async () => {
    const file = scratch.write(FRAMES);
    await build(file);
    let figures;
    expect(await bytesReadBy(async () => (figures = await recalled(file)))).toBeLessThan(0.3 * MIB);
    expect([figures.tables.tables[0].frames, figures.verdict.totals]).toEqual([400, { 'ragged-row': 10 }]);
    await expectTrue(file, figures);

    fs.appendFileSync(file, frames(400, 410));
    // The encoding's sample, and the last block twice.
    expect(await bytesReadBy(async () => (figures = await recalled(file)))).toBeLessThan(5.5 * MIB);
    await expectTrue(file, figures);
  });

  it.each(
    fs.readdirSync(path.join(import.meta.dirname, '..', '..', 'samples')).filter((name) => !name.endsWith('.md')),
  )('of %s are stored whole', async (name) => {
    const file = scratch.write(fs.readFileSync(path.join(import.meta.dirname, '..', '..', 'samples', name)));
    await build(file);
    expect(await using(file, async (text, { index }) => index.unsurveyed(text))).toBe(0);
    await expectTrue(file, await recalled(file));
  });

  it('of an archive are stored, and are not taken on after an append', async () => {
    const file = scratch.write(gzipSync(frames(0, 9)));
    expect((await build(file)).hasWords).toBe(false);
    await expectTrue(file, await recalled(file));
    fs.appendFileSync(file, gzipSync(frames(9, 12)));
    await expectTrue(file, await recalled(file));
  });

  const overwrite = (file, text, at) => {
    const descriptor = fs.openSync(file, 'r+');
    fs.writeSync(descriptor, text, at);
    fs.closeSync(descriptor);
  };
  const SMALL = frames(0, 30);
  /** It lies between the samples. */
  const PLACE = SMALL.indexOf('H 1.1100');

  it.each([
    [
      'a rewrite that kept size and time',
      (file) => (overwrite(file, 'new 1.10', PLACE), fs.utimesSync(file, 1e9, 1e9)),
    ],
    ['an insertion', (file) => fs.writeFileSync(file, `${SMALL.slice(0, PLACE)}new ${SMALL.slice(PLACE)}`)],
    ['a cut', (file) => fs.writeFileSync(file, `${SMALL.slice(0, PLACE)}new`)],
    [
      'a longer file in its place',
      (file) => fs.renameSync(scratch.write(`${SMALL.replace('H 1.1100', 'new 1.10')}more\n`), file),
    ],
  ])('and words are read anew after %s', async (_, change) => {
    const file = scratch.write(SMALL);
    fs.utimesSync(file, 1e9, 1e9);
    await build(file);
    change(file);
    expect(await using(file, (text) => countWord(text, 'new'))).toBe(1);
    await expectTrue(file, await recalled(file));
    expect(stored(file, '')).toEqual([]);
  });

  it('are dropped if the server saw a rewrite that an append has since hidden', async () => {
    const file = scratch.write(SMALL);
    await build(file);
    const earlier = await snapshotOfFile(file, {}, () => ({}), undefined);
    overwrite(file, 'new 1.10', PLACE);
    await snapshotOfFile(file, {}, () => ({}), earlier);
    fs.appendFileSync(file, 'more\n');
    await saveIndexes();
    expect(await using(file, (text) => countWord(text, 'new'))).toBe(1);
  });

  it('are kept apart for other separators and other switches', async () => {
    const file = scratch.write(SMALL);
    await build(file);
    expect(await using(file, (text) => countWord(text, '1100'), { separators: ' .' })).toBe(30);
    const check = (text, { index }) => index.check(text, { 'ragged-row': false }, {}, {});
    expect((await using(file, check)).verdict.totals['ragged-row']).toBeUndefined();
  });

  it('and words stay true wherever their files are damaged or cut', async () => {
    const file = scratch.write(frames(0, 3));
    await build(file);
    const truth = await recalled(file);
    const files = stored(file, '').map((name) => [name, fs.readFileSync(name)] as const);
    for (const [name, bytes] of files) {
      for (let at = 0; at < bytes.length; at += Math.ceil(bytes.length / 7)) {
        for (const damaged of [Buffer.from(bytes).fill(0, at, bytes.length - 600), bytes.subarray(0, at)]) {
          fs.writeFileSync(name, damaged);
          expect(await using(file, (text) => countWord(text, '2.1500'))).toBe(1);
          expect(comparable(await recalled(file))).toEqual(comparable(truth));
        }
      }
    }
  });
});

describe('the word index', () => {
  it('reads only the blocks that may hold a word, also across their edges and after an append', async () => {
    const file = scratch.write(FRAMES);
    await build(file);
    const atEdges = [1, 2, 3, 4, 5, 6, 7].map(
      (block) => /\S+\.1\d{3}\b/.exec(FRAMES.slice(block * MIB - 30).replace(/^\S*/, ''))[0],
    );
    fs.appendFileSync(file, '77.1077 fresh\n');
    await using(file, async (text) => {
      for (const word of atEdges) expect(await countWord(text, word)).toBe(1);
      expect([await countWord(text, '77.1077'), await countWord(text, 'fresh')]).toEqual([2, 1]);
      expect(await countWord(text, 'O')).toBe(400 * 334);
      expect(await bytesReadBy(() => countWord(text, '12.1345'))).toBeLessThan(2.5 * MIB);
    });
  });

  it('is not misled in every block by the words that all blocks share', async () => {
    const block = Array.from({ length: MIB / 32 }, (_, word) => `${`word${word}`.padEnd(31)}\n`).join('');
    const file = scratch.write(block.repeat(8));
    await build(file);
    const index = WordIndex.open(stored(file, '.words')[0]);
    let most = 0;
    for (let word = 0; word < 2000; word++) {
      const places = await index.placesOf({ text: `absent${word}` }, { from: 0, to: 8 * MIB }, 8 * MIB);
      most = Math.max(
        most,
        places.reduce((sum, { from, to }) => sum + to - from, 0),
      );
    }
    expect(most / MIB).toBeGreaterThan(0);
    expect(most / MIB).toBeLessThan(4);
  });

  it.each(['utf8', 'utf16le'])('finds what a scan finds in %s, with case ignored too', async (encoding) => {
    const filler = 'some words\r\n'.repeat(90_000);
    const words = [
      'Kiss x',
      filler,
      '\u212aiss',
      filler,
      filler,
      filler,
      filler,
      filler,
      'caf\u00e9 kiss kisses',
      filler,
    ];
    const file = scratch.write(Buffer.from(`\ufeff${words.join('\n')}`, encoding as BufferEncoding));
    await build(file);
    const find = (pattern) => async (text) => {
      const counts = [];
      const bins = { size: MIB / 4, onBin: (count) => counts.push(count) };
      const query = { pattern: { ...pattern, wholeWord: true } };
      return { ...(await countMatches(text, query, { from: 0, to: text.length + 1, bins })), counts };
    };
    for (const [count, pattern] of [
      [3, { text: 'KISS' }],
      [1, { text: 'kiss', matchCase: true }],
      [1, { text: 'caf\u00e9', matchCase: true }],
    ]) {
      const found = await using(file, find(pattern));
      expect([found.count, found]).toEqual([count, await afresh(file, find(pattern))]);
    }
    const read = await using(file, (text) => bytesReadBy(() => find({ text: 'absent' })(text)));
    expect(read).toBeLessThan(1.5 * MIB);
  });

  it('takes under a fifth of a file of different numbers', async () => {
    const file = scratch.write(Array.from({ length: 600_000 }, (_, at) => `${1e5 + at}\n`).join(''));
    await build(file);
    expect(fs.statSync(stored(file, '.words')[0]).size / fs.statSync(file).size).toBeLessThan(0.2);
  });
});

it('reaches the last lines of an export through the line index', async () => {
  const file = scratch.write(FRAMES + FRAMES);
  await build(file);
  const linesFrom = (from) => (text) => exported(text, { lines: { from } });
  for (const from of [801_000, 900_000])
    expect(await using(file, linesFrom(from))).toEqual(await afresh(file, linesFrom(from)));
  expect(await using(file, (text) => bytesReadBy(() => linesFrom(801_000)(text)))).toBeLessThan(5 * MIB);
});

describe('the folder', () => {
  it('drops what was used longest ago to keep its budget, and never what is not an index', async () => {
    const files = [0, 1, 2].map(() => scratch.write(frames(0, 2)));
    const { bytes } = await build(files[0]);
    await build(files[1]);
    const other = path.join(process.env.WORDSPACE_INDEX_DIR, 'notes.txt');
    fs.writeFileSync(other, 'mine');
    fs.utimesSync(Entry.of(files[0]).folder, 1, 1);
    fs.utimesSync(Entry.of(files[1]).folder, 2, 2);
    await recalled(files[0]);
    expect(wordspace(['index', '--budget', `${(2.5 * bytes) / 1e9}`, files[2]]).status).toBe(0);
    expect(files.map((file) => Entry.of(file).exists)).toEqual([true, false, true]);
    expect(wordspace(['index', '--clear']).stdout).toMatch(/^Removed [\d.]+ kB/);
    expect(fs.readdirSync(process.env.WORDSPACE_INDEX_DIR)).toEqual(['notes.txt']);
  });

  it('gives every command the same answers as the file itself', () => {
    const file = scratch.write(frames(0, 9));
    expect(wordspace(['index', file])).toMatchObject({ status: 0, stderr: '' });
    for (const command of [['stats', '--json'], ['check'], ['tables', '--json'], ['top'], ['count', '3.1003']]) {
      const [indexed, plain] = [[], ['--no-index']].map((flag) => wordspace([...command, file, ...flag]));
      expect([indexed.status, indexed.stdout, indexed.stderr]).toEqual([plain.status, plain.stdout, plain.stderr]);
    }
    expect(wordspace(['index', '--remove', file]).status).toBe(0);
    expect(Entry.of(file).exists).toBe(false);
  });
});

// `wordspace index` made them of the lines `word0` to `word2999`, each followed by 1,100 spaces. They are never made again.
describe('what version 1 stored', () => {
  it('is read, for the word index', async () => {
    const index = WordIndex.open(fixture('version-1.words'));
    const length = Number(index.directory.stamp.size);
    const blocksOf = async (text) =>
      (await index.placesOf({ text }, { from: 0, to: length }, length)).map(({ from }) => from / MIB);
    expect(await Promise.all(['word0', 'word1500', 'word2999', 'absent'].map(blocksOf))).toEqual([[0], [1], [3], []]);
  });

  it('is rebuilt, for the figures, since other code wrote them', async () => {
    const record = tryReading(fixture('version-1.figures'), (descriptor) => unpack(readRecord(descriptor)));
    const file = scratch.write(frames(0, 2));
    await build(file);
    const [name] = stored(file, '.figures');
    // With today's stamp, so that only the code tells them apart.
    const { stamp } = tryReading(name, (descriptor) => unpack(readRecord(descriptor))) as { stamp: unknown };
    await writeContainer(name, () => pack({ ...(record as object), stamp }));
    await expectTrue(file, await recalled(file));
  });
});
