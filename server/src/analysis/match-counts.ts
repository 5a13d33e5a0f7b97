// Keeps the counts of recent searches, so that they need not be made again from the start.
import { LRUCache } from 'lru-cache';
import type { Text } from '../words/text';
import type { ByteOffset } from '../words/units';
import { search, type Query, type SearchOptions } from './search';

const QUERIES_KEPT = 256;

/** Remembers counts in a text that may grow, so that after an append only the new bytes are searched. */
export class MatchCounts {
  /** Matches that start before `upTo`, which no append can change. */
  readonly #settled = new LRUCache<string, { upTo: ByteOffset; count: number }>({ max: QUERIES_KEPT });

  /** `text` is the earlier text, or that with more appended. */
  async count(text: Text, query: Query, options: SearchOptions = {}): Promise<number> {
    const { length } = text;
    const key = `${Number(query.wholeWord)}${query.text}`;
    // A match this close to the end may yet be completed, or turn out to be the start of a longer word.
    const upTo = length === undefined ? Infinity : Math.max(0, length - 4 * query.text.length - 32);
    const known = this.#settled.get(key);
    const earlier = known && known.upTo <= upTo ? known : { upTo: 0, count: 0 };
    const countBetween = async (from: ByteOffset, to: ByteOffset): Promise<number> =>
      from < to ? (await search(text, query, { ...options, from, to })).count : 0;

    const count = earlier.count + (await countBetween(earlier.upTo, upTo));
    this.#settled.set(key, { upTo, count });
    return count + (await countBetween(upTo, Infinity));
  }
}
