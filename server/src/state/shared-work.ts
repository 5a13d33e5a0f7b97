// Lets several requests wait for one piece of work, and keeps its result.
import { cancelled, throwIfCancelled } from '../errors';
import type { ScanOptions } from '../scan/scan';

/** What one who waits for shared work may ask for. */
export type Waiting = Pick<ScanOptions, 'signal' | 'onProgress' | 'seat'>;
/** What the work itself is given. Its seat is that of the one who asked first. */
export type Working = Waiting & Required<Omit<Waiting, 'seat'>>;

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

  constructor(private readonly work: (options: Working) => Promise<Result>) {}

  async get(options: Waiting = {}): Promise<Result> {
    if (this.result !== undefined) return this.result;
    const { signal, seat } = options;
    throwIfCancelled(signal);
    if (this.#attempt) seat?.stepAside(this.#attempt.promise).catch(() => {});
    const attempt = (this.#attempt ??= this.#start(seat));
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

  #start(seat: Waiting['seat']): Attempt<Result> {
    const controller = new AbortController();
    const waiters = new Set<Waiting>();
    const promise = this.work({
      seat,
      signal: controller.signal,
      onProgress: (fraction, bytes) => waiters.forEach((waiter) => waiter.onProgress?.(fraction, bytes)),
    }).then((result) => (this.result = result));
    return { promise, controller, waiters };
  }
}
