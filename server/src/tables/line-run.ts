// Lines in a row that are alike: rows of one shape, or a gap of lines that are no rows.
import { GAP_TAIL, LineFlag, RunSlot } from '../../kernel/shared/tables';
import { decodeText, encodeText } from '../words/strings';
import type { Kind } from './kind';
import type { Place } from './model';
import type { ChunkDescription } from './pass';

/** Flags with which a line joins no other. */
const ALONE = LineFlag.Odd | LineFlag.Long | LineFlag.Unfinished | LineFlag.UnclosedQuote;

/** `text` and `count` are lines that have the shape of rows, but are a heading or a title, or give a size. */
export type Role = 'gap' | 'rows' | 'text' | 'count';

export interface ColumnPlace extends Place {
  /** In characters, counted from 1. */
  column: number;
}

export interface NonFinite extends ColumnPlace {
  /** The table's column, from 0. */
  field: number;
  isInfinite: boolean;
}

/** The kernel's `RunSlot` explains the fields that it shares. */
export class LineRun {
  role: Role;
  /** Set once it has been sorted, if its role is `rows`. */
  kind: Kind | undefined = undefined;
  /** Whether its first row is the first of a further frame. */
  startsFrame = false;
  flags: number;
  width: number;
  readonly label: number;
  readonly textMask: number;
  readonly texts: number;
  readonly suspectMask: number;
  readonly suspects: number;
  count: number;
  /** Lines of the file, which are more than `count` if quoted cells have line breaks. */
  lines: number;
  readonly line: number;
  readonly offset: number;
  /** The offset after its last line. */
  end: number;
  everNumber: number;
  everReal: number;
  everDate: number;
  readonly firstWord: number;
  firstWordVaries: boolean;
  emptyLines: number;
  comments: number;
  nonFinite: NonFinite[] | undefined = undefined;
  // The excerpt is decoded only if it is looked at.
  private bytes: Uint8Array;
  private origins: Uint32Array | undefined;
  private readonly originOffset: number;
  private decoded: string | undefined = undefined;
  private split: string[] | undefined = undefined;

  /** `origin` is the place of the chunk's start. */
  constructor({ runs, excerpts, origins }: ChunkDescription, at: number, origin: Place) {
    this.flags = runs[at + RunSlot.Flags];
    this.role = this.flags & LineFlag.Gap ? 'gap' : 'rows';
    this.width = runs[at + RunSlot.Width];
    this.label = runs[at + RunSlot.Label];
    this.textMask = runs[at + RunSlot.TextMask] | 0;
    this.texts = runs[at + RunSlot.Texts];
    this.suspectMask = runs[at + RunSlot.SuspectMask] | 0;
    this.suspects = runs[at + RunSlot.Suspects];
    this.count = runs[at + RunSlot.Count];
    this.lines = this.count + runs[at + RunSlot.Breaks];
    this.line = origin.line + runs[at + RunSlot.Line];
    this.offset = this.end = origin.offset + runs[at + RunSlot.Offset];
    this.everNumber = runs[at + RunSlot.EverNumber] | 0;
    this.everReal = runs[at + RunSlot.EverReal] | 0;
    this.everDate = runs[at + RunSlot.EverDate] | 0;
    this.firstWord = runs[at + RunSlot.FirstWord] | 0;
    this.firstWordVaries = runs[at + RunSlot.FirstWordVaries] !== 0;
    this.emptyLines = runs[at + RunSlot.EmptyLines];
    this.comments = runs[at + RunSlot.Comments];
    const from = runs[at + RunSlot.ExcerptAt];
    const to = from + runs[at + RunSlot.ExcerptLength];
    this.bytes = excerpts.subarray(from, to);
    this.origins = origins?.subarray(from + at / RunSlot.Size, to + at / RunSlot.Size + 1);
    this.originOffset = origin.offset;
  }

  has(flag: LineFlag): boolean {
    return (this.flags & flag) !== 0;
  }

  /** The first row, or the last lines of a gap. */
  get text(): string {
    return (this.decoded ??= decodeText(Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length)));
  }

  /** For a gap, the lines of its excerpt that are whole. For rows, the first. */
  get excerptLines(): string[] {
    if (this.split) return this.split;
    if (this.flags !== Number(LineFlag.Gap)) return (this.split = [this.text]);
    const lines = this.text.split(/\r\n?|\n/);
    if (lines.at(-1) === '') lines.pop();
    return (this.split = this.bytes.length >= GAP_TAIL ? lines.slice(1) : lines);
  }

  /** Whether the file ends in its last line, with no line ending. */
  get isUnended(): boolean {
    return this.flags === Number(LineFlag.Gap) ? !/[\r\n]/.test(this.text.slice(-1)) : this.has(LineFlag.Unended);
  }

  /** Lines of a gap that are neither empty nor comments. */
  get textLines(): number {
    return this.count - this.emptyLines - this.comments;
  }

  /** The columns that have held a number or a date. */
  get values(): number {
    return this.everNumber | this.everDate;
  }

  /** The place of a character of `text`. Not for a gap of several lines. */
  placeAt(index: number): ColumnPlace {
    const before = this.text.slice(0, index);
    const position = before.isWellFormed() ? Buffer.byteLength(before) : encodeText(before).length;
    const lines = before.split(/\r\n?|\n/);
    return {
      line: this.line + lines.length - 1,
      column: Array.from(lines[lines.length - 1]).length + 1,
      offset: this.origins ? this.originOffset + this.origins[position] : this.offset + position,
    };
  }

  isLike(next: LineRun): boolean {
    return (
      this.flags === next.flags &&
      (this.flags & ALONE) === 0 &&
      this.width === next.width &&
      this.label === next.label &&
      this.textMask === next.textMask &&
      this.texts === next.texts &&
      this.suspectMask === next.suspectMask &&
      this.suspects === next.suspects
    );
  }

  /** Takes in the like lines that follow. */
  extend(next: LineRun): void {
    this.count += next.count;
    this.lines += next.lines;
    this.everNumber |= next.everNumber;
    this.everReal |= next.everReal;
    this.everDate |= next.everDate;
    this.firstWordVaries ||= next.firstWordVaries || next.firstWord !== this.firstWord;
    this.emptyLines += next.emptyLines;
    this.comments += next.comments;
    if (this.role !== 'gap') return;
    this.bytes =
      next.bytes.length >= GAP_TAIL ? next.bytes : Buffer.concat([this.bytes, next.bytes]).subarray(-GAP_TAIL);
    this.origins = undefined;
  }

  /** Takes in a later piece of its one long line. */
  continueWith(piece: LineRun): void {
    this.width += piece.width;
    this.lines += piece.lines - 1;
    this.flags |= piece.flags & (LineFlag.Unended | LineFlag.UnclosedQuote);
  }

  /** For a run that is kept long: frees the chunk's other excerpts. */
  detach(): void {
    if (this.bytes.length === this.bytes.buffer.byteLength) return;
    this.bytes = new Uint8Array(this.bytes);
    this.origins = this.origins?.slice();
  }
}

export function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

/** The mask of a row's first columns. */
export function firstColumns(count: number): number {
  return count >= 32 ? -1 : (1 << count) - 1;
}
