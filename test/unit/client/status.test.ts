import fc from 'fast-check';
import { expect, test } from 'vitest';
import { present } from '../../../client/src/status/presentation';
import { abbreviated } from '../../../client/src/wording';
import type { StatisticsParams } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';

const counted = (statistics = {}, rest = {}): StatisticsParams => ({
  uri: 'file:///a.txt',
  version: null,
  source: 'disk',
  statistics: {
    file: 'a.txt',
    encoding: 'utf-8',
    encodingGuessed: false,
    bom: false,
    bytes: 13,
    characters: 13,
    invalidBytes: 0,
    words: 4,
    lines: 3,
    lineEndings: { lf: 1, crlf: 1, cr: 0 },
    blanks: {
      total: 6,
      spaces: 5,
      tabs: 1,
      other: 0,
      runs: 5,
      longestRun: 2,
      leading: 1,
      trailing: 2,
      trailingLines: 2,
    },
    wordsPerLine: { 0: 1, 1: 1, 3: 1 },
    ...statistics,
  },
  ...rest,
});

test.each([
  [0, '0'],
  [9_999, '9,999'],
  [10_000, '10K'],
  [12_345, '12.3K'],
  [118_804, '119K'],
  [999_499, '999K'],
  [999_500, '1M'],
  [1_149_999, '1.15M'],
  [2 ** 32, '4.29B'],
  [1.5e12, '1.5T'],
])('%d is abbreviated as %s', (count, text) => {
  expect(abbreviated(count)).toBe(text);
});

test('an abbreviation is within 0.5%, and an exact figure is exact', () => {
  const counts = fc.double({ min: 0, max: 15, noNaN: true }).map((power) => Math.floor(10 ** power));
  const property = fc.property(counts, (count) => {
    const [, digits, letter] = /^([\d,.]{1,5})([KMBT]?)$/.exec(abbreviated(count))!;
    const shown = Number(digits.replace(',', '')) * 1000 ** ['', 'K', 'M', 'B', 'T'].indexOf(letter);
    expect(Math.abs(shown - count)).toBeLessThanOrEqual(letter ? count * 0.005 : 0);
    expect(formatCount(count)).toBe(count.toLocaleString('en-US'));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('figures from before a change are marked while the file is counted again', () => {
  const { text, tooltip } = present({ counted: counted(), percentage: 99.9 });
  expect(text).toBe('$(sync~spin) 99% · 4 words · 6 blanks');
  expect(tooltip).toContain('from before the change');
});

test('findings are summed, and trailing blanks alone are no warning', () => {
  const text = (totals) => present({ counted: counted(), totals }).text;
  expect(text({})).toBe('4 words · 6 blanks');
  expect(text({ 'trailing-blanks': 2 })).toBe('4 words · 6 blanks · $(info) 2');
  expect(text({ 'trailing-blanks': 2, 'ragged-row': 1 })).toBe('4 words · 6 blanks · $(warning) 3');
});

test('a guessed encoding is called a guess', () => {
  const { tooltip } = present({ counted: counted({ encoding: 'big5', encodingGuessed: true }) });
  expect(tooltip).toContain('| Encoding | big5 (a guess) |');
});

test("a failure's message, which names the file, cannot make a link or an icon", () => {
  const message = '[a](command:_wordspace.showLog) $(bug)\n# <b>';
  const { tooltip } = present({ failure: { uri: 'file:///a', kind: 'io', message } });
  expect(tooltip).toContain(String.raw`\[a\]\(command\:\_wordspace\.showLog\) \$${'\u200b'}\(bug\) \# \<b\>`);
});

test('says when the editor cannot mark every finding', () => {
  const tooltip = (count) => present({ counted: counted({}, { version: 1 }), totals: { 'stray-tab': count } }).tooltip;
  expect(tooltip(500)).not.toContain('at most');
  expect(tooltip(501)).toContain('the editor marks at most 500 findings in a file');
});
