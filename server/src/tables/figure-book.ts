// Credits each block's figures to the kinds of its rows, once those have been sorted.
// The kernel gathers rows by their shape. Where that mixed up two kinds, the block is read again.
import { LineFlag, LineSlot, NO_BUCKET } from '../../kernel/shared/tables';
import { addColumns, takeFigures, type ColumnFigures } from './column-figures';
import type { Share } from './joiner';
import type { Kind } from './kind';
import type { LineChunks } from './line-chunks';
import type { Place } from './model';

const NO_SHIFT: Place = { line: 0, offset: 0 };

interface WaitingBlock {
  readonly origin: Place;
  end: number;
  shares: Share[];
  figures: readonly (readonly ColumnFigures[])[];
}

/** Lends a reader of the text's lines. Blocks are asked for in file order. */
export type Reread = (work: (lines: LineChunks) => Promise<void>) => Promise<void>;

export class FigureBook {
  private readonly waiting: WaitingBlock[] = [];

  add(block: WaitingBlock): void {
    if (block.shares.length === 0) return;
    const last = this.waiting.at(-1);
    const { run } = block.shares[0];
    const isOfRun = ({ shares }: WaitingBlock): boolean => shares.every((share) => share.run === run);
    if (!last || !isOfRun(last) || !isOfRun(block)) return void this.waiting.push(block);
    // A run is sorted only when it has ended, so the blocks of a long one wait as one.
    const shares = [...last.shares, ...block.shares];
    const columns: ColumnFigures[] = [];
    const shift = { line: block.origin.line - last.origin.line, offset: block.origin.offset - last.origin.offset };
    for (const bucket of last.figures) addColumns(columns, bucket, NO_SHIFT);
    for (const bucket of block.figures) addColumns(columns, bucket, shift);
    const bucket = shares.some((share) => share.bucket === NO_BUCKET) ? NO_BUCKET : 0;
    last.shares = [{ run, count: shares.reduce((sum, { count }) => sum + count, 0), bucket }];
    last.figures = [columns];
    last.end = block.end;
  }

  /** Deals with the blocks whose runs all start before the line `sortedTo`. Returns a promise only if it has to read. */
  settle(sortedTo: number, reread: Reread): Promise<void> | undefined {
    while (this.waiting.length > 0 && (this.waiting[0].shares.at(-1)?.run.line ?? 0) < sortedTo) {
      const [block] = this.waiting.splice(0, 1);
      const kinds = kindsByBucket(block.shares);
      if (!kinds) return reread((lines) => gatherAnew(block, lines)).then(() => this.settle(sortedTo, reread));
      for (const [bucket, kind] of kinds) if (kind) addColumns(kind.figures, block.figures[bucket], block.origin);
    }
    return undefined;
  }
}

/** Undefined unless each bucket holds one kind's rows alone, or none that count. */
function kindsByBucket(shares: Share[]): Map<number, Kind | undefined> | undefined {
  const kinds = new Map<number, Kind | undefined>();
  for (const { run, bucket } of shares) {
    if (run.kind && (bucket === NO_BUCKET || run.width !== run.kind.width)) return undefined;
    if (bucket === NO_BUCKET) continue;
    if (kinds.has(bucket) && kinds.get(bucket) !== run.kind) return undefined;
    kinds.set(bucket, run.kind);
  }
  return kinds;
}

async function gatherAnew({ origin, end, shares }: WaitingBlock, lines: LineChunks): Promise<void> {
  const { kernel } = lines.chunk;
  const { exports } = kernel;
  const kinds: Kind[] = [];
  const credit = (): void => {
    takeFigures(kernel).forEach((columns, bucket) => addColumns(kinds[bucket].figures, columns, NO_SHIFT));
  };
  const bucketOf = (kind: Kind): number => {
    if (exports.bucketFor(kind.width, kind.id) === NO_BUCKET) credit();
    const bucket = exports.bucketFor(kind.width, kind.id);
    kinds[bucket] = kind;
    return bucket;
  };
  exports.clearFigures();
  lines.startAt(origin.offset);
  let [share, taken, line] = [0, 0, origin.line];
  while (await lines.read(end)) {
    exports.classifyFields(true);
    exports.placeChunk(lines.chunk.start, line);
    const isPiece = (lines.slots[LineSlot.Flags] & LineFlag.Unfinished) !== 0;
    let number = 0;
    for (let index = 0; index < lines.count && share < shares.length;) {
      const { run, count } = shares[share];
      const step = Math.min(count - taken, lines.count - index);
      number = exports.addLines(run.kind ? bucketOf(run.kind) : NO_BUCKET, index, index + step, number);
      index += step;
      if (!isPiece) taken += step;
      if (taken === count) [share, taken] = [share + 1, 0];
    }
    line += number;
    if (exports.areFiguresFull()) credit();
  }
  credit();
}
