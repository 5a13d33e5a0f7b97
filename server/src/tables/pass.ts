// The pass that describes each block of a text as runs of like lines, with the figures of their columns.
import { Described, LineFlag, MarkSlot, RunSlot } from '../../kernel/shared/tables';
import type { Block, Pass } from '../scan/pass';
import type { ChunkReader } from '../words/chunk-reader';
import { takeFigures, type ColumnFigures } from './column-figures';
import { gatherValues } from './column-tap';
import type { Dialect } from './dialect';
import { chunkOptionsFor, LineChunks } from './line-chunks';

export interface DescribeParams {
  readonly dialect: Dialect;
  readonly withFigures: boolean;
  readonly marksTrailingBlanks: boolean;
  /** The columns whose values a `ColumnTap` wants. */
  readonly valueColumns?: readonly number[];
  /** Where the first block starts. It is the start of a line. */
  readonly start: number;
  readonly chunkSize?: number;
}

/** The kernel's records for one chunk. Offsets and lines in them count from the chunk's start. */
export interface ChunkDescription {
  /** From the block's start. */
  readonly offset: number;
  readonly line: number;
  /** In the order of `Described`. */
  readonly counts: Uint32Array;
  readonly runs: Uint32Array;
  readonly marks: Uint32Array;
  readonly excerpts: Uint8Array;
  /** For a transcoded chunk: the raw offset of each byte of the excerpts, and of each excerpt's end. */
  readonly origins?: Uint32Array;
  /** Characters that were taken, if its last line goes on. */
  readonly pieceCharacters: number;
  /** What to add to the number of a bucket. */
  readonly firstBucket: number;
  /** Of `valueColumns`. */
  values?: Float64Array;
}

/** Nothing in it but `start`, `end` and `limit` depends on where in the text the block lies. */
export interface BlockDescription {
  /** Undefined if no line starts in the block. */
  start: number | undefined;
  end: number;
  /** The block has the lines that start before this offset. */
  limit: number;
  lines: number;
  sawEnd: boolean;
  chunks: ChunkDescription[];
  /** By bucket. */
  figures: ColumnFigures[][];
}

/** Describes the lines from where `lines` stands. */
export async function describeBlock(
  lines: LineChunks,
  limit: number,
  params: DescribeParams,
  betweenChunks: () => Promise<void> | undefined,
): Promise<BlockDescription> {
  const { chunk, end: start } = lines;
  const { kernel } = chunk;
  const { exports } = kernel;
  const block: BlockDescription = { start, end: start, limit, lines: 0, sawEnd: false, chunks: [], figures: [] };
  exports.clearFigures();
  while (await lines.read(limit)) {
    exports.placeChunk(chunk.start - start, block.lines);
    exports.describeLines(params.withFigures, params.marksTrailingBlanks);
    const described = copyChunk(chunk, chunk.start - start, block.lines, block.figures.length);
    if (params.valueColumns)
      described.values = gatherValues(lines, described.runs, params.valueColumns, params.dialect);
    block.chunks.push(described);
    block.lines += kernel.figures[Described.Lines];
    if (exports.areFiguresFull()) block.figures.push(...takeFigures(kernel));
    await betweenChunks();
  }
  block.figures.push(...takeFigures(kernel));
  return { ...block, end: lines.end, sawEnd: lines.sawEnd };
}

function copyChunk(chunk: ChunkReader, offset: number, line: number, firstBucket: number): ChunkDescription {
  const { kernel } = chunk;
  const { exports } = kernel;
  const counts = kernel.figures.slice(0, Described.Size);
  const runs = kernel.numbers(exports.RUNS, counts[Described.Runs] * RunSlot.Size).slice();
  const isPiece = (runs[runs.length - RunSlot.Size + RunSlot.Flags] & LineFlag.Unfinished) !== 0;
  return {
    offset,
    line,
    counts,
    runs,
    marks: kernel.numbers(exports.MARKS, counts[Described.Marks] * MarkSlot.Size).slice(),
    excerpts: new Uint8Array(kernel.bytes(exports.EXCERPTS, counts[Described.ExcerptBytes])),
    origins: chunk.isTranscoded ? originsOf(chunk, runs, counts[Described.ExcerptBytes]) : undefined,
    pieceCharacters: isPiece ? exports.takenCharacters() : 0,
    firstBucket,
  };
}

/** Each excerpt has one entry more than it has bytes. */
function originsOf({ kernel, length }: ChunkReader, runs: Uint32Array, excerptBytes: number): Uint32Array {
  const all = kernel.numbers(kernel.exports.ORIGINS, length + 1);
  const origins = new Uint32Array(excerptBytes + runs.length / RunSlot.Size);
  for (let at = 0; at < runs.length; at += RunSlot.Size) {
    const from = runs[at + RunSlot.ExcerptFrom];
    const part = all.subarray(from, from + runs[at + RunSlot.ExcerptLength] + 1);
    origins.set(part, runs[at + RunSlot.ExcerptAt] + at / RunSlot.Size);
  }
  return origins;
}

export const describePass: Pass<DescribeParams, BlockDescription> = {
  name: 'tables',
  kernel: 'small',
  bytesPerThread: 24 * 1024 * 1024,
  reading: ({ dialect }) => chunkOptionsFor(dialect),
  start(_, params) {
    let lines: LineChunks | undefined;
    let taken: BlockDescription;
    return {
      async readBlock(chunk, from, limit, betweenChunks): Promise<Block> {
        // A thread that has just read the block before knows where this one starts, and a stream has only that thread.
        const follows = lines !== undefined && taken.limit === from && taken.start !== undefined;
        lines ??= new LineChunks(chunk, params.dialect, params.chunkSize);
        const known = follows ? taken.end : from <= params.start ? params.start : undefined;
        const start = known ?? (await lines.findLineStart(from, limit, betweenChunks));
        lines.startAt(start ?? limit);
        taken = { ...(await describeBlock(lines, limit, params, betweenChunks)), start };
        return { start: start ?? limit, end: taken.end, invalidBytes: 0 };
      },
      take: () => taken,
    };
  },
};
