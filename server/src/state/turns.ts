// Queues for work that must not run at the same time.
import { throwIfCancelled } from '../errors';

/** Runs work one piece at a time, in the order asked. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    this.#last = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}

/** Turns in which background work gives way: it is stopped when other work is asked for, and starts over after that. */
export class YieldingTurns {
  readonly #turns = new Turns();
  /** Lets only one piece of background work at a time into the queue. */
  readonly #backgroundTurns = new Turns();
  #background: AbortController | undefined;

  take<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#background?.abort();
    return this.#turns.take(work);
  }

  takeInBackground<Result>(work: (signal: AbortSignal) => Promise<Result>, signal: AbortSignal): Promise<Result> {
    return this.#backgroundTurns.take(async () => {
      for (;;) {
        throwIfCancelled(signal);
        const attempt = (this.#background = new AbortController());
        const stop = (): void => attempt.abort();
        signal.addEventListener('abort', stop);
        try {
          return await this.#turns.take(() => {
            throwIfCancelled(attempt.signal);
            return work(attempt.signal);
          });
        } catch (error) {
          if (!attempt.signal.aborted) throw error;
        } finally {
          signal.removeEventListener('abort', stop);
        }
      }
    });
  }
}
