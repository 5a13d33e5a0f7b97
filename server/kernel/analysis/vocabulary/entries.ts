// The vocabulary's words: entries in the order first seen, which keeps the common words close together in the cache.
//
// An entry has a 16-byte key, a count and a hash. The key of a short word is its bytes, with the length in the
// last one. That of a long word is its length, its place in the arena, and LONG in the last byte.
import { MARGIN, VOCABULARY } from '../../layout';
import { LARGE_MEMORY, LONGEST_WORD, VOCABULARY_BYTES, VOCABULARY_WORDS } from '../../shared/limits';
import { SKETCH_REGISTERS } from '../../shared/vocabulary';
import { copyShort } from '../../words/text';
import { vocabulary } from './state';

export const ENTRY_SIZE: u32 = 32;
export const COUNT: u32 = 16;
export const HASH: u32 = 24;
export const LONGEST_SHORT_WORD: u32 = 15;
const LONG: u8 = 0xff;

/** Two slots for each word. */
export const LARGEST_INDEX: u32 = VOCABULARY_WORDS * 8;

/** The registers of the HyperLogLog sketch that estimates how many different words there were. */
export const REGISTERS: usize = VOCABULARY;
export const INDEX: usize = REGISTERS + SKETCH_REGISTERS;
/** The bytes before the first entry stay zero, and serve as an entry that matches no word. */
export const ENTRIES: usize = INDEX + LARGEST_INDEX + 64;
/** The bytes of long words. */
export const ARENA: usize = ENTRIES + VOCABULARY_WORDS * ENTRY_SIZE;

if (ARENA + VOCABULARY_BYTES + MARGIN > usize(LARGE_MEMORY)) ERROR('The vocabulary does not fit in LARGE_MEMORY.');
// Pruning frees half of the arena, and that must be enough for any word.
if (VOCABULARY_BYTES < 2 * (LONGEST_WORD + 1)) ERROR('VOCABULARY_BYTES is too small for LONGEST_WORD.');

export function clearEntries(): void {
  vocabulary.entryCount = vocabulary.arenaUsed = 0;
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
  const entry = entryAt(vocabulary.entryCount++);
  assert(entry < ARENA, 'ENTRIES overflowed');
  v128.store(entry, key);
  store<u64>(entry, count, COUNT);
  store<u32>(entry, hash, HASH);
}

// @inline
export function appendLongEntry(bytes: usize, length: u32, count: u64, hash: u32): void {
  const copy = ARENA + vocabulary.arenaUsed;
  assert(copy + length <= ARENA + VOCABULARY_BYTES, 'ARENA overflowed');
  copyShort(copy, bytes, length);
  appendEntry(i32x4(length, i32(copy), 0, i32(LONG) << 24), count, hash);
  vocabulary.arenaUsed += length;
}

/** Lowers every count by `amount`, and removes the words whose count reaches zero. */
export function lowerCounts(amount: u64): void {
  const end = entryAt(vocabulary.entryCount);
  clearEntries();
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    if (countOf(entry) <= amount) continue;
    if (isLong(entry)) {
      memory.copy(ARENA + vocabulary.arenaUsed, bytesOf(entry), lengthOf(entry));
      store<u32>(entry, ARENA + vocabulary.arenaUsed, 4);
      vocabulary.arenaUsed += lengthOf(entry);
    }
    appendEntry(v128.load(entry), countOf(entry) - amount, load<u32>(entry, HASH));
  }
}
