// The figures of columns: counts by class, exact sums, and the least and greatest number.
// Rows are gathered in buckets, one for each table that the block seems to have.
import {
  ColumnAt,
  ExtremeAt,
  FieldClass,
  LineFlag,
  LineSlot,
  LONGEST_VALUE,
  MOST_COLUMNS,
  MOST_VALUES,
  NO_BUCKET,
  TermSlot,
  ValueAt,
} from '../shared/tables';
import { hashBytes } from '../words/hash';
import { copyShort, originOf, sameBytes, text } from '../words/text';
import { earlierFields } from './lines';
import {
  compareDigits,
  LONG,
  longEnd,
  longPoint,
  longRank,
  longStart,
  LOWEST_POWER,
  LOWEST_RANK,
  measureLong,
  MOST_DIGITS,
  tenTo,
} from './numbers';
import {
  CLASSES,
  COLUMN_ROOM,
  COLUMNS,
  DIGITS,
  fieldEnd,
  fieldStart,
  FULL_TERMS,
  lineAt,
  POWERS,
  SCALES,
  slotOf,
  TERM_NUMBERS,
  TERM_ROOM,
  TERMS,
} from './regions';

const MOST_BUCKETS: u32 = 64;
/** For each bucket, three u32: its width, its key and its first column. */
const BUCKETS = memory.data(MOST_BUCKETS * 16, 16);
const TERM_BYTES: u32 = TermSlot.Size * 8;
/** Few enough that their fields stay in the nearest cache while one column after another is added. */
const FIELDS_AT_ONCE: u32 = 2048;

@unmanaged
class FigureState {
  bucketCount: u32;
  termCount: u32;
  columnCount: u32;
  // Of the chunk's start.
  chunkOffset: f64;
  chunkLine: f64;
  // The lines that are being added: the first, and its number from the chunk's start.
  firstLine: usize;
  firstNumber: u32;
}

const state = changetype<FigureState>(memory.data(offsetof<FigureState>(), 8));

export function clearFigures(): void {
  state.bucketCount = state.columnCount = state.termCount = 0;
}

export function countBuckets(): u32 {
  return state.bucketCount;
}

export function countTerms(): u32 {
  return state.termCount;
}

/** Whether the host must take the figures before another chunk is added. */
export function areFiguresFull(): bool {
  return state.termCount > FULL_TERMS;
}

export function placeChunk(offset: f64, line: f64): void {
  state.chunkOffset = offset;
  state.chunkLine = line;
}

function firstColumnOf(bucket: u32): u32 {
  return load<u32>(BUCKETS + (bucket << 4), 8);
}

export function widthOfBucket(bucket: u32): u32 {
  return load<u32>(BUCKETS + (bucket << 4));
}

/** Opens the bucket if it is new. Gives NO_BUCKET if there is no room for it. */
export function bucketFor(width: u32, key: u32): u32 {
  const wanted = u64(width) | (u64(key) << 32);
  for (let bucket: u32 = 0; bucket < state.bucketCount; bucket++)
    if (load<u64>(BUCKETS + (bucket << 4)) === wanted) return bucket;
  const columns = min<u32>(width, MOST_COLUMNS);
  if (state.bucketCount === MOST_BUCKETS || state.columnCount + columns > COLUMN_ROOM) return NO_BUCKET;
  store<u64>(BUCKETS + (state.bucketCount << 4), wanted);
  store<u32>(BUCKETS + (state.bucketCount << 4), state.columnCount, 8);
  memory.fill(TERM_NUMBERS + state.columnCount * POWERS * 2, 0, columns * POWERS * 2);
  for (const end = state.columnCount + columns; state.columnCount < end; state.columnCount++) {
    const column = COLUMNS + state.columnCount * ColumnAt.Size;
    memory.fill(column + ColumnAt.Counts, 0, FieldClass.Count * 4);
    store<i64>(column + ColumnAt.Least + ExtremeAt.Key, i64.MAX_VALUE);
    store<i64>(column + ColumnAt.Greatest + ExtremeAt.Key, i64.MIN_VALUE);
    store<u32>(column + ColumnAt.ValueCount, 0);
  }
  return state.bucketCount++;
}

/**
 * Adds the lines from `from` up to `to`, which have one width and have been classified with values.
 * `number` is that of the first, from the chunk's start. Returns that of the line after them.
 */
export function addLines(bucket: u32, from: u32, to: u32, number: u32): u32 {
  const isContinued = (slotOf(lineAt(from), LineSlot.Flags) & LineFlag.Continued) !== 0;
  const skipped = isContinued ? u32(min(earlierFields, f64(MOST_COLUMNS))) : 0;
  const width = slotOf(lineAt(from), LineSlot.Width);
  // A row that ends in a remark is wider than its table.
  const room = bucket === u32(NO_BUCKET) ? 0 : min<u32>(widthOfBucket(bucket), MOST_COLUMNS);
  const columns = min<u32>(width, room - min(room, skipped));
  const step = max<u32>(FIELDS_AT_ONCE / (columns + 1), 32);
  for (; from < to; from += step) {
    const end = lineAt(min(from + step, to));
    state.firstLine = lineAt(from);
    state.firstNumber = number;
    for (let index: u32 = 0; index < columns; index++) addColumn(firstColumnOf(bucket) + skipped + index, index, end);
    number = numberOf(end);
  }
  return number;
}

function numberOf(line: usize): u32 {
  let number = state.firstNumber;
  for (let earlier = state.firstLine; earlier < line; earlier += LineSlot.Size * 4)
    number += slotOf(earlier, LineSlot.Breaks) + u32(!(slotOf(earlier, LineSlot.Flags) & LineFlag.Unfinished));
  return number;
}

/** `index` is the column's place among the fields that each line has in this chunk. */
function addColumn(slot: u32, index: u32, end: usize): void {
  const column = COLUMNS + slot * ColumnAt.Size;
  // The extremes of these lines. Only at the end do they meet the column's own, whose text has to be kept.
  let leastKey = load<i64>(column + ColumnAt.Least + ExtremeAt.Key);
  let greatestKey = load<i64>(column + ColumnAt.Greatest + ExtremeAt.Key);
  let least: usize = 0;
  let greatest: usize = 0;
  let leastTimes: u32 = 0;
  let greatestTimes: u32 = 0;
  let plain: u32 = 0;
  let reals: u32 = 0;
  for (let line = state.firstLine; line < end; line += LineSlot.Size * 4) {
    const field = slotOf(line, LineSlot.FirstField) + index;
    const kind: u32 = load<u8>(field, CLASSES);
    if (kind > u32(FieldClass.Real)) {
      addOther(column, kind, line, field);
      if (kind !== u32(FieldClass.BareExponent)) continue;
    } else {
      plain++;
      reals += kind;
    }
    const key = addNumber(slot, field);
    if (key <= leastKey) {
      const order = key < leastKey || least === 0 ? 1 : -compareFields(field, least, index, key);
      if (order > 0) {
        leastKey = key;
        least = line;
        leastTimes = 0;
      }
      leastTimes += u32(order >= 0);
    }
    if (key >= greatestKey) {
      const order = key > greatestKey || greatest === 0 ? 1 : compareFields(field, greatest, index, key);
      if (order > 0) {
        greatestKey = key;
        greatest = line;
        greatestTimes = 0;
      }
      greatestTimes += u32(order >= 0);
    }
  }
  increase(column + ColumnAt.Counts + FieldClass.Integer * 4, plain - reals);
  increase(column + ColumnAt.Counts + FieldClass.Real * 4, reals);
  if (least) challenge(column + ColumnAt.Least, -1, leastKey, least, index, leastTimes);
  if (greatest) challenge(column + ColumnAt.Greatest, 1, greatestKey, greatest, index, greatestTimes);
}

// @inline
function increase(counter: usize, amount: u32): void {
  store<u32>(counter, load<u32>(counter) + amount);
}

// @inline
function addToLimb(term: usize, limb: i32, amount: i64): void {
  store<i64>(term + (limb << 3), load<i64>(term + (limb << 3)) + amount);
}

// @inline
function termOf(slot: u32, power: i32): usize {
  const entry = TERM_NUMBERS + ((slot * POWERS + u32(power - LOWEST_POWER)) << 1);
  const number: u32 = load<u16>(entry);
  return TERMS + (number ? number : openTerm(entry, slot, power)) * TERM_BYTES;
}

function openTerm(entry: usize, slot: u32, power: i32): u32 {
  assert(state.termCount < TERM_ROOM);
  const term = TERMS + ++state.termCount * TERM_BYTES;
  memory.fill(term, 0, TERM_BYTES);
  addToLimb(term, TermSlot.Column, slot);
  addToLimb(term, TermSlot.Power, power);
  store<u16>(entry, u16(state.termCount));
  return state.termCount;
}

/** `sign` is 0 or -1. */
// @inline
function addDigits(term: usize, digits: u64, sign: i64): void {
  const low = u64(u32(digits));
  const high = digits >> 32;
  addToLimb(term, TermSlot.Sum, (i64(low) ^ sign) - sign);
  addToLimb(term, TermSlot.Squares, u64(u32(low * low)));
  addToLimb(term, TermSlot.Squares + 1, (low * low) >> 32);
  if (high === 0) return;
  addToLimb(term, TermSlot.Sum + 1, (i64(high) ^ sign) - sign);
  addToLimb(term, TermSlot.Squares + 1, u64(u32(low * high)) << 1);
  addToLimb(term, TermSlot.Squares + 2, (((low * high) >> 32) << 1) + u64(u32(high * high)));
  addToLimb(term, TermSlot.Squares + 3, (high * high) >> 32);
}

/** `leading` is the first 19 digits. A smaller key means a smaller value; between equal keys, the digits decide. */
// @inline
function keyOf(leading: u64, rank: i32, sign: i64): i64 {
  return (((i64(rank - LOWEST_RANK) << 53) | i64(leading >> 11)) ^ sign) - sign;
}

/** Adds the number to the column's sums, and returns its key. */
// @inline
function addNumber(slot: u32, field: u32): i64 {
  const scale: i32 = load<i16>(field << 1, SCALES);
  const sign = -i64(scale & 1);
  const power = scale >> 1;
  if (power === LONG) return addLongNumber(slot, field, sign);
  const digits = load<u64>(field << 3, DIGITS);
  addDigits(termOf(slot, power), digits, sign);
  // 1233 / 4096 is just below the logarithm of 2.
  const estimate = (u32(64 - clz(digits)) * 1233) >> 12;
  const count = estimate + u32(digits >= tenTo(estimate));
  return select<i64>(keyOf(digits * tenTo(MOST_DIGITS - count), power + count, sign), 0, digits !== 0);
}

/** Nineteen digits at a time. */
function addLongNumber(slot: u32, field: u32, sign: i64): i64 {
  measureLong(text + fieldStart(field), fieldEnd(field) - fieldStart(field));
  let leading: u64 = 0;
  for (let at = longStart, power = longRank; at < longEnd;) {
    let digits: u64 = 0;
    let count: u32 = 0;
    for (; at < longEnd && count < MOST_DIGITS; at++) {
      if (at === longPoint) continue;
      digits = digits * 10 + (load<u8>(at) & 15);
      count++;
    }
    power -= count;
    const term = termOf(slot, power);
    if (leading === 0) {
      addDigits(term, digits, sign);
      leading = digits * tenTo(MOST_DIGITS - count);
    } else {
      addToLimb(term, TermSlot.LaterDigits, (i64(u32(digits)) ^ sign) - sign);
      addToLimb(term, TermSlot.LaterDigits + 1, (i64(digits >> 32) ^ sign) - sign);
    }
  }
  return keyOf(leading, longRank, sign);
}

/** For two numbers with one key: positive if the field's is the greater. */
// @inline
function compareFields(field: u32, otherLine: usize, index: u32, key: i64): i32 {
  const other = slotOf(otherLine, LineSlot.FirstField) + index;
  const digits = load<u64>(field << 3, DIGITS);
  if (key === 0 || (digits !== 0 && digits === load<u64>(other << 3, DIGITS))) return 0;
  return compareWith(field, text + fieldStart(other), fieldEnd(other) - fieldStart(other), key);
}

function compareWith(field: u32, other: usize, otherLength: u32, key: i64): i32 {
  const at = text + fieldStart(field);
  const length = fieldEnd(field) - fieldStart(field);
  if (key === 0 || (length === otherLength && sameBytes(at, other, length))) return 0;
  return compareDigits(at, length, other, otherLength) * (key < 0 ? -1 : 1);
}

/** Writes the field's line and offset as two f64. */
function keepPlace(at: usize, line: usize, field: u32): void {
  let number = numberOf(line);
  for (
    let position = slotOf(line, LineSlot.Start);
    slotOf(line, LineSlot.Breaks) > 0 && position < fieldStart(field);
    position++
  ) {
    const byte = load<u8>(text + position);
    number += u32(byte === 0x0d || (byte === 0x0a && load<u8>(text + position - 1) !== 0x0d));
  }
  store<f64>(at, state.chunkLine + f64(number));
  store<f64>(at, state.chunkOffset + f64(originOf(fieldStart(field))), 8);
}

/** Of equal values, the first stays. */
function challenge(holder: usize, direction: i32, key: i64, line: usize, index: u32, times: u32): void {
  const field = slotOf(line, LineSlot.FirstField) + index;
  if (key === load<i64>(holder + ExtremeAt.Key)) {
    const order = direction * compareWith(field, holder + ExtremeAt.Text, load<u32>(holder + ExtremeAt.Length), key);
    if (order === 0) increase(holder + ExtremeAt.Times, times);
    if (order <= 0) return;
  }
  const length = fieldEnd(field) - fieldStart(field);
  store<i64>(holder + ExtremeAt.Key, key);
  store<u32>(holder + ExtremeAt.Times, times);
  store<u32>(holder + ExtremeAt.Length, length);
  copyShort(holder + ExtremeAt.Text, text + fieldStart(field), length);
  keepPlace(holder + ExtremeAt.Line, line, field);
}

function addOther(column: usize, kind: u32, line: usize, field: u32): void {
  const counter = column + ColumnAt.Counts + (kind << 2);
  if (load<u32>(counter) === 0) keepPlace(column + ColumnAt.Firsts + (kind << 4), line, field);
  increase(counter, 1);
  if (kind >= u32(FieldClass.Placeholder) && load<u32>(column + ColumnAt.ValueCount) <= u32(MOST_VALUES))
    countValue(column, kind, text + fieldStart(field), fieldEnd(field) - fieldStart(field));
}

function countValue(column: usize, kind: u32, at: usize, length: u32): void {
  const count = load<u32>(column + ColumnAt.ValueCount);
  if (length > u32(LONGEST_VALUE)) return store<u32>(column + ColumnAt.ValueCount, MOST_VALUES + 1);
  const hash = u32(hashBytes(at, length, 0));
  let value = column + ColumnAt.Values;
  for (let index: u32 = 0; index < count; index++, value += ValueAt.Size) {
    const isSame =
      load<u32>(column + ColumnAt.ValueHashes + (index << 2)) === hash &&
      u32(load<u16>(value + ValueAt.Length)) === length &&
      sameBytes(value + ValueAt.Text, at, length);
    if (isSame) return increase(value + ValueAt.Times, 1);
  }
  store<u32>(column + ColumnAt.ValueCount, count + 1);
  if (count === u32(MOST_VALUES)) return;
  store<u32>(column + ColumnAt.ValueHashes + (count << 2), hash);
  store<u32>(value + ValueAt.Times, 1);
  store<u16>(value + ValueAt.Length, u16(length));
  store<u16>(value + ValueAt.Class, u16(kind));
  copyShort(value + ValueAt.Text, at, length);
}
