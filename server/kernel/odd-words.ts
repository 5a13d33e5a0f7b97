// A closer look at a word that is no plain number: is it numbers grown together, or one with foreign characters?
import { isDigit, isSign, Numeral, numeralAt, numeralLength } from './numerals';
import { Code, CONTINUATION, FIXABLE, markText, STRONG } from './row-records';
import { isBlank } from './words/separators';
import { codePointAt, loadPrefix, text, widthOf } from './words/text';

const LONGEST_EXAMINED: u32 = 256;
const PLAIN = memory.data(LONGEST_EXAMINED + 64, 16);

/** How many fields the word was meant to be. */
export let intendedFields: u32 = 1;

export function isUnusualSpace(codePoint: u32): bool {
  if (codePoint < 0x2000) return codePoint === 0xa0 || codePoint === 0x85 || codePoint === 0x1680;
  return (
    codePoint <= 0x200a ||
    codePoint - 0x2028 < 2 ||
    codePoint === 0x202f ||
    codePoint === 0x205f ||
    codePoint === 0x3000
  );
}

/** Not those that some programs take for a line ending. */
export function becomesSpaceSafely(codePoint: u32): bool {
  return isBlank(0x20) && codePoint !== 0x85 && codePoint - 0x2028 >= 2;
}

function isZeroWidth(codePoint: u32): bool {
  return (
    codePoint - 0x200b < 5 ||
    codePoint - 0x202a < 5 ||
    codePoint - 0x2060 < 10 ||
    codePoint === 0xfeff ||
    codePoint === 0x180e ||
    codePoint === 0x61c
  );
}

/** A control may stand where a digit was lost, and a soft hyphen for a minus, so neither has a fix. ESC colours logs. */
function isInvisible(codePoint: u32): bool {
  const isControl =
    codePoint < 0x20 ? codePoint - 9 > 4 && codePoint !== 0x1b : codePoint - 0x7f < 0x21 && codePoint !== 0x85;
  return isControl || codePoint === 0xad || isZeroWidth(codePoint);
}

/** The ASCII character of a number that this one is taken for, or zero. */
function lookalikeOf(codePoint: u32): u32 {
  if (codePoint - 0x2010 < 6 || codePoint === 0x2212 || codePoint === 0xfe63 || codePoint === 0x2d7) return 0x2d;
  const narrow = codePoint - 0xfee0;
  return codePoint > 0xff00 && (isDigit(narrow) || isSign(narrow) || narrow === 0x2e) ? narrow : 0;
}

function isPrintableAscii(at: usize, length: u32): bool {
  for (let done: u32 = 0; done < length; done += 16) {
    const printable = i8x16.gt_s(i8x16.add(v128.load(at + done), i8x16.splat(1)), i8x16.splat(0x20));
    if (done + ctz(~i8x16.bitmask(printable)) < min(length, done + 16)) return false;
  }
  return true;
}

/** Most words of text can be passed over: short, printable ASCII, and with a start that no NaN or Inf has. */
// @inline
export function isPlainWord(at: usize, length: u32): bool {
  const printable = i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at), i8x16.splat(1)), i8x16.splat(0x20)));
  const start = load<u16>(at) | 0x2020;
  const maySpellNumber = u32(start === 0x616e) | u32(start === 0x6e69) | u32(load<u8>(at) <= 0x39);
  return (u32(u32(ctz(~printable)) >= length) & ~maySpellNumber) !== 0;
}

/** Marks what is wrong with the word, sets `intendedFields`, and returns what kind of number they are. */
export function examineWord(start: u32, end: u32): Numeral {
  const at = text + start;
  const length = end - start;
  intendedFields = 1;
  if (length > LONGEST_EXAMINED) return Numeral.None;
  if (!isPrintableAscii(at, length)) return examineForeign(start, end);
  const first: u32 = load<u8>(at);
  if (isNanOrInfinity(at + usize(isSign(first)), length - u32(isSign(first)))) return Numeral.Real;
  if (!(isDigit(first) || isSign(first) || first === 0x2e)) return Numeral.None;
  return markFusedAtSigns(start, end) || markFusedAtPoints(start, end) ? Numeral.Real : Numeral.None;
}

function isNanOrInfinity(at: usize, length: u32): bool {
  const lowerCase = load<u64>(at) | 0x2020202020202020;
  if (length === 8) return lowerCase === 0x7974696e69666e69;
  return length === 3 && ((lowerCase & 0xffffff) === 0x6e616e || (lowerCase & 0xffffff) === 0x666e69);
}

function countPoints(at: usize, length: u32): u32 {
  let points: u32 = 0;
  for (let done: u32 = 0; done < length; done += 16) {
    points += popcnt(i8x16.bitmask(i8x16.eq(loadPrefix(at + done, min(16, length - done)), i8x16.splat(0x2e))));
  }
  return points;
}

/** 2.50-3.75. Each later number must have a point: 2024-01-31 is a date, and 1.5-100 is Fortran for 1.5E-100. */
function markFusedAtSigns(start: u32, end: u32): bool {
  const firstEnd = start + numeralLength(text + start, end - start);
  if (firstEnd === start) return false;
  for (let position = firstEnd; position < end;) {
    const length = numeralLength(text + position, end - position);
    if (!isSign(load<u8>(text + position)) || length === 0 || countPoints(text + position, length) === 0) return false;
    position += length;
  }
  const kind = Code.FusedFields | (isBlank(0x20) ? FIXABLE : 0);
  for (let position = firstEnd; position < end; position += numeralLength(text + position, end - position)) {
    markText(kind | (position > firstEnd ? CONTINUATION : 0), position, position, load<u8>(text + position), 0x20);
    intendedFields++;
  }
  return true;
}

/** 12.345100.234. Where one number ends cannot be told, so there is no fix. */
function markFusedAtPoints(start: u32, end: u32): bool {
  const firstEnd = start + numeralLength(text + start, end - start);
  const isTwoNumbers =
    countPoints(text + start, end - start) === 2 &&
    load<u8>(text + firstEnd) === 0x2e &&
    numeralLength(text + firstEnd, end - firstEnd) === end - firstEnd;
  // Shorter ones are versions.
  if (end - start < 7 || firstEnd === end || !isTwoNumbers) return false;
  markText(Code.FusedFields, firstEnd, firstEnd + 1, 0x2e, 0);
  intendedFields = 2;
  return true;
}

function examineForeign(start: u32, end: u32): Numeral {
  // The word as it looks, in ASCII. With any other character it is real text, where joiners and dashes belong.
  let length: u32 = 0;
  for (let position = start; position < end; position += widthOf(load<u8>(text + position))) {
    const codePoint = codePointAt(text + position);
    if (isInvisible(codePoint)) continue;
    const plain = isUnusualSpace(codePoint) ? 0x20 : codePoint < 0x7f ? codePoint : lookalikeOf(codePoint);
    if (plain < 0x20) return Numeral.None;
    store<u8>(PLAIN + length++, plain);
  }

  let kind = Numeral.Integer;
  let fields: u32 = 0;
  let mayBeThousands = false;
  for (let from: u32 = 0, to: u32 = 0; from < length; from = ++to) {
    while (to < length && load<u8>(PLAIN + to) !== 0x20) to++;
    if (to === from) continue;
    const piece = numeralAt(PLAIN + from, to - from);
    kind = piece === Numeral.None || kind === Numeral.None ? Numeral.None : max(kind, piece);
    if (fields++ > 0 && isDigitGroup(PLAIN + from, to - from)) mayBeThousands = true;
  }
  const isNumber = kind !== Numeral.None && !mayBeThousands;
  if (isNumber) intendedFields = fields;
  markForeign(start, end, isNumber);
  return kind;
}

/** Three digits, as follow a thousands separator. */
export function isDigitGroup(at: usize, length: u32): bool {
  return (
    length >= 3 &&
    isDigit(load<u8>(at)) &&
    isDigit(load<u8>(at, 1)) &&
    isDigit(load<u8>(at, 2)) &&
    (length === 3 || !isDigit(load<u8>(at, 3)))
  );
}

function markForeign(start: u32, end: u32, isNumber: bool): void {
  let codesSeen: u32 = 0;
  // A finding whose first character has no fix gets none for its others.
  let codesLeft: u32 = 0;
  for (let position = start, next = start; position < end; position = next) {
    const codePoint = codePointAt(text + position);
    next += widthOf(load<u8>(text + position));
    let code = Code.InvisibleCharacter;
    let isFixable = isZeroWidth(codePoint);
    let replacement: u32 = 0;
    if (isNumber && isUnusualSpace(codePoint)) {
      code = Code.UnusualSpace;
      isFixable = becomesSpaceSafely(codePoint);
      replacement = 0x20;
    } else if (isNumber && lookalikeOf(codePoint)) {
      code = Code.LookalikeCharacter;
      // The long dashes also stand for "none" and "ditto".
      isFixable = codePoint - 0x2014 >= 2;
      replacement = lookalikeOf(codePoint);
    } else if (!isInvisible(codePoint)) {
      continue;
    }
    if (!isFixable && !(codesSeen & (1 << code))) codesLeft |= 1 << code;
    if (codesLeft & (1 << code)) isFixable = false;
    const flags = (isNumber ? STRONG : 0) | (isFixable ? FIXABLE : 0) | (codesSeen & (1 << code) ? CONTINUATION : 0);
    markText(code | flags, position, next, codePoint, replacement);
    codesSeen |= 1 << code;
  }
}
