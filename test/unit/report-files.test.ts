// The report as HTML and as JSON, through the command line.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { formatRounded } from '../../server/src/tables/description';
import { assetPath } from '../support/assets';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();

function htmlOf(content, name = undefined) {
  const target = `${scratch.pathOf()}.html`;
  expect(wordspace(['report', scratch.write(content, name), '-o', target]).status).toBe(0);
  return fs.readFileSync(target, 'utf8');
}
const textOf = (html) => html.replace(/<style>.*<\/style>|<[^>]*>/gs, ' ').replace(/\s+/g, ' ');

it('the JSON has exactly these fields', () => {
  const file = scratch.write('# n x\n1 2.5\n3 NaN\n');
  const [one, two] = [
    { width: 2, line: 2, offset: 6 },
    { width: 2, line: 3, offset: 12 },
  ];
  const counts = { nan: 0, infinite: 0, overflow: 0, other: 0, first: {} };
  const only = { text: '2.5', value: 2.5, line: 2, offset: 8 };
  const columns = [
    {
      name: 'n',
      kind: 'integer',
      numbers: 2,
      ...counts,
      min: { text: '1', value: 1, line: 2, offset: 6 },
      max: { text: '3', value: 3, line: 3, offset: 12 },
      mean: 2,
    },
    {
      name: 'x',
      kind: 'real',
      numbers: 1,
      ...counts,
      nan: 1,
      first: { nan: { line: 3, offset: 14 } },
      min: only,
      max: only,
      mean: 2.5,
    },
  ];
  expect(wordspace(['report', file, '-o', '-']).json).toEqual({
    format: 'wordspace-report',
    formatVersion: 1,
    statistics: wordspace(['stats', '--json', file]).json,
    shape: {
      bytes: { words: 11, spaces: 4, tabs: 0, otherBlanks: 0, lineEndings: 3, bom: 0 },
      wordLengths: { 1: 5, 3: 2 },
      runLengths: { 1: 4 },
      longestWord: 3,
      rows: 2,
      comments: 1,
      commonestWidth: { width: 2, rows: 2 },
      stretches: [one, two].map((row) => ({ rows: 1, words: 2, first: row, narrowest: row, widest: row })),
    },
    table: {
      width: 2,
      rows: 2,
      leftOut: { emptyLines: 0, comments: 1, otherWidths: 0, withoutNumbers: 0 },
      headingLine: 1,
      columns,
    },
    tables: [
      {
        ...{ id: 1, delimiter: 'blanks', decimal: '.', guessed: true, rows: 2, width: 2, label: null },
        ...{ firstLine: 2, lastLine: 3, headingLine: 1, frames: null },
        columns: columns.map((column, index) => ({ ...column, missing: 0, deviation: [Math.SQRT2, null][index] })),
      },
    ],
    tablesIncomplete: false,
    findings: [
      {
        code: 'not-finite',
        severity: 'info',
        line: 3,
        column: 3,
        offset: 14,
        message: 'Column 2 (x) first turns NaN here',
      },
    ],
    findingTotals: { 'not-finite': 1 },
    vocabulary: {
      distinct: 7,
      distinctExact: true,
      top: ['#', '1', '2.5', '3', 'NaN', 'n', 'x'].map((word) => ({ word, count: 1 })),
      certainAbove: 0,
      overlongWords: 0,
    },
  });
});

it('reads a packed standard input, takes the flags of check, and spells out invalid bytes', () => {
  const input = gzipSync(Buffer.from('a\xff 2 \nb 4\n', 'latin1'));
  const { json } = wordspace(['report', '-', '-o', '-', '--encoding', 'utf-8', '--enable', 'trailing-blanks'], {
    input,
  });
  expect(json.table.columns[1].mean).toBe(3);
  expect(json.findingTotals).toEqual({ 'invalid-bytes': 1, 'trailing-blanks': 1 });
  expect(json.vocabulary.top).toContainEqual({ word: 'a\ufffd', escaped: 'a\\xFF', count: 1 });
});

it('refuses an unknown ending, and an existing file without --force', () => {
  const [file, target] = [scratch.write('a'), scratch.write('earlier', 'there.json')];
  expect(wordspace(['report', file, '-o', scratch.pathOf('r.doc')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('.html, .pdf or .json'),
  });
  expect(wordspace(['report', file, '-o', target])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(fs.readFileSync(target, 'utf8')).toBe('earlier');
  expect(wordspace(['report', file, '-o', target, '--force']).status).toBe(0);
  expect(JSON.parse(fs.readFileSync(target, 'utf8')).statistics.words).toBe(1);
});

it("the HTML has no script and no address, and the file's words stay text", () => {
  const html = htmlOf(`</script><b> "'><img/src=x> \u202e&lt;\n1 2 3\n4 5 6\n`, "a&'b.txt");
  expect(html).not.toMatch(/<(script|img|b|link|a|button)\b|\u202e|https?:|url\(|@import/);
  expect(html).toContain('&#60;/script&#62;&#60;b&#62;');
  expect(html).toContain('\\u{202E}&#38;lt;');
  expect(html).toContain('a&#38;&#39;b.txt');
  const hash = createHash('sha256')
    .update(/<style>(.*)<\/style>/s.exec(html)[1])
    .digest('base64');
  expect(html.replaceAll('&#39;', "'")).toContain(`content="default-src 'none'; style-src 'sha256-${hash}'"`);
});

it.each([
  ['', 'The file is empty.'],
  ['\ufeff', 'only a byte-order mark'],
  ['word', 'Every row has 1 word.'],
  ['\n', 'There are no rows'],
  ['  \t', 'There are no words.'],
  ['# only this\n', 'There are no rows'],
  [`${'x'.repeat(70_000)} y`, 'Left out of the list: 1 word of over 64 KiB.'],
  ['a '.repeat(300), '256 or more words'],
  [
    '1 2.5 3.5\n'.repeat(30).concat('1 2.5-3.5\n').repeat(1001),
    'Only the first 1,000 findings of each kind are marked',
  ],
])('the page of sample %# has no broken figure, and says what is special', (content, remark) => {
  const html = htmlOf(content);
  expect(textOf(html)).toContain(remark);
  expect(html.replace(/>\s*NaN\s*</, '')).not.toMatch(/NaN|Infinity|undefined|null|\[object/);
});

it('marks the estimate, and says that no word is common', () => {
  const text = textOf(htmlOf(Array.from({ length: 1_200_000 }, (_, index) => index).join('\n')));
  expect(text).toMatch(/Different words ≈ 1,[12]\d0,000 an estimate/);
  expect(text).toMatch(/No word occurs more than \d+ times?/);
  expect(text).toContain('integer 0 1199999 599999.5');
});

it('a mean is never shown with digits that it does not have', () => {
  const means = [0, 1500, 2 ** 53 + 2, 9_999_999.9, 1 / 3, -1.25e-7];
  expect(means.map(formatRounded)).toEqual(['0', '1500', '≈9.007199e+15', '≈1e+7', '≈0.3333333', '-1.25e-7']);
});

it('the other commands and the server do not load the renderer', () => {
  const holders = ['cli.js', 'server.js', 'report-page.js'].filter((name) =>
    JSON.parse(fs.readFileSync(assetPath(`${name}.map`), 'utf8')).sources.some((source) => source.includes('d3-scale')),
  );
  expect(holders).toEqual(['report-page.js']);
});
