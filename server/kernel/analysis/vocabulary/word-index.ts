// The vocabulary's index: groups of four slots, which one vector compares at once. A slot is zero, or holds an
// entry's number from 1 in its low bits and a tag from the hash above them. Groups fill from their first slot.
import { VOCABULARY_WORDS } from '../../shared/limits';
import { entryAt, HASH, INDEX, LARGEST_INDEX } from './entries';
import { vocabulary } from './state';

export const NUMBER_BITS: u32 = 21;
export const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1;
export const GROUP_SIZE: u32 = 16;
/** Every tag has it, so that none matches a free slot. */
export const TAKEN: u32 = 1 << 31;

if (u32(VOCABULARY_WORDS) > NUMBER_MASK) ERROR('A slot of the index cannot number VOCABULARY_WORDS entries.');
if (VOCABULARY_WORDS & (VOCABULARY_WORDS - 1)) ERROR('VOCABULARY_WORDS must be a power of two.');

// @inline
export function groupOf(hash: u32): u32 {
  return (hash << 2) & (vocabulary.indexSize - GROUP_SIZE);
}

// @inline
export function nextGroup(group: u32): u32 {
  return (group + GROUP_SIZE) & (vocabulary.indexSize - GROUP_SIZE);
}

/** The high bits of a slot that holds a word with this hash. */
// @inline
export function tagOf(hash: u32): u32 {
  return (hash & ~NUMBER_MASK) | TAKEN;
}

// @inline
export function matchesIn(slots: v128, tag: u32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.andnot(slots, i32x4.splat(NUMBER_MASK)), i32x4.splat(tag)));
}

// @inline
export function freeSlotsIn(slots: v128): i32 {
  return i32x4.bitmask(slots) ^ 15;
}

export function rebuildIndex(size: u32): void {
  assert(size <= LARGEST_INDEX, 'INDEX overflowed');
  vocabulary.indexSize = size;
  memory.fill(INDEX, 0, size);
  for (let index: u32 = 0; index < vocabulary.entryCount; index++) {
    const hash = load<u32>(entryAt(index), HASH);
    let group = groupOf(hash);
    while (!freeSlotsIn(v128.load(group, INDEX))) group = nextGroup(group);
    store<u32>(group + (ctz(freeSlotsIn(v128.load(group, INDEX))) << 2), tagOf(hash) | (index + 1), INDEX);
  }
}
