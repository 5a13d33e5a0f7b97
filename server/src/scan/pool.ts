// The worker threads, which are started when first needed and shared by all scans.
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { addressSpaceLimit } from '../address-space';
import { assetPath } from '../assets';
import { WordspaceError } from '../errors';
import { kernelModule } from '../words/kernel';
import type { Job, Reply, Report } from './messages';

/** Idle workers end after this long, and their memory with them. */
const IDLE_MILLISECONDS = 5000;

const MIB = 1024 * 1024;
/** The addresses to allow for the main thread and for each worker, with their kernels and heaps. */
const ADDRESS_SPACE = { main: 2048 * MIB, worker: 512 * MIB };

export interface JobListener {
  onReport(report: Report): void;
  /** A worker could not start, and has done nothing of the job. */
  onRefused(): void;
  onCrash(error: WordspaceError): void;
}

interface Subscriber extends JobListener {
  readonly name: string;
  readonly workers: ReadonlySet<Worker>;
}

class Pool {
  readonly workers: Worker[] = [];
  readonly #subscribers = new Map<number, Subscriber>();
  #nextId = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  /** Once the system has refused a thread, no more are asked for until the pool has been idle. */
  #wasRefused = false;

  /** Starts up to `count` workers ahead of their first job. They keep no process alive until they have one. */
  prepare(count: number): void {
    // V8 ends the whole process if a new thread finds no addresses, so this cannot be left to trying.
    const fitting = Math.floor((addressSpaceLimit() - ADDRESS_SPACE.main) / ADDRESS_SPACE.worker);
    while (this.workers.length < Math.min(count, fitting) && !this.#wasRefused) {
      try {
        this.workers.push(this.#startWorker());
      } catch {
        this.#wasRefused = true;
      }
    }
  }

  /** Gives a job to as many of `wanted` workers as can be had, which may be none. Call `release` once it is over. */
  submit(job: Omit<Job, 'id'>, wanted: number, listener: JobListener): { workers: number; release: () => void } {
    clearTimeout(this.#idleTimer);
    this.prepare(wanted);
    const id = this.#nextId++;
    const workers = new Set(this.workers.slice(0, wanted));
    this.#subscribers.set(id, { ...listener, workers, name: job.file.name });
    for (const worker of workers) {
      worker.ref();
      worker.postMessage({ ...job, id } satisfies Job);
    }
    const release = (): void => {
      this.#subscribers.delete(id);
      if (this.#subscribers.size > 0) return;
      for (const worker of this.workers) worker.unref();
      this.#idleTimer = setTimeout(() => this.#stopWorkers(), IDLE_MILLISECONDS).unref();
    };
    return { workers: workers.size, release };
  }

  #startWorker(): Worker {
    // Loaded only now: it brings all of Node's streams, which a small file can do without.
    const threads = createRequire(__filename)('node:worker_threads') as typeof import('node:worker_threads');
    const worker = new threads.Worker(assetPath('worker.js'), {
      workerData: kernelModule(),
      execArgv: [],
      trackUnmanagedFds: false,
      // A worker makes little garbage, and by default would let 48 MB of it gather. It has little code, too.
      resourceLimits: { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 64 },
    });
    let cause = 'it was ended';
    let hasStarted = false;
    worker.on('online', () => (hasStarted = true));
    worker.on('message', ({ id, report }: Reply) => this.#subscribers.get(id)?.onReport(report));
    worker.on('error', (error) => (cause = error.message));
    worker.on('exit', () => {
      if (!this.workers.includes(worker)) return;
      this.workers.splice(this.workers.indexOf(worker), 1);
      if (!hasStarted) this.#wasRefused = true;
      for (const subscriber of this.#subscribers.values()) {
        if (!subscriber.workers.has(worker)) continue;
        if (!hasStarted) subscriber.onRefused();
        else
          subscriber.onCrash(new WordspaceError('internal', `${subscriber.name}: a worker thread stopped (${cause})`));
      }
    });
    worker.unref();
    return worker;
  }

  #stopWorkers(): void {
    this.#wasRefused = false;
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}

export const pool = new Pool();
