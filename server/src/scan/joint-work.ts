// The parts of one job, which share their readings of a text, show one progress, and fail together.
import { Convoy } from './convoy';
import type { ScanOptions } from './scan';

/** The share of the progress that the first reading has. Few texts need a second. */
const FIRST_READING = 0.75;

export class JointWork {
  readonly #convoy = new Convoy();
  readonly #failed = new AbortController();
  readonly #parts: Promise<unknown>[] = [];
  #reached = 0;

  constructor(private readonly options: ScanOptions) {}

  /** All parts are started before anything is awaited. */
  start<Part>(read: (options: ScanOptions) => Promise<Part>): Promise<Part> {
    const { options } = this;
    const signal = AbortSignal.any([this.#failed.signal, ...(options.signal ? [options.signal] : [])]);
    let [latest, isSecond] = [0, false];
    const onProgress = (fraction = 0, bytes: number): void => {
      isSecond ||= fraction < latest;
      latest = fraction;
      const overall = isSecond ? FIRST_READING + fraction * (1 - FIRST_READING) : fraction * FIRST_READING;
      this.#reached = Math.max(this.#reached, overall);
      options.onProgress?.(this.#reached, bytes);
    };
    const part = this.#convoy.add((seat) => read({ ...options, seat, signal, onProgress }));
    this.#parts.push(part.catch((error) => this.#failed.abort(error)));
    return part;
  }

  /** Waits until no part reads the text any more, and gives the first failure, if there was one. */
  async ended(): Promise<unknown> {
    await Promise.all(this.#parts);
    return this.#failed.signal.reason;
  }

  stop(error: unknown): Promise<unknown> {
    this.#failed.abort(error);
    return this.ended();
  }
}
