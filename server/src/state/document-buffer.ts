// An open document as UTF-8, in pieces that keep their summaries, so that an edit rescans only what it touches.
// A TextDocument would copy the whole string at each keystroke, and the kernel needs bytes anyway.
import { joinSummaries, lineEndingsIn, summarize, type Summary } from '../analysis/summary';
import type { ByteSource } from '../bytes/byte-source';
import { bomLengthIn, UTF8 } from '../bytes/encoding';
import { ChunkReader } from '../words/chunk-reader';
import { borrowKernel } from '../words/kernel';
import type { Separators } from '../words/separators';

const PIECE_SIZE = 32 * 1024;
const LF = 0x0a;
const CR = 0x0d;

/** A place as editors name it: a line, and UTF-16 units within it, both from 0. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Never splits a character or a CRLF. */
interface Piece {
  readonly bytes: Buffer;
  readonly summary: Summary;
  /** UTF-16 units after its last line ending. */
  readonly lastLineUnits: number;
}

/** A byte offset with its LSP position. */
type Mark = Position & { offset: number };

function unitsOf(byte: number): number {
  return byte >= 0xf0 ? 2 : Number((byte & 0xc0) !== 0x80);
}

/** Immutable: an edit gives a new buffer, which shares the untouched pieces. */
export class DocumentBuffer implements ByteSource {
  readonly length: number;
  /** VS Code strips a byte-order mark; other clients may leave it in the text. */
  readonly bomLength: number;
  /** Where each piece starts. */
  readonly #starts: Mark[] = [];

  static of(text: string, separators: Separators, pieceSize = PIECE_SIZE): DocumentBuffer {
    return new DocumentBuffer(cut(Buffer.from(text), separators, true, pieceSize), separators, pieceSize);
  }

  private constructor(
    private readonly pieces: readonly Piece[],
    readonly separators: Separators,
    private readonly pieceSize: number,
  ) {
    let mark: Mark = { offset: 0, line: 0, character: 0 };
    for (const { bytes, summary, lastLineUnits } of pieces) {
      this.#starts.push(mark);
      const lines = lineEndingsIn(summary);
      mark = {
        offset: mark.offset + bytes.length,
        line: mark.line + lines,
        character: lastLineUnits + (lines > 0 ? 0 : mark.character),
      };
    }
    this.length = mark.offset;
    this.bomLength = bomLengthIn(pieces[0].bytes, UTF8);
  }

  summary(): Summary {
    return joinSummaries(this.pieces.map((piece) => piece.summary));
  }

  toString(): string {
    return Buffer.concat(this.pieces.map((piece) => piece.bytes)).toString();
  }

  read(target: Uint8Array, position: number): number {
    let filled = 0;
    for (let index = this.#pieceAt(position); index < this.pieces.length && filled < target.length; index++) {
      const { bytes } = this.pieces[index];
      filled += bytes.copy(target, filled, Math.min(bytes.length, position + filled - this.#starts[index].offset));
    }
    return filled;
  }

  edited(range: Range, text: string): DocumentBuffer {
    const [from, to] = [this.offsetAt(range.start), this.offsetAt(range.end)].sort((one, other) => one - other);
    // The neighbours are cut anew too: the edit may join a CR and an LF, and small pieces must not pile up.
    const first = Math.max(0, this.#pieceAt(from) - 1);
    const last = Math.min(this.pieces.length - 1, this.#pieceAt(to) + 1);
    const start = this.#starts[first].offset;
    const before = Buffer.allocUnsafe(from - start);
    const after = Buffer.allocUnsafe(this.#starts[last].offset + this.pieces[last].bytes.length - to);
    this.read(before, start);
    this.read(after, to);
    const replacement = cut(
      Buffer.concat([before, Buffer.from(text), after]),
      this.separators,
      first === 0,
      this.pieceSize,
    );
    return new DocumentBuffer(
      this.pieces.slice(0, first).concat(replacement, this.pieces.slice(last + 1)),
      this.separators,
      this.pieceSize,
    );
  }

  /** As LSP has it, a position past the end of its line or of the text means that end. */
  offsetAt({ line, character }: Position): number {
    const index = this.#lastStart(
      (start) => start.line < line || (start.line === line && start.character <= character),
    );
    const { bytes } = this.pieces[index];
    const start = this.#starts[index];
    let at = 0;
    for (let lines = line - start.line; lines > 0 && at < bytes.length; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines--;
    }
    let units = line === start.line ? character - start.character : character;
    for (; at < bytes.length && bytes[at] !== LF && bytes[at] !== CR; at++) {
      units -= unitsOf(bytes[at]);
      if (units < 0) break;
    }
    return start.offset + at;
  }

  /** The offset that lies so many characters after another, or the end. */
  offsetAfter(offset: number, characters: number): number {
    for (let index = this.#pieceAt(offset); index < this.pieces.length; index++) {
      const { bytes, summary } = this.pieces[index];
      const start = this.#starts[index].offset;
      if (start > offset && summary.characters <= characters) {
        characters -= summary.characters;
        continue;
      }
      for (let at = Math.max(0, offset - start); at < bytes.length; at++) {
        if (unitsOf(bytes[at]) > 0 && characters-- === 0) return start + at;
      }
    }
    return this.length;
  }

  /** Quickest for offsets in ascending order. */
  positionsAt(offsets: readonly number[]): Position[] {
    let mark = this.#starts[0];
    return offsets.map((offset) => {
      const index = this.#pieceAt(offset);
      const start = this.#starts[index];
      const { bytes } = this.pieces[index];
      if (mark.offset < start.offset || mark.offset > offset) mark = start;
      let { line, character } = mark;
      for (let at = mark.offset - start.offset; at < offset - start.offset; at++) {
        const endsLine = bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF);
        line += Number(endsLine);
        character = endsLine ? 0 : character + unitsOf(bytes[at]);
      }
      mark = { offset, line, character };
      return { line, character };
    });
  }

  rangesAt(stretches: readonly { start: number; end: number }[]): Range[] {
    const positions = this.positionsAt(stretches.flatMap(({ start, end }) => [start, end]));
    return stretches.map((_, index) => ({ start: positions[2 * index], end: positions[2 * index + 1] }));
  }

  #pieceAt(offset: number): number {
    return this.#lastStart((start) => start.offset <= offset);
  }

  #lastStart(isEarlyEnough: (start: Mark) => boolean): number {
    let index = 0;
    for (let step = 1 << (31 - Math.clz32(this.#starts.length)); step > 0; step >>= 1) {
      if (index + step < this.#starts.length && isEarlyEnough(this.#starts[index + step])) index += step;
    }
    return index;
  }
}

/** At least one piece, and all of about one size. */
function cut(bytes: Buffer, separators: Separators, startsText: boolean, pieceSize: number): Piece[] {
  const size = Math.ceil(bytes.length / Math.max(1, Math.round(bytes.length / pieceSize)));
  const { kernel, giveBack } = borrowKernel('small');
  const chunk = new ChunkReader(kernel, { length: 0, read: () => 0 }, { encoding: UTF8, separators, bomLength: 0 });
  const pieces: Piece[] = [];
  let start = 0;
  do {
    let end = Math.min(bytes.length, start + size);
    while ((bytes[end] & 0xc0) === 0x80 || (bytes[end] === LF && bytes[end - 1] === CR)) end++;
    // A copy, so that one surviving piece does not keep all the bytes it was cut from.
    const own = Buffer.from(bytes.subarray(start, end));
    chunk.load(startsText && start === 0 ? own.subarray(bomLengthIn(own, UTF8)) : own);
    let lastLineUnits = 0;
    for (let at = own.length - 1; at >= 0 && own[at] !== LF && own[at] !== CR; at--) lastLineUnits += unitsOf(own[at]);
    pieces.push({ bytes: own, summary: summarize(chunk), lastLineUnits });
    start = end;
  } while (start < bytes.length);
  giveBack();
  return pieces;
}
