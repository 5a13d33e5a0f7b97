// The calling thread's side of one reading of a text: it shares the blocks out, and delivers their results in order.
import { availableParallelism } from 'node:os';
import type { ByteSource } from '../bytes/byte-source';
import { FileSource } from '../bytes/file-source';
import { cancelled, explain, WordspaceError } from '../errors';
import type { Kernel } from '../words/kernel';
import type { Text } from '../words/text';
import { BlockScanner, type Assignment, type Grid } from './block-scanner';
import { Ledger } from './ledger';
import type { Report } from './messages';
import { pacer } from './pacing';
import type { Block, BlockResult } from './pass';
import { pool } from './pool';
import type { Errand } from './scan';

/** More would wait on memory bandwidth, and be unkind on a shared machine. */
const MOST_DEFAULT_THREADS = 8;
/** Beyond the one that each worker is making. */
const LARGE_PARTS_WAITING = 5;
const NOTHING: Block = { start: 0, end: 0, invalidBytes: 0 };

type BlockResults = (BlockResult<unknown> | undefined)[];

/** An errand, and how far it has come. */
interface Leg extends Errand, Assignment {
  covered?: Block;
  isDropped: boolean;
}

export class Reading {
  readonly #text: Text;
  readonly #source: ByteSource;
  readonly #grid: Grid;
  readonly #legs: Leg[];
  readonly #ledger = new Ledger();
  /** Stops this thread's share, once every errand has been cancelled. */
  readonly #stop = new AbortController();
  /** Results that came before an earlier block's. */
  readonly #early = new Map<number, BlockResults>();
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

  constructor(errands: readonly (Errand & { kernel: Kernel })[], usualBlockSize: number) {
    const { encoding, separators, bomLength } = (this.#text = errands[0].text);
    const { length = Infinity } = (this.#source = this.#text.source());
    this.#legs = errands.map((errand) => {
      const { params, from = 0, to = Infinity, chunkSize } = errand.request;
      const plan = { params, coding: { encoding, separators, bomLength }, from, to: Math.min(to, length), chunkSize };
      return { ...errand, plan, isDropped: false };
    });
    const leader = this.#legs.find(({ request }) => request.hasOwnBlocks);
    const sizes = (leader ? [leader] : this.#legs).map(
      ({ pass, request }) => request.blockSize ?? pass.blockSize ?? usualBlockSize,
    );
    const blockSize = Math.min(...sizes);
    const first = Math.min(...this.#legs.map(({ plan }) => plan.from));
    const from = leader ? leader.plan.from - blockSize * Math.ceil((leader.plan.from - first) / blockSize) : first;
    const to = Math.max(...this.#legs.map(({ plan }) => plan.to));
    this.#grid = { from, to, blockSize, blockCount: Math.max(1, Math.ceil((to - from) / blockSize)) };
  }

  /** An errand that is cancelled while others go on is dropped, and ends with them. */
  async finish(): Promise<{ covered: Block; isDropped: boolean }[]> {
    const dropCancelled = (): void => {
      for (const leg of this.#legs) leg.isDropped = leg.request.signal?.aborted === true;
      if (!this.#legs.every(({ isDropped }) => isDropped)) return;
      this.#stop.abort();
      this.#fail(cancelled());
    };
    const { workers, callerWorks } = this.#divideWork();
    if (this.#legs.some(({ pass }) => pass.hasLargeParts)) this.#ledger.runAheadAtMost(workers + LARGE_PARTS_WAITING);
    let release: (() => void) | undefined;
    for (const { request } of this.#legs) request.signal?.addEventListener('abort', dropCancelled);
    try {
      dropCancelled();
      // Workers take a while to start, so they go first; their reports can only come once this thread is set up.
      if (workers > 0) release = this.#startWorkers(workers);
      const reopen = (): ByteSource => this.#text.source();
      const scanner = new BlockScanner(this.#grid, this.#legs, reopen, pacer(this.#stop.signal), this.#source);
      // Blocks that no worker could take fall to this thread after all.
      while (!callerWorks && !this.#isSettled() && this.#workersDone + this.#workersRefused < this.#workers)
        await this.#nextReport();
      await this.#work(scanner);
    } catch (error) {
      this.#fail(error);
    }
    // Until the workers have let go of the file, its descriptor must not be closed.
    while (this.#isConsuming || (workers > 0 && !this.#isSettled())) await this.#nextReport();
    for (const { request } of this.#legs) request.signal?.removeEventListener('abort', dropCancelled);
    release?.();
    if (this.#failure) throw this.#failure;
    return this.#legs.map(({ covered = NOTHING, isDropped }) => ({ covered, isDropped }));
  }

  #divideWork(): { workers: number; callerWorks: boolean } {
    const { from, to, blockCount } = this.#grid;
    const { jobs, keepCallerFree, mayStall } = this.#legs[0].request;
    const needsWorker = keepCallerFree === true && mayStall === true;
    if (!(this.#source instanceof FileSource) || (blockCount === 1 && !needsWorker))
      return { workers: 0, callerWorks: true };
    const bytesPerThread = Math.min(...this.#legs.map(({ pass }) => pass.bytesPerThread));
    const worthwhile = Math.min(availableParallelism(), MOST_DEFAULT_THREADS, Math.ceil((to - from) / bytesPerThread));
    const threads = Math.max(1, Math.min(jobs ?? worthwhile, blockCount));
    const mostWorkers = Math.min(...this.#legs.map(({ pass }) => pass.mostKernels ?? Infinity)) - 1;
    const isQuick = jobs === undefined && to - from <= bytesPerThread / 4;
    const callerWorks = !keepCallerFree || (isQuick && !needsWorker);
    return { workers: Math.min(callerWorks ? threads - 1 : threads, mostWorkers), callerWorks };
  }

  #startWorkers(count: number): () => void {
    const { file } = this.#source as FileSource;
    const { priority = 0, keepCallerFree = false } = this.#legs[0].request;
    const job = {
      grid: this.#grid,
      passes: this.#legs.map(({ pass, plan }) => ({ name: pass.name, plan })),
      file,
      ledger: this.#ledger.memory,
      priority,
      yieldsToCaller: keepCallerFree,
    };
    const { workers, release } = pool.submit(job, count, {
      onReport: (report) => this.#receive(report),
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

  async #work(scanner: BlockScanner): Promise<void> {
    while (!scanner.isExhausted) {
      const claim = this.#ledger.claim(this.#grid.blockCount);
      if (claim === 'done') return;
      if (claim === 'wait') await this.#nextReport();
      else this.#deliver(claim, await scanner.scan(claim));
      while (this.#isConsuming) await this.#nextReport();
    }
  }

  #receive(report: Report): void {
    try {
      if (report.type === 'done') {
        this.#workersDone++;
        if (report.failure) throw new WordspaceError(report.failure.kind, report.failure.message);
      } else if (report.type === 'block') {
        this.#deliver(report.index, report.results);
      } else {
        this.#ledger.countLeftover(-1);
        if (!this.#failure) this.#legs[report.pass].request.consume(report.part, undefined);
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#wake?.();
  }

  #deliver(index: number, results: BlockResults): void {
    this.#early.set(index, results);
    this.#deliverInOrder();
  }

  #deliverInOrder(): void {
    while (!this.#failure && !this.#isConsuming) {
      const results = this.#early.get(this.#delivered);
      if (!results) return;
      this.#early.delete(this.#delivered);
      const consuming = this.#legs.flatMap((leg, at) => this.#consume(leg, results[at]) ?? []);
      if (consuming.length > 0) void this.#awaitConsumers(consuming, results);
      else this.#markDelivered(results);
    }
  }

  #consume(leg: Leg, result: BlockResult<unknown> | undefined): Promise<unknown> | undefined {
    const fail = (error: unknown): undefined => void (leg.isDropped || this.#fail(error));
    try {
      const outcome = result && !leg.isDropped && leg.request.consume(result.part, result.block);
      return outcome instanceof Promise ? outcome.catch(fail) : undefined;
    } catch (error) {
      return fail(error);
    }
  }

  async #awaitConsumers(consuming: Promise<unknown>[], results: BlockResults): Promise<void> {
    this.#isConsuming = true;
    await Promise.all(consuming);
    this.#isConsuming = false;
    try {
      this.#markDelivered(results);
      this.#deliverInOrder();
    } catch (error) {
      this.#fail(error);
    }
    this.#wake?.();
  }

  #markDelivered(results: BlockResults): void {
    if (this.#failure) return;
    this.#delivered++;
    this.#ledger.markDelivered();
    const { blockCount } = this.#grid;
    for (const [at, leg] of this.#legs.entries()) {
      const block = results[at]?.block;
      if (!block) continue;
      const { start, end, invalidBytes } = leg.covered ?? { ...NOTHING, start: block.start };
      leg.covered = { start, end: Math.max(end, block.end), invalidBytes: invalidBytes + block.invalidBytes };
      const fraction = blockCount === Infinity ? this.#text.fractionAt(block.end) : this.#delivered / blockCount;
      leg.request.onProgress?.(fraction, block.end);
    }
  }

  #isSettled(): boolean {
    if (this.#hasCrashed) return true;
    const isOver = this.#failure !== undefined || this.#delivered === this.#grid.blockCount;
    return isOver && this.#workersDone === this.#ledger.joined;
  }

  #nextReport(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #fail(error: unknown): void {
    this.#failure ??= explain(error, this.#text.name);
    this.#ledger.cancel();
    this.#wake?.();
  }
}
