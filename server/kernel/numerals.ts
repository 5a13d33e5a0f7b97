// Tells whether a word is written as a number: 12, -2.5, .5, 1e-3, or Fortran's 1.0D+03.

// @inline
function maskOf(low: v128, high: v128): u32 {
  return u32(i8x16.bitmask(low) | (i8x16.bitmask(high) << 16));
}

// @inline
function digitsIn(bytes: v128): v128 {
  // The addition moves the digits to the top of the signed range.
  return i8x16.gt_s(i8x16.add(bytes, i8x16.splat(0x46)), i8x16.splat(0x75));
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

export enum Numeral {
  None,
  Integer,
  Real,
}

/** Walks only the characters that are no digits, and takes no branch on them: signs come and go at random. */
// @inline
export function numeralAt(at: usize, length: u32): Numeral {
  if (length > 31) return longNumeralAt(at, length);
  // The end counts as a non-digit, so that every step finds one.
  const end: u32 = 1 << length;
  let others = (~maskOf(digitsIn(v128.load(at)), digitsIn(v128.load(at, 16))) & (end - 1)) | end;
  const sign = u32(isSign(load<u8>(at)));
  others &= ~sign;
  const point = u32(load<u8>(at + ctz(others)) === 0x2e) & u32(others !== end);
  others &= others - point;
  const mantissaEnd = ctz(others);
  if (mantissaEnd <= sign + point) return Numeral.None;
  if (others === end) return Numeral.Integer + point;
  const exponentSign = u32(isSign(load<u8>(at + mantissaEnd, 1)));
  const expected = ((1 | (exponentSign << 1)) << mantissaEnd) | end;
  const hasExponent =
    others === expected && isExponentLetter(load<u8>(at + mantissaEnd)) && mantissaEnd + 1 + exponentSign < length;
  return hasExponent ? Numeral.Real : Numeral.None;
}

/** The same, in fewer steps for what nearly all numbers are: short, and with no exponent. */
// @inline
export function usualNumeralAt(at: usize, length: u32): Numeral {
  const bytes = v128.load(at);
  const inside = ((1 << length) - 1) & ~u32(isSign(load<u8>(at)));
  const digits = i8x16.bitmask(digitsIn(bytes)) & inside;
  const points = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0x2e))) & inside;
  const oddities = (inside ^ digits ^ points) | (points & (points - 1)) | (length >> 4);
  if (oddities === 0 && digits !== 0) return Numeral.Integer + u32(points !== 0);
  return load<u8>(at) > 0x39 ? Numeral.None : numeralAt(at, length);
}

function longNumeralAt(at: usize, length: u32): Numeral {
  if (numeralLength(at, length) !== length) return Numeral.None;
  return skipDigits(at + usize(isSign(load<u8>(at))), at + length) === at + length ? Numeral.Integer : Numeral.Real;
}

function skipDigits(at: usize, end: usize): usize {
  while (at < end && isDigit(load<u8>(at))) at++;
  return at;
}

/** The length of the longest number that the bytes start with, or zero. */
export function numeralLength(start: usize, length: u32): u32 {
  const end = start + length;
  const digits = start + usize(length > 0 && isSign(load<u8>(start)));
  let at = skipDigits(digits, end);
  const hasPoint = at < end && load<u8>(at) === 0x2e;
  if (hasPoint) at = skipDigits(at + 1, end);
  if (at - digits <= usize(hasPoint)) return 0;
  if (at < end && isExponentLetter(load<u8>(at))) {
    const exponent = at + 1 + usize(isSign(load<u8>(at, 1)));
    if (skipDigits(exponent, end) > exponent) at = skipDigits(exponent, end);
  }
  return u32(at - start);
}
