// Which lines of a text meet a filter's criteria. It is a sparse index, so any number of them fit in the same memory:
// each block has its counts, and its lines are picked anew when they are wanted and no longer cached.
import { LRUCache } from 'lru-cache';
import { lastIndexWhere } from '../binary-search';
import { WordspaceError } from '../errors';
import { numberList } from '../rows/growing-list';
import type { LineScanOptions } from '../search/line-pass';
import type { Criterion, Span } from '../search/model';
import { pickLines, RUN_SIZE, runAt, type PickedLines, type PickOptions } from '../search/pick-lines';
import type { Text } from '../words/text';
import { UNSETTLED_ROW_BYTES, type RowPicker } from './row-picker';

/** An append can complete a character or a CRLF that starts this close to the end. */
export const UNSETTLED_BYTES = 16;
/** A block with no more keeps its runs from the first scan. One with more fills a page almost alone. */
const FEW_RUNS = 128;
/** Enough for one block in which every other line is picked, however short they are. */
const CACHED_BYTES = 28 * 1024 * 1024;

/** Picked lines that follow each other. */
export interface PickedRun extends Span {
  /** The number of its first line, from 1. */
  line: number;
  lines: number;
  /** How many picked lines come before it. */
  pickedBefore: number;
}

/** A block that has picked lines, with the numbers of its first line and of the picked lines before it. */
interface Block extends Span, Pick<PickedRun, 'line' | 'pickedBefore'> {
  picked: number;
}

export class FilteredLines {
  /** The offset up to which the text has been searched. */
  searched = 0;
  readonly #blocks: Block[] = [];
  /** The end of the leading blocks, which no append can change. */
  #settled = { start: 0, line: 1, pickedBefore: 0 };
  readonly #runs = new LRUCache<Block, BlockRuns>({
    maxSize: CACHED_BYTES,
    sizeCalculation: (runs) => runs.bytes + 400,
  });
  #rows: RowPicker | undefined;

  constructor(private readonly criteria: readonly Criterion[]) {}

  /** So far. */
  get picked(): number {
    const last = this.#blocks.at(-1);
    return last ? last.pickedBefore + last.picked : 0;
  }

  /**
   * Searches what is new in `text`, which is the earlier text or that with more appended. One call at a time. A filter
   * with a condition gives `rows` each time, for that same text.
   */
  async extend(text: Text, options: LineScanOptions = {}, rows?: RowPicker): Promise<void> {
    const { length = 0 } = text;
    if (length > 0 && length <= this.searched) return;
    this.#rows = rows;
    const settledEnd = length - (rows ? UNSETTLED_ROW_BYTES : UNSETTLED_BYTES);
    let next = this.#settled;
    const picking: PickOptions = {
      ...options,
      from: next.start,
      numbered: true,
      mostRuns: FEW_RUNS,
      onProgress: (_, bytes) => options.onProgress?.(bytes / Math.max(1, length), bytes),
    };
    await this.#pick(
      text,
      ({ lines, picked, runs }, { start, end }) => {
        if (start === end) return;
        // What was found in the text's earlier end stays on show until now.
        while ((this.#blocks.at(-1)?.start ?? -1) >= start) this.#blocks.pop();
        const block = { ...next, start, end, picked };
        if (picked > 0) this.#blocks.push(block);
        if (picked > 0 && runs) this.#runs.set(block, new BlockRuns(block, runs));
        next = { start: end, line: next.line + lines, pickedBefore: next.pickedBefore + picked };
        if (end <= settledEnd) this.#settled = next;
        this.searched = end;
      },
      picking,
    );
    this.searched = length;
  }

  /** The runs that end after `offset`, in order. Or, backward, all the others from the last to the first. */
  async *runsFrom(text: Text, offset: number, backward: boolean, options: LineScanOptions): AsyncGenerator<PickedRun> {
    const blocks = this.#blocks;
    const held = lastIndexWhere(blocks.length, (index) => blocks[index].start <= offset);
    const step = backward ? -1 : 1;
    for (let index = backward ? held : Math.max(0, held); blocks[index]; index += step) {
      const runs = await this.#runsIn(text, blocks[index], options);
      const passed = lastIndexWhere(runs.length, (at) => runs.at(at).end <= offset);
      for (let at = backward ? passed : passed + 1; at >= 0 && at < runs.length; at += step) yield runs.at(at);
    }
  }

  /** An offset about `share` of the way through the picked lines. */
  async offsetAt(text: Text, share: number, options: LineScanOptions): Promise<number> {
    const wanted = share * this.picked;
    const blocks = this.#blocks;
    const block = blocks[lastIndexWhere(blocks.length, (index) => blocks[index].pickedBefore <= wanted)];
    if (!block) return 0;
    const runs = await this.#runsIn(text, block, options);
    if (runs.length === 0) return block.start;
    const run = runs.at(lastIndexWhere(runs.length, (at) => runs.at(at).pickedBefore <= wanted));
    return run.start + Math.floor(((wanted - run.pickedBefore) / run.lines) * (run.end - run.start - 1));
  }

  #pick(text: Text, consume: (lines: PickedLines, block: Span) => void, options: PickOptions): Promise<void> {
    return this.#rows?.pick(text, consume, options) ?? pickLines(text, this.criteria, consume, options);
  }

  async #runsIn(text: Text, block: Block, options: LineScanOptions): Promise<BlockRuns> {
    // The index may know more of the file than this request's text has. The request is then made again.
    if (block.end > (text.length ?? 0)) throw new WordspaceError('changed', `${text.name}: the file has grown`);
    let cached = this.#runs.get(block);
    if (!cached) {
      const parts: Float64Array[] = [];
      const { start: from, end: to } = block;
      const picking = { ...options, onProgress: undefined, from, to, blockSize: to - from, numbered: true };
      await this.#pick(text, ({ runs }) => runs && parts.push(runs), picking);
      this.#runs.set(block, (cached = new BlockRuns(block, joined(parts))));
    }
    return cached;
  }
}

function joined(parts: Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = numberList();
  for (const part of parts) all.add(part);
  return all.take();
}

/** The runs of one block. It may have half a million, so an object is made only for one that is asked for. */
class BlockRuns {
  readonly length: number;
  readonly bytes: number;
  /** For each run, the picked lines before it in the block. */
  readonly #picked: Uint32Array;

  constructor(
    private readonly block: Block,
    private readonly packed: Float64Array,
  ) {
    this.length = packed.length / RUN_SIZE;
    this.#picked = new Uint32Array(this.length);
    for (let at = 1; at < this.length; at++) this.#picked[at] = this.#picked[at - 1] + runAt(packed, at - 1).lines;
    this.bytes = packed.byteLength + this.#picked.byteLength;
  }

  at(index: number): PickedRun {
    const { start, end, linesBefore, lines } = runAt(this.packed, index);
    const { line, pickedBefore } = this.block;
    return { start, end, lines, line: line + linesBefore, pickedBefore: pickedBefore + this.#picked[index] };
  }
}
