import { search, type Query } from '../analysis/search';
import { BLOCK_SIZE, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { Span, Tally } from './model';
import { Passage } from './passage';

/** The next match is mostly near, so the stretch that is searched for it starts small and grows. */
const FIRST_STRETCH = 256 * 1024;
const LONGEST_STRETCH = 512 * 1024 * 1024;
/** About a scrollbar's height in pixels. */
const MARKS = 512;

/** One query's matches in a text that may grow. It remembers how many each block has. */
export class Finder {
  #blockSize = 1;
  /** Of the leading blocks, which no append can change. */
  #counts: number[] = [];

  constructor(readonly query: Query) {}

  /** The first match that starts at or after `from`, or the last that starts before it. It wraps around. */
  async next(text: Text, from: number, backward: boolean, options: ScanOptions = {}): Promise<Span | undefined> {
    const { length = 0 } = text;
    const origin = Math.min(from, length);
    const legs = [
      [origin, length],
      [0, origin],
    ];
    if (backward) legs.reverse();
    let searched = 0;
    for (const [legStart, legEnd] of legs) {
      let [start, end] = this.#withoutEmptyEnds(legStart, legEnd);
      for (let size = FIRST_STRETCH; start < end; size = Math.min(4 * size, LONGEST_STRETCH)) {
        const [from, to] = backward ? [Math.max(start, end - size), end] : [start, Math.min(end, start + size)];
        const onProgress = (fraction = 0): void => {
          const bytes = searched + fraction * (to - from);
          options.onProgress?.(bytes / length, bytes);
        };
        const { count, first, last } = await search(text, this.query, { ...options, onProgress, from, to, listed: 1 });
        if (count > 0) return this.#spanAt(text, backward ? last[0] : first[0]);
        searched += to - from;
        [start, end] = backward ? [start, from] : [to, end];
      }
    }
    return undefined;
  }

  /** What a cancelled call has counted is kept for the next. */
  async tally(text: Text, offset: number, options: ScanOptions = {}): Promise<Tally> {
    const { length = 0 } = text;
    const blockSize = Math.min(BLOCK_SIZE, 2 ** Math.ceil(Math.log2(Math.max(16, length / MARKS))));
    if (blockSize !== this.#blockSize) [this.#blockSize, this.#counts] = [blockSize, []];
    const settled = this.#counts;
    // A match this close to the end may yet be completed, or turn out to be the start of a longer word.
    const settledBlocks = Math.max(0, Math.floor((length - 4 * this.query.text.length - 32) / blockSize));
    const counts = settled.slice(0, settledBlocks);
    let counted = 0;
    await search(text, this.query, {
      ...options,
      blockSize,
      from: counts.length * blockSize,
      onProgress: (_, bytes) => options.onProgress?.(bytes / Math.max(1, length), bytes),
      onMatches({ count }) {
        if (counts.length === settled.length && counts.length < settledBlocks) settled.push(count - counted);
        counts.push(count - counted);
        counted = count;
      },
    });

    const to = Math.min(offset, length);
    const block = Math.floor(to / blockSize);
    const from = block * blockSize;
    const inBlock = from < to ? (await search(text, this.query, { signal: options.signal, from, to })).count : 0;
    const blocksPerMark = Math.ceil(counts.length / MARKS);
    const marked = new Set(counts.flatMap((count, index) => (count > 0 ? [Math.floor(index / blocksPerMark)] : [])));
    return {
      total: sum(counts),
      before: sum(counts.slice(0, block)) + inBlock,
      marks: Array.from(marked, (mark) => mark * blocksPerMark * blockSize),
    };
  }

  #withoutEmptyEnds(start: number, end: number): [number, number] {
    const size = this.#blockSize;
    while (start < end && this.#counts[Math.floor(start / size)] === 0) start = (Math.floor(start / size) + 1) * size;
    while (start < end && this.#counts[Math.ceil(end / size) - 1] === 0) end = (Math.ceil(end / size) - 1) * size;
    return [start, end];
  }

  /** The same text can have other bytes at each place, in an encoding with two codes for a character. */
  async #spanAt(text: Text, start: number): Promise<Span> {
    const units = this.query.text.length;
    const passage = await Passage.read(text, start, start + 4 * units);
    return { start, end: passage.offsetOf(passage.indexOf(start) + units) };
  }
}

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
