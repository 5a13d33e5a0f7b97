// Turns planes into lists of positions.
import { EDGES, ENDING_PLANE, ENDINGS, MARGIN, SEPARATOR_BITS, WORD_PLANE } from '../layout';
import { owned, reach, text } from './text';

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

// @inline
function listSixApart(bits: u64, base: u32, at: usize): u64 {
  bits = listLowest(listLowest(listLowest(bits, base, at), base, at + 8), base, at + 16);
  return listLowest(listLowest(listLowest(bits, base, at + 24), base, at + 32), base, at + 40);
}

/** Lists in EDGES the start and end of each word that has a byte in the owned text, and returns how many words. */
export function listWords(): u32 {
  const end = reach;
  let list = EDGES;
  let carry: u64 = 0;
  for (let base: u32 = 0; base <= end; base += 64) {
    const words = load<u64>(base >> 3, WORD_PLANE);
    const afterWords = (words << 1) | carry;
    // Clearing a bit must wait for the one before, so starts and ends go side by side in two chains.
    let starts = words & ~afterWords;
    let ends = afterWords & ~words;
    let startAt = list;
    let endAt = list + 4 - (usize(carry) << 3);
    list += usize(popcnt(starts)) << 3;
    carry = words >> 63;
    do {
      starts = listSixApart(starts, base, startAt);
      ends = listSixApart(ends, base, endAt);
      startAt += 48;
      endAt += 48;
    } while (starts | ends);
  }
  assert(list + MARGIN <= ENDINGS, 'EDGES overflowed');
  while (list > EDGES && load<u32>(list - 8) >= owned) list -= 8;
  return u32(list - EDGES) >> 3;
}

/** Lists in ENDINGS each CR and LF of the owned text, and returns how many. */
export function listEndings(): u32 {
  return listSparse(ENDING_PLANE);
}

/** Lists in ENDINGS the set bits of a plane that has about one for each line, and returns how many. */
export function listSparse(plane: usize): u32 {
  const end = owned;
  let list = ENDINGS;
  for (let base: u32 = 0; base < end; base += 64) {
    let endings = load<u64>(plane + (base >> 3));
    let at = list;
    list += usize(popcnt(endings)) << 2;
    do {
      endings = listFour(endings, base, at);
      at += 16;
    } while (endings);
  }
  assert(list + MARGIN <= SEPARATOR_BITS, 'ENDINGS overflowed');
  while (list > ENDINGS && load<u32>(list - 4) >= end) list -= 4;
  return u32(list - ENDINGS) >> 2;
}

/** 2 for a CRLF, otherwise 1. */
// @inline
export function endingWidthAt(position: u32): u32 {
  return 1 + u32(load<u16>(text + position) === 0x0a0d);
}
