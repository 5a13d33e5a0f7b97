// Turns fields into the doubles nearest to them.
import { FieldClass, LineSlot } from '../shared/tables';
import { text } from '../words/text';
import { classifyFields, classOf } from './classes';
import { missingCount } from './dialect';
import { fieldCount, lineCount } from './lines';
import { digits, power } from './numbers';
import { CLASSES, DIGITS, fieldEnd, fieldStart, lineAt, SCALES, slotOf } from './regions';

/** For each field an f64, in place of its digits. NaN is no number, or a finite one that the host has to convert. */
export const VALUES: usize = DIGITS;

/** The powers of ten that a double holds exactly. */
const EXACT_TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
/** With at most nineteen digits, every number within these powers is a normal double. */
export const WIDEST_POWER: i32 = 288;
/** The host writes here the first 64 bits of each power of ten, from the lowest on. */
export const TEN_BITS: usize = memory.data((2 * WIDEST_POWER + 1) * 8, 8);

/** Numbers that the last conversions have left to the host. */
let undecided: u32 = 0;

/** Gives every field its class and its value. Returns how many numbers are left to the host. */
export function convertFields(): u32 {
  classifyFields(true);
  undecided = 0;
  const count = fieldCount;
  for (let field: u32 = 0; field < count; field++) {
    const scale: i32 = load<i16>(field << 1, SCALES);
    storeValue(field, load<u8>(field, CLASSES), load<u64>(field << 3, DIGITS), scale >> 1, scale & 1);
  }
  return undecided;
}

/** The same for one field of each line. It does not know the spellings of a missing value that the user gave. */
export function convertColumn(column: u32): u32 {
  assert(missingCount === 0, 'one column is converted though there are chosen missing values');
  undecided = 0;
  for (let index: u32 = 0; index < lineCount; index++) {
    const line = lineAt(index);
    if (column >= slotOf(line, LineSlot.Width)) continue;
    const field = slotOf(line, LineSlot.FirstField) + column;
    const at = text + fieldStart(field);
    const kind = classOf(at, fieldEnd(field) - fieldStart(field));
    store<u8>(field, u8(kind), CLASSES);
    storeValue(field, kind, digits, power, u32(load<u8>(at) === 0x2d));
  }
  return undecided;
}

// @inline
function storeValue(field: u32, kind: i32, significand: u64, exponent: i32, isNegative: u32): void {
  let value: f64 = NaN;
  if (kind <= FieldClass.BareExponent) {
    // One operation on two exact doubles is rounded correctly.
    const isExact = significand < u64(1) << 53 && u32(-exponent) <= 22;
    value = isExact ? f64(i64(significand)) / load<f64>(-exponent << 3, EXACT_TENS) : nearest(significand, exponent);
    value = reinterpret<f64>(reinterpret<u64>(value) | (u64(isNegative) << 63));
  } else if (kind === FieldClass.Infinite) {
    value = isNegative ? -Infinity : Infinity;
  }
  store<f64>(field << 3, value, DIGITS);
}

/** Multiplies by the power's first bits, as Eisel and Lemire do. Gives up where the lost bits could decide the rounding. */
function nearest(significand: u64, exponent: i32): f64 {
  if (abs(exponent) <= WIDEST_POWER) {
    if (significand === 0) return 0;
    const zeros = i32(clz(significand));
    const product = upperProduct(significand << zeros, load<u64>((exponent + WIDEST_POWER) << 3, TEN_BITS));
    const spareBits = 10 + i32(product >> 63);
    const spare = i32(product) & ((1 << spareBits) - 1);
    const half = 1 << (spareBits - 1);
    // The true product is less than two units above this one.
    if (spare > half || spare < half - 1) {
      const rounded = (product >> spareBits) + u64(spare > half);
      const twos = ((exponent * 217_706) >> 16) + 1 + spareBits - zeros;
      // The leading bit of `rounded` adds one to the exponent's field, or two if the rounding has carried.
      return reinterpret<f64>((u64(twos + 1074) << 52) + rounded);
    }
  }
  undecided++;
  return NaN;
}

// @inline
function upperProduct(left: u64, right: u64): u64 {
  const leftLow = u64(u32(left));
  const rightLow = u64(u32(right));
  const middle = (left >> 32) * rightLow + ((leftLow * rightLow) >> 32);
  const other = leftLow * (right >> 32) + u64(u32(middle));
  return (left >> 32) * (right >> 32) + (middle >> 32) + (other >> 32);
}
