import fc from 'fast-check';
import { expect, it } from 'vitest';
import { commonestWords } from '../../server/src/analysis/vocabulary';
import { ProseCounts, WordList } from '../../server/src/search/prose-counts';
import { proseWordAt } from '../../server/src/search/prose-words';
import { holds, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const PARTS = [..."aAéÉ1'’_-,.。 \n", '\r\n', 'a', 'ab', ' ', '我们', '喜欢', '中文', '中', '𠮷'];
const WORDS = ['a', 'AB', 'é', "a'a", 'a1', '中文', '中', '我们'];

/** Splits the whole text, where the product only looks around each candidate. */
function referenceCount(text, word) {
  const segmenter = new Intl.Segmenter('zh', { granularity: 'word' });
  const words = (text.match(/\p{sc=Han}+|[a-zé\d]+(['’_][a-zé\d]+)*/giu) ?? []).flatMap((run) =>
    /\p{sc=Han}/u.test(run) ? Array.from(segmenter.segment(run), ({ segment }) => segment) : run,
  );
  return words.filter((each) => each.toLowerCase().replaceAll('’', "'") === word.toLowerCase()).length;
}

it.each([
  ['“Alice,”', 0, 'Alice'],
  ['“Alice,”', 8, 'Alice'],
  ['Alice—and', 6, 'and'],
  ["_don't_", 2, "don't"],
  ['我们喜欢中文。', 3, '喜欢'],
  ['我们喜欢中文。', 6, '中文'],
  ['私はVSCodeを使う', 3, 'VSCode'],
  ['ภาษาไทยง่าย', 5, 'ไทย'],
  ['-1.5e-3', 4, undefined],
  ['x=1.5', 3, undefined],
  ['...', 1, undefined],
])('in %s at %i a reader sees %s', (text, index, word) => {
  expect(proseWordAt(text, index)?.text).toBe(word);
});

it('counts as the reference does at every block size, after an append, and from the list of words', () => {
  const texts = fc.array(fc.constantFrom(...PARTS), { maxLength: 80, size: 'max' }).map((parts) => parts.join(''));
  const given = {
    first: texts,
    appended: texts,
    wanted: fc.constantFrom(...WORDS),
    blockSize: sizes,
    chunkSize: sizes,
  };
  return holds(given, 150, async ({ first, appended, wanted, ...options }) => {
    const [counts, word] = [new ProseCounts(), proseWordAt(wanted, 0)];
    for (const content of [first, first + appended]) {
      await scratch.withText({ bytes: Buffer.from(content), encoding: 'utf-8' }, async (text) => {
        const expected = referenceCount(content, wanted);
        expect(await counts.count(text, word, options)).toBe(expected);
        expect(WordList.of(await commonestWords(text, 1000), text.separators).count(word)).toBe(expected);
      });
    }
  });
});

it('counts in a line that is searched in parts, and ends a word at any blank', async () => {
  const sample = {
    bytes: Buffer.from('Cat, cats_cat 我们喜欢中文。'.repeat(20_000)),
    encoding: 'utf-8',
    separators: ' _',
  };
  await scratch.withText(sample, async (text) => {
    expect(await new ProseCounts().count(text, proseWordAt('cat', 0))).toBe(40_000);
    expect(await new ProseCounts().count(text, proseWordAt('中文', 0))).toBe(20_000);
    expect(WordList.of(await commonestWords(text, 2), text.separators)).toBeNull();
  });
});
