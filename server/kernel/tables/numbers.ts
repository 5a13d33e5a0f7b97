// The one parser of numbers: 12, -2.5, .5, 1e-3, and Fortran's 1.0D+03 and 2.7-104.
// A value stays in decimal, as digits and a power of ten, so that sums and comparisons are exact.
import { FieldClass, LONGEST_NUMBER } from '../shared/tables';
import { DECIMAL_MARKS, decimalMark } from './dialect';

/** A value's rank is the number of digits before its point: 1 for 2.5, -1 for 0.03. Below this one it counts as zero. */
export const LOWEST_RANK: i32 = -400;
/** The rank of the largest doubles. */
const HIGHEST_RANK: i32 = 309;
export const LOWEST_POWER: i32 = LOWEST_RANK - LONGEST_NUMBER;
/** The host writes here the digits of the least number that rounds to infinity. */
export const LEAST_INFINITE: usize = memory.data(HIGHEST_RANK + 16, 16);
/** So many digits always fit in a u64. */
export const MOST_DIGITS: u32 = 19;
/** Stands for the power of a number that has more digits than that, or an extreme exponent. */
export const LONG: i32 = 1000;

const TENS = memory.data((MOST_DIGITS + 1) * 8, 8);
/** The place of the point in 16 bytes that have none. */
export const NO_POINT: u32 = 16;
/** For each length and place of the point, the shuffle that moves the digits to the right end with no gap. */
const SHUFFLES = memory.data(17 * 17 * 16, 16);
/** V8 builds a vector constant anew at each use, which takes longer than loading it. */
const ZEROS = memory.data<u64>([0x3030_3030_3030_3030, 0x3030_3030_3030_3030], 16);
const TO_TOP_BIT = memory.data<u64>([0x7676_7676_7676_7676, 0x7676_7676_7676_7676], 16);
const PAIR_WEIGHTS = memory.data<u64>([0x0a01_0a01_0a01_0a01, 0x0a01_0a01_0a01_0a01], 16);
const FOUR_WEIGHTS = memory.data<u64>([0x0001_0064_0001_0064, 0x0001_0064_0001_0064], 16);
const EIGHT_WEIGHTS = memory.data<u64>([0x0001_2710_0001_2710, 0x0001_2710_0001_2710], 16);

// The size of the number last read: digits × 10^power. For a LONG one, only `measureLong` tells.
export let digits: u64 = 0;
export let power: i32 = 0;

fillTables();

function fillTables(): void {
  let ten: u64 = 1;
  for (let exponent: u32 = 0; exponent <= MOST_DIGITS; exponent++, ten *= 10) store<u64>(TENS + (exponent << 3), ten);
  for (let length = 0; length <= 16; length++) {
    for (let point = 0; point <= 16; point++) {
      for (let lane = 0; lane < 16; lane++) {
        const source = lane + length - 16;
        store<i8>(shuffleFor(length, point) + lane, i8(source - i32(point < length && source <= point)));
      }
    }
  }
}

// @inline
function shuffleFor(length: u32, point: u32): usize {
  return SHUFFLES + ((length * 17 + point) << 4);
}

// @inline
export function tenTo(exponent: u32): u64 {
  return load<u64>(exponent << 3, TENS);
}

// @inline
export function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

// @inline
export function isSign(byte: u32): bool {
  return ((byte - 0x2b) & ~2) === 0;
}

// @inline
export function isExponentLetter(byte: u32): bool {
  return ((byte | 0x21) & 0xff) === 0x65;
}

/** A bit for each of 16 bytes that is no digit. */
// @inline
export function nonDigitsIn(bytes: v128): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(v128.xor(bytes, v128.load(ZEROS)), v128.load(TO_TOP_BIT)));
}

// @inline
export function pointsIn(bytes: v128): u32 {
  return i8x16.bitmask(i8x16.eq(bytes, v128.load(DECIMAL_MARKS)));
}

/** The digits among the first `length` of 16 bytes, as one number. A sign, and lanes before the start, become zero. */
// @inline
export function valueOf(bytes: v128, length: u32, point: u32): u64 {
  const values = i8x16.swizzle(i8x16.sub_sat_u(bytes, v128.load(ZEROS)), v128.load(shuffleFor(length, point)));
  const pairs = i16x8.shr_u(i16x8.mul(values, v128.load(PAIR_WEIGHTS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(FOUR_WEIGHTS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(EIGHT_WEIGHTS));
  const both = u64(i64x2.extract_lane(eights, 0));
  return u64(u32(both)) * 100_000_000 + (both >> 32);
}

/** Gives `Text` for what is no number, and otherwise sets `digits` and `power`. Signs come at random, so it takes no branch on them. */
export function readNumber(at: usize, length: u32): FieldClass {
  if (length > 31) return readLongNumber(at, length);
  const low = v128.load(at);
  const high = v128.load(at, 16);
  // The end counts as a non-digit, so that every step finds one.
  const endBit: u32 = 1 << length;
  const sign = u32(isSign(load<u8>(at)));
  let others = (((nonDigitsIn(low) | (nonDigitsIn(high) << 16)) & (endBit - 1)) | endBit) & ~sign;
  const point = ctz(others);
  const hasPoint = u32(u32(load<u8>(at + point)) === decimalMark) & u32(point < length);
  others &= others - hasPoint;
  const end = ctz(others);
  if (end <= sign + hasPoint || end > length) return FieldClass.Text;

  let kind: FieldClass = hasPoint;
  power = hasPoint ? point + 1 - end : 0;
  if (end < length) {
    const hasLetter = isExponentLetter(load<u8>(at + end));
    const signAt = end + u32(hasLetter);
    const firstDigit = signAt + u32(isSign(load<u8>(at + signAt)));
    if (others >> firstDigit !== endBit >> firstDigit || firstDigit >= length) return FieldClass.Text;
    if (!hasLetter && !isBareExponent(at + end, length - end, hasPoint !== 0)) return FieldClass.Text;
    kind = hasLetter ? FieldClass.Real : FieldClass.BareExponent;
    power += exponentAt(at + signAt, at + length);
    // Well inside the ranks, whatever the digits.
    if (u32(power + 280) > 560) return readLongNumber(at, length);
  }
  const pointPlace = hasPoint ? point : 64;
  digits = valueOf(low, min<u32>(end, 16), min<u32>(pointPlace, NO_POINT));
  if (end <= 16) return kind;
  const laterDigits = end - 16 - u32(pointPlace >= 16 && pointPlace < end);
  if (digits >= tenTo(MOST_DIGITS - laterDigits)) return readLongNumber(at, length);
  digits = digits * tenTo(laterDigits) + valueOf(high, end - 16, min<u32>(pointPlace - 16, NO_POINT));
  return kind;
}

/** Fortran drops the letter only to make room for a third digit. */
// @inline
function isBareExponent(at: usize, length: u32, followsPoint: bool): bool {
  return followsPoint && length === 4 && isSign(load<u8>(at)) && load<u8>(at, 1) !== 0x30;
}

/** `at` is the exponent's sign or first digit. A huge exponent is cut down to one that is still out of every range. */
// @inline
function exponentAt(at: usize, end: usize): i32 {
  const first: u32 = load<u8>(at);
  let value = 0;
  for (let digit = at + usize(isSign(first)); digit < end; digit++) {
    value = min(value * 10 + (load<u8>(digit) & 15), 1_000_000);
  }
  return select(-value, value, first === 0x2d);
}

export function skipDigits(at: usize, end: usize): usize {
  while (at < end && isDigit(load<u8>(at))) at++;
  return at;
}

// What `measureLong` found: the first digit that is not zero, the point, the end of the digits, and the rank.
export let longStart: usize = 0;
export let longPoint: usize = 0;
export let longEnd: usize = 0;
export let longRank: i32 = 0;

/** For any number. False if it counts as zero. */
export function measureLong(start: usize, length: u32): bool {
  const end = start + length;
  longStart = start + usize(isSign(load<u8>(start)));
  longEnd = longPoint = skipDigits(longStart, end);
  if (longPoint < end && u32(load<u8>(longPoint)) === decimalMark) longEnd = skipDigits(longPoint + 1, end);
  while (longStart < longEnd && load<u8>(longStart) <= 0x30) longStart++;
  longRank = i32(longPoint - longStart) + i32(longStart > longPoint);
  if (longEnd < end) longRank += exponentAt(longEnd + usize(isExponentLetter(load<u8>(longEnd))), end);
  return longStart < longEnd && longRank >= LOWEST_RANK;
}

function readLongNumber(at: usize, length: u32): FieldClass {
  if (length > u32(LONGEST_NUMBER)) return FieldClass.Text;
  const end = at + length;
  const isZero = !measureLong(at, length);
  const hasPoint = longEnd > longPoint;
  if (longEnd - at <= usize(isSign(load<u8>(at))) + usize(hasPoint)) return FieldClass.Text;
  let kind = hasPoint ? FieldClass.Real : FieldClass.Integer;
  if (longEnd < end) {
    const hasLetter = isExponentLetter(load<u8>(longEnd));
    const signAt = longEnd + usize(hasLetter);
    const firstDigit = signAt + usize(isSign(load<u8>(signAt)));
    if (firstDigit >= end || skipDigits(firstDigit, end) < end) return FieldClass.Text;
    if (!hasLetter && !isBareExponent(longEnd, u32(end - longEnd), hasPoint)) return FieldClass.Text;
    kind = hasLetter ? FieldClass.Real : FieldClass.BareExponent;
  }
  digits = 0;
  power = isZero ? 0 : LONG;
  if (isZero || longRank < HIGHEST_RANK) return kind;
  return longRank > HIGHEST_RANK || compareDigits(at, length, LEAST_INFINITE, HIGHEST_RANK) >= 0
    ? FieldClass.Infinite
    : kind;
}

/** Compares the sizes of two numbers of the same rank: negative, zero or positive. */
export function compareDigits(left: usize, leftLength: u32, right: usize, rightLength: u32): i32 {
  measureLong(left, leftLength);
  const leftEnd = longEnd;
  left = longStart;
  measureLong(right, rightLength);
  const rightEnd = longEnd;
  right = longStart;
  while (true) {
    if (left < leftEnd && !isDigit(load<u8>(left))) left++;
    if (right < rightEnd && !isDigit(load<u8>(right))) right++;
    if (left >= leftEnd && right >= rightEnd) return 0;
    const order = (left < leftEnd ? i32(load<u8>(left++)) : 0x30) - (right < rightEnd ? i32(load<u8>(right++)) : 0x30);
    if (order !== 0) return order;
  }
}

/** Whether two numbers have one value, as -9999 and -9999.0 have. */
export function areEqualNumbers(left: usize, leftLength: u32, right: usize, rightLength: u32): bool {
  const isLeftZero = !measureLong(left, leftLength);
  const leftRank = longRank;
  if (!measureLong(right, rightLength)) return isLeftZero;
  const isSameSign = (load<u8>(left) === 0x2d) === (load<u8>(right) === 0x2d);
  return (
    !isLeftZero && isSameSign && leftRank === longRank && compareDigits(left, leftLength, right, rightLength) === 0
  );
}
