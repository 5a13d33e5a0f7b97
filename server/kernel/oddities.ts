// What programs print in place of a number.
import { isSign } from './numerals';

// The host's list in report/model.ts has the same order.
export enum Oddity {
  NaN,
  Infinite,
  Overflow,
  Other,
}

/** For a word of two bytes or more. */
export function oddityOf(at: usize, length: u32): Oddity {
  if (load<u8>(at) === 0x2a) {
    for (let index: u32 = 1; index < length; index++) if (load<u8>(at + index) !== 0x2a) return Oddity.Other;
    return Oddity.Overflow;
  }
  const sign = u32(isSign(load<u8>(at)));
  const rest = length - sign;
  // In lower case, and read from right to left.
  const letters = load<u64>(at + sign) | 0x2020_2020_2020_2020;
  const three = letters & 0xff_ffff;
  const six = letters & 0xffff_ffff_ffff;
  const isInfinity = rest === 8 && letters === 0x7974_696e_6966_6e69;
  if (isInfinity || (rest === 3 && three === 0x66_6e69)) return Oddity.Infinite;
  // nan, and nan(ind) and its like.
  if (
    three === 0x6e_616e &&
    (rest === 3 || (rest > 4 && u8(letters >> 24) === 0x28 && load<u8>(at + length - 1) === 0x29))
  )
    return Oddity.NaN;
  // Older Windows programs print 1.#INF, 1.#IND and 1.#QNAN, padded with zeros.
  if (rest < 6) return Oddity.Other;
  if (six === 0x666e_6923_2e31) return Oddity.Infinite;
  return six === 0x646e_6923_2e31 || six === 0x616e_7123_2e31 ? Oddity.NaN : Oddity.Other;
}
