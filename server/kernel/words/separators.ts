// The set of characters that are blanks, kept in the look-up tables that the tokenizer needs.
import { SEPARATOR_BITS } from '../layout';
import { codePointAt, followsWord, reach, text } from './text';

/** For each low nibble, a bit for each high nibble that makes an ASCII blank with it. */
export const ASCII_BLANKS_BY_NIBBLE = memory.data(16, 16);

/** Whether the ASCII blanks are exactly space, tab, VT and FF. */
export let hasUsualAsciiBlanks: bool = false;
export let hasWideBlanks: bool = false;
/** Whether every wide blank starts as those of Unicode's White_Space do. */
export let hasUsualWideBlanks: bool = true;

export function clearSeparators(): void {
  // Only wide blanks can have touched more than the first page of the table.
  memory.fill(SEPARATOR_BITS, 0, hasWideBlanks ? 0x110000 >> 3 : 16);
  memory.fill(ASCII_BLANKS_BY_NIBBLE, 0, 16);
  hasUsualAsciiBlanks = hasWideBlanks = false;
  hasUsualWideBlanks = true;
}

export function addSeparator(codePoint: u32): void {
  setBit(SEPARATOR_BITS + (codePoint >> 3), codePoint & 7);
  if (codePoint < 0x80) {
    setBit(ASCII_BLANKS_BY_NIBBLE + (codePoint & 15), codePoint >> 4);
    hasUsualAsciiBlanks = load<u64>(SEPARATOR_BITS) === 0x1_0000_1a00 && load<u64>(SEPARATOR_BITS, 8) === 0;
    return;
  }
  hasWideBlanks = true;
  if (codePoint >= 0xc0 && codePoint >> 12 !== 2 && codePoint !== 0x1680 && codePoint !== 0x3000) {
    hasUsualWideBlanks = false;
  }
}

function setBit(at: usize, bit: u32): void {
  store<u8>(at, u32(load<u8>(at)) | (1 << bit));
}

// @inline
export function isBlank(codePoint: u32): bool {
  return ((u32(load<u8>(codePoint >> 3, SEPARATOR_BITS)) >> (codePoint & 7)) & 1) !== 0;
}

// @inline
function isWordCharacter(codePoint: u32): bool {
  return !(i32(isBlank(codePoint)) | i32(codePoint === 0x0a) | i32(codePoint === 0x0d));
}

// @inline
export function isWordAt(position: u32): bool {
  return position < reach && isWordCharacter(codePointAt(text + position));
}

// @inline
export function isWordBefore(position: u32): bool {
  if (position === 0) return followsWord;
  let at = text + position - 1;
  while ((load<u8>(at) & 0xc0) === 0x80) at--;
  return isWordCharacter(codePointAt(at));
}
