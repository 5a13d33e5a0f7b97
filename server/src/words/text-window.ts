// The part of a text that a cursor has in memory, with its words, blanks and line endings marked.
import { lastIndexWhere } from '../binary-search';
import type { ChunkReader } from './chunk-reader';
import { countCharacters } from './strings';
import type { ByteOffset, ChunkPosition, LineNumber } from './units';

/** What a span of text is made of. A gap is blanks and line endings; a line is words and blanks. */
export type SpanKind = 'word' | 'blanks' | 'gap' | 'line';

/** Both count from 1. The column is in characters. */
export interface Place {
  readonly line: LineNumber;
  readonly column: number;
}

/** A tokenized chunk, copied out of the kernel so that it can be kept and walked either way. */
export class TextWindow {
  readonly start: ByteOffset;
  readonly end: ByteOffset;
  readonly text: Buffer;
  readonly #isAscii: boolean;
  readonly #origins: Uint32Array | undefined;
  readonly #words: Uint32Array;
  readonly #blanks: Uint32Array;
  readonly #endings: Uint32Array;
  /** The place last asked for, from which the next is a short way. */
  #mark = { position: 0, lines: 0, column: 0 };

  /** The chunk must have been read with offsets and no look-ahead. */
  constructor(chunk: ChunkReader) {
    const { kernel, length } = chunk;
    const cells = (length >> 5) + 1;
    this.start = chunk.start;
    this.end = chunk.end;
    this.text = Buffer.from(chunk.text);
    this.#isAscii = chunk.isAscii;
    this.#origins = chunk.isTranscoded ? kernel.numbers(kernel.exports.ORIGINS, length + 1).slice() : undefined;
    this.#words = kernel.numbers(kernel.exports.WORD_PLANE, cells).slice();
    this.#blanks = kernel.numbers(kernel.exports.BLANK_PLANE, cells).slice();
    this.#endings = kernel.numbers(kernel.exports.ENDING_PLANE, cells).slice();
  }

  offsetOf(position: ChunkPosition): ByteOffset {
    return this.start + (this.#origins ? this.#origins[position] : position);
  }

  /** The position of the character, or the CRLF, that holds the byte at `offset`. */
  positionOf(offset: ByteOffset): ChunkPosition {
    let position = offset - this.start;
    const origins = this.#origins;
    if (origins) {
      position = lastIndexWhere(origins.length, (index) => origins[index] <= offset - this.start);
      while (position > 0 && origins[position - 1] === origins[position]) position--;
    }
    while ((this.text[position] & 0xc0) === 0x80) position--;
    return this.text[position] === 0x0a && this.text[position - 1] === 0x0d ? position - 1 : position;
  }

  countCharacters(from: ChunkPosition, to: ChunkPosition): number {
    return this.#isAscii ? to - from : countCharacters(this.text, from, to);
  }

  /** 2 for a CRLF, 1 for another line ending, 0 for anything else. */
  endingWidthAt(position: ChunkPosition): number {
    const byte = this.text[position];
    return byte === 0x0d ? (this.text[position + 1] === 0x0a ? 2 : 1) : Number(byte === 0x0a);
  }

  /** The end of the span that starts at `position`. */
  skip(kind: SpanKind, position: ChunkPosition): ChunkPosition {
    for (let cell = position >> 5, mask = -1 << position; cell << 5 < this.text.length; cell++, mask = -1) {
      const others = this.#bitsOutside(kind, cell) & mask;
      if (others !== 0) return Math.min(this.text.length, (cell << 5) + 31 - Math.clz32(others & -others));
    }
    return this.text.length;
  }

  /** The start of the span that ends at `position`. */
  skipBack(kind: SpanKind, position: ChunkPosition): ChunkPosition {
    for (let cell = position >> 5, mask = ~(-1 << position); cell >= 0; cell--, mask = -1) {
      const others = this.#bitsOutside(kind, cell) & mask;
      if (others !== 0) return (cell << 5) + 32 - Math.clz32(others);
    }
    return 0;
  }

  /** The place of a position, given that of the window's start. */
  placeOf(position: ChunkPosition, start: Place): Place {
    let { position: at, lines, column } = this.#mark;
    if (position < at && this.skip('line', position) >= at) {
      column -= this.countCharacters(position, at);
    } else {
      if (position < at) [at, lines, column] = [0, 0, 0];
      for (let end = this.skip('line', at); end < position; end = this.skip('line', at)) {
        at = end + this.endingWidthAt(end);
        lines++;
        column = 0;
      }
      column += this.countCharacters(at, position);
    }
    this.#mark = { position, lines, column };
    return { line: start.line + lines, column: column + (lines === 0 ? start.column : 1) };
  }

  #bitsOutside(kind: SpanKind, cell: number): number {
    if (kind === 'word') return ~this.#words[cell];
    if (kind === 'blanks') return ~this.#blanks[cell];
    return kind === 'gap' ? this.#words[cell] : this.#endings[cell];
  }
}
