// Joins the runs of chunks and blocks into those of the whole text, so that nothing after it can tell where the cuts were.
import { Described, LineFlag, MarkKind, MarkSlot, NO_BUCKET, RunSlot } from '../../kernel/shared/tables';
import { LineRun, type ColumnPlace } from './line-run';
import type { Place } from './model';
import type { BlockDescription, ChunkDescription } from './pass';

/** Something that the kernel noted with its place: see `MarkSlot`. */
export interface Mark extends ColumnPlace {
  kind: MarkKind;
  bytes: number;
  detail: number;
  /** Whether its line goes on in a further piece. */
  isInUnfinishedPiece: boolean;
}

export interface JoinListener {
  takeRun(run: LineRun): void;
  /** The lines of the chunk's record at `at` have become the last of `run`. */
  takePart?(run: LineRun, chunk: ChunkDescription, at: number): void;
  takeMark(mark: Mark): void;
  /** After a chunk's marks. `counts` are in the order of `Described`, and `end` is the offset after the chunk. */
  endChunk(counts: Uint32Array, end: number): void;
}

/** The lines that a run has in one block, and the bucket that has their figures. */
export interface Share {
  readonly run: LineRun;
  count: number;
  readonly bucket: number;
}

export class Joiner {
  /** Of the next block's start. */
  line = 1;
  private open: LineRun | undefined = undefined;
  private openTakesMore = false;
  /** Characters that the open line had in its earlier pieces. */
  private earlierCharacters = 0;

  /** Returns the shares of the block's runs, in order, if they are `wanted`. */
  add(block: BlockDescription, start: number, listener: JoinListener, wanted: boolean): Share[] {
    const shares: Share[] = [];
    block.chunks.forEach((chunk, index) => {
      const origin = { line: this.line + chunk.line, offset: start + chunk.offset };
      const nonFinite = this.readMarks(chunk, origin, listener);
      listener.endChunk(
        chunk.counts,
        index + 1 < block.chunks.length ? start + block.chunks[index + 1].offset : block.end,
      );
      for (let at = 0, marks = 0; at < chunk.runs.length; at += RunSlot.Size) {
        const next = new LineRun(chunk, at, origin);
        const run = this.join(next, listener);
        listener.takePart?.(run, chunk, at);
        for (; marks < nonFinite.length && nonFinite[marks].line < next.line + next.lines; marks++)
          noteNonFinite(run, nonFinite[marks]);
        const bucket = chunk.runs[at + RunSlot.Bucket];
        if (!wanted || next.has(LineFlag.Continued)) continue;
        addShare(
          shares,
          run,
          chunk.runs[at + RunSlot.Count],
          bucket === NO_BUCKET ? bucket : bucket + chunk.firstBucket,
        );
      }
    });
    this.line += block.lines;
    return shares;
  }

  /** `end` is the text's. */
  finish(end: number, listener: JoinListener): void {
    if (!this.open) return;
    this.open.end = end;
    listener.takeRun(this.open);
    this.open = undefined;
  }

  private join(next: LineRun, listener: JoinListener): LineRun {
    const { open } = this;
    if (open && next.has(LineFlag.Continued)) {
      open.continueWith(next);
    } else if (open && this.openTakesMore && open.isLike(next)) {
      open.extend(next);
    } else {
      // The kernel keeps these rows apart too: a heading or a size line may look like the rows under it.
      const isFirstRow = !open || open.has(LineFlag.Gap) || (open.width === 1 && next.width > 1);
      this.finish(next.offset, listener);
      this.openTakesMore = next.role === 'gap' || !isFirstRow;
      this.open = next;
    }
    return this.open ?? next;
  }

  /** Returns the marks that belong to runs. */
  private readMarks(
    { marks, pieceCharacters, counts }: ChunkDescription,
    origin: Place,
    listener: JoinListener,
  ): Mark[] {
    const nonFinite: Mark[] = [];
    for (let at = 0; at < marks.length; at += MarkSlot.Size) {
      const line = marks[at + MarkSlot.Line];
      const mark: Mark = {
        kind: marks[at + MarkSlot.Kind],
        line: origin.line + line,
        column: marks[at + MarkSlot.Column] + 1 + (line === 0 ? this.earlierCharacters : 0),
        offset: origin.offset + marks[at + MarkSlot.Offset],
        bytes: marks[at + MarkSlot.Bytes],
        detail: marks[at + MarkSlot.Detail],
        isInUnfinishedPiece: pieceCharacters > 0,
      };
      if (mark.kind === MarkKind.NotFinite) nonFinite.push(mark);
      else listener.takeMark(mark);
    }
    this.earlierCharacters = counts[Described.Lines] === 0 ? this.earlierCharacters + pieceCharacters : 0;
    return nonFinite;
  }
}

function noteNonFinite(run: LineRun, { line, column, offset, detail }: Mark): void {
  const field = detail >> 1;
  run.nonFinite ??= [];
  if (run.nonFinite.every((found) => found.field !== field))
    run.nonFinite.push({ line, column, offset, field, isInfinite: (detail & 1) === 1 });
}

function addShare(shares: Share[], run: LineRun, count: number, bucket: number): void {
  const last = shares.at(-1);
  if (last?.run === run && last.bucket === bucket) last.count += count;
  else shares.push({ run, count, bucket });
}
