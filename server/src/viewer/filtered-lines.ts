// Which lines of a text meet a filter's criteria. It is a sparse index, so any number of them fit in the same memory:
// each block has its counts, and its lines are picked anew when they are wanted and no longer cached.
import { LRUCache } from 'lru-cache';
import { lastIndexWhere } from '../binary-search';
import { WordspaceError } from '../errors';
import type { LineScanOptions } from '../search/line-pass';
import type { Criterion, Span } from '../search/model';
import { pickLines, runsOf, type PickOptions } from '../search/pick-lines';
import type { Text } from '../words/text';

/** An append can complete a character or a CRLF that starts this close to the end. */
export const UNSETTLED_BYTES = 16;
/** A block with no more keeps its runs from the first scan. One with more fills a page almost alone. */
const FEW_RUNS = 128;
const CACHED_BYTES = 8 * 1024 * 1024;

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
  readonly #runs = new LRUCache<Block, Float64Array>({
    maxSize: CACHED_BYTES,
    sizeCalculation: (runs) => runs.byteLength + 200,
  });

  constructor(private readonly criteria: readonly Criterion[]) {}

  /** So far. */
  get picked(): number {
    const last = this.#blocks.at(-1);
    return last ? last.pickedBefore + last.picked : 0;
  }

  /** Searches what is new in `text`, which is the earlier text or that with more appended. One call at a time. */
  async extend(text: Text, options: LineScanOptions = {}): Promise<void> {
    const { length = 0 } = text;
    if (length > 0 && length <= this.searched) return;
    let next = this.#settled;
    const picking: PickOptions = {
      ...options,
      from: next.start,
      numbered: true,
      mostRuns: FEW_RUNS,
      onProgress: (_, bytes) => options.onProgress?.(bytes / Math.max(1, length), bytes),
    };
    await pickLines(
      text,
      this.criteria,
      ({ lines, picked, runs }, { start, end }) => {
        if (start === end) return;
        // What was found in the text's earlier end stays on show until now.
        while ((this.#blocks.at(-1)?.start ?? -1) >= start) this.#blocks.pop();
        const block = { ...next, start, end, picked };
        if (picked > 0) this.#blocks.push(block);
        if (picked > 0 && runs) this.#runs.set(block, runs);
        next = { start: end, line: next.line + lines, pickedBefore: next.pickedBefore + picked };
        if (end <= length - UNSETTLED_BYTES) this.#settled = next;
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
      yield* backward ? runs.filter(({ end }) => end <= offset).reverse() : runs.filter(({ end }) => end > offset);
    }
  }

  /** An offset about `share` of the way through the picked lines. */
  async offsetAt(text: Text, share: number, options: LineScanOptions): Promise<number> {
    const wanted = share * this.picked;
    const blocks = this.#blocks;
    const block = blocks[lastIndexWhere(blocks.length, (index) => blocks[index].pickedBefore <= wanted)];
    const run = block && (await this.#runsIn(text, block, options)).findLast((each) => each.pickedBefore <= wanted);
    return run ? run.start + Math.floor(((wanted - run.pickedBefore) / run.lines) * (run.end - run.start - 1)) : 0;
  }

  async #runsIn(text: Text, block: Block, options: LineScanOptions): Promise<PickedRun[]> {
    // The index may know more of the file than this request's text has. The request is then made again.
    if (block.end > (text.length ?? 0)) throw new WordspaceError('changed', `${text.name}: the file has grown`);
    let packed = this.#runs.get(block);
    if (!packed) {
      const { start: from, end: to } = block;
      const picking = { ...options, onProgress: undefined, from, to, blockSize: to - from, numbered: true };
      await pickLines(text, this.criteria, ({ runs }) => (packed = runs), picking);
      this.#runs.set(block, packed);
    }
    let { pickedBefore } = block;
    return Array.from(packed ? runsOf(packed) : [], ({ start, end, linesBefore, lines }) => {
      pickedBefore += lines;
      return { start, end, lines, line: block.line + linesBefore, pickedBefore: pickedBefore - lines };
    });
  }
}
