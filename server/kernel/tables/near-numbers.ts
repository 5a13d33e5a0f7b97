// Fields that look like numbers and are none: malformed, grouped in thousands, or written with foreign characters.
import { Disguise, FULL_WIDTH_SHIFT } from '../shared/characters';
import { FieldClass, LONGEST_NUMBER } from '../shared/tables';
import { codePointAt, widthOf } from '../words/text';
import { decimalMark } from './dialect';
import { isDigit, isExponentLetter, isSign, readNumber, skipDigits } from './numbers';

/** A field as it looks, in ASCII. */
const PLAIN = memory.data(LONGEST_NUMBER + 32, 16);

/** NUL is left out, since it is marked wherever it stands. ESC colours logs. */
export function disguiseOf(codePoint: u32): Disguise {
  if (codePoint < 0x20)
    return codePoint - 9 < 5 || codePoint === 0x1b || codePoint === 0 ? Disguise.None : Disguise.Control;
  if (codePoint < 0x7f) return Disguise.None;
  if (codePoint === 0x85 || codePoint === 0xa0 || codePoint === 0x1680 || codePoint === 0x3000) return Disguise.Space;
  if (codePoint < 0xa0 || codePoint === 0xad) return Disguise.Control;
  if (codePoint - 0x2000 <= 0xa || codePoint - 0x2028 < 2 || codePoint === 0x202f || codePoint === 0x205f)
    return Disguise.Space;
  if (codePoint - 0x200b < 5 || codePoint - 0x202a < 5 || codePoint - 0x2060 < 10) return Disguise.ZeroWidth;
  if (codePoint === 0xfeff || codePoint === 0x180e || codePoint === 0x61c) return Disguise.ZeroWidth;
  if (codePoint - 0x2010 < 6 || codePoint === 0x2212 || codePoint === 0xfe63 || codePoint === 0x2d7)
    return Disguise.Minus;
  const narrow = codePoint - FULL_WIDTH_SHIFT;
  return codePoint > 0xff00 && (isDigit(narrow) || isSign(narrow) || narrow === 0x2e)
    ? Disguise.FullWidth
    : Disguise.None;
}

/** For a field that is no number and no date. */
export function classOfNearNumber(at: usize, length: u32): FieldClass {
  for (let index: u32 = 0; index < length; index++)
    if (u32(load<u8>(at + index)) - 0x20 > 0x5e) return classOfForeign(at, length);
  if (isGrouped(at, length)) return FieldClass.Grouped;
  return isMalformed(at, length, false) ? FieldClass.Malformed : FieldClass.Text;
}

/** For a field with a character outside printable ASCII. */
export function classOfForeign(start: usize, length: u32): FieldClass {
  let plainLength: u32 = 0;
  for (let at = start; at < start + length; at += widthOf(load<u8>(at))) {
    let codePoint = codePointAt(at);
    const disguise = disguiseOf(codePoint);
    if (disguise === Disguise.ZeroWidth || disguise === Disguise.Control) continue;
    if (disguise === Disguise.Space) codePoint = 0x20;
    else if (disguise === Disguise.Minus) codePoint = 0x2d;
    else if (disguise === Disguise.FullWidth) codePoint -= FULL_WIDTH_SHIFT;
    else if (codePoint - 0x20 > 0x5e) return FieldClass.Text;
    if (codePoint !== 0x20 || plainLength > 0) store<u8>(PLAIN + plainLength++, u8(codePoint));
  }
  while (plainLength > 0 && load<u8>(PLAIN + plainLength - 1) === 0x20) plainLength--;
  if (plainLength === 0) return FieldClass.Text;
  if (readNumber(PLAIN, plainLength) !== FieldClass.Text) return FieldClass.Lookalike;
  if (isGrouped(PLAIN, plainLength)) return FieldClass.Grouped;
  return isMalformed(PLAIN, plainLength, true) ? FieldClass.Malformed : FieldClass.Text;
}

/** 1,234,567.8, 1.234,5, 1'234 or 1 234. */
function isGrouped(start: usize, length: u32): bool {
  const end = start + length;
  const firstDigit = start + usize(isSign(load<u8>(start)));
  let at = skipDigits(firstDigit, end);
  const mark: u32 = load<u8>(at);
  const isMark = mark === 0x2c || mark === 0x2e || mark === 0x27 || mark === 0x20;
  if (at - firstDigit - 1 > 2 || at === end || !isMark || load<u8>(firstDigit) === 0x30) return false;
  // Addresses and versions have points too, so these count only where the comma is the decimal mark.
  if (mark === 0x2e && decimalMark === 0x2e && load<u8>(end - 3) !== 0x2c && load<u8>(end - 2) !== 0x2c) return false;
  while (at < end && u32(load<u8>(at)) === mark) {
    if (skipDigits(at + 1, end) !== at + 4) return false;
    at += 4;
  }
  return at === end || ((load<u8>(at) | 2) === 0x2e && at + 1 < end && skipDigits(at + 1, end) === end);
}

/** It starts as a number does, and has nothing but a number's characters. */
function isMalformed(start: usize, length: u32, allowsSpaces: bool): bool {
  const end = start + length;
  let at = start;
  while (at < end && isSign(load<u8>(at))) at++;
  if (at < end && load<u8>(at) === 0x2e) at++;
  // A comma after a number is that of a list or a sentence.
  if (at === end || !isDigit(load<u8>(at)) || load<u8>(end - 1) === 0x2c) return false;
  for (let before: u32 = 0; at < end; before = load<u8>(at++)) {
    const byte: u32 = load<u8>(at);
    // The comma, the signs and the point are neighbours in ASCII.
    if (isDigit(byte) || byte - 0x2b < 4 || (allowsSpaces && byte === 0x20)) continue;
    if (!isExponentLetter(byte) || !(isDigit(before) || before === 0x2e)) return false;
  }
  return true;
}

/** 2.50-3.75 may be two numbers. 2024-01-31 is none, since no point follows a sign in it. */
export function mayBeFused(at: usize, length: u32): bool {
  let hasInnerSign = false;
  for (let index: u32 = 1; index < length; index++) {
    const byte: u32 = load<u8>(at + index);
    if (isSign(byte) && !isExponentLetter(load<u8>(at + index - 1))) hasInnerSign = true;
    if (byte === decimalMark && hasInnerSign) return true;
  }
  return false;
}
