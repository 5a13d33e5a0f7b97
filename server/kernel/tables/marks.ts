// Notes what is worth a finding wherever it stands, with its place, and tells which lines the host must look at.
import { FIGURES } from '../layout';
import { Disguise } from '../shared/characters';
import {
  Described,
  FINDINGS_LISTED,
  LineEnding,
  LineFlag,
  LineSlot,
  MarkKind,
  MarkSlot,
  Syntax,
} from '../shared/tables';
import { isBlank } from '../words/separators';
import { codePointAt, countCharacters, originOf, text, widthOf } from '../words/text';
import { delimiter, hasSyntax } from './dialect';
import { takenEnd } from './lines';
import { disguiseOf } from './near-numbers';
import { isDigit } from './numbers';
import { fieldEnd, fieldStart, MARKS, setSlot, slotOf } from './regions';
import { touchesAtWatchedPlace } from './touching-columns';

/** What a line has, in rising order of suspicion. */
export enum Oddness {
  None,
  /** It matters in a row that blanks divide. */
  InRow,
  /** It stands beside a digit, and so matters anywhere. */
  AtDigit,
}

@unmanaged
class MarkState {
  markCount: u32;
  listedInvalid: u32;
  listedNuls: u32;
  lastEnding: LineEnding;
  watchesTabs: bool;
  hasMarkedTouching: bool;
  // The place last counted to in the line, from which the next is a short way.
  countedTo: u32;
  countedLine: u32;
  countedColumn: u32;
}

const state = changetype<MarkState>(memory.data(offsetof<MarkState>(), 8));

/** The position of the next byte that may start an odd character. */
export let nextOdd: u32 = 0;

export function startMarks(): void {
  memory.fill(changetype<usize>(state), 0, offsetof<MarkState>());
  state.watchesTabs = delimiter === 0 && !hasSyntax(Syntax.UsualTabs);
  nextOdd = findOdd(0);
}

export function finishMarks(): void {
  setSlot(FIGURES, Described.Marks, state.markCount);
}

/** Controls, and the lead bytes of every character in disguise. */
function findOdd(from: u32): u32 {
  const end = takenEnd;
  const tab = i8x16.splat(state.watchesTabs ? 0x0a : 0x09);
  for (let position = from; position < end; position += 16) {
    const bytes = v128.load(text + position);
    // Adding one takes DEL and all higher bytes below zero.
    const unprintable = i8x16.lt_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(0x21));
    const endings = v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
    let found = i8x16.bitmask(v128.andnot(unprintable, v128.or(endings, i8x16.eq(bytes, tab))));
    for (; found; found &= found - 1) {
      const lead: u32 = load<u8>(text + position + ctz(found));
      const mayLead = lead === 0xc2 || lead === 0xcb || lead === 0xd8 || lead - 0xe1 < 3 || (lead | 2) === 0xef;
      if (lead < 0x80 || mayLead) return position + ctz(found);
    }
  }
  return u32.MAX_VALUE;
}

/** `number` is the line's, from the chunk's start. */
export function mark(kind: MarkKind, line: usize, number: u32, from: u32, to: u32, detail: u32): void {
  const start = slotOf(line, LineSlot.Start);
  if (state.countedTo <= start || state.countedTo > from) {
    state.countedTo = start;
    state.countedLine = state.countedColumn = 0;
  }
  // Line breaks in quoted cells start the columns anew.
  for (let position = state.countedTo; slotOf(line, LineSlot.Breaks) > 0 && position < from; position++) {
    const byte = load<u8>(text + position);
    if (byte !== 0x0a && byte !== 0x0d) continue;
    state.countedLine += u32(byte === 0x0d || load<u8>(text + position - 1) !== 0x0d);
    state.countedTo = position + 1;
    state.countedColumn = 0;
  }
  state.countedColumn += countCharacters(state.countedTo, from);
  state.countedTo = from;
  const record = MARKS + state.markCount++ * MarkSlot.Size * 4;
  setSlot(record, MarkSlot.Kind, kind);
  setSlot(record, MarkSlot.Line, number + state.countedLine);
  setSlot(record, MarkSlot.Offset, originOf(from));
  setSlot(record, MarkSlot.Column, state.countedColumn);
  setSlot(record, MarkSlot.Bytes, originOf(to) - originOf(from));
  setSlot(record, MarkSlot.Detail, detail);
}

// @inline
function isInvalidAt(position: u32): bool {
  return load<u8>(text + position) === 0xed && load<u8>(text + position, 1) >= 0xa0;
}

/** Marks the line's NULs and invalid bytes. To be called if `nextOdd` lies in the line. */
export function examineLine(line: usize, number: u32): Oddness {
  const end = slotOf(line, LineSlot.End);
  let oddness = Oddness.None;
  while (nextOdd < end) {
    const position = nextOdd;
    const codePoint = codePointAt(text + position);
    let next = position + widthOf(load<u8>(text + position));
    if (codePoint === 0 && !isBlank(0)) {
      while (next + 16 <= end && !v128.any_true(v128.load(text + next))) next += 16;
      while (next < end && load<u8>(text + next) === 0) next++;
      markDamage(MarkKind.Nuls, state.listedNuls++, line, number, position, next);
    } else if (isInvalidAt(position)) {
      while (next < end && isInvalidAt(next)) next += 3;
      markDamage(MarkKind.InvalidBytes, state.listedInvalid++, line, number, position, next);
    } else if (position < slotOf(line, LineSlot.FieldsEnd) && codePoint !== delimiter) {
      oddness = max(oddness, oddnessOf(line, codePoint, position, next));
    }
    nextOdd = findOdd(next);
  }
  return oddness;
}

function markDamage(kind: MarkKind, earlier: u32, line: usize, number: u32, from: u32, to: u32): void {
  const isNul = kind === MarkKind.Nuls;
  if (to === takenEnd) setSlot(FIGURES, isNul ? Described.EndsInNul : Described.EndsInInvalid, 1);
  // One more than is listed, since the first may belong to a stretch of the piece before.
  if (earlier <= u32(FINDINGS_LISTED)) return mark(kind, line, number, from, to, codePointAt(text + from));
  const counter = isNul ? Described.UnlistedNuls : Described.UnlistedInvalid;
  setSlot(FIGURES, counter, slotOf(FIGURES, counter) + 1);
}

function oddnessOf(line: usize, codePoint: u32, from: u32, to: u32): Oddness {
  if (codePoint === 0x09) {
    const width = slotOf(line, LineSlot.Width);
    const isBeforeField = width > 0 && from < fieldStart(slotOf(line, LineSlot.FirstField) + width - 1);
    return isBeforeField && isBlank(0x09) ? Oddness.InRow : Oddness.None;
  }
  const disguise = disguiseOf(codePoint);
  if (disguise === Disguise.None || (disguise !== Disguise.Space && isBlank(codePoint))) return Oddness.None;
  const isAtDigit = isDigit(load<u8>(text + to)) || (from > 0 && isDigit(load<u8>(text + from - 1)));
  const isAtPoint = load<u8>(text + to) === 0x2e && isDigit(load<u8>(text + to, 1));
  return isAtDigit || isAtPoint || disguise === Disguise.FullWidth ? Oddness.AtDigit : Oddness.InRow;
}

// @inline
export function markEnding(line: usize, number: u32): void {
  const ending: LineEnding = slotOf(line, LineSlot.Ending);
  if (ending === state.lastEnding || ending === LineEnding.None) return;
  state.lastEnding = ending;
  mark(MarkKind.Ending, line, number, slotOf(line, LineSlot.End), slotOf(line, LineSlot.End), ending);
}

export function markTouching(line: usize, number: u32): void {
  const start = slotOf(line, LineSlot.Start);
  if (state.hasMarkedTouching || !touchesAtWatchedPlace(start, slotOf(line, LineSlot.End))) return;
  state.hasMarkedTouching = true;
  mark(MarkKind.Touching, line, number, start, start, 0);
}

/** In a delimited line, only blanks after the last cell trail: a tab there is an empty cell. A piece is always marked. */
export function markTrailingBlanks(line: usize, number: u32): void {
  const end = slotOf(line, LineSlot.End);
  const width = slotOf(line, LineSlot.Width);
  const hasCells = delimiter !== 0 && width > 0;
  const least = hasCells ? fieldEnd(slotOf(line, LineSlot.FirstField) + width - 1) : slotOf(line, LineSlot.Start);
  let start = end;
  while (start > least) {
    let before = start - 1;
    while ((load<u8>(text + before) & 0xc0) === 0x80) before--;
    if (!isBlank(codePointAt(text + before))) break;
    start = before;
  }
  const isPiece = (slotOf(line, LineSlot.Flags) & (LineFlag.Unfinished | LineFlag.Continued)) !== 0;
  if (start < end || isPiece) mark(MarkKind.TrailingBlanks, line, number, start, end, countCharacters(start, end));
}
