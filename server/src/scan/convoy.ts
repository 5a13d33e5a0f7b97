// Lets pieces of work that know nothing of each other share one reading of a text.
import type { Block } from './pass';
import { scanTogether, type Errand } from './scan';

/** Work that is this late, as when it waits for a turn, no longer holds the others up. */
const GATHERING_MILLISECONDS = 2000;

/** One piece of work's place in a convoy. It reaches `scan` as the option `seat`. */
export interface Seat {
  /** Runs the errand in the convoy's next reading. */
  ride(errand: Errand): Promise<Block>;
  /** For work that has to wait for something else: the convoy does not wait for it until that has come. */
  stepAside<Result>(awaited: Promise<Result>): Promise<Result>;
}

interface Rider {
  isAway: boolean;
  waiting?: { errand: Errand; resolve: (covered: Promise<Block>) => void };
}

/**
 * A reading starts once each piece of work has asked for a scan or has ended. Work that scans twice rides in two
 * readings. All must be on the same rereadable text, and ask for one scan at a time.
 */
export class Convoy {
  readonly #riders: Rider[] = [];
  #timer: NodeJS.Timeout | undefined;

  /** All work is added before anything is awaited. The first to be added lends its text to the reading. */
  async add<Result>(work: (seat: Seat) => Promise<Result>): Promise<Result> {
    const rider: Rider = { isAway: false };
    this.#riders.push(rider);
    const ride = (errand: Errand): Promise<Block> =>
      new Promise((resolve) => {
        rider.waiting = { errand, resolve };
        this.#plan();
      });
    const leave = (): void => {
      rider.isAway = true;
      this.#plan();
    };
    const stepAside = <Awaited>(awaited: Promise<Awaited>): Promise<Awaited> => {
      leave();
      return awaited.finally(() => (rider.isAway = false));
    };
    try {
      return await work({ ride, stepAside });
    } finally {
      leave();
    }
  }

  #plan(): void {
    clearTimeout(this.#timer);
    if (!this.#riders.some(({ waiting }) => waiting)) return;
    const isComplete = (): boolean => this.#riders.every(({ waiting, isAway }) => waiting || isAway);
    this.#timer = setTimeout(() => this.#depart(), GATHERING_MILLISECONDS);
    // Not at once, since work may be about to be added, or to come back.
    setImmediate(() => isComplete() && this.#depart());
  }

  #depart(): void {
    clearTimeout(this.#timer);
    const waiting = this.#riders.flatMap((rider) => rider.waiting ?? []);
    if (waiting.length === 0) return;
    for (const rider of this.#riders) rider.waiting = undefined;
    scanTogether(waiting.map(({ errand }) => errand)).forEach((covered, index) => waiting[index].resolve(covered));
  }
}
