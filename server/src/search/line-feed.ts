// Regroups chunks into the strings that a pattern sees: whole lines, many at a time, or the parts of a very long one.
// Where a long line is cut depends only on its offsets, so no match depends on the size of a chunk or a block.
import { LIMITS } from '../limits';
import type { TextCursor } from '../words/text-cursor';
import type { Span } from './model';
import { isPlain, Passage, sliceOf, type Decoded } from './passage';

const LF = 0x0a;
const CR = 0x0d;
/** A few characters in any encoding. */
const LEAST_REACH = 16;

/** A part of a line that is too long to be seen whole, with some of the line to each side. It has no line ending. */
export interface LinePart {
  readonly text: string;
  /** The matches that start between these indexes are this part's. */
  readonly from: number;
  readonly to: number;
  offsetOf(index: number): number;
}

export interface LineVisitor {
  /** `text` is that of the passage, but with an LF for each lone CR. Only its last line may lack an ending. */
  visitLines(text: string, passage: Passage): void;
  visitPart(part: LinePart): void;
  /** Follows a long line's last part. `line` includes the ending. */
  endLongLine(line: Span): void;
}

/** The line that the last chunk ended in. */
interface OpenLine {
  readonly start: number;
  pieces: Decoded[];
  /** Where its last part ended, if it has had one. */
  lastCut: number | undefined;
  nextCut: number;
}

export class LineFeed {
  /** The bytes of a batch of lines, and of a part. V8 is many times slower to make strings of over 128 KiB. */
  readonly #step: number;
  /** The bytes that a part sees to each side. */
  readonly #reach: number;
  #open: OpenLine | undefined;

  /** A line is cut at each multiple of a step that has `longestLine` bytes of the line before it. */
  constructor(
    private readonly visitor: LineVisitor,
    private readonly longestLine: number = LIMITS.patternLine,
  ) {
    this.#step = longestLine / 4;
    this.#reach = Math.max(longestLine / 16, LEAST_REACH);
  }

  get hasOpenLine(): boolean {
    return this.#open !== undefined;
  }

  get openLineStart(): number | undefined {
    return this.#open?.start;
  }

  /** Takes the chunk that follows the last, or the first after `finish`. The kernel is quicker to rule out a lone CR. */
  add(chunk: Decoded, mayHaveLoneCr = true): void {
    const { text } = chunk;
    for (let at = 0; at < text.length;) {
      const batchEnd = this.#open ? undefined : endOfLastLine(text, at, Math.min(text.length, at + this.#step));
      if (batchEnd === undefined) {
        at = this.#extendOpenLine(chunk, at);
      } else {
        this.#visitLines(new Passage([sliceOf(chunk, at, batchEnd)]), mayHaveLoneCr);
        at = batchEnd;
      }
    }
    const open = this.#open;
    if (open) open.pieces = open.pieces.map((piece) => (piece.start >= chunk.start ? copyOf(piece) : piece));
  }

  /** Ends the line that is open, if there is one. */
  finish(): void {
    const open = this.#open;
    if (!open) return;
    this.#open = undefined;
    const passage = new Passage(open.pieces);
    const { text } = passage;
    const length = text.length - (/\r?\n$|\r$/.exec(text.slice(-2))?.[0].length ?? 0);
    if (open.lastCut === undefined && (passage.end <= open.nextCut || passage.offsetOf(length) <= open.nextCut))
      return this.#visitLines(passage);
    while (open.nextCut < passage.offsetOf(length)) this.#visitPart(open, passage, length);
    open.nextCut = Infinity;
    this.#visitPart(open, passage, length);
    this.visitor.endLongLine({ start: open.start, end: passage.end });
  }

  /** Returns the position after what it took. */
  #extendOpenLine(chunk: Decoded, from: number): number {
    const { text } = chunk;
    const start = chunk.offsetOf(from);
    const nextCut = Math.ceil((start + this.longestLine) / this.#step) * this.#step;
    const open = (this.#open ??= { start, pieces: [], lastCut: undefined, nextCut });
    // Small pieces, so that a part's string has little more than it needs.
    let to = Math.min(text.length, from + Math.floor(this.#reach / 2));
    while ((text[to] & 0xc0) === 0x80 || (text[to] === LF && text[to - 1] === CR)) to++;
    const lineEnd = endOfFirstLine(text.subarray(0, to), from);
    const piece = sliceOf(chunk, from, lineEnd ?? to);
    open.pieces.push(piece);
    if (lineEnd !== undefined) {
      this.finish();
      return lineEnd;
    }
    while (piece.end > open.nextCut + this.#reach) {
      const passage = new Passage(open.pieces);
      this.#visitPart(open, passage, passage.text.length);
      open.pieces = open.pieces.filter(({ end }) => end > (open.lastCut ?? 0) - this.#reach);
    }
    return to;
  }

  #visitLines(passage: Passage, mayHaveLoneCr = true): void {
    this.visitor.visitLines(mayHaveLoneCr ? withPlainEndings(passage.text) : passage.text, passage);
  }

  /** `length` is that of the passage's text without a line ending. */
  #visitPart(open: OpenLine, passage: Passage, length: number): void {
    const { lastCut, nextCut } = open;
    const base = lastCut === undefined ? 0 : passage.indexOf(lastCut - this.#reach);
    this.visitor.visitPart({
      text: passage.text.slice(base, Math.min(length, passage.indexOf(nextCut + this.#reach))),
      from: lastCut === undefined ? 0 : passage.indexOf(lastCut) - base,
      to: nextCut === Infinity ? Infinity : passage.indexOf(nextCut) - base,
      offsetOf: (index) => passage.offsetOf(base + index),
    });
    open.lastCut = nextCut;
    open.nextCut += this.#step;
  }
}

/**
 * What a feed must be given for the matches that start in a span to be those of the whole text: the span's lines, or
 * enough of a long one for its parts to come out the same. With an infinite `longestLine`, always whole lines.
 */
export async function surroundingsOf(
  cursor: TextCursor,
  span: Span,
  longestLine: number = LIMITS.patternLine,
): Promise<Span> {
  await cursor.moveTo(span.start);
  await cursor.backward('line', span.start - 2 * longestLine);
  const start = cursor.offset;
  await cursor.moveTo(span.end);
  await cursor.forward('line', undefined, span.end + 3 * longestLine);
  // One more byte brings the line's ending.
  return { start, end: cursor.offset + 1 };
}

/** With an LF for each lone CR, as a pattern needs it. */
export function withPlainEndings(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
}

export function endOfFirstLine(text: Buffer, from: number): number | undefined {
  const lf = text.indexOf(LF, from);
  const cr = text.subarray(from, lf < 0 ? text.length : lf).indexOf(CR);
  if (cr >= 0 && from + cr + 1 !== lf) return from + cr + 1;
  return lf < 0 ? undefined : lf + 1;
}

/** Of those whose ending starts between two positions. */
export function endOfLastLine(text: Buffer, from: number, to: number): number | undefined {
  for (let at = to - 1; at >= from; at--) {
    if (text[at] === LF) return at + 1;
    if (text[at] === CR) return text[at + 1] === LF ? at + 2 : at + 1;
  }
  return undefined;
}

/** One that outlives the chunk. */
function copyOf(piece: Decoded): Decoded {
  const { start, end } = piece;
  const text = Buffer.from(piece.text);
  if (isPlain(piece)) return { start, end, text, offsetOf: (position) => start + position };
  const origins = new Uint32Array(text.length + 1);
  for (let position = 0; position <= text.length; position++) origins[position] = piece.offsetOf(position) - start;
  return { start, end, text, offsetOf: (position) => start + origins[position] };
}
