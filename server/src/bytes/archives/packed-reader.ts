// Hands an archive's bytes to its decoder in order, and lets the decoder look ahead.
import { readBytes, type ByteSource } from '../byte-source';
import { cutShort, followedByData } from './fault';

const PIECE_SIZE = 256 * 1024;

/** Gives what an archive holds. Every piece is the consumer's to keep. */
export type Decoder = (packed: PackedReader) => AsyncGenerator<Uint8Array>;

export class PackedReader {
  #fetched = 0;
  #held: Buffer = Buffer.alloc(0);

  constructor(readonly source: ByteSource) {}

  /** The number of bytes read past. */
  get position(): number {
    return this.#fetched - this.#held.length;
  }

  /** The next `length` bytes, or as many as there are. They stay to be read. */
  async peek(length: number): Promise<Buffer> {
    if (this.#held.length < length) {
      const more = await readBytes(this.source, this.#fetched, Math.max(PIECE_SIZE, length - this.#held.length));
      this.#fetched += more.length;
      this.#held = this.#held.length === 0 ? more : Buffer.concat([this.#held, more]);
    }
    return this.#held.subarray(0, length);
  }

  /** At most `most` bytes, and none only at the end. They stay to be read. */
  async peekSome(most = PIECE_SIZE): Promise<Buffer> {
    await this.peek(1);
    return this.#held.subarray(0, most);
  }

  /** Moves past bytes that have been peeked at. */
  skip(length: number): void {
    this.#held = this.#held.subarray(length);
  }

  async take(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw cutShort();
    this.skip(length);
    return bytes;
  }

  /** Moves past zero bytes, with which tapes and some writers pad an archive. True if the archive ends with them. */
  async skipPadding(): Promise<boolean> {
    for (let bytes = await this.peekSome(); bytes.length > 0; bytes = await this.peekSome()) {
      const other = bytes.findIndex((byte) => byte !== 0);
      this.skip(other < 0 ? bytes.length : other);
      if (other >= 0) return false;
    }
    return true;
  }

  async expectEnd(): Promise<void> {
    if (!(await this.skipPadding())) throw followedByData();
  }
}
