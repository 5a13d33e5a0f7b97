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
  ENTRIES,
  ENTRY_SIZE,
  entryAt,
  entryCount,
  HASH,
  INDEX,
  isLong,
  lengthOf,
  LONGEST_SHORT_WORD,
  lowerCounts,
  REGISTER_COUNT,
  REGISTERS,
} from './entries';
import { hashBytes, hashVector } from './hash';
import { EDGES, SCRATCH } from './layout';
import { followsWord, loadPrefix, sameBytes, text } from './text';
import { listWords } from './lists';

// The index has groups of four slots, which one vector compares at once. A slot is zero, or holds an entry's
// number from 1 in its low bits and a few bits of the hash above them.
const NUMBER_BITS: u32 = 21;
const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1;
const SMALLEST_INDEX: u32 = 16384;
/** Index bytes for each entry: slots stay at most half full, so that a group seldom overflows. */
const INDEX_BYTES_PER_ENTRY: u32 = 8;

const BATCH: u32 = 128;
const BATCH_KEYS = SCRATCH;
const BATCH_HASHES = BATCH_KEYS + BATCH * 16;
const BATCH_ENTRIES = BATCH_HASHES + BATCH * 8;
/** Lists of places in the batch. */
const BATCH_MISSED = BATCH_ENTRIES + BATCH * 4;
const ALL_WORDS = BATCH_MISSED + BATCH * 4 + 4;
const SIZES_BY_COUNT = ALL_WORDS + BATCH * 4;
/** It takes the counts of the words that were not found. */
const NO_ENTRY = ENTRIES - ENTRY_SIZE;
/** In the place of a key's length, for a long word. No entry has it. */
const NO_KEY: u8 = 0xfe;

let seed: u64 = 0;
let capacity: u32 = 0;
/** A power of two, or zero. A full table whose words nearly all came once shrinks to this, to stay in the cache. */
let leanCapacity: u32 = 0;
let arenaCapacity: u32 = 0;
let longestWord: u32 = 0;
let indexSize: u32 = 0;
/** The number of entries at which the index must grow or the table be pruned. */
let roomUntil: u32 = 0;
let isClosed = false;
let batchesToSkip: u32 = 0;

export let undercount: f64 = 0;
export let overlongWords: f64 = 0;
/** Exported only so that the loads that warm the cache are not optimised away. */
export let touched: u32 = 0;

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
  undercount = overlongWords = 0;
  isClosed = false;
  for (let word: u32 = 0; word < BATCH; word++) store<u32>(word << 2, word, ALL_WORDS);
  clearEntries();
  memory.fill(REGISTERS, 0, REGISTER_COUNT);
  rebuildIndex(SMALLEST_INDEX);
}

/** From now on only the words that are in the table are counted. */
export function closeVocabulary(): void {
  isClosed = true;
}

// @inline
function shortKey(bytes: usize, length: u32): v128 {
  return i8x16.replace_lane(loadPrefix(bytes, length), 15, i8(length));
}

// @inline
function groupOf(hash: u64): u32 {
  return u32(hash) & (indexSize - 16);
}

/** Its top bit is set, so that it matches no free slot. */
// @inline
function tagOf(hash: u64): u32 {
  return u32(hash >> (32 + NUMBER_BITS)) | (1 << (31 - NUMBER_BITS));
}

// @inline
function matchesIn(slots: v128, tag: u32): i32 {
  return i32x4.bitmask(i32x4.eq(i32x4.shr_u(slots, NUMBER_BITS), i32x4.splat(tag)));
}

// @inline
function freeSlotsIn(slots: v128): i32 {
  return i32x4.bitmask(slots) ^ 15;
}

/** Counts the words that start in the tokenized chunk, and returns how many. An overlong one is known by its start. */
export function countWords(): u32 {
  const end = EDGES + (listWords() << 3);
  let edges = EDGES;
  if (followsWord && edges < end && load<u32>(edges) === 0) edges += 8;
  const words = u32(end - edges) >> 3;
  for (; edges < end; edges += BATCH << 3) {
    const count = min(BATCH, u32(end - edges) >> 3);
    hashBatch(edges, count);
    // Where nearly all words are new, looking for them twice would be a waste. Every so often it is tried again.
    if (batchesToSkip > 0) {
      batchesToSkip--;
      countMissed(edges, ALL_WORDS, ALL_WORDS + (count << 2));
      continue;
    }
    const missedEnd = findBatch(count);
    countFound(count);
    countMissed(edges, BATCH_MISSED, missedEnd);
    if (((missedEnd - BATCH_MISSED) >> 2) * 4 > count * 3) batchesToSkip = 32;
  }
  return words;
}

/** Also loads each word's group, so that the cache misses of a batch overlap. */
function hashBatch(edges: usize, count: u32): void {
  const start = text;
  const batchSeed = seed;
  const groupMask = indexSize - 16;
  let loaded: u32 = 0;
  for (let word: u32 = 0; word < count; word++, edges += 8) {
    const position = load<u32>(edges);
    const length = load<u32>(edges, 4) - position;
    let hash: u64;
    if (length <= LONGEST_SHORT_WORD) {
      const key = shortKey(start + position, length);
      v128.store(word << 4, key, BATCH_KEYS);
      hash = hashVector(key, batchSeed);
    } else {
      store<u8>(word << 4, NO_KEY, BATCH_KEYS + 15);
      if (length > longestWord) overlongWords++;
      hash = hashBytes(start + position, min(length, longestWord + 1), batchSeed);
    }
    store<u64>(word << 3, hash, BATCH_HASHES);
    loaded += load<u32>(u32(hash) & groupMask, INDEX);
  }
  touched = loaded;
}

/**
 * Finds the short words that are in their first group, with no branch and no store to the table, so that the
 * processor can wait for many entries at once. Returns the end of the list of all other words.
 */
function findBatch(count: u32): usize {
  const groupMask = indexSize - 16;
  let missed = BATCH_MISSED;
  for (let word: u32 = 0; word < count; word++) {
    const hash = load<u64>(word << 3, BATCH_HASHES);
    const group = u32(hash) & groupMask;
    // With no match it takes the first slot, and for a free slot the entry before the first: neither has the key.
    const slot = ctz(matchesIn(v128.load(group, INDEX), tagOf(hash)) | 16) & 3;
    const entry = entryAt((load<u32>(group + (slot << 2), INDEX) & NUMBER_MASK) - 1);
    const isMissed = v128.any_true(v128.xor(v128.load(entry), v128.load(word << 4, BATCH_KEYS)));
    store<usize>(word << 2, select<usize>(NO_ENTRY, entry, isMissed), BATCH_ENTRIES);
    store<u32>(missed, word);
    missed += usize(isMissed) << 2;
  }
  return missed;
}

function countFound(count: u32): void {
  for (let word: u32 = 0; word < count; word++) {
    const entry = load<usize>(word << 2, BATCH_ENTRIES);
    store<u64>(entry, countOf(entry) + 1, COUNT);
  }
}

function countMissed(edges: usize, list: usize, end: usize): void {
  for (let missed = list; missed < end; missed += 4) {
    const word = load<u32>(missed);
    const hash = load<u64>(word << 3, BATCH_HASHES);
    if (load<u8>(word << 4, BATCH_KEYS + 15) !== NO_KEY) {
      addShort(v128.load(word << 4, BATCH_KEYS), hash, 1);
    } else {
      const position = load<u32>(edges + (word << 3));
      addLong(text + position, min(load<u32>(edges + (word << 3), 4) - position, longestWord + 1), hash, 1);
    }
  }
}

export function addWord(bytes: usize, length: u32, count: u64): void {
  if (length > LONGEST_SHORT_WORD) return addLong(bytes, length, hashBytes(bytes, length, seed), count);
  const key = shortKey(bytes, length);
  addShort(key, hashVector(key, seed), count);
}

// @inline
function addShort(key: v128, hash: u64, count: u64): void {
  add(false, key, 0, 0, hash, count);
}

function addLong(bytes: usize, length: u32, hash: u64, count: u64): void {
  add(true, i32x4.splat(0), bytes, length, hash, count);
}

/** `long` is a constant at each call, so each caller gets only its own half. */
// @inline
function add(long: bool, key: v128, bytes: usize, length: u32, hash: u64, count: u64): void {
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
      group = (group + 16) & (indexSize - 16);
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
    store<u32>(group + (ctz(free) << 2), (tag << NUMBER_BITS) | entryCount, INDEX);
    return;
  }
}

function makeRoom(arenaBytes: u32): void {
  const isArenaFull = arenaUsed + arenaBytes > arenaCapacity;
  if (!isArenaFull && entryCount < capacity) return rebuildIndex(indexSize << 1);
  sketchEntries();
  const amount = amountThatFreesHalf(isArenaFull);
  lowerCounts(amount);
  undercount += f64(amount);
  if (entryCount * 2 < leanCapacity) capacity = min(capacity, leanCapacity);
  rebuildIndex(capacity === leanCapacity ? max(SMALLEST_INDEX, capacity * INDEX_BYTES_PER_ENTRY) : indexSize);
}

/** The least power of two that frees half of the entries, or half of the arena. */
function amountThatFreesHalf(ofArena: bool): u64 {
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

function rebuildIndex(size: u32): void {
  indexSize = size;
  roomUntil = min(capacity, size / INDEX_BYTES_PER_ENTRY);
  memory.fill(INDEX, 0, size);
  for (let index: u32 = 0; index < entryCount; index++) {
    const hash = load<u64>(entryAt(index), HASH);
    let group = groupOf(hash);
    while (!freeSlotsIn(v128.load(group, INDEX))) group = (group + 16) & (size - 16);
    store<u32>(
      group + (ctz(freeSlotsIn(v128.load(group, INDEX))) << 2),
      (tagOf(hash) << NUMBER_BITS) | (index + 1),
      INDEX,
    );
  }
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
