import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withContext } from '../../server/src/search/context';
import { countMatches } from '../../server/src/search/count-matches';
import { pickLines, runsOf } from '../../server/src/search/pick-lines';
import { holds, samples, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { joined, searchableLines, searches } from '../support/reference-search';

const scratch = scratchFolder();
const cuts = { blockSize: sizes, chunkSize: sizes, jobs: fc.constantFrom(1, 1, 1, 3) };
const matching = (text, switches = {}) => [{ kind: 'pattern', pattern: { text, ...switches } }];

async function picked(text, criteria, options = {}) {
  const [spans, numbers] = [[], []];
  let linesBefore = 0;
  const consume = ({ lines, runs }) => {
    for (const run of runsOf(runs)) {
      spans.push(run);
      for (let line = 1; line <= run.lines; line++) numbers.push(linesBefore + run.linesBefore + line);
    }
    linesBefore += lines;
  };
  await pickLines(text, criteria, consume, { numbered: true, ...options });
  return { spans: joined(spans), numbers, lines: linesBefore };
}

it('picks the lines of the reference at every block size, from a file or a stream', () =>
  holds({ sample: samples, search: searches, isPacked: fc.boolean(), ...cuts }, 400, (given) => {
    const { sample, search, isPacked, ...options } = given;
    return scratch.withText({ ...sample, bytes: isPacked ? gzipSync(sample.bytes) : sample.bytes }, async (text) => {
      const lines = searchableLines(sample);
      const expected = lines.filter((line) => line.meets(search.criteria));
      expect(await picked(text, search.criteria, { ...options, longestLine: search.longestLine })).toEqual({
        spans: joined(expected),
        numbers: expected.map(({ line }) => line),
        lines: lines.length,
      });
    });
  }));

it('counts the matches of the reference between any two offsets, at every block size', () =>
  holds({ sample: samples, search: searches, ends: fc.tuple(fc.nat(), fc.nat()), size: sizes, ...cuts }, 400, (given) =>
    scratch.withText(given.sample, async (text) => {
      const { sample, search, ends, size, ...options } = given;
      const [from, to] = ends.map((end) => end % (text.length + 2)).sort((one, other) => one - other);
      const expected = searchableLines(sample)
        .flatMap((line) => (line.meets(search.criteria) ? line.matches(search.pattern) : []))
        .filter(({ start }) => from <= start && start < to);
      const counts = [];
      const bins = { size, onBin: (count) => counts.push(count) };
      expect(await countMatches(text, search, { ...options, longestLine: search.longestLine, from, to, bins })).toEqual(
        {
          count: expected.length,
          first: expected[0],
          last: expected.at(-1),
        },
      );
      expect(counts.flatMap((count, bin) => Array(count).fill(bin))).toEqual(
        expected.map(({ start }) => Math.floor((start - from) / size)),
      );
    }),
  ));

it('adds the context of the reference', () =>
  holds({ sample: samples, search: searches, context: fc.nat(3) }, 200, ({ sample, search, context }) =>
    scratch.withText(sample, async (text) => {
      const lines = searchableLines(sample);
      const met = lines.filter((line) => line.meets(search.criteria));
      const widened = [];
      for await (const { start, end } of withContext(text, met, context)) widened.push({ start, end });
      expect(widened).toEqual(
        joined(lines.filter((near) => met.some(({ line }) => Math.abs(line - near.line) <= context))),
      );
    }),
  ));

it('sees a line of 256 KiB whole, and of a longer one a match of 16 KiB wherever it lies', async () => {
  const wide = matching('a.*z', { isRegex: true });
  const numbersIn = (content) =>
    scratch.withText({ bytes: Buffer.from(content) }, async (text) => (await picked(text, wide)).numbers);
  const match = (length) => `a${'-'.repeat(length - 2)}z`;
  expect(await numbersIn(`${'.'.repeat(200_000)}\n${match(256 * 1024)}\n`)).toEqual([2]);
  for (const lead of [2 ** 18 - 1, 2 ** 19 - 1, 2 ** 19, 700_000])
    expect(await numbersIn(`${'.'.repeat(lead)}${match(16 * 1024)}${'.'.repeat(600_000)}`)).toEqual([1]);
  expect(await numbersIn(match(2 ** 20))).toEqual([]);
});

it('counts a match once where a long line is cut within it', () =>
  scratch.withText({ bytes: Buffer.from('1234567 '.repeat(200_000).slice(3)) }, async (text) => {
    const query = { pattern: { text: '\\d+', isRegex: true } };
    expect((await countMatches(text, query, { from: 0, to: text.length })).count).toBe(200_000);
  }));

it.each([
  ['', {}, 'the pattern is empty'],
  ['[a', { isRegex: true }, 'the regular expression is not valid: unterminated character class'],
  ['a'.repeat(4097), {}, 'a pattern has at most 4,096 characters'],
])('refuses a pattern that makes no sense (%#)', (source, switches, message) =>
  scratch.withText({ bytes: Buffer.from('a\n') }, (text) =>
    expect(picked(text, matching(source, switches))).rejects.toThrow(message),
  ),
);

it('finds the longest pattern that it takes, in any case', () => {
  const word = 'abcdefgж'.repeat(512);
  return scratch.withText({ bytes: Buffer.from(`x\n${word.toUpperCase()}\n`) }, async (text) =>
    expect((await picked(text, matching(word))).numbers).toEqual([2]),
  );
});
