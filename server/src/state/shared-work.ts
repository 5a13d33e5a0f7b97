// Lets several requests wait for one piece of work, and keeps its result.
import { cancelled, throwIfCancelled } from '../errors';
import type { ScanOptions } from '../scan/scan';

/** What one who waits for shared work may ask for. */
export type Waiting = Pick<ScanOptions, 'signal' | 'onProgress'>;

interface Attempt<Result> {
  readonly promise: Promise<Result>;
  readonly controller: AbortController;
  readonly waiters: Set<Waiting>;
}

/** A result that is worked out once for all who want it, and given up when the last of them has left. */
export class SharedWork<Result> {
  /** Undefined until the work has succeeded. */
  result: Result | undefined;
  #attempt: Attempt<Result> | undefined;

  constructor(private readonly work: (options: Required<Waiting>) => Promise<Result>) {}

  async get(options: Waiting = {}): Promise<Result> {
    if (this.result !== undefined) return this.result;
    const { signal } = options;
    throwIfCancelled(signal);
    const attempt = (this.#attempt ??= this.#start());
    const waiter = { ...options };
    let leave = (): void => {};
    attempt.waiters.add(waiter);
    try {
      return await new Promise<Result>((resolve, reject) => {
        leave = () => reject(cancelled());
        signal?.addEventListener('abort', leave);
        attempt.promise.then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', leave);
      attempt.waiters.delete(waiter);
      if (attempt.waiters.size === 0) {
        attempt.controller.abort();
        this.#attempt = undefined;
      }
    }
  }

  #start(): Attempt<Result> {
    const controller = new AbortController();
    const waiters = new Set<Waiting>();
    const promise = this.work({
      signal: controller.signal,
      onProgress: (fraction, bytes) => waiters.forEach((waiter) => waiter.onProgress?.(fraction, bytes)),
    }).then((result) => (this.result = result));
    return { promise, controller, waiters };
  }
}
