// The tokenizer: marks each byte of the text as word, blank or line ending, 64 bytes to a mask.
import { BLANK_PLANE, BLANK_TAIL_PLANE, EDGES, ENDING_PLANE, ENDINGS, WORD_PLANE } from './layout';
import { ASCII_BLANKS_BY_NIBBLE, hasUsualAsciiBlanks, hasUsualWideBlanks, hasWideBlanks, isBlank } from './separators';
import { codePointAt, isAscii, owned, reach, sumLanes, text, widthOf } from './text';

/** Space and tab characters in the text, blanks or not. Counted here, while the bytes are in registers. */
export let spaceBytes: u32 = 0;
export let tabBytes: u32 = 0;
/** Whether this chunk has a blank of more than one byte. Only then is BLANK_TAIL_PLANE valid. */
export let hasBlankTails = false;

export function tokenize(): void {
  if (hasUsualAsciiBlanks) markUsualBlanks();
  else markChosenBlanks();
  clearPastEnd(WORD_PLANE);
  clearPastEnd(BLANK_PLANE);
  clearPastEnd(ENDING_PLANE);
  hasBlankTails = false;
  if (isAscii || !hasWideBlanks) return;
  if (hasUsualWideBlanks) markWideBlanks(true);
  else markWideBlanks(false);
}

function markUsualBlanks(): void {
  markAscii(true);
}

function markChosenBlanks(): void {
  markAscii(false);
}

// @inline
function toMask(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = u32(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  const high = u32(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16));
  return u64(low) | (u64(high) << 32);
}

// @inline
function equalTo(bytes: v128, byte: i8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

// @inline
function endingsIn(bytes: v128): v128 {
  return v128.or(equalTo(bytes, 0x0a), equalTo(bytes, 0x0d));
}

/** The usual form marks line endings too; the caller takes them out. */
// @inline
function blanksIn(bytes: v128, isUsual: bool): v128 {
  if (isUsual) {
    // The addition moves tab to CR, which are neighbours, to the top of the signed range.
    return v128.or(equalTo(bytes, 0x20), i8x16.gt_s(i8x16.add(bytes, i8x16.splat(0x72)), i8x16.splat(0x7a)));
  }
  const nibble = i8x16.splat(15);
  const rows = i8x16.swizzle(v128.load(ASCII_BLANKS_BY_NIBBLE), v128.and(bytes, nibble));
  const row = i8x16.swizzle(
    i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0),
    v128.and(i16x8.shr_u(bytes, 4), nibble),
  );
  return i8x16.ne(v128.and(rows, row), i8x16.splat(0));
}

// @inline
function tally(lanes: v128, byte: i8, a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.sub(
    lanes,
    i8x16.add(i8x16.add(equalTo(a, byte), equalTo(b, byte)), i8x16.add(equalTo(c, byte), equalTo(d, byte))),
  );
}

// @inline
function markAscii(isUsual: bool): void {
  const end = text + reach;
  let at = text;
  let cell: usize = 0;
  spaceBytes = tabBytes = 0;
  while (at < end) {
    // A byte lane gains at most four a step, so it is emptied before it can overflow.
    const stop = min(end, at + 64 * 63);
    let spaces = i8x16.splat(0);
    let tabs = i8x16.splat(0);
    do {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      const blanks = toMask(blanksIn(a, isUsual), blanksIn(b, isUsual), blanksIn(c, isUsual), blanksIn(d, isUsual));
      const endings = toMask(endingsIn(a), endingsIn(b), endingsIn(c), endingsIn(d));
      spaces = tally(spaces, 0x20, a, b, c, d);
      tabs = tally(tabs, 0x09, a, b, c, d);
      store<u64>(cell, ~(blanks | endings), WORD_PLANE);
      store<u64>(cell, blanks & ~endings, BLANK_PLANE);
      store<u64>(cell, endings, ENDING_PLANE);
      at += 64;
      cell += 8;
    } while (at < stop);
    spaceBytes += sumLanes(spaces);
    tabBytes += sumLanes(tabs);
  }
}

function clearPastEnd(plane: usize): void {
  const last = plane + ((reach >> 6) << 3);
  store<u64>(last, load<u64>(last) & ((u64(1) << reach) - 1));
  store<u64>(last, 0, 8);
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
    memory.fill(BLANK_TAIL_PLANE, 0, (reach >> 3) + 16);
    hasBlankTails = true;
  }
  const cell = position >> 3;
  const bits = ((1 << width) - 1) << (position & 7);
  store<u16>(cell, load<u16>(cell, WORD_PLANE) & ~bits, WORD_PLANE);
  store<u16>(cell, load<u16>(cell, BLANK_PLANE) | bits, BLANK_PLANE);
  store<u16>(cell, load<u16>(cell, BLANK_TAIL_PLANE) | (bits & (bits - 1)), BLANK_TAIL_PLANE);
}

/** Appends the position of the lowest set bit, which is rubbish if there is none, and clears that bit. */
// @inline
function listLowest(bits: u64, base: u32, at: usize): u64 {
  store<u32>(at, base + u32(ctz(bits)));
  return bits & (bits - 1);
}

/** Listing four at a time, needed or not, is cheaper than a branch that cannot be predicted. */
// @inline
function listFour(bits: u64, base: u32, at: usize): u64 {
  return listLowest(listLowest(listLowest(listLowest(bits, base, at), base, at + 4), base, at + 8), base, at + 12);
}

/** Lists in EDGES the start and end of each word that has a byte in the owned text, and returns how many words. */
export function listWords(): u32 {
  const end = reach;
  let list = EDGES;
  let carry: u64 = 0;
  for (let base: u32 = 0; base <= end; base += 64) {
    const words = load<u64>(base >> 3, WORD_PLANE);
    let edges = words ^ ((words << 1) | carry);
    carry = words >> 63;
    let at = list;
    list += usize(popcnt(edges)) << 2;
    do {
      edges = listFour(listFour(listFour(listFour(edges, base, at), base, at + 16), base, at + 32), base, at + 48);
      at += 64;
    } while (edges);
  }
  while (list > EDGES && load<u32>(list - 8) >= owned) list -= 8;
  return u32(list - EDGES) >> 3;
}

/** Lists in ENDINGS each CR and LF of the owned text, and returns how many. */
export function listEndings(): u32 {
  const end = owned;
  let list = ENDINGS;
  for (let base: u32 = 0; base < end; base += 64) {
    let endings = load<u64>(base >> 3, ENDING_PLANE);
    let at = list;
    list += usize(popcnt(endings)) << 2;
    do {
      endings = listFour(endings, base, at);
      at += 16;
    } while (endings);
  }
  while (list > ENDINGS && load<u32>(list - 4) >= end) list -= 4;
  return u32(list - ENDINGS) >> 2;
}

/** 2 for a CRLF, otherwise 1. */
// @inline
export function endingWidthAt(position: u32): u32 {
  return 1 + u32(load<u16>(text + position) === 0x0a0d);
}
