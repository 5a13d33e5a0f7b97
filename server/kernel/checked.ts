// The entry point of the build that the tests run. It keeps its assertions, and has a fence at the end of each region
// of memory: bytes that nothing may write. The host has the fences checked after every call.
import {
  BLANK_PLANE,
  BLANK_TAIL_PLANE,
  CODE_TABLES,
  CONTROL_PLANE,
  DERIVED_PLANE_COUNT,
  DERIVED_PLANES,
  EDGES,
  ENDING_PLANE,
  ENDINGS,
  FIGURES,
  GAP,
  NEEDLE,
  ORIGINS,
  OUTPUT,
  PLANE,
  RAW,
  SCRATCH,
  SEPARATOR_BITS,
  SPACE_PLANE,
  TRANSCODED,
  VOCABULARY,
  WORD_PLANE,
} from './layout';

export * from './index';

const FENCE_PATTERN: u64 = 0xa5c3_5a3c_96e1_69d2;

let areFencesUp: bool = false;

export function checkFences(): void {
  fenceBefore(RAW, 'the static data overflowed');
  fenceBefore(TRANSCODED, 'RAW overflowed');
  fenceBefore(ORIGINS, 'TRANSCODED overflowed');
  fenceBefore(WORD_PLANE, 'ORIGINS overflowed');
  fenceBefore(BLANK_PLANE, 'WORD_PLANE overflowed');
  fenceBefore(ENDING_PLANE, 'BLANK_PLANE overflowed');
  fenceBefore(BLANK_TAIL_PLANE, 'ENDING_PLANE overflowed');
  fenceBefore(SPACE_PLANE, 'BLANK_TAIL_PLANE overflowed');
  fenceBefore(CONTROL_PLANE, 'SPACE_PLANE overflowed');
  fenceBefore(DERIVED_PLANES, 'CONTROL_PLANE overflowed');
  for (let plane: usize = 1; plane <= DERIVED_PLANE_COUNT; plane++) {
    fenceBefore(DERIVED_PLANES + plane * PLANE, 'one of DERIVED_PLANES overflowed');
  }
  fenceBefore(EDGES, 'a write fell before EDGES');
  fenceBefore(ENDINGS, 'EDGES overflowed');
  fenceBefore(SEPARATOR_BITS, 'ENDINGS overflowed');
  fenceBefore(CODE_TABLES, 'SEPARATOR_BITS overflowed');
  fenceBefore(NEEDLE, 'CODE_TABLES overflowed');
  fenceBefore(FIGURES, 'NEEDLE overflowed');
  fenceBefore(SCRATCH, 'FIGURES overflowed');
  fenceBefore(OUTPUT, 'SCRATCH overflowed');
  fenceBefore(VOCABULARY, 'OUTPUT overflowed');
}

/** The fence is the first half of the gap. The second half is the region's own: passes look a few bytes back. */
function fenceBefore(region: usize, complaint: string): void {
  for (let at = region - GAP; at < region - GAP / 2; at += 8) {
    if (areFencesUp) assert(load<u64>(at) === FENCE_PATTERN, complaint);
    else store<u64>(at, FENCE_PATTERN);
  }
}

// The first round, as the kernel starts, puts the fences up.
assert(__heap_base <= RAW - GAP, 'the static data reaches into RAW');
checkFences();
areFencesUp = true;
