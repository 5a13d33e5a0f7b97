// The chunk that every pass works on. It is always well-formed UTF-8, except that surrogates stand for invalid input.
import { ORIGINS, RAW } from '../layout';
import { MOST_RAW_BYTES, MOST_TEXT_BYTES } from '../shared/limits';

/** The address of the chunk's text: RAW or TRANSCODED. */
export let text: usize = RAW;
/** Bytes of text that belong to this chunk. */
export let owned: u32 = 0;
/** Bytes of text with the look-ahead. */
export let reach: u32 = 0;
export let isAscii: bool = true;
/** Whether the character before the chunk belongs to a word. */
export let followsWord: bool = false;

export function setText(start: usize, ownedBytes: u32, reachBytes: u32, ascii: bool, afterWord: bool): void {
  assert(ownedBytes <= reachBytes, 'a chunk owns more than its text');
  assert(reachBytes <= u32(start === RAW ? MOST_RAW_BYTES : MOST_TEXT_BYTES), 'a chunk is too large');
  text = start;
  owned = ownedBytes;
  reach = reachBytes;
  isAscii = ascii;
  followsWord = afterWord;
  // Counts over whole vectors must not see what an earlier chunk left there.
  memory.fill(start + reachBytes, 0, 128);
}

/** Where the character at `position` of the text starts among the raw bytes. */
// @inline
export function originOf(position: u32): u32 {
  return text === RAW ? position : load<u32>(position << 2, ORIGINS);
}

// @inline
export function widthOf(lead: u32): u32 {
  return 1 + u32(lead >= 0xc0) + u32(lead >= 0xe0) + u32(lead >= 0xf0);
}

// @inline
export function codePointAt(at: usize): u32 {
  const lead: u32 = load<u8>(at);
  if (lead < 0x80) return lead;
  const second: u32 = load<u8>(at, 1) & 0x3f;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
  const third: u32 = load<u8>(at, 2) & 0x3f;
  if (lead < 0xf0) return ((lead & 0x0f) << 12) | (second << 6) | third;
  return ((lead & 0x07) << 18) | (second << 12) | (third << 6) | (load<u8>(at, 3) & 0x3f);
}

export function countCharacters(from: u32, to: u32): u32 {
  if (isAscii) return to - from;
  const lowestLead = i8x16.splat(-64);
  const end = text + to;
  let at = text + from;
  let continuations: u32 = 0;
  while (at + 32 <= end) {
    // A byte lane gains at most two a step, so it is emptied before it can overflow.
    const stop = min(end, at + 32 * 127);
    let lanes = i8x16.splat(0);
    for (; at + 32 <= stop; at += 32) {
      const both = i8x16.add(i8x16.lt_s(v128.load(at), lowestLead), i8x16.lt_s(v128.load(at, 16), lowestLead));
      lanes = i8x16.sub(lanes, both);
    }
    continuations += sumLanes(lanes);
  }
  for (; at < end; at++) continuations += u32((load<u8>(at) & 0xc0) === 0x80);
  return to - from - continuations;
}

export function countByte(byte: i8): u32 {
  const wanted = i8x16.splat(byte);
  const end = text + reach;
  let count: u32 = 0;
  for (let at = text; at < end; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)));
  return count;
}

// @inline
function sumLanes(lanes: v128): u32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

const FILLED_THEN_EMPTY = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0]);

/** Up to 16 bytes, with zeros after them. */
// @inline
export function loadPrefix(at: usize, length: u32): v128 {
  return v128.and(v128.load(at), v128.load(FILLED_THEN_EMPTY + 16 - length));
}

// @inline
export function sameBytes(left: usize, right: usize, length: u32): bool {
  let done: u32 = 0;
  while (done + 16 < length && !v128.any_true(v128.xor(v128.load(left + done), v128.load(right + done)))) done += 16;
  const different = ~i8x16.bitmask(i8x16.eq(v128.load(left + done), v128.load(right + done)));
  return u32(ctz(different)) >= length - done;
}

/** May write up to 15 bytes too many, which saves a call and a tail loop for each word. */
// @inline
export function copyShort(target: usize, source: usize, length: u32): void {
  v128.store(target, v128.load(source));
  for (let done: u32 = 16; done < length; done += 16) v128.store(target + done, v128.load(source + done));
}
