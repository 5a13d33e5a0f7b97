// The tokenizer: marks each byte of the text as word, blank or line ending, in planes of one bit for each byte.
import { BLANK_PLANE, BLANK_TAIL_PLANE, CONTROL_PLANE, ENDING_PLANE, SPACE_PLANE, WORD_PLANE } from '../layout';
import { ASCII_BLANKS_BY_NIBBLE, hasUsualAsciiBlanks, hasUsualWideBlanks, hasWideBlanks, isBlank } from './separators';
import { codePointAt, isAscii, reach, text, widthOf } from './text';

// What a control character is. A vector's top bits become a mask in one step, and doubling brings up the next bits.
const ENDING: i8 = -128;
const CONTROL: i8 = 0x40;
const TAB: i8 = 1;
const CR: i8 = 2;
const PAGE_BREAK: i8 = 4;

// What the chunk has, so that the passes can skip work that would find nothing.
export let hasTabs: bool = false;
export let hasCrs: bool = false;
/** Whether tabs are the only blanks in CONTROL_PLANE. */
export let hasOnlyUsualControls: bool = false;
/** Whether it has a blank of more than one byte. Only then is BLANK_TAIL_PLANE valid. */
export let hasBlankTails: bool = false;

/** Whether the last chunk had controls, so that this one probably has too. */
let expectsControls: bool = false;

export function tokenize(): void {
  const seen = hasUsualAsciiBlanks ? markUsualBlanks() : markChosenBlanks();
  hasTabs = holds(seen, TAB);
  hasCrs = holds(seen, CR);
  hasOnlyUsualControls = hasUsualAsciiBlanks && !holds(seen, PAGE_BREAK);
  clearPastEnd(SPACE_PLANE);
  clearPastEnd(CONTROL_PLANE);
  clearPastEnd(ENDING_PLANE);
  deriveWordsAndBlanks();
  clearPastEnd(WORD_PLANE);
  hasBlankTails = false;
  if (isAscii || !hasWideBlanks) return;
  if (hasUsualWideBlanks) markWideBlanks(true);
  else markWideBlanks(false);
}

// @inline
function holds(kinds: v128, kind: i8): bool {
  return v128.any_true(v128.and(kinds, i8x16.splat(kind)));
}

// @inline
function equalTo(bytes: v128, byte: i8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** A swizzle looks up the first sixteen bytes, and gives zero for all others. */
// @inline
function controlKinds(bytes: v128): v128 {
  const pageBreak = CONTROL | PAGE_BREAK;
  return i8x16.swizzle(
    i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0, CONTROL | TAB, ENDING, pageBreak, pageBreak, ENDING | CONTROL | CR, 0, 0),
    bytes,
  );
}

/** Storing each 16-bit mask as it comes is cheaper than joining four of them first. */
// @inline
function markUsualVector(at: usize, cell: usize, index: usize, withControls: bool): v128 {
  const bytes = v128.load(at + index * 16);
  const kinds = controlKinds(bytes);
  store<u16>(cell + index * 2, i8x16.bitmask(equalTo(bytes, 0x20)), SPACE_PLANE);
  store<u16>(cell + index * 2, i8x16.bitmask(kinds), ENDING_PLANE);
  if (withControls) store<u16>(cell + index * 2, i8x16.bitmask(i8x16.add(kinds, kinds)), CONTROL_PLANE);
  return kinds;
}

/** Returns all kinds of control that it saw. Most files have only LF, so it first tries a quicker loop that marks no others. */
function markUsualBlanks(): v128 {
  if (!expectsControls) {
    const seen = markUsualVectors(false);
    memory.fill(CONTROL_PLANE, 0, (reach >> 3) + 8);
    if (!holds(seen, CONTROL)) return seen;
  }
  const seen = markUsualVectors(true);
  expectsControls = holds(seen, CONTROL);
  return seen;
}

// @inline
function markUsualVectors(withControls: bool): v128 {
  const end = text + reach;
  let seen = i8x16.splat(0);
  for (let at = text, cell: usize = 0; at < end; at += 64, cell += 8) {
    seen = v128.or(
      seen,
      v128.or(markUsualVector(at, cell, 0, withControls), markUsualVector(at, cell, 1, withControls)),
    );
    seen = v128.or(
      seen,
      v128.or(markUsualVector(at, cell, 2, withControls), markUsualVector(at, cell, 3, withControls)),
    );
  }
  return seen;
}

/** Any set of ASCII characters, by one look-up for each nibble. */
function markChosenBlanks(): v128 {
  const end = text + reach;
  const nibble = i8x16.splat(15);
  let seen = i8x16.splat(0);
  for (let at = text, cell: usize = 0; at < end; at += 16, cell += 2) {
    const bytes = v128.load(at);
    const rows = i8x16.swizzle(v128.load(ASCII_BLANKS_BY_NIBBLE), v128.and(bytes, nibble));
    const row = i8x16.swizzle(
      i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0),
      v128.and(i16x8.shr_u(bytes, 4), nibble),
    );
    const blanks = i8x16.ne(v128.and(rows, row), i8x16.splat(0));
    const spaces = v128.and(blanks, equalTo(bytes, 0x20));
    const kinds = controlKinds(bytes);
    store<u16>(cell, i8x16.bitmask(spaces), SPACE_PLANE);
    store<u16>(cell, i8x16.bitmask(kinds), ENDING_PLANE);
    store<u16>(cell, i8x16.bitmask(v128.or(v128.xor(blanks, spaces), equalTo(bytes, 0x0d))), CONTROL_PLANE);
    seen = v128.or(seen, kinds);
  }
  return seen;
}

/** On the planes, one vector covers 128 bytes of text. */
function deriveWordsAndBlanks(): void {
  const end = (reach >> 3) + 32;
  for (let cell: usize = 0; cell < end; cell += 16) {
    const endings = v128.load(cell, ENDING_PLANE);
    const blanks = v128.or(v128.load(cell, SPACE_PLANE), v128.andnot(v128.load(cell, CONTROL_PLANE), endings));
    v128.store(cell, blanks, BLANK_PLANE);
    v128.store(cell, v128.not(v128.or(blanks, endings)), WORD_PLANE);
  }
}

/** Far enough for a pass to read whole vectors up to the end, and one more. */
function clearPastEnd(plane: usize): void {
  const last = plane + ((reach >> 6) << 3);
  store<u64>(last, load<u64>(last) & ((u64(1) << reach) - 1));
  for (let distance: usize = 8; distance < 72; distance += 16) v128.store(last + distance, i8x16.splat(0));
}

// @inline
function toMask(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = u32(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  const high = u32(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16));
  return u64(low) | (u64(high) << 32);
}

/** Bytes that may start a wide blank. The usual ones are C2 .., E2 .. .., and E1 or E3 with 80 as third byte. */
// @inline
function suspectsAt(at: usize, isUsual: bool): v128 {
  const leads = v128.load(at);
  if (!isUsual) return i8x16.ge_u(leads, i8x16.splat(i8(0xc2)));
  const oghamOrIdeographic = v128.and(
    equalTo(v128.or(leads, i8x16.splat(2)), i8(0xe3)),
    equalTo(v128.load(at, 2), i8(0x80)),
  );
  return v128.or(equalTo(v128.or(leads, i8x16.splat(0x20)), i8(0xe2)), oghamOrIdeographic);
}

function markWideBlanks(isUsual: bool): void {
  const start = text;
  const end = start + reach;
  for (let at = start; at < end; at += 64) {
    let suspects = isUsual
      ? toMask(suspectsAt(at, true), suspectsAt(at + 16, true), suspectsAt(at + 32, true), suspectsAt(at + 48, true))
      : toMask(
          suspectsAt(at, false),
          suspectsAt(at + 16, false),
          suspectsAt(at + 32, false),
          suspectsAt(at + 48, false),
        );
    for (; suspects; suspects &= suspects - 1) {
      const lead = at + usize(ctz(suspects));
      if (isBlank(codePointAt(lead))) markWideBlank(u32(lead - start), widthOf(load<u8>(lead)));
    }
  }
}

// @inline
function markWideBlank(position: u32, width: u32): void {
  if (!hasBlankTails) {
    memory.fill(BLANK_TAIL_PLANE, 0, (reach >> 3) + 64);
    hasBlankTails = true;
  }
  const cell = position >> 3;
  const bits = ((1 << width) - 1) << (position & 7);
  store<u16>(cell, load<u16>(cell, WORD_PLANE) & ~bits, WORD_PLANE);
  store<u16>(cell, load<u16>(cell, BLANK_PLANE) | bits, BLANK_PLANE);
  store<u16>(cell, load<u16>(cell, BLANK_TAIL_PLANE) | (bits & (bits - 1)), BLANK_TAIL_PLANE);
}
