// Runs a pass over a text in blocks, on as many threads as are worthwhile, and hands the results on in order.
import { availableParallelism } from 'node:os';
import { FileSource } from '../bytes/file-source';
import { cancelled, explain, throwIfCancelled, WordspaceError } from '../errors';
import { withKernel, type Kernel } from '../words/kernel';
import type { Text } from '../words/text';
import { BlockScanner, type Plan } from './block-scanner';
import { Ledger } from './ledger';
import type { Report } from './messages';
import { pacer } from './pacing';
import type { Block, BlockResult, Pass } from './pass';
import { pool } from './pool';

export const BLOCK_SIZE = 4 * 1024 * 1024;
/** More would wait on memory bandwidth, and be unkind on a shared machine. */
const MOST_DEFAULT_THREADS = 8;
/** Beyond the one that each worker is making. */
const LARGE_PARTS_WAITING = 5;

export interface ScanOptions {
  /** Threads to use. By default, what the cores and the size of the text make worthwhile. */
  jobs?: number;
  /** Leaves a large file to the workers alone, so that this thread can answer requests. */
  keepCallerFree?: boolean;
  /** The pass may not yield for seconds, so with `keepCallerFree` even a small file goes to a worker. */
  mayStall?: boolean;
  /** Higher goes first; the default is 0. */
  priority?: number;
  signal?: AbortSignal;
  /** `fraction` is undefined where the size is not known. */
  onProgress?: (fraction: number | undefined, bytes: number) => void;
  /** No result depends on these two. */
  blockSize?: number;
  chunkSize?: number;
}

/** The options for one of several passes, whose progress is shown as one. `index` counts from 0. */
export function stage(options: ScanOptions, index: number, stages: number): ScanOptions {
  const { onProgress } = options;
  return {
    ...options,
    onProgress:
      onProgress &&
      ((fraction, bytes) => onProgress(fraction === undefined ? undefined : (index + fraction) / stages, bytes)),
  };
}

export interface ScanRequest<Params, Part> extends ScanOptions {
  params: Params;
  /**
   * Gets the blocks' parts in order, and leftovers, which have no block, as they come.
   * If it returns a promise for a block, the next block and the end of the scan wait for that.
   */
  consume(part: Part, block: Block | undefined): unknown;
  /** Offsets of a seekable text; by default all of it. */
  from?: number;
  to?: number;
  /** The kernel for this thread's share, where the caller wants what it holds afterwards. */
  kernel?: Kernel;
}

/** Runs a pass over a text, and returns the stretch that it covered. */
export async function scan<Params, Part>(
  text: Text,
  pass: Pass<Params, Part>,
  request: ScanRequest<Params, Part>,
): Promise<Block> {
  throwIfCancelled(request.signal);
  const run = new Scan(text, pass, request);
  const covered = await (request.kernel
    ? run.finish(request.kernel)
    : withKernel(pass.kernel, (kernel) => run.finish(kernel)));
  text.verifyUnchanged();
  return covered;
}

class Scan<Params, Part> {
  readonly #source;
  readonly #plan: Plan<Params>;
  readonly #ledger = new Ledger();
  /** Results that came before an earlier block's. */
  readonly #early = new Map<number, BlockResult<Part>>();
  readonly #covered = { start: 0, end: 0, invalidBytes: 0 };
  #delivered = 0;
  /** The consumer has returned a promise that is still pending. */
  #isConsuming = false;
  /** Workers that were given the job, and those of them that are done with it or could not start. */
  #workers = 0;
  #workersDone = 0;
  #workersRefused = 0;
  #hasCrashed = false;
  #failure: WordspaceError | undefined;
  #wake: (() => void) | undefined;

  constructor(
    private readonly text: Text,
    private readonly pass: Pass<Params, Part>,
    private readonly request: ScanRequest<Params, Part>,
  ) {
    this.#source = text.source();
    const { params, from = 0, blockSize = pass.blockSize ?? BLOCK_SIZE, chunkSize } = request;
    const to = Math.min(request.to ?? Infinity, this.#source.length ?? Infinity);
    const coding = { encoding: text.encoding, separators: text.separators, bomLength: text.bomLength };
    this.#plan = {
      params,
      coding,
      from,
      to,
      blockSize,
      blockCount: Math.max(1, Math.ceil((to - from) / blockSize)),
      chunkSize,
    };
  }

  async finish(kernel: Kernel): Promise<Block> {
    const { signal } = this.request;
    const abort = (): void => this.#fail(cancelled());
    const { workers, callerWorks } = this.#divideWork();
    if (this.pass.hasLargeParts) this.#ledger.runAheadAtMost(workers + LARGE_PARTS_WAITING);
    let release: (() => void) | undefined;
    signal?.addEventListener('abort', abort);
    try {
      // Workers take a while to start, so they go first; their reports can only come once this thread is set up.
      if (workers > 0) release = this.#startWorkers(workers);
      const scanner = new BlockScanner(this.pass, this.#plan, kernel, this.#source, pacer(signal));
      // Blocks that no worker could take fall to this thread after all.
      while (!callerWorks && !this.#isSettled() && this.#workersDone + this.#workersRefused < this.#workers)
        await this.#nextReport();
      await this.#work(scanner);
    } catch (error) {
      this.#fail(error);
    }
    // Until the workers have let go of the file, its descriptor must not be closed.
    while (this.#isConsuming || (workers > 0 && !this.#isSettled())) await this.#nextReport();
    signal?.removeEventListener('abort', abort);
    release?.();
    if (this.#failure) throw this.#failure;
    return this.#covered;
  }

  #divideWork(): { workers: number; callerWorks: boolean } {
    const { from, to, blockCount } = this.#plan;
    const { jobs, keepCallerFree, mayStall } = this.request;
    const needsWorker = keepCallerFree === true && mayStall === true;
    if (!(this.#source instanceof FileSource) || (blockCount === 1 && !needsWorker))
      return { workers: 0, callerWorks: true };
    const worthwhile = Math.min(
      availableParallelism(),
      MOST_DEFAULT_THREADS,
      Math.ceil((to - from) / this.pass.bytesPerThread),
    );
    const threads = Math.max(1, Math.min(jobs ?? worthwhile, blockCount));
    const mostWorkers = (this.pass.mostKernels ?? Infinity) - 1;
    const isQuick = jobs === undefined && to - from <= this.pass.bytesPerThread / 4;
    const callerWorks = !keepCallerFree || (isQuick && !needsWorker);
    return { workers: Math.min(callerWorks ? threads - 1 : threads, mostWorkers), callerWorks };
  }

  #startWorkers(count: number): () => void {
    const { file } = this.#source as FileSource;
    const job = {
      pass: this.pass.name,
      plan: this.#plan,
      file,
      ledger: this.#ledger.memory,
      priority: this.request.priority ?? 0,
      yieldsToCaller: this.request.keepCallerFree === true,
    };
    const { workers, release } = pool.submit(job, count, {
      onReport: (report) => this.#receive(report as Report<Part>),
      onRefused: () => {
        this.#workersRefused++;
        this.#wake?.();
      },
      onCrash: (error) => {
        this.#hasCrashed = true;
        this.#fail(error);
      },
    });
    this.#workers = workers;
    return release;
  }

  async #work(scanner: BlockScanner<Params, Part>): Promise<void> {
    const isStream = this.#source.length === undefined;
    while (!(isStream && scanner.isExhausted)) {
      const claim = this.#ledger.claim(this.#plan.blockCount);
      if (claim === 'done') return;
      if (claim === 'wait') await this.#nextReport();
      else this.#deliver(await scanner.scan(claim));
      while (this.#isConsuming) await this.#nextReport();
    }
  }

  #receive(report: Report<Part>): void {
    try {
      if (report.type === 'done') {
        this.#workersDone++;
        if (report.failure) throw new WordspaceError(report.failure.kind, report.failure.message);
      } else if (report.type === 'block') {
        this.#deliver(report.result);
      } else {
        this.#ledger.countLeftover(-1);
        if (!this.#failure) this.request.consume(report.part, undefined);
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#wake?.();
  }

  #deliver(result: BlockResult<Part>): void {
    this.#early.set(result.index, result);
    this.#deliverInOrder();
  }

  #deliverInOrder(): void {
    while (!this.#failure && !this.#isConsuming) {
      const next = this.#early.get(this.#delivered);
      if (!next) return;
      const { block } = next;
      this.#early.delete(this.#delivered);
      const outcome = this.request.consume(next.part, block);
      if (outcome instanceof Promise) void this.#awaitConsumer(outcome, block);
      else this.#markDelivered(block);
    }
  }

  async #awaitConsumer(consuming: Promise<unknown>, block: Block): Promise<void> {
    this.#isConsuming = true;
    try {
      await consuming;
      this.#isConsuming = false;
      this.#markDelivered(block);
      this.#deliverInOrder();
    } catch (error) {
      this.#isConsuming = false;
      this.#fail(error);
    }
    this.#wake?.();
  }

  #markDelivered(block: Block): void {
    if (this.#delivered++ === 0) this.#covered.start = block.start;
    this.#covered.end = Math.max(this.#covered.end, block.end);
    this.#covered.invalidBytes += block.invalidBytes;
    this.#ledger.markDelivered();
    const { blockCount } = this.#plan;
    const fraction = blockCount === Infinity ? this.text.fractionAt(block.end) : this.#delivered / blockCount;
    this.request.onProgress?.(fraction, block.end);
  }

  #isSettled(): boolean {
    if (this.#hasCrashed) return true;
    const isOver = this.#failure !== undefined || this.#delivered === this.#plan.blockCount;
    return isOver && this.#workersDone === this.#ledger.joined;
  }

  #nextReport(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #fail(error: unknown): void {
    this.#failure ??= explain(error, this.text.name);
    this.#ledger.cancel();
    this.#wake?.();
  }
}
