// Counts every word, in bounded memory. A full table lowers all counts by the same amount and forgets the words
// that reach zero (Misra and Gries), so a count is never too high, and at most `undercount` too low.
import { LONGEST_WORD, VOCABULARY_BYTES, VOCABULARY_WORDS } from '../../shared/limits';
import { SKETCH_REGISTERS } from '../../shared/vocabulary';
import { hashBytes } from '../../words/hash';
import { loadPrefix, sameBytes } from '../../words/text';
import {
  appendEntry,
  appendLongEntry,
  bytesOf,
  clearEntries,
  COUNT,
  countOf,
  entryAt,
  INDEX,
  isLong,
  LARGEST_INDEX,
  lengthOf,
  LONGEST_SHORT_WORD,
  lowerCounts,
  REGISTERS,
} from './entries';
import { hashKey, seedKeyHash } from './key-hash';
import { amountThatFreesHalf, sketchEntries } from './pruning';
import { vocabulary } from './state';
import { freeSlotsIn, groupOf, matchesIn, nextGroup, NUMBER_MASK, rebuildIndex, tagOf } from './word-index';

const SMALLEST_INDEX: u32 = 65536;
const LEAN_INDEX: u32 = 256 << 10;
if (SMALLEST_INDEX > LARGEST_INDEX) ERROR('VOCABULARY_WORDS is too small for the first index.');

/** The last byte of a key that holds a long word's hash in place of its bytes. No entry has such a key. */
export const STAND_IN: u8 = 0xfe;

export function resetVocabulary(words: u32, leanWords: u32, arenaBytes: u32, randomSeed: f64): void {
  assert(words <= u32(VOCABULARY_WORDS) && arenaBytes <= u32(VOCABULARY_BYTES), 'the vocabulary has no such room');
  vocabulary.capacity = words;
  vocabulary.leanCapacity = leanWords;
  vocabulary.arenaCapacity = arenaBytes;
  vocabulary.seed = reinterpret<u64>(randomSeed) * 0x9e3779b97f4a7c15;
  seedKeyHash(vocabulary.seed);
  vocabulary.undercount = vocabulary.overlongWords = 0;
  vocabulary.isClosed = false;
  clearEntries();
  memory.fill(REGISTERS, 0, SKETCH_REGISTERS);
  resizeIndex(SMALLEST_INDEX);
}

/** From now on only the words that are in the table are counted. With a sparser index, others are soon ruled out. */
export function closeVocabulary(): void {
  vocabulary.isClosed = true;
  resizeIndex(min(vocabulary.indexSize << 1, LARGEST_INDEX));
}

/** A word in an overflowing group is slow to find, so slots stay at most half full. */
function resizeIndex(size: u32): void {
  vocabulary.roomUntil = min(vocabulary.capacity, size / 8);
  rebuildIndex(size);
}

// @inline
export function standInFor(bytes: usize, length: u32): v128 {
  return i64x2(hashBytes(bytes, min(length, LONGEST_WORD + 1), vocabulary.seed), i64(STAND_IN) << 56);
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
    if (vocabulary.isClosed) return;
    if (
      vocabulary.entryCount === vocabulary.roomUntil ||
      (long && vocabulary.arenaUsed + length > vocabulary.arenaCapacity)
    ) {
      makeRoom(length);
      group = groupOf(hash);
      continue;
    }
    if (long) appendLongEntry(bytes, length, count, hash);
    else appendEntry(key, count, hash);
    store<u32>(group + (ctz(free) << 2), tag | vocabulary.entryCount, INDEX);
    return;
  }
}

function makeRoom(arenaBytes: u32): void {
  const isArenaFull = vocabulary.arenaUsed + arenaBytes > vocabulary.arenaCapacity;
  if (!isArenaFull && vocabulary.entryCount < vocabulary.capacity) return resizeIndex(vocabulary.indexSize << 1);
  sketchEntries();
  const amount = amountThatFreesHalf(isArenaFull);
  lowerCounts(amount);
  vocabulary.undercount += f64(amount);
  if (vocabulary.entryCount * 2 < vocabulary.leanCapacity)
    vocabulary.capacity = min(vocabulary.capacity, vocabulary.leanCapacity);
  resizeIndex(
    vocabulary.capacity === vocabulary.leanCapacity ? min(vocabulary.indexSize, LEAN_INDEX) : vocabulary.indexSize,
  );
}
