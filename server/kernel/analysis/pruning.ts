// What is done before the vocabulary forgets words.
import {
  arenaUsed,
  bytesOf,
  countOf,
  ENTRIES,
  ENTRY_SIZE,
  entryAt,
  entryCount,
  isLong,
  lengthOf,
  REGISTERS,
} from './entries';
import { hashBytes, hashVector } from '../words/hash';

const SIZES_BY_COUNT = memory.data(65 * 4, 4);

/** The least power of two that frees half of the entries, or half of the arena. */
export function amountThatFreesHalf(ofArena: bool): u64 {
  memory.fill(SIZES_BY_COUNT, 0, 65 * 4);
  const end = entryAt(entryCount);
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    // Entries seen once are the bulk. They are what the other sizes leave, which spares a chain of stores.
    if (countOf(entry) === 1) continue;
    const size = SIZES_BY_COUNT + (usize(64 - clz(countOf(entry) - 1)) << 2);
    store<u32>(size, load<u32>(size) + (ofArena ? (isLong(entry) ? lengthOf(entry) : 0) : 1));
  }
  const half = (ofArena ? arenaUsed : entryCount) >> 1;
  let kept: u32 = 0;
  for (let exponent = 63; exponent > 0; exponent--) {
    kept += load<u32>(SIZES_BY_COUNT + (exponent << 2));
    if (kept > half) return u64(1) << exponent;
  }
  return 1;
}

/** Adds the table's words to the sketch. Its hash has a fixed seed, so the estimate is the same in every run. */
export function sketchEntries(): void {
  const end = entryAt(entryCount);
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    const key = isLong(entry) ? hashBytes(bytesOf(entry), lengthOf(entry), 1) : hashVector(v128.load(entry), 1);
    const hash = key * 0x9e3779b97f4a7c15;
    const register = REGISTERS + usize(hash >> 48);
    const rank = u8(clz((hash << 16) | 0x8000)) + 1;
    if (rank > load<u8>(register)) store<u8>(register, rank);
  }
}
