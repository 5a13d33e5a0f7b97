import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { check } from '../../server/src/findings/check';
import { LIMITS } from '../../server/src/limits';
import { holds, samples, sizes } from '../support/arbitrary';
import { exported, scratchFolder } from '../support/files';
import { validLayouts } from '../support/layouts';
import { randomFrom } from '../support/random.mjs';

const { withText } = scratchFolder();
const asSample = (content, more = {}) => ({ bytes: Buffer.from(content), encoding: 'utf-8', ...more });
const checked = (content, switches = {}, more = {}) =>
  withText(asSample(content, more), (text) => check(text, switches));
const brief = async (...args) =>
  (await checked(...args)).findings.map(({ code, line, column }) => `${line}:${column} ${code}`);
const fixed = (content, more = {}) => withText(asSample(content, more), (text) => exported(text, { fix: true }));

const ROW = '1.25 2.50 3.75\n';
const amid = (odd, row = ROW) => `${row.repeat(20)}${odd}\n${row.repeat(20)}`;

describe('valid files get no warning', () => {
  const names = validLayouts(randomFrom(0)).map(({ name }) => name);
  const variants = Array.from({ length: 25 }, (_, seed) => validLayouts(randomFrom(seed)));
  it.each(names)('%s', async (name) => {
    // That layout has NaN among its values, and a note may say where they start.
    const switches = name === 'Fortran exponents' ? { 'not-finite': false } : {};
    for (const layouts of variants) expect(await brief(layouts[names.indexOf(name)].text, switches)).toEqual([]);
  });
});

describe('one fault is one finding', () => {
  it.each([
    ['1.25 2.50', '21:1 ragged-row', '2 fields; the rows around it have 3', undefined],
    ['1.25 2.50 3.75 5.00', '21:1 ragged-row', '4 fields; the rows around it have 3', undefined],
    ['1.25\n2.50 3.75', '21:1 ragged-row', '1 field; the rows around it have 3', undefined],
    ['1.25 2.50-3.75', '21:10 fused-fields', 'grown together at this sign', '1.25 2.50 -3.75'],
    ['1.2E+01-2.5E-01-3.75', '21:8 fused-fields', 'grown together', '1.2E+01 -2.5E-01 -3.75'],
    ['1.25 2.500103.75', '21:14 fused-fields', 'before this second point', undefined],
    [
      '1.25 −2.50e−3 3.75',
      '21:6 lookalike-character',
      'Unicode minus sign (U+2212) in a number; a parser expects "-"',
      '1.25 -2.50e-3 3.75',
    ],
    ['1.25 ２．５ 3.75', '21:6 lookalike-character', 'Full-width "2" (U+FF12)', '1.25 2.5 3.75'],
    ['1.25 —2.50 3.75', '21:6 lookalike-character', 'Em dash', undefined],
    ['1.25\u00a0\u00a02.50 3.75', '21:5 unusual-space', 'No-break space (U+00A0)', '1.25  2.50 3.75'],
    ['1.25 2.50 3.75\u3000', '21:15 unusual-space', 'Ideographic space', '1.25 2.50 3.75 '],
    ['1.25 2\u202f500.25', '21:7 unusual-space', 'Narrow no-break space', undefined],
    ['1.25 2.\u200b50 3.75', '21:8 invisible-character', 'zero-width space (U+200B)', '1.25 2.50 3.75'],
    ['\ufeff1.25 2.50 3.75', '21:1 invisible-character', 'byte-order mark', '1.25 2.50 3.75'],
    ['1.25 \u200b 2.50 3.75', '21:6 invisible-character', 'zero-width space', '1.25  2.50 3.75'],
    ['1.25 \u00ad2.50 3.75', '21:6 invisible-character', 'soft hyphen', undefined],
    ['1.25 \u00ad2.\u200b50 3.75', '21:6 invisible-character', 'soft hyphen', undefined],
    ['1.25\u2028\u00a02.50 3.75', '21:5 unusual-space', 'Line separator', undefined],
    ['1.25 2.\x000 3.75', '21:8 invisible-character', 'NUL', undefined],
    ['1.25\t2.50\t3.75', '21:5 stray-tab', 'use only spaces', '1.25 2.50 3.75'],
    [
      '1.25 2.50 3.75\r',
      '21:15 mixed-line-endings',
      "This line ends in CRLF; the file's usual ending is LF",
      '1.25 2.50 3.75',
    ],
  ])('%j', async (row, where, message, mended) => {
    expect(await brief(amid(row))).toEqual([where]);
    expect((await checked(amid(row))).findings[0].message).toContain(message);
    const { output, changes } = await fixed(amid(row));
    expect(output.toString()).toBe(amid(mended ?? row));
    expect(changes.includes('1 finding left, with no safe fix')).toBe(mended === undefined);
  });
});

describe('finds a ragged row', () => {
  const atoms = (count) => Array.from({ length: count }, (_, index) => `${'OHH'[index % 3]} 0.1 0.2 0.3\n`).join('');
  const triples = 'v 0.1 0.2 0.3\nvt 0.1 0.2\nvn 0.1 0.2 0.3\n';
  it.each([
    ['among whole numbers', amid('7 8', '7 8 9\n'), 21],
    ['among labelled rows', `60\ncomment\n${atoms(30)}H 0.1 0.2\n${atoms(29)}`, 33],
    ['with a label of its own', `${atoms(30)}Zn 0.1 0.2\n${atoms(30)}`, 31],
    ['with a label of its own, off the middle', `${atoms(9)}Zn 0.1 0.2\n${atoms(40)}`, 10],
    ['of one kind in a section', `${amid('v 0.1 0.2', 'v 0.1 0.2 0.3\n')}${'vt 0.1 0.2\n'.repeat(20)}`, 21],
    ['where kinds take turns', amid('v 0.1 0.2\nvt 0.1 0.2\nvn 0.1 0.2 0.3', triples), 61],
    ['with a comment after it', amid('1.25 2.50 # 3.75'), 21],
    ['near the start', `${ROW.repeat(2)}1.25 2.50\n${ROW.repeat(6)}`, 3],
    ['at the end of a cut file', `${ROW.repeat(20)}1.25 2.`, 21],
    ['at the end of a table', `${ROW.repeat(20)}1.25 2.50\n`, 21],
    ['at the end of a frame', `31\n\n${atoms(30)}H 0.1 0.2\n31\n\n${atoms(31)}`, 33],
    ['where the width changes for good', `${ROW.repeat(20)}${'1.25 2.50\n'.repeat(500)}`, 21],
    ['where the width changes for a while', amid('1.25 2.50\n'.repeat(30).trim()), 21],
    ['in a table under a count line', `41 3\n${amid('1.25 2.50')}`, 22],
    ['that has lost its only real number', `90 90 41\n${amid('7 8', '7 8 0.5\n')}`, 22],
    ['made of two labelled rows', `${atoms(30)}O 0.1 0.2 0.3 H 0.1 0.2 0.3\n${atoms(30)}`, 31],
    ['that has lost a cell with its tab', amid('1.25\t2.50', '1.25\t2.50\t3.75\n'), 21],
    ['among rows that are indented with a tab', amid('\t1.25 2.50', `\t${ROW}`), 21],
    ['in rows of 300 fields', amid('0.5 '.repeat(299), `${'0.5 '.repeat(300)}\n`), 21],
  ])('%s', async (_, content, line) => {
    expect(await brief(content)).toEqual([`${line}:1 ragged-row`]);
  });
});

it('finds a foreign character in a number where kinds of rows take turns', async () => {
  const among = (row) => amid(`${row}\nvt 0.1 0.2`, 'v 0.1 0.2 0.3\nvt 0.1 0.2\n');
  expect(await brief(among('v 0.1 −0.2 0.3'))).toEqual(['41:7 lookalike-character']);
  expect(await brief(among('v 0.1\u00a00.2 0.3'))).toEqual(['41:6 unusual-space']);
  expect((await fixed(among('v 0.1 0.2\u200b 0.3'))).output.toString()).toBe(among('v 0.1 0.2 0.3'));
});

it('finds a field that is missing at even intervals, and leaves a wrapped array that is cut off', async () => {
  const frames = (last) =>
    `${`${'0.5 1.5 2.5 3.5 4.5 5.5\n'.repeat(30)}${last}\n`.repeat(12)}${'0.5 1.5 2.5 3.5 4.5 5.5\n'.repeat(9)}`;
  expect((await checked(frames('0.5 1.5 2.5 3.5 4.5'))).totals).toEqual({ 'ragged-row': 12 });
  expect((await checked(frames('0.5 1.5'))).totals).toEqual({});
});

it('finds invalid bytes anywhere, a stretch of them once', async () => {
  const { findings } = await checked(Buffer.from('some \xff\xfe prose\n# \xe2\x82\n', 'latin1'));
  expect(findings).toEqual([
    {
      code: 'invalid-bytes',
      severity: 'warning',
      line: 1,
      column: 6,
      offset: 5,
      message: 'Byte 0xFF is not valid utf-8',
    },
    {
      code: 'invalid-bytes',
      severity: 'warning',
      line: 2,
      column: 3,
      offset: 16,
      message: 'Byte 0xE2 is not valid utf-8',
    },
  ]);
});

it('finds a byte-order mark only in a numeric file in UTF-8, and the fix drops it', async () => {
  expect(await brief(`\ufeff${ROW.repeat(5)}`)).toEqual(['1:1 byte-order-mark']);
  expect((await fixed(`\ufeff${ROW.repeat(5)}`)).output.toString()).toBe(ROW.repeat(5));
  expect(await brief('\ufeffOnce upon a time\nthere were 3\n')).toEqual([]);
  expect(await brief(iconv.encode(`\ufeff${ROW.repeat(5)}`, 'utf-16le'), {}, { encoding: 'utf-16le' })).toEqual([]);
});

it('finds a no-break space that the separator set leaves in a word', async () => {
  const content = amid('1.25\u00a02.50 3.75');
  expect(await brief(content, {}, { separators: 'ascii' })).toEqual(['21:5 unusual-space']);
  expect((await fixed(content, { separators: 'ascii' })).output.toString()).toBe(ROW.repeat(41));
});

it("gives the file's own offsets, and fixes in the file's own encoding", async () => {
  const encode = (row) => iconv.encode(`\ufeff${amid(row)}`, 'utf-16be');
  const more = { encoding: 'utf-16be' };
  expect(await brief(encode('1.25 −2.50-3.75 1'), {}, more)).toEqual(['21:6 not-a-number']);
  expect((await checked(encode('1.25 −2.50 3.75'), {}, more)).findings).toMatchObject([
    { column: 6, offset: 2 + 2 * (20 * ROW.length + 5) },
  ]);
  expect((await fixed(encode('−1.25 2.50-3.75'), more)).output).toEqual(encode('-1.25 2.50 -3.75'));
});

it('turns codes off, and trailing blanks on', async () => {
  const content = amid('1.25\t2.50 3.75 \t');
  expect(await brief(content, { 'stray-tab': false })).toEqual([]);
  const { findings } = await checked(content, { 'stray-tab': false, 'trailing-blanks': true });
  expect(findings).toMatchObject([
    { code: 'trailing-blanks', severity: 'info', line: 21, column: 15, message: '2 blanks at the end of the line' },
  ]);
});

it('caps each list, keeps totals exact, and fixes all', async () => {
  const random = randomFrom(1);
  const blocks = Array.from({ length: 3000 }, () => ROW.repeat(12 + Math.floor(random() * 9)));
  const content = (minus) =>
    `${blocks.map((block) => `${block}1.25 2.50\n${`${minus}1.25 2.50 3.75\n`.repeat(60)}`).join('')}${ROW}`;
  const { findings, totals } = await checked(content('−'));
  expect(totals).toEqual({ 'ragged-row': 3000, 'lookalike-character': 180_000 });
  expect(findings).toHaveLength(2 * LIMITS.findingsPerCode);
  const { output, changes } = await fixed(content('−'));
  expect(output.toString() === content('-')).toBe(true);
  expect(changes).toEqual(['180,000 numbers cleared of lookalike characters', '3,000 findings left, with no safe fix']);
});

it("counts what is past one line's limit", async () => {
  const { findings, totals } = await checked(Buffer.from('\xff '.repeat(30_000), 'latin1'));
  expect([totals, findings.length]).toEqual([{ 'invalid-bytes': 30_000 }, LIMITS.findingsPerCode]);
});

describe('the findings do not depend on', () => {
  const faults = [
    '1.25 2.50\n',
    '1.25 2.50-3.75\n',
    '1.25\t2.50 3.75\n',
    '−1.25\u00a02.50 3.75 \n',
    '1.25 2.50 3.75\r\n',
    '# note\n',
    '\n',
    'words only\n',
    'v 1.5 2.5\n',
    'w 1.5\n',
    '3 4\n',
    '1.25\t2.50\t3.75\n',
    '1.25\t\t3.75\n',
  ];
  const stretch = fc
    .tuple(fc.constantFrom(ROW, ROW, ROW, ...faults), fc.constantFrom(1, 1, 1, 2, 5, 12, 20))
    .map(([row, count]) => row.repeat(count));
  const tables = fc.array(stretch, { maxLength: 25, size: 'max' }).map((stretches) => asSample(stretches.join('')));

  it.each([
    ['chunk and block size', 1, 400],
    ['the number of threads', 3, 40],
  ])('%s', (_, jobs, runs) =>
    holds(
      { sample: fc.oneof(tables, tables, samples), chunkSize: sizes, blockSize: sizes },
      runs,
      ({ sample, ...cuts }) =>
        withText(sample, async (text) => {
          const switches = { 'trailing-blanks': true };
          expect(await check(text, switches, { ...cuts, jobs, keepCallerFree: jobs > 1 })).toEqual(
            await check(text, switches),
          );
        }),
    ),
  );
});
