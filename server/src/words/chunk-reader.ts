// Feeds the kernel: reads a text's bytes into its memory a chunk at a time, and has them decoded and tokenized.
import { isAscii, isUtf8 } from 'node:buffer';
import {
  LARGEST_CHUNK,
  LONGEST_LOOKAHEAD,
  MOST_RAW_BYTES,
  MOST_TEXT_BYTES,
  SPARE_BYTES,
} from '../../kernel/shared/limits';
import { readBytes, type ByteSource } from '../bytes/byte-source';
import { isBigEndian, type Encoding } from '../bytes/encoding';
import { LIMITS } from '../limits';
import type { Kernel } from './kernel';
import type { Separators } from './separators';
import type { ByteOffset, ChunkPosition } from './units';

/** A chunk of this size stays in the L2 cache with its planes and lists, and what a pass writes for it fits in OUTPUT. */
export const CHUNK_SIZE = 128 * 1024;
/** For the passes that write little and are so quick that the JavaScript around each chunk would show. */
export const LARGE_CHUNK_SIZE = LARGEST_CHUNK;
const FIRST_LOOKAHEAD = 256;

/** How the bytes of a text stand for characters, and which of those are blanks. */
export interface Coding {
  readonly encoding: Encoding;
  readonly separators: Separators;
  readonly bomLength: number;
}

export interface ChunkOptions {
  /** Raw bytes to decode past the chunk's end, or as many as its last word needs. */
  lookahead?: number | 'word';
  /** Whether `offsetOf` will be asked. */
  offsets?: boolean;
  /** False for work that needs no planes. */
  tokenize?: boolean;
  chunkSize?: number;
}

/**
 * Reads a source into a kernel, a chunk at a time. A chunk never splits a character or a CRLF.
 * The fields describe the chunk last read; "position" is an index in its text, "offset" one in the source.
 */
export class ChunkReader {
  start: ByteOffset;
  end: ByteOffset;
  /** Bytes of text, without the look-ahead. */
  length: ChunkPosition = 0;
  invalidBytes = 0;
  isAscii = true;
  isLast = false;
  followsWord = false;
  endsInWord = false;
  /** Whether the text differs from the raw bytes. */
  isTranscoded = false;
  #reach = 0;
  /** The start of the last chunk that had any text. */
  #decodedFrom = Infinity;
  readonly #raw: Buffer;
  readonly #origins: Uint32Array;

  constructor(
    readonly kernel: Kernel,
    readonly source: ByteSource,
    readonly coding: Coding,
    private readonly options: ChunkOptions = {},
  ) {
    kernel.configure(coding.encoding, coding.separators);
    this.#raw = kernel.bytes(kernel.exports.RAW, MOST_RAW_BYTES);
    this.#origins = kernel.numbers(kernel.exports.ORIGINS, MOST_TEXT_BYTES + 1);
    this.start = this.end = coding.bomLength;
  }

  /** A view of the chunk's text with its look-ahead. */
  get text(): Buffer {
    const { RAW, TRANSCODED } = this.kernel.exports;
    return this.kernel.bytes(this.isTranscoded ? TRANSCODED : RAW, this.#reach);
  }

  offsetOf(position: ChunkPosition): ByteOffset {
    return this.start + (this.isTranscoded ? this.#origins[position] : position);
  }

  /** Reads the next chunk, of characters that start before `limit`. False when there is none. */
  async read(limit: ByteOffset = Infinity): Promise<boolean> {
    const { lookahead = 0, tokenize = true } = this.options;
    let ahead = lookahead === 'word' ? FIRST_LOOKAHEAD : lookahead;
    this.#advance();
    while (true) {
      const size = this.#sizeUpTo(limit);
      if (size <= 0) return false;
      const wanted = size + ahead + SPARE_BYTES;
      const count = await this.source.read(this.#raw.subarray(0, wanted), this.start);
      if (count === 0) return false;
      this.#decode(count, size, size + ahead);
      if (tokenize) this.kernel.exports.tokenize();
      if (lookahead !== 'word' || count <= size + ahead || this.#holdsLastWord()) return true;
      ahead = Math.min(ahead * 16, LONGEST_LOOKAHEAD);
    }
  }

  /** Takes whole characters, of at most a chunk's size, as the next chunk. For callers that cannot wait. */
  load(bytes: Uint8Array): void {
    this.#advance();
    this.#raw.set(bytes);
    this.#decode(bytes.length, bytes.length, bytes.length);
    this.kernel.exports.tokenize();
  }

  /** Makes the next chunk start at the first character at or after `offset`, and returns where that is. */
  async seek(offset: ByteOffset): Promise<ByteOffset> {
    const target = Math.min(offset, this.source.length ?? Infinity);
    // Start from a known character boundary, since in some encodings finding one can take a long search.
    // If the last chunk ended just past the target, its start is such a boundary.
    const known =
      this.end <= target ? this.end : this.#decodedFrom < target ? this.#decodedFrom : this.coding.bomLength;
    const boundary = target > known ? await boundaryBefore(this.source, this.coding, target, known) : known;
    if (boundary !== this.end) this.resumeAt(boundary);
    while (this.end < target) {
      this.#advance();
      const size = Math.min(CHUNK_SIZE, target - this.start);
      const count = await this.source.read(this.#raw.subarray(0, size + SPARE_BYTES), this.start);
      if (count === 0) break;
      this.#decode(count, size, size);
    }
    return this.end;
  }

  /** Like seek, for an offset that is known to start a character. */
  resumeAt(offset: ByteOffset, followsWord = false): void {
    this.end = offset;
    this.endsInWord = followsWord;
  }

  #advance(): void {
    this.start = this.end;
    this.followsWord = this.endsInWord;
  }

  #sizeUpTo(limit: ByteOffset): number {
    return Math.min(this.options.chunkSize ?? CHUNK_SIZE, LARGE_CHUNK_SIZE, limit - this.start);
  }

  #decode(count: number, ownedLimit: number, reachLimit: number): void {
    const { exports } = this.kernel;
    let owned = this.#characterEnd(Math.min(ownedLimit, count), count);
    if (owned < count && this.#raw[owned - 1] === 0x0d && this.#raw[owned] === 0x0a) owned++;
    const reach = Math.max(owned, this.#characterEnd(Math.min(reachLimit, count), count));
    const bytes = this.#raw.subarray(0, reach);
    const { encoding } = this.coding;

    // Node's own checks use the widest vectors that the processor has, which WebAssembly cannot.
    this.isAscii = encoding.keepsAscii && isAscii(bytes);
    this.isTranscoded = !this.isAscii && !(encoding.family === 'utf-8' && isUtf8(bytes));
    if (this.isTranscoded) {
      this.#reach = exports.transcode(
        count,
        Math.min(ownedLimit, count),
        Math.min(reachLimit, count),
        this.options.offsets === true,
      );
      this.length = exports.ownedTextBytes();
      this.invalidBytes = exports.ownedInvalidBytes();
      this.isAscii = isAscii(this.text);
      owned = exports.ownedRawBytes();
    } else {
      this.#reach = reach;
      this.length = owned;
      this.invalidBytes = 0;
    }
    this.#decodedFrom = this.start;
    this.end = this.start + owned;
    this.isLast = owned === count;
    exports.setText(
      (this.isTranscoded ? exports.TRANSCODED : exports.RAW).value,
      this.length,
      this.#reach,
      this.isAscii,
      this.followsWord,
    );
    this.endsInWord = exports.isWordBefore(this.length) === 1;
  }

  /** Past the continuation bytes at `index`, if the bytes are UTF-8; if they are not, the result is not used. */
  #characterEnd(index: number, count: number): number {
    const last = Math.min(index + 3, count);
    while (index < last && (this.#raw[index] & 0xc0) === 0x80) index++;
    return index;
  }

  #holdsLastWord(): boolean {
    const { exports } = this.kernel;
    if (!this.endsInWord || exports.skipSet(exports.WORD_PLANE.value, this.length) < this.#reach) return true;
    const wordStart = exports.skipSetBack(exports.WORD_PLANE.value, this.length);
    return (wordStart === 0 && this.followsWord) || this.#reach - wordStart > LIMITS.longestWord;
  }
}

/** An offset before `offset` where a character starts, and not before `known`, which is one. */
export async function boundaryBefore(
  source: ByteSource,
  coding: Coding,
  offset: ByteOffset,
  known: ByteOffset = coding.bomLength,
): Promise<ByteOffset> {
  const { encoding } = coding;
  const last = offset - 1 - ((offset - 1 - coding.bomLength) % encoding.unit);
  if (encoding.family === 'single-byte' || encoding.unit === 4) return last;
  if (encoding.unit === 2) {
    if (last - 2 < known) return known;
    const units = await readBytes(source, last - 2, 2);
    return (units[isBigEndian(encoding) ? 0 : 1] & 0xfc) === 0xd8 ? last - 2 : last;
  }
  if (encoding.family === 'utf-8') {
    const from = Math.max(known, last - 3);
    const lead = (await readBytes(source, from, last + 1 - from)).findLastIndex((byte) => (byte & 0xc0) !== 0x80);
    return lead < 0 ? last : from + lead;
  }
  // A second byte can look like a first one, but a character always ends with a byte below 0x80.
  // The exception is a digit after a high byte, which in GB18030 is the second of four.
  for (let end = last, size = 256; end > known; size = Math.min(size * 4, CHUNK_SIZE)) {
    const from = Math.max(known, end - size);
    const bytes = await readBytes(source, from, end - from);
    const ending = bytes.findLastIndex(
      (byte, at) => byte < 0x30 || (byte < 0x80 && (byte > 0x39 || bytes[at - 1] < 0x80)),
    );
    if (ending >= 0) return from + ending + 1;
    end = from;
  }
  return known;
}
