// Describes the chunk's lines as runs: rows of one shape that follow each other, and the gaps between them.
// A regular table is then a few records, whatever its length, and costs the host next to nothing.
import { FIGURES } from '../layout';
import {
  Described,
  FieldClass,
  GAP_TAIL,
  LineEnding,
  LineFlag,
  LineSlot,
  MarkKind,
  MASKED_COLUMNS,
  MOST_COLUMNS,
  NO_BUCKET,
  RunSlot,
  Syntax,
} from '../shared/tables';
import { hashBytes } from '../words/hash';
import { originOf, text } from '../words/text';
import { classifyFields, isSummaryWord } from './classes';
import { delimiter, findSpelling, hasSyntax, labelCount, LABELS, TEXT_COLUMNS, usualWidth } from './dialect';
import { addLines, bucketFor } from './figures';
import { lineCount } from './lines';
import {
  examineLine,
  finishMarks,
  mark,
  markEnding,
  markTouching,
  markTrailingBlanks,
  nextOdd,
  Oddness,
  startMarks,
} from './marks';
import { mayBeFused } from './near-numbers';
import { CLASSES, EXCERPTS, fieldEnd, fieldStart, lineAt, RUNS, setSlot, slotOf } from './regions';
import { watchedPlace } from './touching-columns';

/** Flags with which a line joins no other. */
const ALONE: u32 = LineFlag.Odd | LineFlag.Long | LineFlag.Unfinished | LineFlag.Continued | LineFlag.UnclosedQuote;
const CHARACTERS_HASHED: u32 = 32;

/** Of the line last measured. A mask has a bit for each of the first columns. */
@unmanaged
class LineShape {
  textMask: u32;
  texts: u32;
  suspectMask: u32;
  suspects: u32;
  numberMask: u32;
  realMask: u32;
  dateMask: u32;
  hasReal: bool;
  hasNonFinite: bool;
  hasValues: bool;
  /** Numbers less words, counting what looks like a number as one. */
  numberSurplus: i32;
}

const measured = changetype<LineShape>(memory.data(offsetof<LineShape>(), 8));

@unmanaged
class RunState {
  // The run that the next line may join.
  run: usize;
  runFirstLine: u32;
  runTakesMore: bool;
  excerptBytes: u32;
  withFigures: bool;
}

const state = changetype<RunState>(memory.data(offsetof<RunState>(), 8));

/** A bit for each column in which the run has had a NaN or an infinity. */
const NON_FINITE_SEEN = memory.data(MOST_COLUMNS >> 3, 16);

/** Describes the lines that `splitLines` took. The counts go to FIGURES, in the order of `Described`. */
export function describeLines(addsFigures: bool, marksTrailingBlanks: bool): void {
  memory.fill(FIGURES, 0, Described.Size * 4);
  state.withFigures = addsFigures;
  state.run = state.excerptBytes = 0;
  classifyFields(addsFigures);
  startMarks();
  let number: u32 = 0;
  for (let index: u32 = 0; index < lineCount; index++) {
    const line = lineAt(index);
    const oddness = nextOdd < slotOf(line, LineSlot.End) ? examineLine(line, number) : Oddness.None;
    if (marksTrailingBlanks) markTrailingBlanks(line, number);
    if (watchedPlace !== 0) markTouching(line, number);
    markEnding(line, number);
    describeLine(line, index, number, oddness);
    number += slotOf(line, LineSlot.Breaks) + u32(!(slotOf(line, LineSlot.Flags) & LineFlag.Unfinished));
  }
  closeRun(lineCount);
  finishMarks();
  setSlot(FIGURES, Described.ExcerptBytes, state.excerptBytes);
  setSlot(FIGURES, Described.Lines, number);
}

// @inline
function describeLine(line: usize, index: u32, number: u32, oddness: Oddness): void {
  const first = slotOf(line, LineSlot.FirstField);
  const width = slotOf(line, LineSlot.Width);
  let flags = slotOf(line, LineSlot.Flags);
  measure(first, width, flags);
  const startsWithText = (measured.textMask & 1) !== 0;
  const label = startsWithText && labelCount > 0 ? labelOf(first) : 0;
  // The later pieces of a line are described as rows, and the host goes by its first.
  const isRow = (flags & LineFlag.Continued) !== 0 || label > 0 || looksLikeRow(width);
  if (
    oddness === Oddness.AtDigit ||
    (isRow && delimiter === 0 && (oddness === Oddness.InRow || hasFused(first, width)))
  )
    flags |= LineFlag.Odd;
  if (slotOf(line, LineSlot.Ending) === LineEnding.None && !(flags & LineFlag.Unfinished)) flags |= LineFlag.Unended;
  if (!isRow) return addToGap(line, index, number, flags);

  if (measured.hasReal && !hasSyntax(Syntax.MixedNumbers)) flags |= LineFlag.HasReal;
  if (startsWithText && isSummaryWord(first)) flags |= LineFlag.Summary;
  const shape = i32x4(flags, width, label, measured.textMask);
  const rest = i32x4(measured.texts, measured.suspectMask, measured.suspects, 0);
  const firstWord = startsWithText ? hashOf(first) : 0;
  const isAlike =
    state.run !== 0 &&
    !v128.any_true(v128.or(v128.xor(shape, v128.load(state.run)), v128.xor(rest, v128.load(state.run, 16))));
  if (!isAlike || !state.runTakesMore) {
    // A heading or a size line may look like the rows under it, so the first row after a gap or a count stands alone.
    const isFirst =
      state.run === 0 ||
      (slotOf(state.run, RunSlot.Flags) & (LineFlag.Gap | LineFlag.Continued)) !== 0 ||
      (slotOf(state.run, RunSlot.Width) === 1 && width > 1);
    openRun(line, index, number);
    v128.store(state.run, shape);
    v128.store(state.run, rest, 16);
    setSlot(state.run, RunSlot.FirstWord, firstWord);
    state.runTakesMore = !isFirst && !(flags & ALONE);
  }
  addTo(RunSlot.Count, 1);
  addTo(RunSlot.Breaks, slotOf(line, LineSlot.Breaks));
  orInto(RunSlot.EverNumber, measured.numberMask);
  orInto(RunSlot.EverReal, measured.realMask);
  orInto(RunSlot.EverDate, measured.dateMask);
  orInto(RunSlot.FirstWordVaries, u32(firstWord !== slotOf(state.run, RunSlot.FirstWord)));
  if (measured.hasNonFinite && !(flags & LineFlag.Continued)) markNonFinite(line, number, first, width);
}

// @inline
function addTo(slot: RunSlot, amount: u32): void {
  setSlot(state.run, slot, slotOf(state.run, slot) + amount);
}

// @inline
function orInto(slot: RunSlot, bits: u32): void {
  setSlot(state.run, slot, slotOf(state.run, slot) | bits);
}

// @inline
function looksLikeRow(width: u32): bool {
  if (!measured.hasValues) return false;
  if (delimiter !== 0) return width > 1;
  return measured.numberSurplus >= 0 || (width === usualWidth && hasSyntax(Syntax.TextRows));
}

// @inline
function classesAmong(classes: v128, from: FieldClass, to: FieldClass): u32 {
  const shifted = i8x16.sub(classes, i8x16.splat(i8(from)));
  return i8x16.bitmask(i8x16.eq(i8x16.min_u(shifted, i8x16.splat(i8(to - from))), shifted));
}

/** Sets the shape. Most rows are a few plain numbers. */
// @inline
function measure(first: u32, width: u32, flags: u32): void {
  const classes = v128.load(first, CLASSES);
  const inside: u32 = (1 << width) - 1;
  const others = i8x16.bitmask(i8x16.gt_s(classes, i8x16.splat(i8(FieldClass.Real))));
  const hasTextColumns = width === usualWidth && !(flags & LineFlag.Continued);
  if (width > 16 || others & inside || (hasTextColumns && v128.any_true(v128.load(TEXT_COLUMNS)))) {
    measureAny(first, width, hasTextColumns);
    return;
  }
  measured.textMask = measured.texts = measured.suspectMask = measured.suspects = measured.dateMask = 0;
  measured.numberMask = inside;
  measured.realMask = i8x16.bitmask(i16x8.shl(classes, 7)) & inside;
  measured.hasReal = measured.realMask !== 0;
  measured.hasNonFinite = false;
  measured.hasValues = width > 0;
  measured.numberSurplus = width;
}

function measureAny(first: u32, width: u32, hasTextColumns: bool): void {
  measured.textMask = measured.suspectMask = measured.numberMask = measured.realMask = measured.dateMask = 0;
  measured.texts = measured.suspects = measured.numberSurplus = 0;
  measured.hasReal = measured.hasNonFinite = measured.hasValues = false;
  for (let column: u32 = 0; column < width; column += 16) {
    const classes = v128.load(first + column, CLASSES);
    const inside: u32 = (1 << min<u32>(width - column, 16)) - 1;
    // A column of text may hold anything, and that makes no other shape.
    const knownText = hasTextColumns
      ? i8x16.bitmask(v128.load(TEXT_COLUMNS + min<u32>(column, MOST_COLUMNS))) & inside
      : 0;
    const judged = inside & ~knownText;
    const numbers = classesAmong(classes, FieldClass.Integer, FieldClass.Infinite) & inside;
    const reals = classesAmong(classes, FieldClass.Real, FieldClass.Infinite) & judged;
    const dates = classesAmong(classes, FieldClass.Date, FieldClass.Date) & inside;
    const words = classesAmong(classes, FieldClass.Text, FieldClass.Text) & inside;
    const nearNumbers =
      classesAmong(classes, FieldClass.Malformed, FieldClass.Lookalike) |
      classesAmong(classes, FieldClass.Overflow, FieldClass.Overflow);
    const suspect = (nearNumbers | classesAmong(classes, FieldClass.BareExponent, FieldClass.BareExponent)) & judged;
    const text = words | dates | knownText;
    measured.texts += popcnt(text);
    measured.suspects += popcnt(suspect);
    measured.numberSurplus += popcnt(numbers | (nearNumbers & inside)) - popcnt(words);
    if (reals) measured.hasReal = true;
    if (numbers | dates | words | (nearNumbers & inside)) measured.hasValues = true;
    if (classesAmong(classes, FieldClass.NaN, FieldClass.Infinite) & judged) measured.hasNonFinite = true;
    if (column >= u32(MASKED_COLUMNS)) continue;
    measured.textMask |= text << column;
    measured.suspectMask |= suspect << column;
    measured.numberMask |= (numbers & judged) << column;
    measured.realMask |= reals << column;
    measured.dateMask |= dates << column;
  }
  // Missing values alone make a row only as `NA` or the like, and not as the empty cells that a spreadsheet leaves.
  for (let field = first; !measured.hasValues && field < first + width; field++)
    measured.hasValues = i32(load<u8>(field, CLASSES)) === FieldClass.Missing && fieldEnd(field) > fieldStart(field);
}

function labelOf(field: u32): u32 {
  return findSpelling(LABELS, labelCount, text + fieldStart(field), fieldEnd(field) - fieldStart(field));
}

// @inline
function hashOf(field: u32): u32 {
  return u32(hashBytes(text + fieldStart(field), min(fieldEnd(field) - fieldStart(field), CHARACTERS_HASHED), 0));
}

// @inline
function hasFused(first: u32, width: u32): bool {
  let field = first;
  for (; measured.suspects > 0 && field < first + width; field++) {
    if (i32(load<u8>(field, CLASSES)) !== FieldClass.Malformed) continue;
    if (mayBeFused(text + fieldStart(field), fieldEnd(field) - fieldStart(field))) break;
  }
  return measured.suspects > 0 && field < first + width;
}

function markNonFinite(line: usize, number: u32, first: u32, width: u32): void {
  for (let column: u32 = 0; column < min<u32>(width, MOST_COLUMNS); column++) {
    const kind: i32 = load<u8>(first + column, CLASSES);
    const seen: u32 = load<u8>(NON_FINITE_SEEN + (column >> 3));
    if ((kind !== FieldClass.NaN && kind !== FieldClass.Infinite) || seen & (1 << (column & 7))) continue;
    store<u8>(NON_FINITE_SEEN + (column >> 3), u8(seen | (1 << (column & 7))));
    const start = fieldStart(first + column);
    mark(MarkKind.NotFinite, line, number, start, start, (column << 1) | u32(kind === FieldClass.Infinite));
  }
}

function addToGap(line: usize, index: u32, number: u32, lineFlags: u32): void {
  const isLong = slotOf(line, LineSlot.End) - slotOf(line, LineSlot.Start) > u32(GAP_TAIL / 2);
  const flags = (lineFlags & ALONE & ~LineFlag.UnclosedQuote) | LineFlag.Gap | (isLong ? LineFlag.Long : 0);
  if (state.run === 0 || flags !== slotOf(state.run, RunSlot.Flags) || flags & ALONE) {
    openRun(line, index, number);
    setSlot(state.run, RunSlot.Flags, flags);
    if (flags & ALONE) setSlot(state.run, RunSlot.Width, slotOf(line, LineSlot.Width));
  }
  addTo(RunSlot.Count, 1);
  addTo(RunSlot.Breaks, slotOf(line, LineSlot.Breaks));
  if (lineFlags & LineFlag.Comment) addTo(RunSlot.Comments, 1);
  else if (!measured.hasValues && (delimiter !== 0 || slotOf(line, LineSlot.Width) === 0)) addTo(RunSlot.EmptyLines, 1);
}

function openRun(line: usize, index: u32, number: u32): void {
  closeRun(index);
  state.run = RUNS + slotOf(FIGURES, Described.Runs) * RunSlot.Size * 4;
  setSlot(FIGURES, Described.Runs, slotOf(FIGURES, Described.Runs) + 1);
  for (let at: usize = 0; at < usize(RunSlot.Size * 4); at += 16) v128.store(state.run + at, i32x4.splat(0));
  setSlot(state.run, RunSlot.Line, number);
  setSlot(state.run, RunSlot.Offset, originOf(slotOf(line, LineSlot.Start)));
  state.runFirstLine = index;
  v128.store(NON_FINITE_SEEN, i32x4.splat(0));
  v128.store(NON_FINITE_SEEN, i32x4.splat(0), 16);
}

/** Keeps the run's excerpt, and adds its rows to the figures of their shape. */
function closeRun(nextLine: u32): void {
  if (state.run === 0) return;
  const flags = slotOf(state.run, RunSlot.Flags);
  let from = slotOf(lineAt(state.runFirstLine), LineSlot.Start);
  let to = slotOf(lineAt(state.runFirstLine), LineSlot.End);
  if (flags === u32(LineFlag.Gap)) {
    const last = lineAt(nextLine - 1);
    const ending = slotOf(last, LineSlot.Ending);
    to = slotOf(last, LineSlot.End) + u32(ending !== LineEnding.None) + u32(ending === LineEnding.Crlf);
    from = max<i32>(from, to - GAP_TAIL);
  }
  if (flags & LineFlag.Continued) to = from;
  memory.copy(EXCERPTS + state.excerptBytes, text + from, to - from);
  setSlot(state.run, RunSlot.ExcerptFrom, from);
  setSlot(state.run, RunSlot.ExcerptAt, state.excerptBytes);
  setSlot(state.run, RunSlot.ExcerptLength, to - from);
  state.excerptBytes += to - from;

  const isWhole = !(flags & (LineFlag.Gap | LineFlag.Unfinished | LineFlag.Continued));
  const bucket = state.withFigures && isWhole ? bucketFor(slotOf(state.run, RunSlot.Width), bucketKey()) : NO_BUCKET;
  setSlot(state.run, RunSlot.Bucket, bucket);
  if (bucket !== NO_BUCKET) addLines(bucket, state.runFirstLine, nextLine, slotOf(state.run, RunSlot.Line));
}

/** Rows of one width and key most likely belong to one table. The host checks, and reads the block again if not. */
function bucketKey(): u32 {
  const flags = slotOf(state.run, RunSlot.Flags);
  const mayBeCountLine = slotOf(state.run, RunSlot.Width) <= 4 && !(flags & LineFlag.HasReal);
  return (slotOf(state.run, RunSlot.Label) << 1) | u32(mayBeCountLine);
}
