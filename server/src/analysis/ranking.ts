// Tells a hover how common a word is, from what is kept of a vocabulary.
import type { Vocabulary } from './vocabulary';

/** Longer words are searched for instead, which keeps a ranking small. */
const LONGEST_KEPT = 128;

export interface Rank {
  /** One more than the number of commoner words. */
  place: number;
  isShared: boolean;
  distinct: number;
  distinctExact: boolean;
}

/** The commonest words' counts, and the rank that goes with each count. */
export class Ranking {
  readonly #counts = new Map<string, number>();
  readonly #ranks = new Map<number, Rank>();
  /** The text's different words, or an estimate. */
  readonly distinct: number;

  constructor({ top, certainAbove, distinct, distinctExact, overlongWords }: Vocabulary) {
    this.distinct = distinct;
    top.forEach(({ word, count }, index) => {
      if (word.length <= LONGEST_KEPT) this.#counts.set(word, count);
      // Words that are missing from the list may be commoner than this one.
      if (count <= certainAbove || count < overlongWords) return;
      const rank = this.#ranks.get(count);
      if (rank) rank.isShared = true;
      else this.#ranks.set(count, { place: index + 1, isShared: false, distinct, distinctExact });
    });
    // The list may have been cut off within its last rank.
    const last = top.at(-1)?.count ?? 0;
    if (top.length < distinct && this.#ranks.get(last)?.isShared === false) this.#ranks.delete(last);
  }

  countOf(word: string): number | undefined {
    return this.#counts.get(word);
  }

  rankOf(count: number): Rank | undefined {
    return this.#ranks.get(count);
  }
}
