// Counts every word, in bounded memory. A full table lowers all counts by the same amount and forgets the words
// that reach zero (Misra and Gries), so a count is never too high, and at most `undercount` too low.
import {
  appendEntry,
  appendLongEntry,
  arenaUsed,
  bytesOf,
  clearEntries,
  COUNT,
  countOf,
  entryAt,
  entryCount,
  INDEX,
  isLong,
  lengthOf,
  LONGEST_SHORT_WORD,
  lowerCounts,
  REGISTER_COUNT,
  REGISTERS,
} from './entries';
import { hashBytes, hashKey, seedKeyHash } from '../words/hash';
import { amountThatFreesHalf, sketchEntries } from './pruning';
import { loadPrefix, sameBytes } from '../words/text';
import { freeSlotsIn, groupOf, indexSize, matchesIn, nextGroup, NUMBER_MASK, rebuildIndex, tagOf } from './word-index';

const SMALLEST_INDEX: u32 = 65536;
const LEAN_INDEX: u32 = 256 << 10;
const LARGEST_INDEX: u32 = 8 << 20;
/** In a key's last byte: this stands for a long word, by its hash. No entry has such a key. */
export const STAND_IN: u8 = 0xfe;

let seed: u64 = 0;
let capacity: u32 = 0;
/** A full table whose words nearly all came once shrinks to this, to stay in the cache. Zero for never. */
let leanCapacity: u32 = 0;
let arenaCapacity: u32 = 0;
/** The number of entries at which the index must grow or the table be pruned. */
let roomUntil: u32 = 0;

export let longestWord: u32 = 0;
export let isClosed: bool = false;
export let undercount: f64 = 0;
export let overlongWords: f64 = 0;

export function resetVocabulary(
  words: u32,
  leanWords: u32,
  arenaBytes: u32,
  longestWordBytes: u32,
  randomSeed: f64,
): void {
  capacity = words;
  leanCapacity = leanWords;
  arenaCapacity = arenaBytes;
  longestWord = longestWordBytes;
  seed = reinterpret<u64>(randomSeed) * 0x9e3779b97f4a7c15;
  seedKeyHash(seed);
  undercount = overlongWords = 0;
  isClosed = false;
  clearEntries();
  memory.fill(REGISTERS, 0, REGISTER_COUNT);
  resizeIndex(SMALLEST_INDEX);
}

/** From now on only the words that are in the table are counted. With a sparser index, others are soon ruled out. */
export function closeVocabulary(): void {
  isClosed = true;
  resizeIndex(min(indexSize << 1, LARGEST_INDEX));
}

/** A word in an overflowing group is slow to find, so slots stay at most half full. */
function resizeIndex(size: u32): void {
  roomUntil = min(capacity, size / 8);
  rebuildIndex(size);
}

// @inline
export function standInFor(bytes: usize, length: u32): v128 {
  return i64x2(hashBytes(bytes, min(length, longestWord + 1), seed), i64(STAND_IN) << 56);
}

export function countOverlongWord(): void {
  overlongWords++;
}

export function addWord(bytes: usize, length: u32, count: u64): void {
  if (length > LONGEST_SHORT_WORD) return addLong(bytes, length, hashKey(standInFor(bytes, length)), count);
  const key = i8x16.replace_lane(loadPrefix(bytes, length), 15, i8(length));
  addShort(key, hashKey(key), count);
}

// @inline
export function addShort(key: v128, hash: u32, count: u64): void {
  add(false, key, 0, 0, hash, count);
}

export function addLong(bytes: usize, length: u32, hash: u32, count: u64): void {
  add(true, i32x4.splat(0), bytes, length, hash, count);
}

/** `long` is a constant at each call, so each caller gets only its own half. */
// @inline
function add(long: bool, key: v128, bytes: usize, length: u32, hash: u32, count: u64): void {
  const tag = tagOf(hash);
  let group = groupOf(hash);
  while (true) {
    const slots = v128.load(group, INDEX);
    let matches = matchesIn(slots, tag);
    for (; matches; matches &= matches - 1) {
      const entry = entryAt((load<u32>(group + (ctz(matches) << 2), INDEX) & NUMBER_MASK) - 1);
      const isSame = long
        ? isLong(entry) && lengthOf(entry) === length && sameBytes(bytesOf(entry), bytes, length)
        : !v128.any_true(v128.xor(v128.load(entry), key));
      if (isSame) {
        store<u64>(entry, countOf(entry) + count, COUNT);
        return;
      }
    }
    const free = freeSlotsIn(slots);
    if (!free) {
      group = nextGroup(group);
      continue;
    }
    if (isClosed) return;
    if (entryCount === roomUntil || (long && arenaUsed + length > arenaCapacity)) {
      makeRoom(length);
      group = groupOf(hash);
      continue;
    }
    if (long) appendLongEntry(bytes, length, count, hash);
    else appendEntry(key, count, hash);
    store<u32>(group + (ctz(free) << 2), tag | entryCount, INDEX);
    return;
  }
}

function makeRoom(arenaBytes: u32): void {
  const isArenaFull = arenaUsed + arenaBytes > arenaCapacity;
  if (!isArenaFull && entryCount < capacity) return resizeIndex(indexSize << 1);
  sketchEntries();
  const amount = amountThatFreesHalf(isArenaFull);
  lowerCounts(amount);
  undercount += f64(amount);
  if (entryCount * 2 < leanCapacity) capacity = min(capacity, leanCapacity);
  resizeIndex(capacity === leanCapacity ? min(indexSize, LEAN_INDEX) : indexSize);
}
