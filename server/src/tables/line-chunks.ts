// Reads a text into the kernel in chunks of whole lines, and has them divided into fields.
import { LineFlag, LineSlot, LONGEST_PIECE } from '../../kernel/shared/tables';
import { CHUNK_SIZE, type ChunkOptions, type ChunkReader } from '../words/chunk-reader';
import { applyDialect, type Dialect } from './dialect';

/** Read past a limit, so that the line across it mostly needs no second read. */
const OVERSHOOT = 1024;

/** What a `ChunkReader` needs for this. */
export function chunkOptionsFor({ delimiter }: Dialect): ChunkOptions {
  return { offsets: true, tokenize: delimiter === '', chunkSize: LONGEST_PIECE };
}

export class LineChunks {
  /** The lines that the last `read` took. They are listed in the kernel, from the chunk's start. */
  count = 0;
  /** Where the next line, or the next piece of a long one, starts. */
  end = 0;
  /** Whether any line was judged by the end of the text, which an append would move. */
  sawEnd = false;
  #isInLine = false;

  constructor(
    readonly chunk: ChunkReader,
    private readonly dialect: Dialect,
    private readonly chunkSize = CHUNK_SIZE,
  ) {}

  /** `offset` must start a line. */
  startAt(offset: number): void {
    applyDialect(this.chunk.kernel, this.dialect);
    this.chunk.kernel.exports.startLines();
    this.end = offset;
    this.#isInLine = this.sawEnd = false;
  }

  /** A view of the lines' slots, which the next read overwrites. */
  get slots(): Uint32Array {
    const { kernel } = this.chunk;
    return kernel.numbers(kernel.exports.LINES, this.count * LineSlot.Size);
  }

  /** Takes the next of the lines that start before `limit`. False when there are no more. */
  async read(limit = Infinity): Promise<boolean> {
    const { chunk, end: start } = this;
    const { exports } = chunk.kernel;
    if (start >= limit && !this.#isInLine) return false;
    const usualSize = this.#isInLine ? LONGEST_PIECE : Math.min(this.chunkSize, limit - start + OVERSHOOT);
    for (let size = usualSize; ; size *= 4) {
      chunk.resumeAt(start);
      const hasText = await chunk.read(start + size);
      this.sawEnd ||= !hasText || chunk.isLast;
      if (!hasText) return false;
      const stopAt = Math.max(0, Math.min(limit - start, 2 * LONGEST_PIECE));
      this.count = exports.splitLines(stopAt, chunk.isLast, size >= LONGEST_PIECE);
      if (this.count > 0) break;
    }
    this.end = start + exports.takenBytes();
    this.#isInLine = (this.slots[(this.count - 1) * LineSlot.Size + LineSlot.Flags] & LineFlag.Unfinished) !== 0;
    return true;
  }

  /** The first start of a line from `from` on, if there is one before `limit`. It may lie inside a quoted cell. */
  async findLineStart(
    from: number,
    limit: number,
    betweenChunks: () => Promise<void> | undefined,
  ): Promise<number | undefined> {
    const { chunk } = this;
    if (from <= chunk.coding.bomLength) return chunk.coding.bomLength;
    // Far enough back to see a CRLF that ends right at `from`.
    await chunk.seek(Math.max(chunk.coding.bomLength, from - 2 * chunk.coding.encoding.unit));
    for (let size = OVERSHOOT; await chunk.read(Math.min(limit, chunk.end + size)); size *= 2) {
      for (const { 0: ending, index } of chunk.text.toString('latin1', 0, chunk.length).matchAll(/\r\n?|\n/g)) {
        const start = chunk.offsetOf(index + ending.length);
        if (start >= from) return start < limit ? start : undefined;
      }
      await betweenChunks();
    }
    return undefined;
  }
}
