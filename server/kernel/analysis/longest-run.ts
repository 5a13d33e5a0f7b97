// Finds the longest run of blanks. Runs that could beat the longest so far are rare, so a filter finds them first.
import { BLANK_PLANE, BLANK_TAIL_PLANE, DERIVED_PLANES, PLANE } from '../layout';
import { loadShifted, runLength, skipSet } from '../words/planes';
import { owned } from '../words/text';
import { hasBlankTails } from '../words/tokenize';

/** Blanks that follow another blank. They let the filter pass over a single wide blank, which is several bytes long. */
const LATER_BLANKS = DERIVED_PLANES + 4 * PLANE;
/** Four vectors of powers of two: multiplying is the one shift by a variable distance that V8 does in one step. */
const SHIFTS = memory.data(64, 16);

export function findLongestRun(): u32 {
  const end = owned >> 3;
  let longest: u32 = 0;
  if (hasBlankTails) markLaterBlanks();
  lookForMoreThan(0);
  for (let cell = nextSuspect(0, end, false); cell <= end; cell = nextSuspect(cell + 16, end, hasBlankTails)) {
    const found = longestStartingIn(cell);
    if (found > longest) lookForMoreThan((longest = found));
  }
  return longest;
}

function markLaterBlanks(): void {
  const end = (owned >> 3) + 32;
  for (let cell: usize = 0; cell < end; cell += 16) {
    const firstBytes = v128.andnot(v128.load(cell, BLANK_PLANE), v128.load(cell, BLANK_TAIL_PLANE));
    v128.store(cell, v128.and(firstBytes, loadShifted(cell, BLANK_PLANE)), LATER_BLANKS);
  }
}

/** Sets the filter's shifts. After `bits & bits << n` a set bit ends a run that is n longer, so four steps reach 16. */
function lookForMoreThan(length: u32): void {
  let left = min(length, 15);
  for (let step: u32 = 0; step < 4; step++) {
    const distance = min<u32>(left, 1 << step);
    v128.store(SHIFTS + (step << 4), i32x4.splat(1 << distance));
    left -= distance;
  }
}

// @inline
function lengthen(bits: v128, step: usize): v128 {
  return v128.and(bits, i32x4.mul(bits, v128.load(SHIFTS + step * 16)));
}

// @inline
function suspectsAt(cell: usize, needsTwoBlanks: bool): v128 {
  const long = lengthen(lengthen(lengthen(lengthen(v128.load(cell, BLANK_PLANE), 0), 1), 2), 3);
  return needsTwoBlanks ? v128.andnot(long, i32x4.eq(v128.load(cell, LATER_BLANKS), i32x4.splat(0))) : long;
}

/** The second load's lanes overlap the first's by half, so each 16 bits in a row lie whole in one lane. */
function nextSuspect(cell: usize, end: usize, needsTwoBlanks: bool): usize {
  if (needsTwoBlanks)
    while (cell <= end && !v128.any_true(v128.or(suspectsAt(cell, true), suspectsAt(cell + 2, true)))) cell += 16;
  else while (cell <= end && !v128.any_true(v128.or(suspectsAt(cell, false), suspectsAt(cell + 2, false)))) cell += 16;
  return cell;
}

/** The longest of the runs that start in the bytes that the filter looked at. */
function longestStartingIn(cell: usize): u32 {
  let longest: u32 = 0;
  for (let part = cell; part < cell + 24; part += 8) {
    const blanks = load<u64>(part, BLANK_PLANE);
    for (
      let starts = blanks & ~((blanks << 1) | (load<u64>(part, BLANK_PLANE - 8) >> 63));
      starts;
      starts &= starts - 1
    ) {
      const start = u32(part << 3) + u32(ctz(starts));
      longest = max(longest, runLength(start, skipSet(BLANK_PLANE, start)));
    }
  }
  return longest;
}
