// Prepares a full vocabulary to forget words: chooses how far to lower the counts, and notes the words in the sketch.
import { SKETCH_BITS } from '../../shared/vocabulary';
import { hashBytes, hashVector } from '../../words/hash';
import { bytesOf, countOf, ENTRIES, ENTRY_SIZE, entryAt, isLong, lengthOf, REGISTERS } from './entries';
import { vocabulary } from './state';

/** For each power of two, the room taken by the entries whose count rounds up to it. */
const SIZES_BY_COUNT = memory.data(65 * 4, 4);

/** The least power of two that frees half of the entries, or half of the arena. */
export function amountThatFreesHalf(ofArena: bool): u64 {
  memory.fill(SIZES_BY_COUNT, 0, 65 * 4);
  const end = entryAt(vocabulary.entryCount);
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    // Most entries were seen once. Any amount removes them, so they need no counting.
    if (countOf(entry) === 1) continue;
    const size = SIZES_BY_COUNT + (usize(64 - clz(countOf(entry) - 1)) << 2);
    store<u32>(size, load<u32>(size) + (ofArena ? (isLong(entry) ? lengthOf(entry) : 0) : 1));
  }
  const half = (ofArena ? vocabulary.arenaUsed : vocabulary.entryCount) >> 1;
  let kept: u32 = 0;
  for (let exponent = 63; exponent > 0; exponent--) {
    kept += load<u32>(SIZES_BY_COUNT + (exponent << 2));
    if (kept > half) return u64(1) << exponent;
  }
  return 1;
}

/** Adds the table's words to the sketch. Its hash has a fixed seed, so the estimate is the same in every run. */
export function sketchEntries(): void {
  const end = entryAt(vocabulary.entryCount);
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    const key = isLong(entry) ? hashBytes(bytesOf(entry), lengthOf(entry), 1) : hashVector(v128.load(entry), 1);
    const hash = key * 0x9e3779b97f4a7c15;
    const register = REGISTERS + usize(hash >> (64 - SKETCH_BITS));
    const rank = u8(clz((hash << SKETCH_BITS) | (u64(1) << (SKETCH_BITS - 1)))) + 1;
    if (rank > load<u8>(register)) store<u8>(register, rank);
  }
}
