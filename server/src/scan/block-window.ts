// Holds the bytes of one block, so that several passes can go over them while the file is read once.
import type { ByteSource } from '../bytes/byte-source';

const BYTES_BEFORE = 64;
/** A pass mostly looks no further past its block. To go further in a stream means unpacking it once more. */
const BYTES_AFTER = { file: 4352, stream: 1024 * 1024 };

export class BlockWindow {
  #buffer = Buffer.alloc(0);
  #bytes = this.#buffer;
  #start = 0;
  #holdsEnd = false;

  /** `reopen` gives the same bytes from their start, for a pass that leaves the window of a stream. */
  constructor(
    private readonly source: ByteSource,
    private readonly reopen: () => ByteSource,
  ) {}

  async load(from: number, to: number): Promise<void> {
    this.#start = Math.max(0, from - BYTES_BEFORE);
    const size = to - this.#start + (this.source.length === undefined ? BYTES_AFTER.stream : BYTES_AFTER.file);
    if (size > this.#buffer.length) this.#buffer = Buffer.allocUnsafeSlow(size + BYTES_BEFORE);
    const count = await this.source.read(this.#buffer.subarray(0, size), this.#start);
    this.#bytes = this.#buffer.subarray(0, count);
    this.#holdsEnd = count < size;
  }

  /** All of the text, for one pass. */
  view(): ByteSource {
    const { length } = this.source;
    let outside = length === undefined ? undefined : this.source;
    return {
      length,
      read: async (target, position) => {
        const at = position - this.#start;
        const held = at >= 0 && at < this.#bytes.length ? this.#bytes.copy(target, 0, at) : 0;
        if (held === target.length || (at >= 0 && this.#holdsEnd)) return held;
        outside ??= this.reopen();
        // A stream cannot go back, and the next read may start where this one did.
        if (length === undefined) return outside.read(target, position);
        return held + (await outside.read(target.subarray(held), position + held));
      },
    };
  }
}
