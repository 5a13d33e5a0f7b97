// Finds the word that a reader sees at a place, and counts it in the whole text.
import { LRUCache } from 'lru-cache';
import type { WordAt } from '../analysis/place';
import type { Vocabulary } from '../analysis/vocabulary';
import { lastIndexWhere } from '../binary-search';
import { scan } from '../scan/scan';
import type { Separators } from '../words/separators';
import type { Text } from '../words/text';
import { linePass, type LineParams, type LineScanOptions } from './line-pass';
import { Passage } from './passage';
import { proseWordAt, proseWordFinder, type ProseWord } from './prose-words';

const COUNTS_KEPT = 256;
/** The bytes read to each side of a place. A reader's word of half as many is surely seen whole. */
const REACH = 16 * 1024;
const LONGEST_COUNTED = 256;
/** Dividing this much Chinese holds a thread for a few milliseconds. */
const SEGMENTED_CHUNK_SIZE = 8 * 1024;
/** In UTF-16 units. Searching a longer list would take too long for a hover. */
const LONGEST_LIST = 4 * 1024 * 1024;

/** The reader's word at an offset within a word. */
export async function readProseWord(
  text: Text,
  place: WordAt,
  offset: number,
): Promise<ReturnType<typeof proseWordAt>> {
  if (!/\p{L}/u.test(place.text)) return undefined;
  const [start, end] = [Math.max(place.start, offset - REACH), Math.min(place.end, offset + REACH)];
  const passage = await Passage.read(text, start, end);
  const from = passage.indexOf(start);
  const word = proseWordAt(passage.text.slice(from, passage.indexOf(end)), passage.indexOf(offset) - from);
  return word && word.text.length <= LONGEST_COUNTED ? word : undefined;
}

export const proseWordPass = linePass<LineParams & { word: ProseWord }, number>('prose-word', (params) => {
  const find = proseWordFinder(params.word, params.separators);
  let count = 0;
  return {
    visitLines: (text) => find(text, () => count++),
    visitPart: ({ text, from, to }) => find(text, (index) => (count += Number(from <= index && index < to))),
    endLongLine() {},
    take() {
      const taken = count;
      count = 0;
      return taken;
    },
  };
});

/** Remembers how far each count has come in a text that may grow, so that it goes on after an append or a cancel. */
export class ProseCounts {
  /** The occurrences in the lines before `upTo`. */
  readonly #settled = new LRUCache<string, { upTo: number; count: number }>({ max: COUNTS_KEPT });

  /** `text` can be read at any offset. It is the earlier text, or that with more appended. */
  async count(text: Text, word: ProseWord, options: LineScanOptions = {}): Promise<number> {
    const { separators, length = 0 } = text;
    const known = this.#settled.get(word.text);
    const earlier = known && known.upTo <= length ? known : { upTo: 0, count: 0 };
    let { count } = earlier;
    await scan(text, proseWordPass, {
      chunkSize: word.isSegmented ? SEGMENTED_CHUNK_SIZE : undefined,
      ...options,
      from: earlier.upTo,
      params: { word, separators, longestLine: options.longestLine, mayRunAway: false },
      consume: (found, block) => {
        // An append may go on with the last line, so a block is settled only when the next has come.
        if (block && block.start < block.end) this.#settled.set(word.text, { upTo: block.start, count });
        count += found;
      },
    });
    return count;
  }
}

/** All different words of a text with their counts. Prose has few, so they are searched far sooner than the text. */
export class WordList {
  readonly #text: string;
  readonly #starts: Uint32Array;
  readonly #counts: Float64Array;

  /** Null unless the vocabulary is complete and small. */
  static of({ top, words }: Vocabulary, separators: Separators): WordList | null {
    const isComplete = top.reduce((sum, { count }) => sum + count, 0) === words;
    const isSmall = top.reduce((sum, { word }) => sum + word.length, 0) <= LONGEST_LIST;
    return isComplete && isSmall ? new WordList(top, separators) : null;
  }

  private constructor(
    top: Vocabulary['top'],
    private readonly separators: Separators,
  ) {
    this.#text = top.map(({ word }) => word).join('\n');
    this.#counts = Float64Array.from(top, ({ count }) => count);
    this.#starts = new Uint32Array(top.length + 1);
    top.forEach(({ word }, at) => (this.#starts[at + 1] = this.#starts[at] + word.length + 1));
  }

  count(word: ProseWord): number {
    const starts = this.#starts;
    let count = 0;
    proseWordFinder(word, this.separators)(this.#text, (index) => {
      count += this.#counts[lastIndexWhere(starts.length, (at) => starts[at] <= index)];
    });
    return count;
  }
}
