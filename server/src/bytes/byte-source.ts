// The one interface through which all bytes are read, wherever they are.
/** Bytes to be read by position. */
export interface ByteSource {
  /** Undefined for a stream, whose reads must not start before an earlier one did. */
  readonly length: number | undefined;
  /** Fills `target`, or as much of it as there are bytes, and returns how many it read. */
  read(target: Uint8Array, position: number): number | Promise<number>;
}

export class MemorySource implements ByteSource {
  readonly length: number;

  constructor(private readonly bytes: Uint8Array) {
    this.length = bytes.length;
  }

  read(target: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + target.length);
    target.set(part);
    return part.length;
  }
}

export async function readBytes(source: ByteSource, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, await source.read(bytes, position));
}

/** The bytes between two offsets, a fresh buffer at a time. */
export async function* streamBytes(source: ByteSource, from = 0, to = Infinity): AsyncGenerator<Buffer> {
  for (let position = from; position < to;) {
    const bytes = await readBytes(source, position, Math.min(256 * 1024, to - position));
    if (bytes.length === 0) return;
    position += bytes.length;
    yield bytes;
  }
}
