// What a kind of work must provide so that a scan can run it over a text, in any number of threads.
import type { ChunkOptions, ChunkReader } from '../words/chunk-reader';
import type { Kernel, KernelSize } from '../words/kernel';
import type { ByteOffset } from '../words/units';

/**
 * One kind of work over a whole text. Parameters and parts cross threads, so they are plain data.
 * Every pass is listed in worker.ts.
 */
export interface Pass<Params, Part> {
  readonly name: string;
  readonly kernel: KernelSize;
  /** Whether blocks start at line starts. Such a pass must ask for offsets. */
  readonly wholeLines?: boolean;
  /** The bytes that make another thread worth starting: about what one thread reads in the time that takes. */
  readonly bytesPerThread: number;
  /** A smaller block size than usual, for a pass whose parts can be large. */
  readonly blockSize?: number;
  /** A part may be larger than its block, so only a few may wait for the consumer. */
  readonly hasLargeParts?: boolean;
  /** The most kernels at work at once, where memory sets a bound. */
  readonly mostKernels?: number;
  reading(params: Params): ChunkOptions;
  start(kernel: Kernel, params: Params): Visitor<Part>;
}

/** One thread's side of a pass. It sees the chunks of a block in order, but not every block. */
export interface Visitor<Part> {
  visit?(chunk: ChunkReader): void;
  /**
   * In place of `visit`, for a pass that finds its own way through the block from `from` up to `limit`.
   * It must await `betweenChunks` now and then. A stream has ended if the block that it returns ends before `limit`.
   */
  readBlock?(
    chunk: ChunkReader,
    from: ByteOffset,
    limit: ByteOffset,
    betweenChunks: () => Promise<void> | undefined,
  ): Promise<Block>;
  /** What it has found since it was last asked. */
  take(): Part;
  /** The large arrays of a part, each with a buffer of its own. A worker hands these over and does not copy them. */
  arraysOf?(part: Part): ArrayBufferView[];
  /** What a worker has gathered over all its blocks. The caller's own visitor is not asked: it has the kernel. */
  leftovers?(): Iterable<Part>;
}

/** A range of the text whose ends are never inside a character or a CRLF. It may be empty. */
export interface Block {
  readonly start: ByteOffset;
  readonly end: ByteOffset;
  readonly invalidBytes: number;
}

export interface BlockResult<Part> {
  readonly block: Block;
  readonly part: Part;
}
