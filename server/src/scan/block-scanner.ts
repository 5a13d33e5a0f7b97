// Runs passes over single blocks, the same way in a worker and in the calling thread.
import type { ByteSource } from '../bytes/byte-source';
import { ChunkReader, type Coding } from '../words/chunk-reader';
import type { Kernel } from '../words/kernel';
import { BlockWindow } from './block-window';
import type { BlockResult, Pass, Visitor } from './pass';

/** How a scan is cut up. Plain data, the same in every thread. */
export interface Grid {
  readonly from: number;
  readonly to: number;
  readonly blockSize: number;
  readonly blockCount: number;
}

/** What one pass of a scan is to do. Plain data too. */
export interface Plan<Params> {
  readonly params: Params;
  readonly coding: Coding;
  readonly from: number;
  readonly to: number;
  readonly chunkSize: number | undefined;
}

const FIRST_LINE_SEARCH = 4096;

export interface Assignment {
  readonly pass: Pass<unknown, unknown>;
  readonly plan: Plan<unknown>;
  readonly kernel: Kernel;
}

/** One thread's side of a scan. Where that has several passes, each block is read once for all of them. */
export class BlockScanner {
  readonly #window: BlockWindow | undefined;
  readonly #passes: PassScanner<unknown, unknown>[];

  /** `betweenChunks` throws to cancel, and returns a promise to make the scan wait. */
  constructor(
    private readonly grid: Grid,
    assignments: readonly Assignment[],
    open: () => ByteSource,
    betweenChunks: () => Promise<void> | undefined,
    source = open(),
  ) {
    const window = (this.#window = assignments.length > 1 ? new BlockWindow(source, open) : undefined);
    this.#passes = assignments.map(
      ({ pass, plan, kernel }) => new PassScanner(pass, plan, kernel, window?.view() ?? source, betweenChunks),
    );
  }

  /** Whether a stream has been read to its end. */
  get isExhausted(): boolean {
    return this.#passes.every(({ isExhausted }) => isExhausted);
  }

  get visitors(): Visitor<unknown>[] {
    return this.#passes.map(({ visitor }) => visitor);
  }

  /** A result for each pass whose range has a part in the block. */
  async scan(index: number): Promise<(BlockResult<unknown> | undefined)[]> {
    const start = this.grid.from + index * this.grid.blockSize;
    const end = Math.min(this.grid.to, start + this.grid.blockSize);
    await this.#window?.load(start, end);
    const results = [];
    for (const pass of this.#passes) {
      const [from, limit] = [Math.max(start, pass.plan.from), Math.min(end, pass.plan.to)];
      const isDue = !this.#window || (from < limit && !pass.isExhausted);
      results.push(isDue ? await pass.scan(from, limit) : undefined);
    }
    return results;
  }
}

class PassScanner<Params, Part> {
  readonly visitor: Visitor<Part>;
  readonly #chunk: ChunkReader;
  readonly #tokenizes: boolean;

  constructor(
    private readonly pass: Pass<Params, Part>,
    readonly plan: Plan<Params>,
    kernel: Kernel,
    source: ByteSource,
    private readonly betweenChunks: () => Promise<void> | undefined,
  ) {
    const reading = pass.reading(plan.params);
    this.#tokenizes = reading.tokenize !== false;
    this.#chunk = new ChunkReader(kernel, source, plan.coding, {
      ...reading,
      chunkSize: plan.chunkSize ?? reading.chunkSize,
    });
    this.visitor = pass.start(kernel, plan.params);
  }

  /** For a stream, whether it has been read to its end. */
  isExhausted = false;

  async scan(nominalStart: number, limit: number): Promise<BlockResult<Part>> {
    const { from, to } = this.plan;
    const chunk = this.#chunk;
    const isStream = chunk.source.length === undefined;
    if (this.visitor.readBlock) {
      const block = await this.visitor.readBlock(chunk, nominalStart, limit, this.betweenChunks);
      this.isExhausted = isStream && block.end < limit;
      return { block, part: this.visitor.take() };
    }
    // A stream has one visitor, which keeps its open line from block to block.
    if (this.pass.wholeLines && !isStream) {
      const start = nominalStart === from ? await chunk.seek(from) : await this.#nextLineStart(nominalStart, limit);
      if (start === undefined)
        return { block: { start: limit, end: limit, invalidBytes: 0 }, part: this.visitor.take() };
      if (limit < to) limit = (await this.#nextLineStart(limit, to)) ?? to;
      chunk.resumeAt(start);
    } else if (!isStream) {
      await chunk.seek(nominalStart);
    }

    const start = chunk.end;
    let invalidBytes = 0;
    while (await chunk.read(limit)) {
      this.visitor.visit?.(chunk);
      invalidBytes += chunk.invalidBytes;
      await this.betweenChunks();
    }
    this.isExhausted = isStream && chunk.end < limit;
    return { block: { start, end: chunk.end, invalidBytes }, part: this.visitor.take() };
  }

  /** The end of the first line ending that starts between the two offsets. */
  async #nextLineStart(from: number, to: number): Promise<number | undefined> {
    const chunk = this.#chunk;
    const { exports } = chunk.kernel;
    await chunk.seek(from);
    for (let size = FIRST_LINE_SEARCH; await chunk.read(Math.min(to, chunk.end + size)); size *= 2) {
      if (!this.#tokenizes) exports.tokenize();
      if (exports.listEndings() > 0) {
        const [position] = chunk.kernel.numbers(exports.ENDINGS, 1);
        const isCrlf = chunk.text[position] === 0x0d && chunk.text[position + 1] === 0x0a;
        return chunk.offsetOf(position + (isCrlf ? 2 : 1));
      }
      await this.betweenChunks();
    }
    return undefined;
  }
}
