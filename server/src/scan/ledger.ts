// Lets the threads of a scan share out its blocks and hear of a cancel, through shared memory.

const NEXT_BLOCK = 0;
const DELIVERED = 1;
const CANCELLED = 2;
const JOINED = 3;
const UNREAD_LEFTOVERS = 4;
const MOST_AHEAD = 5;

/** How far threads may run ahead of the consumer. It bounds the results that wait in memory. */
const BLOCKS_AHEAD = 16;
const LEFTOVERS_AHEAD = 16;

/** The few numbers that all threads of a scan share. */
export class Ledger {
  readonly #cells: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(6 * Int32Array.BYTES_PER_ELEMENT)) {
    this.#cells = new Int32Array(memory);
  }

  /** The index of a block that no other thread has. */
  claim(blockCount: number): number | 'wait' | 'done' {
    const next = Atomics.load(this.#cells, NEXT_BLOCK);
    if (next >= blockCount || this.isCancelled) return 'done';
    if (next >= Atomics.load(this.#cells, DELIVERED) + (this.#cells[MOST_AHEAD] || BLOCKS_AHEAD)) return 'wait';
    const index = Atomics.add(this.#cells, NEXT_BLOCK, 1);
    return index < blockCount ? index : 'done';
  }

  /** Before any block is claimed. */
  runAheadAtMost(blocks: number): void {
    this.#cells[MOST_AHEAD] = blocks;
  }

  markDelivered(): void {
    Atomics.add(this.#cells, DELIVERED, 1);
  }

  cancel(): void {
    Atomics.store(this.#cells, CANCELLED, 1);
  }

  get isCancelled(): boolean {
    return Atomics.load(this.#cells, CANCELLED) === 1;
  }

  /** A worker joins before it claims a block. The scan waits only for those that did, not for one still starting. */
  join(): void {
    Atomics.add(this.#cells, JOINED, 1);
  }

  get joined(): number {
    return Atomics.load(this.#cells, JOINED);
  }

  countLeftover(change: 1 | -1): void {
    Atomics.add(this.#cells, UNREAD_LEFTOVERS, change);
  }

  get hasRoomForLeftover(): boolean {
    return Atomics.load(this.#cells, UNREAD_LEFTOVERS) < LEFTOVERS_AHEAD;
  }
}
