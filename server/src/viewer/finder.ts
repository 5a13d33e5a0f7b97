// The viewer's find: the next match from a place, and the count of all.
import { BLOCK_SIZE } from '../scan/scan';
import { countMatches, type CountOptions, type Matches } from '../search/count-matches';
import { surroundingsOf } from '../search/line-feed';
import type { LineScanOptions } from '../search/line-pass';
import type { MatchQuery, Span } from '../search/model';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import { UNSETTLED_BYTES } from './filtered-lines';
import type { MatchTotals } from './model';
import { UNSETTLED_ROW_BYTES, type RowPicker } from './row-picker';

/** The next match is mostly near, so the range that is searched for it starts small and grows. */
const FIRST_RANGE = 256 * 1024;
const LONGEST_RANGE = 512 * 1024 * 1024;
/** About a scrollbar's height in pixels. */
const MARKS = 512;

export interface FindOptions extends LineScanOptions {
  /** For a filter with a condition. It stands in for the query's criteria. */
  rows?: RowPicker;
}

/** One query's matches in a text that may grow. It remembers how many start in each bin of bytes. */
export class Finder {
  #binSize = 1;
  /** Of the leading bins, which no append can change. */
  #counts: number[] = [];

  constructor(private readonly query: MatchQuery) {}

  /** The first match that starts at or after `from`, or the last that starts before it. It wraps around. */
  async next(text: Text, from: number, backward: boolean, options: FindOptions = {}): Promise<Span | undefined> {
    // An empty match can start at the very end.
    const length = (text.length ?? 0) + 1;
    const origin = Math.min(from, length);
    const legs = [
      [origin, length],
      [0, origin],
    ];
    if (backward) legs.reverse();
    let searched = 0;
    for (const [legStart, legEnd] of legs) {
      let [start, end] = this.#withoutEmptyEnds(legStart, legEnd);
      for (let size = FIRST_RANGE; start < end; size = Math.min(4 * size, LONGEST_RANGE)) {
        const [from, to] = backward ? [Math.max(start, end - size), end] : [start, Math.min(end, start + size)];
        const onProgress = (fraction = 0): void => {
          const bytes = searched + fraction * (to - from);
          options.onProgress?.(bytes / length, bytes);
        };
        const { count, first, last } = await this.#count(text, { ...options, onProgress, from, to });
        if (count > 0) return backward ? last : first;
        searched += to - from;
        [start, end] = this.#withoutEmptyEnds(backward ? start : to, backward ? from : end);
      }
    }
    return undefined;
  }

  /** What a cancelled call has counted is kept for the next. */
  async totals(text: Text, selection: Span, options: FindOptions = {}): Promise<MatchTotals> {
    const { length = 0 } = text;
    const size = Math.min(BLOCK_SIZE, 2 ** Math.ceil(Math.log2(Math.max(16, length / MARKS))));
    if (size !== this.#binSize) [this.#binSize, this.#counts] = [size, []];
    const settled = this.#counts;
    const settledBins = Math.floor((await this.#settledEnd(text, options)) / size);
    const counts = settled.slice(0, settledBins);
    const onBin = (count: number): void => {
      if (counts.length === settled.length && counts.length < settledBins) settled.push(count);
      counts.push(count);
    };
    await this.#count(text, {
      ...options,
      from: counts.length * size,
      to: length + 1,
      bins: { size, onBin },
      onProgress: (_, bytes) => options.onProgress?.(bytes / Math.max(1, length), bytes),
    });

    const start = Math.min(selection.start, length);
    const bin = Math.floor(start / size);
    const inBin = await this.#count(text, {
      ...options,
      onProgress: undefined,
      from: bin * size,
      to: start + 1,
    });
    const isSelected = inBin.last?.start === selection.start && inBin.last.end === selection.end;
    const binsPerMark = Math.ceil(counts.length / MARKS);
    const marked = new Set(counts.flatMap((count, index) => (count > 0 ? [Math.floor(index / binsPerMark)] : [])));
    return {
      total: sum(counts),
      selected: isSelected ? sum(counts.slice(0, bin)) + inBin.count : undefined,
      marks: Array.from(marked, (mark) => mark * binsPerMark * size),
    };
  }

  #count(text: Text, { rows, ...options }: CountOptions & FindOptions): Promise<Matches> {
    return rows ? rows.countMatches(text, this.query.pattern, options) : countMatches(text, this.query, options);
  }

  /** An append can change what matches in the last line, or in the last parts of a long one. */
  async #settledEnd(text: Text, { longestLine, rows }: FindOptions): Promise<number> {
    const end = (text.length ?? 0) - (rows ? UNSETTLED_ROW_BYTES : UNSETTLED_BYTES);
    const cursor = new TextCursor(text.source(), text);
    return (await surroundingsOf(cursor, { start: end, end }, this.query.criteria?.length ? Infinity : longestLine))
      .start;
  }

  #withoutEmptyEnds(start: number, end: number): [number, number] {
    const size = this.#binSize;
    while (start < end && this.#counts[Math.floor(start / size)] === 0) start = (Math.floor(start / size) + 1) * size;
    while (start < end && this.#counts[Math.ceil(end / size) - 1] === 0) end = (Math.ceil(end / size) - 1) * size;
    return [start, end];
  }
}

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
