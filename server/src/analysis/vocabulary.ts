// Finds a text's commonest words with their exact counts, and how many different words it has.
import { WordRecord } from '../../kernel/shared/vocabulary';
import { LIMITS } from '../limits';
import { scan, type ScanOptions } from '../scan/scan';
import { withKernel, type Kernel } from '../words/kernel';
import { decodeText, hasInvalid, makeVisible, replaceInvalid } from '../words/strings';
import type { Text } from '../words/text';
import { estimateDistinct } from './distinct-estimate';
import { addRecords, lossesOf, recordsOf, vocabularyPass, type Losses, type VocabularyParams } from './vocabulary-pass';

/** Beyond those asked for, this many more words are counted again, since the first pass may have misjudged them. */
const SPARE_CANDIDATES = 4096;
/** A table of so many words stays in the processor's cache. */
const LEAN_WORDS = 1 << 14;

export interface WordCount {
  word: string;
  count: number;
}

/** JSON cannot carry an invalid byte, and U+FFFD alone would make different words look the same. */
export function fitForJson({ word, count }: WordCount): WordCount & { escaped?: string } {
  return hasInvalid(word) ? { word: replaceInvalid(word), count, escaped: makeVisible(word) } : { word, count };
}

export interface Vocabulary {
  words: number;
  distinct: number;
  distinctExact: boolean;
  /** By count, then by code point. Every count is exact. */
  top: WordCount[];
  /** No word that occurs more often than this is missing from its place in `top`. Zero if none is missing at all. */
  certainAbove: number;
  /** Words over the length limit, which are never in `top`. */
  overlongWords: number;
  invalidBytes: number;
}

export interface VocabularyOptions extends ScanOptions {
  /** Smaller than the limits only to show, with a small text, what happens past them. */
  capacity?: VocabularyParams['capacity'];
  /** Lists only words above `certainAbove`, which may then be higher. Much faster where nearly all words differ. */
  certainOnly?: boolean;
}

/** Counts every word. A text with more different words than a table holds is read twice. */
export function commonestWords(text: Text, wanted: number, options: VocabularyOptions = {}): Promise<Vocabulary> {
  const { capacity = { words: LIMITS.vocabularyWords, bytes: LIMITS.vocabularyBytes }, certainOnly } = options;
  const leanWords = certainOnly ? Math.min(LEAN_WORDS, 2 ** Math.floor(Math.log2(capacity.words) - 1)) : 0;
  return withKernel('large', async (kernel) => {
    const { exports } = kernel;
    const { words, invalidBytes, losses } = await countInto(
      kernel,
      text,
      { capacity, leanWords, seed: Math.random() },
      options,
    );
    const undercount = losses.reduce((sum, loss) => sum + loss.undercount, 0);
    const overlongWords = losses.reduce((sum, loss) => sum + loss.overlongWords, 0);
    const figures = { words, overlongWords, invalidBytes };
    const entries = exports.entryCount();
    if (undercount === 0) {
      const top = readRecords(rank(kernel, wanted));
      // Overlong words are told apart by their beginnings, which proves them different only if no two share one.
      return {
        ...figures,
        distinct: entries,
        distinctExact: exports.overlongEntries() === overlongWords,
        top,
        certainAbove: 0,
      };
    }

    exports.sketchEntries();
    const estimate = estimateDistinct([lossesOf(kernel), ...losses].map(({ sketch }) => sketch));
    const estimated = { ...figures, distinct: Math.min(words, estimate), distinctExact: false };
    const only = rank(kernel, wanted + SPARE_CANDIDATES);
    const candidates = readRecords(only);
    const best = candidates.at(0)?.count ?? 0;
    // Even the best count is within the error that pruning caused, so a second reading would make few words certain.
    if (certainOnly && best <= undercount) return { ...estimated, top: [], certainAbove: best + undercount };
    const bestLeftOut = candidates.length < entries - exports.overlongEntries() ? (candidates.at(-1)?.count ?? 0) : 0;
    await countInto(kernel, text, { capacity, seed: Math.random(), only }, options);
    const top = readRecords(rank(kernel, wanted));
    const mostOfUnlisted = undercount + bestLeftOut;
    const isCertain = top.length === wanted && (top.at(-1)?.count ?? Infinity) > mostOfUnlisted;
    const certainAbove = isCertain ? 0 : mostOfUnlisted;
    return { ...estimated, top: certainOnly ? top.filter(({ count }) => count > certainAbove) : top, certainAbove };
  });
}

/** Afterwards `kernel` holds the sum of all threads' tables. */
async function countInto(
  kernel: Kernel,
  text: Text,
  params: VocabularyParams,
  options: ScanOptions,
): Promise<{ words: number; invalidBytes: number; losses: Losses[] }> {
  const losses: Losses[] = [];
  let words = 0;
  const { invalidBytes } = await scan(text, vocabularyPass, {
    ...options,
    params,
    kernel,
    consume(part) {
      if (typeof part === 'number') words += part;
      else if (part instanceof Uint8Array) addRecords(kernel, part, true);
      else losses.push(part);
    },
  });
  return { words, invalidBytes, losses: [...losses, lossesOf(kernel)] };
}

function rank(kernel: Kernel, wanted: number): Uint8Array[] {
  return [...recordsOf(kernel, kernel.exports.rankEntries(wanted), true)];
}

function readRecords(batches: Uint8Array[]): WordCount[] {
  const counts: WordCount[] = [];
  for (const batch of batches) {
    const records = Buffer.from(batch.buffer, batch.byteOffset, batch.length);
    for (let at = 0; at < records.length;) {
      const end = at + WordRecord.Text + records.readUInt32LE(at + WordRecord.Length);
      counts.push({
        word: decodeText(records, at + WordRecord.Text, end),
        count: records.readDoubleLE(at + WordRecord.Count),
      });
      at = end;
    }
  }
  return counts;
}
