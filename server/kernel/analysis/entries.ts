// The vocabulary's words: entries in the order first seen, which keeps the common words close together in the cache.
//
// An entry has a 16-byte key, a count and a hash. The key of a short word is its bytes, with the length in the
// last one. That of a long word is its length, its place in the arena, and LONG in the last byte.
import { VOCABULARY } from '../layout';
import { copyShort } from '../words/text';

export const ENTRY_SIZE: u32 = 32;
export const COUNT: u32 = 16;
export const HASH: u32 = 24;
export const LONGEST_SHORT_WORD: u32 = 15;
const LONG: u8 = 0xff;

export const REGISTER_COUNT: u32 = 1 << 16;
export const MOST_ENTRIES: u32 = 1 << 20;

/** The registers of the HyperLogLog sketch that estimates how many different words there were. */
export const REGISTERS: usize = VOCABULARY;
export const INDEX: usize = REGISTERS + REGISTER_COUNT;
/** The room before the first entry stays an entry with no key. */
export const ENTRIES: usize = INDEX + MOST_ENTRIES * 8 + 64;
/** The bytes of long words. It runs to the end of the memory. */
export const ARENA: usize = ENTRIES + MOST_ENTRIES * ENTRY_SIZE;

export let entryCount: u32 = 0;
export let arenaUsed: u32 = 0;

export function clearEntries(): void {
  entryCount = arenaUsed = 0;
}

// @inline
export function entryAt(index: u32): usize {
  return ENTRIES + index * ENTRY_SIZE;
}

// @inline
export function isLong(entry: usize): bool {
  return load<u8>(entry, 15) === LONG;
}

// @inline
export function lengthOf(entry: usize): u32 {
  return isLong(entry) ? load<u32>(entry) : load<u8>(entry, 15);
}

// @inline
export function bytesOf(entry: usize): usize {
  return isLong(entry) ? load<usize>(entry, 4) : entry;
}

// @inline
export function countOf(entry: usize): u64 {
  return load<u64>(entry, COUNT);
}

// @inline
export function appendEntry(key: v128, count: u64, hash: u32): void {
  const entry = entryAt(entryCount++);
  v128.store(entry, key);
  store<u64>(entry, count, COUNT);
  store<u32>(entry, hash, HASH);
}

// @inline
export function appendLongEntry(bytes: usize, length: u32, count: u64, hash: u32): void {
  copyShort(ARENA + arenaUsed, bytes, length);
  appendEntry(i32x4(length, i32(ARENA + arenaUsed), 0, i32(LONG) << 24), count, hash);
  arenaUsed += length;
}

/** Lowers every count by `amount`, and closes the gaps that the words with nothing left leave. */
export function lowerCounts(amount: u64): void {
  const end = entryAt(entryCount);
  clearEntries();
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    if (countOf(entry) <= amount) continue;
    if (isLong(entry)) {
      memory.copy(ARENA + arenaUsed, bytesOf(entry), lengthOf(entry));
      store<u32>(entry, ARENA + arenaUsed, 4);
      arenaUsed += lengthOf(entry);
    }
    appendEntry(v128.load(entry), countOf(entry) - amount, load<u32>(entry, HASH));
  }
}
