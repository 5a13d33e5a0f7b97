// The value of a numeral, kept in decimal: digits and a power of ten. Sums are exact,
// and so is the order of any two numbers.
import { NEEDLE } from './layout';
import { isDigit, isSign } from './numerals';

export const LONGEST_NUMERAL: u32 = 512;
/** A value's rank is the number of digits before its point: 1 for 2.5, -1 for 0.03. Below this one it counts as zero. */
const LOWEST_RANK: i32 = -400;
/** The rank of the largest doubles. The host puts the least number that rounds to infinity in NEEDLE. */
const HIGHEST_RANK: i32 = 309;
export const LOWEST_POWER: i32 = LOWEST_RANK - i32(LONGEST_NUMERAL);
export const POWERS: u32 = u32(HIGHEST_RANK - LOWEST_POWER);

/** What addNumeral returns for a value beyond the range of a double. */
export const TOO_LARGE: i64 = i64.MAX_VALUE;

/** So many digits always fit in a u64. */
const MOST_DIGITS: u32 = 19;
const TENS = memory.data((MOST_DIGITS + 1) * 8, 8);
const REAL_TENS = memory.data((MOST_DIGITS + 1) * 8, 8);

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

export function startDecimals(): void {
  let ten: u64 = 1;
  for (let power: u32 = 0; power <= MOST_DIGITS; power++, ten *= 10) {
    store<u64>(TENS + (power << 3), ten);
    store<f64>(REAL_TENS + (power << 3), f64(ten));
  }
  for (let length = 0; length <= 16; length++) {
    for (let point = 0; point <= 16; point++) {
      for (let lane = 0; lane < 16; lane++) {
        const source = lane + length - 16;
        store<i8>(shuffleFor(length, point) + lane, source - i32(point < length && source <= point));
      }
    }
  }
}

// @inline
function shuffleFor(length: u32, point: u32): usize {
  return SHUFFLES + ((length * 17 + point) << 4);
}

// @inline
function tenTo(power: u32): u64 {
  return load<u64>(TENS + (power << 3));
}

/** The digits among the first `length` of 16 bytes, as one number. A sign, and lanes before the start, become zero. */
// @inline
function valueOf(bytes: v128, length: u32, point: u32): u64 {
  const digits = i8x16.swizzle(i8x16.sub_sat_u(bytes, v128.load(ZEROS)), v128.load(shuffleFor(length, point)));
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(PAIR_WEIGHTS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(FOUR_WEIGHTS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(EIGHT_WEIGHTS));
  const both = u64(i64x2.extract_lane(eights, 0));
  return u64(u32(both)) * 100_000_000 + (both >> 32);
}

/** For the usual numeral, of up to 16 bytes and with no exponent: where its point is. For any other word, -1. */
// @inline
export function pointOfPlain(at: usize, length: u32): i32 {
  if (length > 16) return -1;
  const values = v128.xor(v128.load(at), v128.load(ZEROS));
  const sign = u32(isSign(load<u8>(at)));
  const others = i8x16.bitmask(i8x16.add_sat_u(values, v128.load(TO_TOP_BIT))) & ((1 << length) - 1) & ~sign;
  if (others === 0) return length > sign ? NO_POINT : -1;
  const point = ctz(others);
  return (others & (others - 1)) === 0 && load<u8>(at + point) === 0x2e && length > sign + 1 ? point : -1;
}

/** `at` is the exponent's letter. A huge exponent is cut down to one that is still out of every range. */
// @inline
function exponentAt(at: usize, end: usize): i32 {
  const first: u32 = load<u8>(at, 1);
  let value = 0;
  for (let digit = at + 1 + usize(isSign(first)); digit < end; digit++) {
    value = min(value * 10 + (load<u8>(digit) & 15), 1_000_000);
  }
  return select(-value, value, first === 0x2d);
}

/** The sum for a power of ten has two i64: one for the low halves of what is added, and one for the high. */
// @inline
function addTo(sums: usize, stride: u32, digits: u64, power: i32, sign: i64): void {
  const sum = sums + u32(power - LOWEST_POWER) * stride;
  store<i64>(sum, load<i64>(sum) + ((i64(u32(digits)) ^ sign) - sign));
  store<i64>(sum, load<i64>(sum, 8) + ((i64(digits >> 32) ^ sign) - sign), 8);
}

/** `leading` is the first 19 digits. */
// @inline
function keyOf(leading: u64, rank: i32, sign: i64): i64 {
  return (((i64(rank - LOWEST_RANK) << 53) | i64(leading >> 11)) ^ sign) - sign;
}

// @inline
function keyOfDigits(digits: u64, power: i32, sign: i64): i64 {
  // 1233 / 4096 is just below the logarithm of 2.
  const estimate = (u32(64 - clz(digits)) * 1233) >> 12;
  const count = estimate + u32(digits >= tenTo(estimate));
  return select<i64>(keyOf(digits * tenTo(MOST_DIGITS - count), power + count, sign), 0, digits !== 0);
}

// @inline
function signAt(at: usize): i64 {
  return -i64(load<u8>(at) === 0x2d);
}

// @inline
function addDigits(sums: usize, stride: u32, digits: u64, power: i32, at: usize): i64 {
  addTo(sums, stride, digits, power, signAt(at));
  return keyOfDigits(digits, power, signAt(at));
}

/** Like addNumeral, with the result of pointOfPlain, but returns the nearest double, which is cheaper than a key. */
// @inline
export function addPlain(sums: usize, stride: u32, at: usize, length: u32, point: u32): f64 {
  const decimals = max<i32>(length - 1 - point, 0);
  const sign = signAt(at);
  const value = (i64(valueOf(v128.load(at), length, point)) ^ sign) - sign;
  const sum = sums + u32(-LOWEST_POWER - decimals) * stride;
  store<i64>(sum, load<i64>(sum) + i64(u32(value)));
  store<i64>(sum, load<i64>(sum, 8) + (value >> 32), 8);
  // With decimals there are at most 15 digits, so there is only ever one rounding.
  return f64(value) / load<f64>(REAL_TENS + (decimals << 3));
}

export function keyOfPlain(at: usize, length: u32, point: u32): i64 {
  return keyOfDigits(valueOf(v128.load(at), length, point), min<i32>(point + 1 - length, 0), signAt(at));
}

/**
 * Adds a numeral to `sums`, in which the powers of ten lie `stride` bytes apart, and returns its key.
 * A smaller key means a smaller value. Between equal keys other than zero, compareDigits decides.
 */
export function addNumeral(sums: usize, stride: u32, at: usize, length: u32): i64 {
  if (length > 31) return addLongNumeral(sums, stride, at, length);
  const low = v128.load(at);
  const high = v128.load(at, 16);
  const nine = i8x16.splat(0x39);
  const dot = i8x16.splat(0x2e);
  const letters = i8x16.bitmask(i8x16.gt_s(low, nine)) | (i8x16.bitmask(i8x16.gt_s(high, nine)) << 16);
  const end = ctz(letters | (1 << length));
  const point = ctz(i8x16.bitmask(i8x16.eq(low, dot)) | (i8x16.bitmask(i8x16.eq(high, dot)) << 16));
  let power = min(point + 1 - end, 0);
  if (u32(end) < length) power += exponentAt(at + end, at + length);
  // Well inside the ranks, whatever the digits.
  if (u32(power + 280) > 560) return addLongNumeral(sums, stride, at, length);

  const head = valueOf(low, min(end, 16), min<u32>(point, NO_POINT));
  if (end <= 16) return addDigits(sums, stride, head, power, at);
  const tailDigits = end - 16 - i32(point >= 16 && point < end);
  if (head >= tenTo(MOST_DIGITS - tailDigits)) return addLongNumeral(sums, stride, at, length);
  const tail = valueOf(high, end - 16, min<u32>(point - 16, NO_POINT));
  return addDigits(sums, stride, head * tenTo(tailDigits) + tail, power, at);
}

/** Past the sign, the point and the zeros that a numeral starts with. */
function firstSignificant(at: usize, end: usize): usize {
  while (at < end && load<u8>(at) <= 0x30) at++;
  return at;
}

/** Any numeral, 19 digits at a time. */
function addLongNumeral(sums: usize, stride: u32, start: usize, length: u32): i64 {
  let end = start;
  while (end < start + length && load<u8>(end) <= 0x39) end++;
  let point = start;
  while (point < end && load<u8>(point) !== 0x2e) point++;
  let at = firstSignificant(start, end);
  const rank = i32(point - at) + i32(at > point) + (end < start + length ? exponentAt(end, start + length) : 0);
  if (at === end || rank < LOWEST_RANK) return 0;
  if (rank > HIGHEST_RANK) return TOO_LARGE;
  if (rank === HIGHEST_RANK && compareDigits(start, length, NEEDLE, HIGHEST_RANK) >= 0) return TOO_LARGE;

  const sign = -i64(load<u8>(start) === 0x2d);
  let leading: u64 = 0;
  for (let power = rank; at < end;) {
    let digits: u64 = 0;
    let count: u32 = 0;
    for (; at < end && count < MOST_DIGITS; at++) {
      if (at === point) continue;
      digits = digits * 10 + (load<u8>(at) & 15);
      count++;
    }
    power -= count;
    addTo(sums, stride, digits, power, sign);
    if (leading === 0) leading = digits * tenTo(MOST_DIGITS - count);
  }
  return keyOf(leading, rank, sign);
}

/** Compares the sizes of two numerals of the same rank: negative, zero or positive. */
export function compareDigits(left: usize, leftLength: u32, right: usize, rightLength: u32): i32 {
  const leftEnd = left + leftLength;
  const rightEnd = right + rightLength;
  left = firstSignificant(left, leftEnd);
  right = firstSignificant(right, rightEnd);
  while (true) {
    if (left < leftEnd && load<u8>(left) === 0x2e) left++;
    if (right < rightEnd && load<u8>(right) === 0x2e) right++;
    const hasLeft = left < leftEnd && isDigit(load<u8>(left));
    const hasRight = right < rightEnd && isDigit(load<u8>(right));
    if (!hasLeft && !hasRight) return 0;
    const order = (hasLeft ? i32(load<u8>(left++)) : 0x30) - (hasRight ? i32(load<u8>(right++)) : 0x30);
    if (order !== 0) return order;
  }
}
