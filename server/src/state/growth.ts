// Tells whether a file is still being written, from the appends that have been seen.

/** A file counts as being written for at least this long after an append. */
const SHORTEST_REST = 60_000;
/** A program that writes seldom is given this many of its longest pauses. */
const PAUSES = 3;

export class Growth {
  #grewAt: number | undefined;
  #longestPause = 0;

  noteAppend(now = Date.now()): void {
    this.#longestPause = Math.max(this.#longestPause, now - (this.#grewAt ?? now));
    this.#grewAt = now;
  }

  /** When the file counts as finished, unless it grows again. */
  get endsAt(): number {
    return this.#grewAt === undefined ? 0 : this.#grewAt + Math.max(SHORTEST_REST, PAUSES * this.#longestPause);
  }
}
