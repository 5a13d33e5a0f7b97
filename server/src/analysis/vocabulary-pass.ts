// One thread's side of counting every word: it fills its kernel's table, and hands the words over at the end.
import { SKETCH_REGISTERS } from '../../kernel/shared/vocabulary';
import type { Pass } from '../scan/pass';
import type { Kernel } from '../words/kernel';

export interface VocabularyParams {
  /** Different words that a table holds, and the bytes that it has for long ones. */
  readonly capacity: { readonly words: number; readonly bytes: number };
  /** What a full table shrinks to if nearly all its words came once. That is faster, and makes `undercount` greater. */
  readonly leanWords?: number;
  /** The hash's seed, chosen anew for each scan, so that no file can be made of words that collide. */
  readonly seed: number;
  /** Batches of records. If given, only these words are counted. */
  readonly only?: readonly Uint8Array[];
}

/** What a worker's table has lost by being pruned, and the words too long to list. */
export interface Losses {
  readonly undercount: number;
  readonly overlongWords: number;
  readonly sketch: Uint8Array;
}

/** A block gives its number of words. The rest are leftovers: batches of records, then the losses. */
export type VocabularyPart = number | Uint8Array | Losses;

export function addRecords(kernel: Kernel, records: Uint8Array, withCounts: boolean): void {
  kernel.bytes(kernel.exports.OUTPUT, records.length).set(records);
  kernel.exports.readRecords(records.length, withCounts);
}

/** The first `count` entries, in ranked or in table order. */
export function* recordsOf(kernel: Kernel, count: number, ranked: boolean): Generator<Uint8Array> {
  const { exports } = kernel;
  for (let written = 0; written < count;) {
    const size = exports.writeRecords(written, count, ranked);
    written = exports.recordsWritten();
    yield new Uint8Array(kernel.bytes(exports.OUTPUT, size));
  }
}

export function lossesOf(kernel: Kernel): Losses {
  const { undercount, overlongWords, REGISTERS } = kernel.exports;
  return {
    undercount: undercount(),
    overlongWords: overlongWords(),
    sketch: new Uint8Array(kernel.bytes(REGISTERS, SKETCH_REGISTERS)),
  };
}

export const vocabularyPass: Pass<VocabularyParams, VocabularyPart> = {
  name: 'vocabulary',
  kernel: 'large',
  bytesPerThread: 24 * 1024 * 1024,
  // A full table takes 64 MiB.
  mostKernels: 4,
  reading: () => ({ lookahead: 'word' }),
  start(kernel, { capacity, leanWords = 0, seed, only }) {
    const { exports } = kernel;
    exports.resetVocabulary(capacity.words, leanWords, capacity.bytes, seed);
    for (const records of only ?? []) addRecords(kernel, records, false);
    if (only) exports.closeVocabulary();
    let words = 0;
    return {
      visit: () => void (words += exports.countWords()),
      take() {
        const taken = words;
        words = 0;
        return taken;
      },
      *leftovers() {
        yield* recordsOf(kernel, exports.entryCount(), false);
        yield lossesOf(kernel);
      },
    };
  },
};
