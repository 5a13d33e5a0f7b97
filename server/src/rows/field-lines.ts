// Whole lines with their fields, as arrays. A line that the kernel takes in pieces is put together again here.
import { FieldClass, LineEnding, LineFlag, LineSlot, LONGEST_PIECE, Syntax } from '../../kernel/shared/tables';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { hasSyntax, type Dialect } from '../tables/dialect';
import { LineChunks } from '../tables/line-chunks';
import { convertFields } from '../tables/values';
import { formatCount, formatLimit } from '../wording';
import type { ChunkReader } from '../words/chunk-reader';
import { decodeText } from '../words/strings';

/** Mostly views of the kernel's memory, which the next read overwrites. A position is an index in `text`. */
export interface FieldLines {
  /** `LineSlot`s. */
  readonly slots: Uint32Array;
  readonly text: Buffer;
  /** The start and the end of each field. */
  readonly fields: Uint32Array;
  readonly classes: Uint8Array;
  /** NaN for a field that is no number. */
  readonly values: Float64Array;
  /** The file's own bytes, from `offset` on, and where each position is in them if they differ from the text. */
  readonly raw: Buffer;
  readonly origins: Uint32Array | undefined;
  readonly offset: number;
  readonly hasQuotes: boolean;
}

const QUOTE = 0x22;

export function rawIndexOf({ origins }: FieldLines, position: number): number {
  return origins ? origins[position] : position;
}

/** The position after a line's ending. `at` is the index of its first slot. */
export function endOfLine(slots: Uint32Array, at: number): number {
  const ending: LineEnding = slots[at + LineSlot.Ending];
  return slots[at + LineSlot.End] + (ending === LineEnding.None ? 0 : ending === LineEnding.Crlf ? 2 : 1);
}

export function isQuoted({ text, fields, hasQuotes }: FieldLines, field: number): boolean {
  return hasQuotes && text[fields[2 * field + 1]] === QUOTE && text[fields[2 * field] - 1] === QUOTE;
}

/** What a field says: a doubled quote in a quoted cell is one. */
export function textOf(lines: FieldLines, field: number): string {
  const text = decodeText(lines.text, lines.fields[2 * field], lines.fields[2 * field + 1]);
  return isQuoted(lines, field) ? text.replaceAll('""', '"') : text;
}

export class FieldReader {
  readonly #lines: LineChunks;
  readonly #views: Pick<FieldLines, 'fields' | 'classes' | 'values' | 'hasQuotes'>;
  readonly #columns: readonly number[] | undefined;
  /** The lines that followed a long one in its last chunk. */
  #waiting: FieldLines | undefined;
  #invalidBytes = 0;

  /** Only `columns` get classes and values, if they are given. `chunk` needs `chunkOptionsFor` the dialect. */
  constructor(chunk: ChunkReader, dialect: Dialect, columns?: readonly number[], chunkSize?: number) {
    const { exports, memory } = chunk.kernel;
    this.#lines = new LineChunks(chunk, dialect, chunkSize);
    this.#columns = dialect.missing.length > 0 && columns?.length !== 0 ? undefined : columns;
    const most = LONGEST_PIECE + 16;
    this.#views = {
      fields: chunk.kernel.numbers(exports.FIELDS, 2 * most),
      classes: new Uint8Array(memory.buffer, exports.CLASSES.value, most),
      values: new Float64Array(memory.buffer, exports.VALUES.value, most),
      hasQuotes: hasSyntax(dialect, Syntax.Quotes),
    };
  }

  /** `offset` must start a line. */
  startAt(offset: number): void {
    this.#lines.startAt(offset);
    this.#waiting = undefined;
  }

  /** The next of the lines that start before `limit`. */
  async read(limit = Infinity): Promise<FieldLines | undefined> {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    if (waiting || !(await this.#lines.read(limit))) return waiting;
    if (isUnfinished(this.#lines.slots)) return this.#readLongLine(limit);
    return this.#convert(this.#columns);
  }

  /** Those in the lines that were read since the last call. */
  takeInvalidBytes(): number {
    const count = this.#invalidBytes;
    this.#invalidBytes = 0;
    return count;
  }

  #convert(columns?: readonly number[]): FieldLines {
    const { chunk, slots } = this.#lines;
    const { kernel } = chunk;
    convertFields(this.#lines, columns);
    if (chunk.invalidBytes > 0)
      this.#invalidBytes += countInvalid(chunk, endOfLine(slots, slots.length - LineSlot.Size));
    const { fields, classes, values, hasQuotes } = this.#views;
    const raw = kernel.bytes(kernel.exports.RAW, chunk.end - chunk.start);
    const origins = chunk.isTranscoded ? kernel.numbers(kernel.exports.ORIGINS, chunk.length + 1) : undefined;
    return { slots, text: chunk.text, fields, classes, values, raw, origins, offset: chunk.start, hasQuotes };
  }

  async #readLongLine(limit: number): Promise<FieldLines> {
    const line = new LongLine(this.#lines.chunk.start);
    do {
      const piece = this.#convert();
      line.add(piece);
      if (isUnfinished(piece.slots)) continue;
      if (piece.slots.length > Number(LineSlot.Size))
        this.#waiting = { ...piece, slots: piece.slots.subarray(LineSlot.Size) };
      break;
    } while (await this.#lines.read(limit));
    return line.finish(this.#views.hasQuotes);
  }
}

/** A surrogate stands for each. The chunk's own count takes in the line that it leaves to the next. */
function countInvalid(chunk: ChunkReader, end: number): number {
  const { text } = chunk;
  let count = 0;
  for (let at = text.indexOf(0xed); at >= 0 && at < end; at = text.indexOf(0xed, at + 1))
    if (text[at + 1] >= 0xa0) count += chunk.offsetOf(at + 3) - chunk.offsetOf(at);
  return count;
}

function isUnfinished(slots: Uint32Array): boolean {
  return (slots[LineSlot.Flags] & LineFlag.Unfinished) !== 0;
}

class LongLine {
  readonly #slots = new Uint32Array(LineSlot.Size);
  readonly #pieces: { text: Buffer; raw: Buffer; origins: Uint32Array | undefined }[] = [];
  readonly #fields: number[] = [];
  readonly #classes: number[] = [];
  readonly #values: number[] = [];
  #length = 0;

  constructor(private readonly offset: number) {}

  /** Takes the first line of a chunk. */
  add(piece: FieldLines): void {
    const { slots, fields } = piece;
    const [base, end, first] = [this.#length, endOfLine(slots, 0), slots[LineSlot.FirstField]];
    if ((this.#length += end) > LIMITS.longestRow) {
      const most = formatLimit(LIMITS.longestRow);
      throw new WordspaceError('limit', `the row at offset ${formatCount(this.offset)} is longer than ${most}`);
    }
    // The rest of a field that the last piece ended in is listed just before the first.
    if (first > 0) {
      this.#fields[this.#fields.length - 1] = base + fields[1];
      this.#classes[this.#classes.length - 1] = FieldClass.Text;
      this.#values[this.#values.length - 1] = NaN;
    }
    for (let field = first; field < first + slots[LineSlot.Width]; field++) {
      this.#fields.push(base + fields[2 * field], base + fields[2 * field + 1]);
      this.#classes.push(piece.classes[field]);
      this.#values.push(piece.values[field]);
    }
    this.#slots[LineSlot.End] = base + slots[LineSlot.End];
    this.#slots[LineSlot.Ending] = slots[LineSlot.Ending];
    this.#slots[LineSlot.Breaks] += slots[LineSlot.Breaks];
    this.#pieces.push({
      text: Buffer.from(piece.text.subarray(0, end)),
      raw: Buffer.from(piece.raw.subarray(0, rawIndexOf(piece, end))),
      origins: piece.origins?.slice(0, end),
    });
  }

  finish(hasQuotes: boolean): FieldLines {
    const text = Buffer.concat(this.#pieces.map((piece) => piece.text));
    const isTranscoded = this.#pieces.some(({ origins }) => origins);
    this.#slots[LineSlot.Width] = this.#classes.length;
    return {
      slots: this.#slots,
      text,
      fields: Uint32Array.from(this.#fields),
      classes: Uint8Array.from(this.#classes),
      values: Float64Array.from(this.#values),
      raw: isTranscoded ? Buffer.concat(this.#pieces.map(({ raw }) => raw)) : text,
      origins: isTranscoded ? this.#joinOrigins() : undefined,
      offset: this.offset,
      hasQuotes,
    };
  }

  #joinOrigins(): Uint32Array {
    const joined = new Uint32Array(this.#length + 1);
    let [position, base] = [0, 0];
    for (const { text, raw, origins } of this.#pieces) {
      for (let at = 0; at < text.length; at++) joined[position++] = base + (origins ? origins[at] : at);
      base += raw.length;
    }
    joined[position] = base;
    return joined;
  }
}
