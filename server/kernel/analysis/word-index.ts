// The vocabulary's index: groups of four slots, which one vector compares at once. A slot is zero, or holds an
// entry's number from 1 in its low bits and a tag from the hash above them. Groups fill from their first slot.
import { entryAt, entryCount, HASH, INDEX } from './entries';

export const NUMBER_BITS: u32 = 21;
export const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1;
export const GROUP_SIZE: u32 = 16;
/** Every tag has it, so that none matches a free slot. */
export const TAKEN: u32 = 1 << 31;

/** In bytes; a power of two. */
export let indexSize: u32 = 0;

// @inline
export function groupOf(hash: u32): u32 {
  return (hash << 2) & (indexSize - GROUP_SIZE);
}

// @inline
export function nextGroup(group: u32): u32 {
  return (group + GROUP_SIZE) & (indexSize - GROUP_SIZE);
}

/** In the place that it has in a slot. */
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
  indexSize = size;
  memory.fill(INDEX, 0, size);
  for (let index: u32 = 0; index < entryCount; index++) {
    const hash = load<u32>(entryAt(index), HASH);
    let group = groupOf(hash);
    while (!freeSlotsIn(v128.load(group, INDEX))) group = nextGroup(group);
    store<u32>(group + (ctz(freeSlotsIn(v128.load(group, INDEX))) << 2), tagOf(hash) | (index + 1), INDEX);
  }
}
