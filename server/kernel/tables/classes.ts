// Gives every field of the chunk its class, and a number its value.
import { FieldClass, LONGEST_NUMBER } from '../shared/tables';
import { text } from '../words/text';
import { isDateOrTime } from './dates';
import { findSpelling, MISSING_VALUES, missingCount, spellingAt } from './dialect';
import { fieldCount } from './lines';
import { classOfForeign, classOfNearNumber } from './near-numbers';
import {
  areEqualNumbers,
  digits,
  isSign,
  NO_POINT,
  nonDigitsIn,
  pointsIn,
  power,
  readNumber,
  valueOf,
} from './numbers';
import { CLASSES, DIGITS, fieldEnd, fieldStart, SCALES } from './regions';

export function classifyFields(withValues: bool): void {
  if (withValues) classifyAll(true);
  else classifyAll(false);
  if (missingCount > 0) markChosenMissing();
}

/** A loop of its own, in which no field waits for the one before. */
// @inline
function classifyAll(withValues: bool): void {
  const origin = text;
  const count = fieldCount;
  for (let field: u32 = 0; field < count; field++) {
    const at = origin + fieldStart(field);
    const length = fieldEnd(field) - fieldStart(field);
    // Nearly all numbers are short, and have no exponent.
    const bytes = v128.load(at);
    const first: u32 = load<u8>(at);
    const inside = ((1 << length) - 1) & ~u32(isSign(first));
    const others = nonDigitsIn(bytes) & inside;
    const points = pointsIn(bytes) & inside;
    if (((others ^ points) | (points & (points - 1)) | ((length - 1) >> 4)) === 0 && others !== inside) {
      store<u8>(field, u8(points !== 0), CLASSES);
      if (!withValues) continue;
      const point = ctz(points | (1 << NO_POINT));
      store<u64>(field << 3, valueOf(bytes, length, point), DIGITS);
      store<i16>(field << 1, i16((min<i32>(point + 1 - length, 0) << 1) | i32(first === 0x2d)), SCALES);
    } else {
      store<u8>(field, u8(classOf(at, length)), CLASSES);
      if (!withValues) continue;
      store<u64>(field << 3, digits, DIGITS);
      store<i16>(field << 1, i16((power << 1) | i32(first === 0x2d)), SCALES);
    }
  }
}

/** The class of any field. For a number it sets `digits` and `power`. */
export function classOf(at: usize, length: u32): FieldClass {
  if (length === 0) return FieldClass.Missing;
  if (length > u32(LONGEST_NUMBER)) return FieldClass.Text;
  const first: u32 = load<u8>(at);
  if (first > 0x7e || first < 0x20) return classOfForeign(at, length);
  if (first > 0x39) return (first | 0x27) === 0x6f || length <= 2 ? classOfWord(at, length) : FieldClass.Text;
  const number = readNumber(at, length);
  if (number !== FieldClass.Text) return number;
  const word = classOfWord(at, length);
  if (word !== FieldClass.Text) return word;
  return isDateOrTime(at, length) ? FieldClass.Date : classOfNearNumber(at, length);
}

/** What programs print in place of a number. */
function classOfWord(at: usize, length: u32): FieldClass {
  const first: u32 = load<u8>(at);
  if (length === 1)
    return first === 0x2d || first === 0x2e || first === 0x3f ? FieldClass.Placeholder : FieldClass.Text;
  if (first === 0x2a) return isAllStars(at, length) ? FieldClass.Overflow : FieldClass.Text;
  // The constants are the letters, read from right to left.
  const exact = length < 8 ? load<u64>(at) & ((u64(1) << (length << 3)) - 1) : 0;
  // NA, N/A, n/a, #N/A, <NA>
  if (exact === 0x414e || exact === 0x412f4e || exact === 0x612f6e || exact === 0x412f4e23 || exact === 0x3e414e3c)
    return FieldClass.Missing;
  // --, \N, null, NULL, None
  if (exact === 0x2d2d || exact === 0x4e5c || exact === 0x6c6c756e || exact === 0x4c4c554e || exact === 0x656e6f4e)
    return FieldClass.Placeholder;

  const sign = u32(isSign(first));
  const rest = length - sign;
  const lowerCase = load<u64>(at + sign) | 0x2020_2020_2020_2020;
  const three = lowerCase & 0xff_ffff;
  const six = lowerCase & 0xffff_ffff_ffff;
  // inf, infinity
  if ((rest === 3 && three === 0x66_6e69) || (rest === 8 && lowerCase === 0x7974_696e_6966_6e69))
    return FieldClass.Infinite;
  // nan, and nan(ind) and its like
  const hasPayload = rest > 4 && u8(lowerCase >> 24) === 0x28 && load<u8>(at + length - 1) === 0x29;
  if (three === 0x6e_616e && (rest === 3 || hasPayload)) return FieldClass.NaN;
  // Older Windows programs print 1.#INF, 1.#IND and 1.#QNAN, padded with zeros.
  if (rest < 6) return FieldClass.Text;
  if (six === 0x666e_6923_2e31) return FieldClass.Infinite;
  return six === 0x646e_6923_2e31 || six === 0x616e_7123_2e31 ? FieldClass.NaN : FieldClass.Text;
}

/** The name of a row that sums up the others, in any case and with or without a colon. */
// @inline
export function isSummaryWord(field: u32): bool {
  const at = text + fieldStart(field);
  let length = fieldEnd(field) - fieldStart(field);
  if (length < 3 || length > 12) return false;
  length -= u32(load<u8>(at + length - 1) === 0x3a);
  const skipped: u32 = length === 11 && (load<u32>(at) | 0x2020_2020) === 0x6e61_7267 ? 6 : 0;
  length -= skipped;
  const word = length < 8 ? (load<u64>(at + skipped) | 0x2020_2020_2020_2020) & ((u64(1) << (length << 3)) - 1) : 0;
  // total (also after "grand"), totals, sum, summe, gesamt, mean, average
  if (word === 0x6c_6174_6f74 || word === 0x736c_6174_6f74 || word === 0x6d_7573 || word === 0x65_6d6d_7573)
    return true;
  return word === 0x746d_6173_6567 || word === 0x6e61_656d || word === 0x65_6761_7265_7661;
}

function isAllStars(at: usize, length: u32): bool {
  for (let index: u32 = 1; index < length; index++) if (load<u8>(at + index) !== 0x2a) return false;
  return true;
}

/** A spelling that is a number stands for its value, however that is written. */
function markChosenMissing(): void {
  for (let index: u32 = 0; index < missingCount; index++) {
    const spelling = spellingAt(MISSING_VALUES, index);
    const spellingLength: u32 = load<u8>(spelling);
    const isNumber = readNumber(spelling + 1, spellingLength) <= FieldClass.BareExponent;
    for (let field: u32 = 0; field < fieldCount; field++) {
      const at = text + fieldStart(field);
      const length = fieldEnd(field) - fieldStart(field);
      const isMissing = isNumber
        ? i32(load<u8>(field, CLASSES)) <= FieldClass.BareExponent &&
          areEqualNumbers(at, length, spelling + 1, spellingLength)
        : findSpelling(spelling, 1, at, length) !== 0;
      if (isMissing) store<u8>(field, u8(FieldClass.Missing), CLASSES);
    }
  }
}
