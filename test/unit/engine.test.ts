// Statistics, counts, search and export must equal the naive reference, however the work is cut up.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MatchCounts } from '../../server/src/analysis/match-counts';
import { countWord, search } from '../../server/src/analysis/search';
import { analyze, toStatistics } from '../../server/src/analysis/statistics';
import { Survey } from '../../server/src/analysis/survey';
import { commonestWords } from '../../server/src/analysis/vocabulary';
import { holds, samples, sizes } from '../support/arbitrary';
import { exported, scratchFolder } from '../support/files';
import { countsOf, statisticsOf, tokenize, wordsOf } from '../support/reference';

const { withText } = scratchFolder();

// A lone high surrogate before an invalid byte reads as one character in a string, so it cannot be asked for.
const askable = (sample) =>
  wordsOf(sample.bytes, sample).filter((word) => [...word.text].length === word.characters.length);

function figuresOf({ file, encoding, encodingGuessed, ...figures }) {
  expect([typeof file, typeof encoding, encodingGuessed]).toEqual(['string', 'string', false]);
  return figures;
}

describe.each([
  { jobs: 1, runs: 500 },
  { jobs: 3, runs: 60 },
])('with $jobs threads, at any chunk and block size', ({ jobs, runs }) => {
  // Leaving the work to the workers makes sure that they do it, however small the sample.
  const cuts = fc.record({
    chunkSize: sizes,
    blockSize: sizes,
    jobs: fc.constant(jobs),
    keepCallerFree: jobs > 1 ? fc.boolean() : fc.constant(false),
  });

  it('statistics equal the reference', () =>
    holds({ sample: samples, options: cuts }, runs, async ({ sample, options }) => {
      expect(figuresOf(await withText(sample, (text) => analyze(text, options)))).toEqual(
        statisticsOf(sample.bytes, sample),
      );
    }));

  it('the counts of all words equal the reference', () =>
    holds(
      { sample: samples, options: cuts, wanted: fc.constantFrom(0, 1, 3, 1000) },
      runs,
      async ({ sample, options, wanted }) => {
        const counts = countsOf(sample.bytes, sample);
        expect(await withText(sample, (text) => commonestWords(text, wanted, options))).toMatchObject({
          words: wordsOf(sample.bytes, sample).length,
          distinct: counts.length,
          distinctExact: true,
          top: counts.slice(0, wanted),
          certainAbove: 0,
        });
      },
    ));

  it('past the vocabulary cap, counts are exact and the guarantee holds', () =>
    holds(
      { sample: samples, options: cuts, words: fc.integer({ min: 2, max: 12 }) },
      runs,
      async ({ sample, options, words }) => {
        const counts = countsOf(sample.bytes, sample);
        const result = await withText(sample, (text) =>
          commonestWords(text, 1000, { ...options, capacity: { words, bytes: 1 << 20 } }),
        );
        expect(result.distinctExact).toBe(counts.length <= words);
        expect(counts).toEqual(expect.arrayContaining(result.top));
        const certain = counts.filter(({ count }) => count > result.certainAbove);
        expect(result.top.slice(0, certain.length)).toEqual(certain);
        expect(result.certainAbove).toBeLessThanOrEqual((4 * result.words) / words);
      },
    ));

  it('a word is found where the reference has it', () =>
    holds({ sample: samples, options: cuts, pick: fc.nat() }, runs, async ({ sample, options, pick }) => {
      const words = askable(sample);
      const word = words[pick % words.length]?.text ?? '?';
      const offsets = words.filter(({ text }) => text === word).map(({ offset }) => offset);
      await withText(sample, async (text) => {
        expect(await countWord(text, word, options)).toBe(offsets.length);
        const found = await search(text, { text: word, wholeWord: true }, { ...options, listed: 2 });
        expect(found).toMatchObject({ first: offsets.slice(0, 2), last: offsets.slice(-2) });
      });
    }));

  it('a substring is counted wherever it starts', () =>
    holds(
      { sample: samples, options: cuts, needle: fc.constantFrom('a', 'aa', '1.5 ', ' ', '表', 'letters', '\r\n') },
      runs,
      async ({ sample, options, needle }) => {
        const whole = tokenize(sample.bytes, sample)
          .tokens.map(({ text }) => text)
          .join('');
        const expected = whole.split('').filter((_, index) => whole.startsWith(needle, index)).length;
        expect(
          (await withText(sample, (text) => search(text, { text: needle, wholeWord: false }, options))).count,
        ).toBe(expected);
      },
    ));
});

it('export equals the input', () =>
  holds({ sample: samples, chunkSize: sizes }, 800, async ({ sample, chunkSize }) => {
    const { output, bytes, changes } = await withText(sample, (text) => exported(text, {}, { chunkSize }));
    expect({ output: output.toString('hex'), bytes, changes }).toEqual({
      output: sample.bytes.toString('hex'),
      bytes: sample.bytes.length,
      changes: [],
    });
  }));

it('statistics and counts keep up with appends, wherever they cut', () =>
  holds(
    {
      sample: samples,
      blockSize: sizes,
      cuts: fc.array(fc.nat(), { maxLength: 5 }),
      word: fc.constantFrom('b', '1.5', '1'),
    },
    200,
    async ({ sample, blockSize, cuts, word }) => {
      const survey = new Survey(blockSize);
      const counts = new MatchCounts();
      // The first four bytes decide whether there is a byte-order mark, which no append may change.
      const lengths = [
        ...cuts.map((cut) => 4 + (cut % (sample.bytes.length + 1))).sort((one, other) => one - other),
        Infinity,
      ];
      for (const length of lengths) {
        const bytes = sample.bytes.subarray(0, length);
        await withText({ ...sample, bytes }, async (text) => {
          expect(figuresOf(toStatistics(text, await survey.extend(text)))).toEqual(statisticsOf(bytes, sample));
          expect(await counts.count(text, { text: word, wholeWord: true })).toBe(
            wordsOf(bytes, sample).filter((other) => other.text === word).length,
          );
        });
      }
    },
  ));

it('agrees with the reference on texts of many full chunks', () =>
  holds({ sample: samples }, 6, async ({ sample }) => {
    const bytes = Buffer.concat(Array(Math.ceil(300_000 / (sample.bytes.length + 1))).fill(sample.bytes));
    await withText({ ...sample, bytes }, async (text) => {
      expect(figuresOf(await analyze(text))).toEqual(statisticsOf(bytes, sample));
      expect((await exported(text)).output.equals(bytes)).toBe(true);
      const listed = countsOf(bytes, sample).filter(({ word }) => Buffer.byteLength(word) <= 65536);
      expect((await commonestWords(text, 1000)).top).toEqual(listed);
    });
  }));
