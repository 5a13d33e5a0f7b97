// Lets a stream be read by position, as long as the reads go forwards.
import { WordspaceError } from '../errors';
import type { ByteSource } from './byte-source';

/** Keeps the bytes from the start of the latest read on, so that reads may overlap. */
export class StreamSource implements ByteSource {
  readonly length = undefined;
  readonly #stream: AsyncIterator<Uint8Array | string>;
  #pieces: Uint8Array[] = [];
  #start = 0;
  #end = 0;
  /** The first half of a surrogate pair that the next string completes. */
  #halfCharacter = '';
  #hasEnded = false;

  constructor(stream: AsyncIterable<Uint8Array | string>) {
    this.#stream = stream[Symbol.asyncIterator]();
  }

  async read(target: Uint8Array, position: number): Promise<number> {
    if (position < this.#start) throw new WordspaceError('usage', 'a stream can only be read forwards');
    do this.#dropBefore(position);
    while (this.#end < position + target.length && (await this.#pull()));

    let filled = 0;
    let skip = position - this.#start;
    for (const piece of this.#pieces) {
      if (filled === target.length) break;
      const part = piece.subarray(skip, skip + target.length - filled);
      target.set(part, filled);
      filled += part.length;
      skip = 0;
    }
    return filled;
  }

  async close(): Promise<void> {
    await this.#stream.return?.();
  }

  #dropBefore(position: number): void {
    let dropped = 0;
    while (dropped < this.#pieces.length && this.#start + this.#pieces[dropped].length <= position) {
      this.#start += this.#pieces[dropped++].length;
    }
    if (dropped > 0) this.#pieces = this.#pieces.slice(dropped);
  }

  async #pull(): Promise<boolean> {
    if (this.#hasEnded) return false;
    const next = await this.#stream.next();
    this.#hasEnded = next.done === true;
    // A copy, since the producer may fill its buffer again.
    const piece = next.done
      ? Buffer.from(this.#halfCharacter)
      : typeof next.value === 'string'
        ? this.#encode(next.value)
        : Buffer.from(next.value);
    this.#pieces.push(piece);
    this.#end += piece.length;
    return true;
  }

  #encode(piece: string): Buffer {
    const text = this.#halfCharacter + piece;
    const whole = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.length - 1 : text.length;
    this.#halfCharacter = text.slice(whole);
    return Buffer.from(text.slice(0, whole));
  }
}
