// An open document as UTF-8, in pieces that keep their summaries, so that an edit rescans only what it touches.
// A TextDocument would copy the whole string at each keystroke, and the kernel needs bytes anyway.
import { joinSummaries, lineEndingsIn, summarize, type Summary } from '../analysis/summary';
import { lastIndexWhere } from '../binary-search';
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
  /** UTF-16 units after the last line ending that the editor sees in it. */
  readonly lastLineUnits: number;
}

/** A byte offset with its position in the editor. */
type Mark = Position & { offset: number };

/** `endings` counts the line endings before it as findings do, so with every lone CR. */
type PieceStart = Mark & { endings: number };

/** Between two byte offsets. */
interface Stretch {
  start: number;
  end: number;
}

export interface BufferFormat {
  readonly separators: Separators;
  /** Whether the editor's positions take a CR with no LF after it as a line ending. LSP says so, but not all obey. */
  readonly crEndsLine: boolean;
  readonly pieceSize?: number;
}

/** Whether the byte at `at` is the last of a line ending. */
function endsLine(bytes: Buffer, at: number, crEndsLine: boolean): boolean {
  return bytes[at] === LF || (crEndsLine && bytes[at] === CR && bytes[at + 1] !== LF);
}

/** The UTF-16 units of the character that starts with this byte, or 0 if none does. */
function unitsOf(byte: number): number {
  return byte >= 0xf0 ? 2 : Number((byte & 0xc0) !== 0x80);
}

/** Immutable: an edit gives a new buffer, which shares the untouched pieces. */
export class DocumentBuffer implements ByteSource {
  readonly length: number;
  /** VS Code strips a byte-order mark; other clients may leave it in the text. */
  readonly bomLength: number;
  readonly hasLoneCr: boolean;
  readonly #starts: PieceStart[] = [];

  static of(text: string, format: BufferFormat): DocumentBuffer {
    return new DocumentBuffer(cut(Buffer.from(text), format, true), format);
  }

  private constructor(
    private readonly pieces: readonly Piece[],
    readonly format: BufferFormat,
  ) {
    let mark: PieceStart = { offset: 0, line: 0, character: 0, endings: 0 };
    for (const { bytes, summary, lastLineUnits } of pieces) {
      this.#starts.push(mark);
      const lines = lineEndingsIn(summary) - (format.crEndsLine ? 0 : summary.cr);
      mark = {
        offset: mark.offset + bytes.length,
        line: mark.line + lines,
        character: lastLineUnits + (lines > 0 ? 0 : mark.character),
        endings: mark.endings + lineEndingsIn(summary),
      };
    }
    this.length = mark.offset;
    this.hasLoneCr = pieces.some(({ summary }) => summary.cr > 0);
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
    const replacement = cut(Buffer.concat([before, Buffer.from(text), after]), this.format, first === 0);
    return new DocumentBuffer(
      this.pieces.slice(0, first).concat(replacement, this.pieces.slice(last + 1)),
      this.format,
    );
  }

  /** As LSP has it, a position past the end of its line or of the text means that end. */
  offsetAt({ line, character }: Position): number {
    const index = this.#lastStart(
      (start) => start.line < line || (start.line === line && start.character <= character),
    );
    const { bytes } = this.pieces[index];
    const start = this.#starts[index];
    const { crEndsLine } = this.format;
    let at = 0;
    for (let lines = line - start.line; lines > 0 && at < bytes.length; at++) {
      if (endsLine(bytes, at, crEndsLine)) lines--;
    }
    let units = line === start.line ? character - start.character : character;
    for (; at < bytes.length && bytes[at] !== LF && !(crEndsLine && bytes[at] === CR); at++) {
      units -= unitsOf(bytes[at]);
      if (units < 0) break;
    }
    // An editor that shows the CR of a CRLF can point just after it. What points further means the end of the line.
    const isPastCrlf = units > 0 && bytes[at] === LF && bytes[at - 1] === CR;
    return start.offset + at - Number(isPastCrlf);
  }

  /** A line without its ending. It is counted as findings are: from 1, and with a lone CR as a line ending. */
  line(number: number): Stretch {
    return { start: number > 1 ? this.#ending(number - 1).end : this.bomLength, end: this.#ending(number).start };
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
    let mark: Mark = this.#starts[0];
    return offsets.map((offset) => {
      const index = this.#pieceAt(offset);
      const start = this.#starts[index];
      const { bytes } = this.pieces[index];
      if (mark.offset < start.offset || mark.offset > offset) mark = start;
      let { line, character } = mark;
      for (let at = mark.offset - start.offset; at < offset - start.offset; at++) {
        const isEnd = endsLine(bytes, at, this.format.crEndsLine);
        line += Number(isEnd);
        character = isEnd ? 0 : character + unitsOf(bytes[at]);
      }
      mark = { offset, line, character };
      return { line, character };
    });
  }

  rangesAt(stretches: readonly Stretch[]): Range[] {
    const positions = this.positionsAt(stretches.flatMap(({ start, end }) => [start, end]));
    return stretches.map((_, index) => ({ start: positions[2 * index], end: positions[2 * index + 1] }));
  }

  #pieceAt(offset: number): number {
    return this.#lastStart((start) => start.offset <= offset);
  }

  #lastStart(isEarlyEnough: (start: PieceStart) => boolean): number {
    const starts = this.#starts;
    return Math.max(
      0,
      lastIndexWhere(starts.length, (index) => isEarlyEnough(starts[index])),
    );
  }

  /** The line ending with this number, counted from 1, or the end of the text. */
  #ending(number: number): Stretch {
    const index = this.#lastStart((start) => start.endings < number);
    const { bytes } = this.pieces[index];
    const { offset, endings } = this.#starts[index];
    for (let at = 0, left = number - endings; at < bytes.length; at++) {
      if (!endsLine(bytes, at, true) || --left > 0) continue;
      return { start: offset + at - Number(bytes[at] === LF && bytes[at - 1] === CR), end: offset + at + 1 };
    }
    return { start: this.length, end: this.length };
  }
}

/** At least one piece, and all of about one size. */
function cut(bytes: Buffer, format: BufferFormat, startsText: boolean): Piece[] {
  const { separators, crEndsLine, pieceSize = PIECE_SIZE } = format;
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
    for (let at = own.length - 1; at >= 0 && !endsLine(own, at, crEndsLine); at--) lastLineUnits += unitsOf(own[at]);
    pieces.push({ bytes: own, summary: summarize(chunk), lastLineUnits });
    start = end;
  } while (start < bytes.length);
  giveBack();
  return pieces;
}
