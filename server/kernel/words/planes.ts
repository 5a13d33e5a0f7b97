// Measures and counts ranges of the tokenized text, from its planes alone.
import { BLANK_PLANE, BLANK_TAIL_PLANE } from '../layout';
import { hasBlankTails } from './tokenize';

// An unaligned load, shifted to its position, has at least this many valid bits.
const WINDOW: u32 = 56;

/** The first position from `position` on whose bit is clear. Every plane ends in clear bits. */
// @inline
export function skipSet(plane: usize, position: u32): u32 {
  let length: u32;
  do {
    length = u32(ctz(~(load<u64>(plane + (position >> 3)) >> (position & 7)) | (u64(1) << WINDOW)));
    position += length;
  } while (length === WINDOW);
  return position;
}

/** Where the set bits that end at `position` start. Every plane has clear bits before it. */
// @inline
export function skipSetBack(plane: usize, position: u32): u32 {
  let length: u32;
  do {
    length = u32(clz(~(load<u64>(plane + (position >> 3) - 7) << (8 - (position & 7))) | 0x80));
    position -= length;
  } while (length === WINDOW);
  return position;
}

/** Each bit moved one place on, with the one from before the vector coming in. */
// @inline
export function loadShifted(cell: usize, plane: usize): v128 {
  return v128.or(i64x2.shl(v128.load(plane + cell), 1), i64x2.shr_u(v128.load(plane - 8 + cell), 63));
}

/**
 * Of the runs of set bits in `runs`, those that start at a bit of `seeds`. Adding a run's first bit carries through
 * all of it, and clears it.
 */
// @inline
export function runsFrom(runs: u64, seeds: u64): u64 {
  return runs & ~(runs + (runs & seeds));
}

export function countSet(plane: usize, from: u32, to: u32): u32 {
  let count: u32 = 0;
  for (let position = from; position < to; position += WINDOW) {
    const bits = load<u64>(plane + (position >> 3)) >> (position & 7);
    count += u32(popcnt(bits & ((u64(1) << min(WINDOW, to - position)) - 1)));
  }
  return count;
}

/** The number of characters in a range that is all blanks. */
// @inline
export function runLength(from: u32, to: u32): u32 {
  return hasBlankTails ? to - from - countSet(BLANK_TAIL_PLANE, from, to) : to - from;
}

export function countBlanks(from: u32, to: u32): u32 {
  return countSet(BLANK_PLANE, from, to) - (hasBlankTails ? countSet(BLANK_TAIL_PLANE, from, to) : 0);
}
