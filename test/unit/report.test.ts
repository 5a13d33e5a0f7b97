import fc from 'fast-check';
import iconv from 'iconv-lite';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../server/src/analysis/statistics';
import { commonestWords } from '../../server/src/analysis/vocabulary';
import { buildReport, sourcesOf } from '../../server/src/report/build';
import { firstTableOf } from '../../server/src/report/first-table';
import { measureShape } from '../../server/src/report/shape';
import { readTables } from '../../server/src/tables/read-layout';
import { holds, samples, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { countsOf } from '../support/reference';
import { shapeOf, tableOf } from '../support/reference-report';

const { withText } = scratchFolder();

const measure = (sample, options = {}) =>
  withText(sample, async (text) => {
    const statistics = await analyze(text);
    const shape = await measureShape(text, statistics, options);
    const tables = await readTables(text, { ...options, tableOptions: { decimal: '.' } });
    return { shape, table: firstTableOf({ statistics, shape, tables }) };
  });
const tableIn = async (content, options = {}) => (await measure({ bytes: Buffer.from(content) }, options)).table;
const columnOf = async (...words) => (await tableIn(words.join('\n'))).columns[0];

/** As JSON, which has one zero, and without the heading. */
const plain = (table) =>
  JSON.parse(JSON.stringify(table, (key, value) => (key === 'name' || key === 'headingLine' ? undefined : value)));

const digits = (most) => fc.string({ unit: fc.constantFrom(...'0001234567899'), maxLength: most, size: 'max' });
const sign = fc.constantFrom('', '', '-', '+');
const exponent = fc.oneof(
  { weight: 4, arbitrary: fc.constant('') },
  fc
    .tuple(fc.constantFrom(...'eEdD'), sign, fc.oneof(digits(2), fc.integer({ min: 260, max: 430 }), digits(12)))
    .map((parts) => parts.join('')),
);
const numerals = (most) =>
  fc
    .tuple(sign, digits(most), fc.constantFrom('', '.', '.'), digits(most), exponent)
    .map((parts) => parts.join('') || '0');
const words = fc.oneof(
  { weight: 6, arbitrary: numerals(4) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(sign, fc.constantFrom('900719925474099', '0.0000000000000', '1.'), digits(1))
      .map((parts) => parts.join('')),
  },
  { weight: 6, arbitrary: numerals(13) },
  { weight: 2, arbitrary: numerals(40) },
  { weight: 1, arbitrary: numerals(300) },
  { weight: 2, arbitrary: fc.double({ noNaN: true }).map(String) },
  // Alike in far more digits than a double has.
  { weight: 3, arbitrary: fc.tuple(sign, digits(6)).map(([first, last]) => `${first}9007199254740.99${last}`) },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      'NaN',
      '-nan(ind)',
      'Inf',
      '-Infinity',
      '1.#INF00',
      '-1.#IND',
      '1.#QNAN',
      '*****',
      '*',
      '**x',
      'nano',
      'info',
      'é',
      '1,5',
      '0x1F',
      '1.2.3',
      '/',
    ),
  },
);

/** With enough plain numbers to be a row, whatever the words are. */
const asRow = (fields) => [...Array(3 * fields.length).fill('0.5'), ...fields];

const tables = fc
  .integer({ min: 1, max: 5 })
  .chain((width) =>
    fc.record({
      rows: fc.array(
        fc.oneof(
          { weight: 8, arbitrary: fc.array(words, { minLength: width, maxLength: width }).map(asRow) },
          fc.constantFrom([], ['#', '7']),
        ),
        { maxLength: 14 },
      ),
      width: fc.constant(width),
      gap: fc.constantFrom(' ', '\t', '   ', '\u3000'),
      margin: fc.constantFrom('', ' '),
      ending: fc.constantFrom('\n', '\r\n', '\r'),
      isEnded: fc.boolean(),
      encoding: fc.constantFrom('utf-8', 'utf-8', 'utf-16le', 'gb18030'),
    }),
  )
  .map(({ width, rows, gap, margin, ending, isEnded, encoding }) => {
    const content =
      [...rows, asRow(Array(width).fill('1')), asRow(Array(width).fill('2'))]
        .map((row) => margin + row.join(gap) + margin)
        .join(ending) + (isEnded ? ending : '');
    return {
      bytes: iconv.encode(content, encoding),
      encoding,
      toString: () => `${encoding} ${JSON.stringify(content)}`,
    };
  });

describe.each([
  { jobs: 1, runs: 300 },
  { jobs: 3, runs: 40 },
])('with $jobs threads, at any chunk and block size', ({ jobs, runs }) => {
  const options = fc.record({
    chunkSize: sizes,
    blockSize: sizes,
    jobs: fc.constant(jobs),
    keepCallerFree: fc.constant(jobs > 1),
  });

  it('the shape of any text equals the reference', () =>
    holds({ sample: samples, options }, runs, async ({ sample, options }) => {
      expect((await measure(sample, options)).shape).toEqual(shapeOf(sample.bytes, sample));
    }));

  it('past the vocabulary cap, the words listed are exactly those above the bound', () =>
    holds(
      { sample: samples, options, words: fc.integer({ min: 4, max: 20 }) },
      runs,
      async ({ sample, options, words }) => {
        const capacity = { words, bytes: 1 << 20 };
        const { top, certainAbove } = await withText(sample, (text) =>
          commonestWords(text, 1000, { ...options, capacity, certainOnly: true }),
        );
        expect(top).toEqual(countsOf(sample.bytes, sample).filter(({ count }) => count > certainAbove));
      },
    ));

  it('columns equal exact arithmetic', () =>
    holds({ sample: tables, options }, runs, async ({ sample, options }) => {
      expect(plain((await measure(sample, options)).table)).toEqual(plain(tableOf(sample.bytes, sample)));
    }));
});

it('an archive, which is read forward only, gives the report of what it holds', () =>
  holds(
    { sample: tables, options: fc.record({ chunkSize: sizes, blockSize: sizes }) },
    30,
    async ({ sample, options }) => {
      expect(await measure({ ...sample, bytes: gzipSync(sample.bytes) }, options)).toEqual(await measure(sample));
    },
  ));

it('every single number is read exactly', () =>
  holds(
    {
      row: fc.array(
        words.filter((word) => !/^[#/]/.test(word)),
        { minLength: 200, maxLength: 200 },
      ),
    },
    20,
    async ({ row }) => {
      const content = `${row.join(' ')}\n`.repeat(2);
      expect(plain(await tableIn(content))).toEqual(plain(tableOf(Buffer.from(content))));
    },
  ));

describe('a mean', () => {
  it.each([
    ['does not drift', ['0.1', '0.2', '-0.3'], 0],
    ['does not overflow', ['1.7e308', '1.7e308'], 1.7e308],
    ['keeps what large values would swallow', ['1e300', '3', '-1e300'], 1],
    ['rounds a tie to even', ['9007199254740992', '9007199254740994'], 2 ** 53],
    ['rounds up just past a tie', ['9007199254740992', '9007199254740994.000000000000000000000000000001'], 2 ** 53 + 2],
    ["reads Fortran's exponent", ['1.0D+03', '2.0d3', '*****'], 1500],
    ['reaches the smallest double', ['5e-324', '5e-324'], Number.MIN_VALUE],
  ])('%s', async (_, values, mean) => expect((await columnOf(...values)).mean).toBe(mean));

  it('is exact over more rows than a block has', async () => {
    const { rows, columns } = await tableIn('9999999999999999999 0.1\n'.repeat(400_000), { jobs: 2 });
    expect([rows, ...columns.map(({ mean }) => mean)]).toEqual([400_000, 1e19, 0.1]);
  });
});

it('tells integers apart that no double can', async () => {
  expect(
    await columnOf('9007199254740993', '9007199254740992', '18446744073709551617', '18446744073709551616'),
  ).toMatchObject({
    kind: 'integer',
    min: { text: '9007199254740992', line: 2 },
    max: { text: '18446744073709551617', line: 3 },
  });
});

it('counts as infinite exactly what rounds to infinity', async () => {
  const least = 2n ** 1024n - 2n ** 970n;
  expect(await columnOf(`${least}`, `${least - 1n}.9`, '-1e309')).toMatchObject({
    numbers: 1,
    infinite: 2,
    mean: Number.MAX_VALUE,
  });
});

it('headings and comments of the same width leave a column numeric, and the heading names it', async () => {
  expect(
    await tableIn('# run 7\nstep T(K) ok\n--- --- ---\n1 2.5 y\n# 99 99\nstep T(K) ok\n2 n/a n\n3 4.5 y\n\n4 5\n'),
  ).toMatchObject({
    rows: 3,
    headingLine: 2,
    leftOut: { emptyLines: 1, comments: 2, otherWidths: 1, withoutNumbers: 3 },
    columns: [
      { name: 'step', kind: 'integer', other: 0, max: { text: '3' } },
      { name: 'T(K)', kind: 'real', other: 1, first: { other: { line: 7 } }, mean: 3.5 },
      { name: 'ok', kind: 'text', other: 3, mean: null },
    ],
  });
});

it.each([
  ['# x y\r\n\r\n1 2\r\n3 4', ['x', 'y']],
  ['#x y\n1 2\n3 4', ['x', 'y']],
  ['# frame 1\n1 2\n3 4', [null, null]],
  ['x y\na long title\n1 2\n3 4', [null, null]],
])('names the columns of %j', async (content, names) => {
  expect((await tableIn(content)).columns.map(({ name }) => name)).toEqual(names);
});

it('describes the first columns of a wide table, and none of one that is wider than the limit', async () => {
  const { width, columns } = await tableIn(`${'7 '.repeat(65_535)}\n`.repeat(2));
  expect([width, columns.length, columns[255].mean]).toEqual([65_535, 256, 7]);
  expect(await tableIn(`${'7 '.repeat(65_536)}\n`.repeat(2))).toBeNull();
});

it('measures a word and a run that are longer than any buffer', async () => {
  const content = `1 ${'9'.repeat(700_000)}${' '.repeat(300_000)}3\n4 5 6\n7 8 9`;
  const { shape, table } = await measure({ bytes: Buffer.from(content) }, { blockSize: 100_000, jobs: 2 });
  expect(shape).toMatchObject({
    longestWord: 700_000,
    wordLengths: { 1: 8, '64+': 1 },
    runLengths: { 1: 5, '64+': 1 },
  });
  expect(table.columns.map(({ mean, other }) => [mean, other])).toEqual([
    [4, 0],
    [6.5, 1],
    [6, 0],
  ]);
});

it('among millions of different words, it finds the common ones and estimates the rest', async () => {
  const lines = Array.from({ length: 3_000_000 }, (_, index) =>
    index > 2_500_000 && index % 100 === 0 ? 'late' : index,
  );
  const vocabulary = await withText({ bytes: Buffer.from(lines.join('\n')) }, (text) =>
    sourcesOf(text).vocabulary({ jobs: 2 }),
  );
  expect(vocabulary).toMatchObject({ top: [{ word: 'late', count: 4999 }], distinctExact: false });
  expect(vocabulary.distinct / 2_995_002).toBeCloseTo(1, 1);
});

it('hands out each part as its pass ends, with progress that only rises', async () => {
  const [drafts, fractions] = [[], []];
  await withText({ bytes: Buffer.from('1 2\n'.repeat(100)) }, (text) =>
    buildReport(sourcesOf(text), { blockSize: 50, onProgress: (fraction) => fractions.push(fraction) }, (draft) =>
      drafts.push(Object.keys(draft).at(-1)),
    ),
  );
  expect(drafts).toEqual(['statistics', 'shape', 'findings', 'sketches']);
  expect(fractions).toEqual(fractions.toSorted((one, other) => one - other));
  expect(fractions.at(-1)).toBe(1);
});
