// Copies the lines that have a short ASCII text, so that a pattern need only look at those.
import { FIGURES, NEEDLE, OUTPUT } from '../layout';
import { text } from '../words/text';

/** NEEDLE has so many bytes of the text, and then as many masks: 0x20 for a letter whose case does not matter. */
export const LONGEST_CLUE: u32 = 16;

// @inline
function equalAt(at: usize, byte: v128, mask: v128): v128 {
  return i8x16.eq(v128.or(v128.load(at), mask), byte);
}

// @inline
function endingsAt(at: usize): u32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d))));
}

/**
 * Whole lines lie between the two positions. Writes to OUTPUT, and returns the bytes.
 * FIGURES gets the count of lines, and then of those that end in a CR alone.
 */
export function gatherLines(from: u32, to: u32, length: u32): u32 {
  assert(length > 0 && length <= LONGEST_CLUE, 'NEEDLE holds no clue of that length');
  const last: usize = length - 1;
  const middle: usize = length >> 1;
  const firstByte = v128.load8_splat(NEEDLE);
  const middleByte = v128.load8_splat(NEEDLE + middle);
  const lastByte = v128.load8_splat(NEEDLE + last);
  const firstMask = v128.load8_splat(NEEDLE + LONGEST_CLUE);
  const middleMask = v128.load8_splat(NEEDLE + LONGEST_CLUE + middle);
  const lastMask = v128.load8_splat(NEEDLE + LONGEST_CLUE + last);
  const end = text + to;
  let searchedTo = text + from;
  let output = OUTPUT;
  let lines: u32 = 0;
  let loneCrs: u32 = 0;
  for (let at = searchedTo; at < end;) {
    const low = v128.and(equalAt(at, firstByte, firstMask), equalAt(at + last, lastByte, lastMask));
    const high = v128.and(equalAt(at + 16, firstByte, firstMask), equalAt(at + 16 + last, lastByte, lastMask));
    let found =
      i8x16.bitmask(v128.and(low, equalAt(at + middle, middleByte, middleMask))) |
      (i8x16.bitmask(v128.and(high, equalAt(at + 16 + middle, middleByte, middleMask))) << 16);
    while (found && !isClueAt(at + ctz(found), length)) found &= found - 1;
    // With a branch here, the next load need not wait for these comparisons.
    if (!found) {
      at += 32;
      continue;
    }
    const place = at + ctz(found);
    if (place >= end) break;
    const start = lineStart(place, searchedTo);
    at = searchedTo = lineEnd(place);
    for (let done: usize = 0; done < at - start; done += 16) v128.store(output + done, v128.load(start + done));
    output += at - start;
    lines++;
    loneCrs += u32(load<u8>(at - 1) === 0x0d);
  }
  store<u32>(FIGURES, lines);
  store<u32>(FIGURES, loneCrs, 4);
  return u32(output - OUTPUT);
}

// @inline
function isClueAt(at: usize, length: u32): bool {
  return u32(ctz(~i8x16.bitmask(equalAt(at, v128.load(NEEDLE), v128.load(NEEDLE + LONGEST_CLUE))))) >= length;
}

// @inline
function lineStart(at: usize, earliest: usize): usize {
  let endings: u32 = 0;
  while (at > earliest && (endings = endingsAt(at - 16)) === 0) at -= 16;
  return endings ? max(earliest, at + 16 - clz(endings)) : earliest;
}

/** After the line's ending. */
// @inline
function lineEnd(at: usize): usize {
  while (endingsAt(at) === 0) at += 16;
  at += ctz(endingsAt(at));
  return at + 1 + usize(load<u16>(at) === 0x0a0d);
}
