// Writes and reads bytes, and whole numbers of seven bits to a byte, the lowest first.

export class ByteWriter {
  #bytes = Buffer.allocUnsafe(4096);
  #length = 0;

  get written(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  /** From 0 to 2^53. */
  count(value: number): void {
    this.#makeRoom(8);
    for (; value >= 0x80; value = Math.floor(value / 0x80)) this.#bytes[this.#length++] = (value % 0x80) | 0x80;
    this.#bytes[this.#length++] = value;
  }

  float(value: number): void {
    this.#makeRoom(8);
    this.#length = this.#bytes.writeDoubleLE(value, this.#length);
  }

  /** With their number in front. */
  bytes(bytes: Uint8Array): void {
    this.count(bytes.length);
    this.#makeRoom(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #makeRoom(bytes: number): void {
    if (this.#length + bytes > this.#bytes.length)
      this.#bytes = Buffer.concat([this.written], 2 * (this.#length + bytes));
  }
}

/** Throws where the bytes end too soon. */
export class ByteReader {
  #at = 0;

  constructor(private readonly source: Buffer) {}

  count(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.source.readUInt8(this.#at++);
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
  }

  float(): number {
    return this.source.readDoubleLE((this.#at += 8) - 8);
  }

  /** A view of the source. */
  bytes(): Buffer {
    const length = this.count();
    if (this.#at + length > this.source.length) throw new RangeError('the bytes end too soon');
    return this.source.subarray(this.#at, (this.#at += length));
  }
}
