// Keeps the counts of recent searches, so that they need not be made again from the start.
import { LRUCache } from 'lru-cache';
import type { Text } from '../words/text';
import type { ByteOffset } from '../words/units';
import { search, type Query, type SearchOptions } from './search';

const QUERIES_KEPT = 256;

/** Matches that start before `upTo`, which no append can change. */
interface Settled {
  upTo: ByteOffset;
  count: number;
}

/** By query, the latest last. */
export type SettledCounts = [key: string, settled: Settled][];

/** Remembers counts in a text that may grow, so that after an append or a cancel only the rest is searched. */
export class MatchCounts {
  /** Counts the changes. */
  version = 0;
  readonly #settled = new LRUCache<string, Settled>({ max: QUERIES_KEPT });

  constructor(earlier: SettledCounts = []) {
    for (const [key, settled] of earlier) this.#settled.set(key, settled);
  }

  get settled(): SettledCounts {
    return [...this.#settled.entries()].reverse();
  }

  /** `text` is the earlier text, or that with more appended. */
  async count(text: Text, query: Query, options: SearchOptions = {}): Promise<number> {
    const upTo = settledEndOf(text, query);
    const known = this.#settled.get(keyOf(query));
    const earlier = known && known.upTo <= upTo ? known : { upTo: 0, count: 0 };
    let { count } = earlier;
    const onMatches: SearchOptions['onMatches'] = (matches, end) => {
      count = earlier.count + matches.count;
      if (text.length !== undefined) this.#settle(query, { upTo: Math.min(end, upTo), count });
    };
    if (earlier.upTo < upTo) await search(text, query, { ...options, from: earlier.upTo, to: upTo, onMatches });
    this.#settle(query, { upTo, count });
    return upTo === Infinity ? count : count + (await countFrom(text, query, upTo, options));
  }

  soFar(query: Query): Readonly<Settled> | undefined {
    return this.#settled.peek(keyOf(query));
  }

  /** Takes the count in an earlier state of the text from elsewhere. */
  async seed(earlier: Text, query: Query, total: number): Promise<void> {
    const upTo = settledEndOf(earlier, query);
    if (upTo > (this.#settled.peek(keyOf(query))?.upTo ?? 0))
      this.#settle(query, { upTo, count: total - (await countFrom(earlier, query, upTo)) });
  }

  #settle(query: Query, settled: Settled): void {
    if (settled.upTo <= (this.#settled.peek(keyOf(query))?.upTo ?? -1)) return;
    this.#settled.set(keyOf(query), settled);
    this.version++;
  }
}

function keyOf({ wholeWord, text }: Query): string {
  return `${Number(wholeWord)}${text}`;
}

/** A match this close to the end may yet be completed, or turn out to be the start of a longer word. */
function settledEndOf({ length }: Text, query: Query): ByteOffset {
  return length === undefined ? Infinity : Math.max(0, length - 4 * query.text.length - 32);
}

async function countFrom(text: Text, query: Query, from: ByteOffset, options: SearchOptions = {}): Promise<number> {
  return (await search(text, query, { ...options, from, onProgress: undefined })).count;
}
