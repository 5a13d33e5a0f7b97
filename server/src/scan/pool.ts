import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { assetPath } from '../assets';
import { WordspaceError } from '../errors';
import { kernelModule } from '../words/kernel';
import type { Job, Reply, Report } from './messages';

/** Idle workers end after this long, and their memory with them. */
const IDLE_MILLISECONDS = 5000;

interface Subscriber {
  readonly name: string;
  readonly workers: ReadonlySet<Worker>;
  onReport(report: Report): void;
  onCrash(error: WordspaceError): void;
}

/** The worker threads, started when first needed and shared by all scans. */
class Pool {
  readonly workers: Worker[] = [];
  readonly #subscribers = new Map<number, Subscriber>();
  #nextId = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  /** Starts workers ahead of their first job. They keep no process alive until they have one. */
  prepare(count: number): void {
    while (this.workers.length < count) this.workers.push(this.#startWorker());
  }

  /** Gives a job to `count` workers. Call the result once it is over. */
  submit(job: Omit<Job, 'id'>, count: number, listener: Omit<Subscriber, 'workers' | 'name'>): () => void {
    clearTimeout(this.#idleTimer);
    this.prepare(count);
    const id = this.#nextId++;
    const workers = new Set(this.workers.slice(0, count));
    this.#subscribers.set(id, { ...listener, workers, name: job.file.name });
    for (const worker of workers) {
      worker.ref();
      worker.postMessage({ ...job, id } satisfies Job);
    }
    return () => {
      this.#subscribers.delete(id);
      if (this.#subscribers.size > 0) return;
      for (const worker of this.workers) worker.unref();
      this.#idleTimer = setTimeout(() => this.#stopWorkers(), IDLE_MILLISECONDS).unref();
    };
  }

  #startWorker(): Worker {
    // Loaded only now: it brings all of Node's streams, which a small file can do without.
    const threads = createRequire(__filename)('node:worker_threads') as typeof import('node:worker_threads');
    const worker = new threads.Worker(assetPath('worker.js'), {
      workerData: kernelModule(),
      execArgv: [],
      trackUnmanagedFds: false,
      // A worker makes little garbage, and by default would let 48 MB of it gather.
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    let cause = 'it was ended';
    worker.on('message', ({ id, report }: Reply) => this.#subscribers.get(id)?.onReport(report));
    worker.on('error', (error) => (cause = error.message));
    worker.on('exit', () => {
      if (this.workers.includes(worker)) this.workers.splice(this.workers.indexOf(worker), 1);
      for (const subscriber of this.#subscribers.values()) {
        if (!subscriber.workers.has(worker)) continue;
        subscriber.onCrash(new WordspaceError('internal', `${subscriber.name}: a worker thread stopped (${cause})`));
      }
    });
    worker.unref();
    return worker;
  }

  #stopWorkers(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}

export const pool = new Pool();
