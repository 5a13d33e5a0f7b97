// Temporary storage for bytes that may be too many for memory.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { explain } from '../errors';
import { MemorySource, type ByteSource } from './byte-source';
import { FileSource } from './file-source';

const KEPT_IN_MEMORY = 4 * 1024 * 1024;

/** Bytes put aside to be read again: in memory while they are few, then in a temporary file. */
export class Spool {
  #pieces: Buffer[] = [];
  #descriptor: number | undefined;
  #length = 0;

  /** Only once the bytes are in a file can worker threads read them. */
  constructor(private readonly keptInMemory = KEPT_IN_MEMORY) {}

  get length(): number {
    return this.#length;
  }

  append(bytes: Uint8Array): void {
    this.#length += bytes.length;
    this.#pieces.push(Buffer.from(bytes));
    if (this.#length <= this.keptInMemory) return;
    try {
      this.#descriptor ??= openNameless();
      for (const piece of this.#pieces.splice(0)) fs.writeFileSync(this.#descriptor, piece);
    } catch (error) {
      throw explain(error, `a temporary file in ${os.tmpdir()}`);
    }
  }

  /** What has been appended so far, or its first `length` bytes. It is valid until `clear`. */
  source(length = this.#length): ByteSource {
    if (this.#descriptor === undefined) return new MemorySource(Buffer.concat(this.#pieces, length));
    return new FileSource({ name: 'a temporary file', descriptor: this.#descriptor, length });
  }

  /** A part of what has been appended. */
  read(position: number, length: number): Buffer {
    if (this.#descriptor === undefined) return Buffer.concat(this.#pieces).subarray(position, position + length);
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, fs.readSync(this.#descriptor, bytes, 0, length, position));
  }

  clear(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#pieces = [];
    this.#length = 0;
  }
}

/** The name is removed at once, so the system frees the space however the process ends. */
function openNameless(): number {
  const file = path.join(os.tmpdir(), `wordspace-${crypto.randomUUID()}`);
  const descriptor = fs.openSync(file, 'wx+', 0o600);
  fs.unlinkSync(file);
  return descriptor;
}
