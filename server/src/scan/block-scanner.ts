import type { ByteSource } from '../bytes/byte-source';
import { ChunkReader, type Coding } from '../words/chunk-reader';
import type { Kernel } from '../words/kernel';
import type { BlockResult, Pass, Visitor } from './pass';

/** How a scan is cut up. Plain data, the same in every thread. */
export interface Plan<Params> {
  readonly params: Params;
  readonly coding: Coding;
  readonly from: number;
  readonly to: number;
  readonly blockSize: number;
  readonly blockCount: number;
  readonly chunkSize: number | undefined;
}

const FIRST_LINE_SEARCH = 4096;

/** Runs a pass over single blocks, the same way in a worker and in the calling thread. */
export class BlockScanner<Params, Part> {
  readonly visitor: Visitor<Part>;
  readonly #chunk: ChunkReader;
  readonly #tokenizes: boolean;

  /** `betweenChunks` throws to cancel, and returns a promise to make the scan wait. */
  constructor(
    private readonly pass: Pass<Params, Part>,
    private readonly plan: Plan<Params>,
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

  async scan(index: number): Promise<BlockResult<Part>> {
    const { from, to, blockSize } = this.plan;
    const chunk = this.#chunk;
    const isStream = chunk.source.length === undefined;
    const nominalStart = from + index * blockSize;
    let limit = Math.min(to, nominalStart + blockSize);
    if (this.visitor.readBlock) {
      const block = await this.visitor.readBlock(chunk, nominalStart, limit, this.betweenChunks);
      this.isExhausted = block.end < limit;
      return { index, block, part: this.visitor.take() };
    }
    // A stream has one visitor, which keeps its open line from block to block.
    if (this.pass.wholeLines && !isStream) {
      const start = index === 0 ? await chunk.seek(from) : await this.#nextLineStart(nominalStart, limit);
      if (start === undefined)
        return { index, block: { start: limit, end: limit, invalidBytes: 0 }, part: this.visitor.take() };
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
    this.isExhausted = chunk.end < limit;
    return { index, block: { start, end: chunk.end, invalidBytes }, part: this.visitor.take() };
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
