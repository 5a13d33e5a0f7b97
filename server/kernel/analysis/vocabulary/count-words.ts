// Counts a chunk's words in batches, a step at a time. Each step is a short loop with no branch that depends on the
// words, so the processor has many of them in flight, and their cache misses overlap.
import { EDGES, MARGIN, OUTPUT, SCRATCH } from '../../layout';
import { LONGEST_WORD } from '../../shared/limits';
import { listWords } from '../../words/lists';
import { followsWord, text } from '../../words/text';
import { COUNT, countOf, ENTRIES, ENTRY_SIZE, INDEX, LONGEST_SHORT_WORD } from './entries';
import { hashFourKeys } from './key-hash';
import { vocabulary } from './state';
import { addLong, addShort, STAND_IN, standInFor } from './table';
import { GROUP_SIZE, NUMBER_BITS, NUMBER_MASK, TAKEN } from './word-index';

const BATCH: u32 = 256;
const KEYS = SCRATCH;
const HASHES = KEYS + BATCH * 16;
const GROUPS = HASHES + BATCH * 4;
/** For each word the entry that its tag points to, or else NO_ENTRY. */
const CANDIDATES = GROUPS + BATCH * 4;
/** For each word, negative if the batch's steps have not settled it, so that countMissed must. */
const FOLLOW_UPS = CANDIDATES + BATCH * 4;
const IS_SAME = FOLLOW_UPS + BATCH * 4;
const LONG_WORDS = IS_SAME + BATCH * 4;
if (LONG_WORDS + BATCH * 4 + MARGIN > OUTPUT) ERROR('A batch of words does not fit in SCRATCH.');

const NO_ENTRY = ENTRIES - ENTRY_SIZE;

/** For each length from 0 to 15: a mask of that many bytes, then the length in a key's last byte. */
const KEY_SHAPES = memory.data(16 * 32, 32);

/** Counts the words that start in the tokenized chunk, and returns how many. Overlong words that start alike count as one. */
export function countWords(): u32 {
  if (load<u8>(KEY_SHAPES, 32) === 0) buildKeyShapes();
  const end = EDGES + (listWords() << 3);
  let edges = EDGES;
  if (followsWord && edges < end && load<u32>(edges) === 0) edges += 8;
  const words = u32(end - edges) >> 3;
  for (; edges < end; edges += BATCH << 3) {
    // The steps take four times a word's number as their counter, since that is its place in most lists.
    const size = min(BATCH << 2, u32(end - edges) >> 1);
    if (makeKeys(edges, size) > LONGEST_SHORT_WORD) makeStandIns(edges, size);
    hashKeys(size);
    findCandidates(size);
    compareCandidates(size);
    countCandidates(size);
    countMissed(edges, size);
  }
  return words;
}

function buildKeyShapes(): void {
  for (let length: u32 = 0; length <= LONGEST_SHORT_WORD; length++) {
    memory.fill(KEY_SHAPES + (length << 5), 0xff, length);
    store<u8>(KEY_SHAPES + (length << 5), length, 31);
  }
}

/** Returns the bitwise or of the lengths. */
function makeKeys(edges: usize, size: u32): u32 {
  const start = text;
  let lengths: u32 = 0;
  for (let key = KEYS, end = KEYS + (size << 2); key < end; key += 16, edges += 8) {
    const position = load<u32>(edges);
    const length = load<u32>(edges, 4) - position;
    const shape = (length & 15) << 5;
    v128.store(
      key,
      v128.or(v128.and(v128.load(start + position), v128.load(shape, KEY_SHAPES)), v128.load(shape, KEY_SHAPES + 16)),
    );
    lengths |= length;
  }
  return lengths;
}

function makeStandIns(edges: usize, size: u32): void {
  let longEnd = LONG_WORDS;
  for (let word: u32 = 0; word < size; word += 4) {
    store<u32>(longEnd, word);
    longEnd += usize(lengthAt(edges, word) > LONGEST_SHORT_WORD) << 2;
  }
  for (let list = LONG_WORDS; list < longEnd; list += 4) {
    const word = load<u32>(list);
    if (lengthAt(edges, word) > u32(LONGEST_WORD)) vocabulary.overlongWords++;
    v128.store(word << 2, standInFor(bytesAt(edges, word), lengthAt(edges, word)), KEYS);
  }
}

// @inline
function bytesAt(edges: usize, word: u32): usize {
  return text + load<u32>(edges + (word << 1));
}

// @inline
function lengthAt(edges: usize, word: u32): u32 {
  return load<u32>(edges + (word << 1), 4) - load<u32>(edges + (word << 1));
}

/** This step and the next two may run up to three words past the batch, which is harmless: any key leads to a valid group. */
function hashKeys(size: u32): void {
  const groupMask = i32x4.splat(vocabulary.indexSize - GROUP_SIZE);
  for (let word: u32 = 0; word < size; word += 16) {
    const keys = word << 2;
    const hashes = hashFourKeys(
      v128.load(keys, KEYS),
      v128.load(keys, KEYS + 16),
      v128.load(keys, KEYS + 32),
      v128.load(keys, KEYS + 48),
    );
    v128.store(word, hashes, HASHES);
    v128.store(word, v128.and(i32x4.shl(hashes, 2), groupMask), GROUPS);
  }
}

function findCandidates(size: u32): void {
  const alwaysFollowUp = i32x4.splat(vocabulary.isClosed ? 0 : -1);
  for (let word: u32 = 0; word < size; word += 16) {
    const a = v128.load(load<u32>(word, GROUPS), INDEX);
    const b = v128.load(load<u32>(word, GROUPS + 4), INDEX);
    const c = v128.load(load<u32>(word, GROUPS + 8), INDEX);
    const d = v128.load(load<u32>(word, GROUPS + 12), INDEX);
    // Transposed, so that each vector has the same slot of all four groups.
    const frontAb = v128.shuffle<u32>(a, b, 0, 4, 1, 5);
    const frontCd = v128.shuffle<u32>(c, d, 0, 4, 1, 5);
    const backAb = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
    const backCd = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
    const lastSlots = v128.shuffle<u64>(backAb, backCd, 1, 3);
    // With the tag taken off, a matching slot is a plain number, and less than any other.
    const tags = v128.or(v128.andnot(v128.load(word, HASHES), i32x4.splat(NUMBER_MASK)), i32x4.splat(TAKEN));
    const least = i32x4.min_u(
      i32x4.min_u(
        v128.xor(v128.shuffle<u64>(frontAb, frontCd, 0, 2), tags),
        v128.xor(v128.shuffle<u64>(frontAb, frontCd, 1, 3), tags),
      ),
      i32x4.min_u(v128.xor(v128.shuffle<u64>(backAb, backCd, 0, 2), tags), v128.xor(lastSlots, tags)),
    );
    const hasMatch = i32x4.eq(i32x4.shr_u(least, NUMBER_BITS), i32x4.splat(0));
    v128.store(word, i32x4.add(i32x4.shl(v128.and(least, hasMatch), 5), i32x4.splat(i32(NO_ENTRY))), CANDIDATES);
    // A closed vocabulary surely lacks a word whose group has a free slot and no such tag.
    v128.store(word, v128.or(v128.or(hasMatch, lastSlots), alwaysFollowUp), FOLLOW_UPS);
  }
}

/**
 * Loads only, and stores only to places known in advance. Many processors let no load pass a store whose address is
 * still being worked out, so that one cache miss would hold up all others.
 */
function compareCandidates(size: u32): void {
  for (let word: u32 = 0; word < size; word += 16) {
    const same = i8x16.narrow_i16x8_s(
      i16x8.narrow_i32x4_s(compareCandidate(word, 0), compareCandidate(word, 1)),
      i16x8.narrow_i32x4_s(compareCandidate(word, 2), compareCandidate(word, 3)),
    );
    const isSame = i32x4.eq(same, i32x4.splat(-1));
    v128.store(word, i32x4.shr_u(isSame, 31), IS_SAME);
    v128.store(word, v128.andnot(v128.load(word, FOLLOW_UPS), isSame), FOLLOW_UPS);
  }
}

// @inline
function compareCandidate(word: u32, lane: u32): v128 {
  return i32x4.eq(v128.load(load<usize>(word + lane * 4, CANDIDATES)), v128.load((word << 2) + lane * 16, KEYS));
}

function countCandidates(size: u32): void {
  for (let word: u32 = 0; word < size; word += 4) {
    const entry = load<usize>(word, CANDIDATES);
    store<u64>(entry, countOf(entry) + load<u32>(word, IS_SAME), COUNT);
  }
}

/** Last, since a new word may have the table pruned, which moves its entries. */
function countMissed(edges: usize, size: u32): void {
  for (let first: u32 = 0; first < size; first += 64) {
    const front = i16x8.narrow_i32x4_s(v128.load(first, FOLLOW_UPS), v128.load(first, FOLLOW_UPS + 16));
    const back = i16x8.narrow_i32x4_s(v128.load(first, FOLLOW_UPS + 32), v128.load(first, FOLLOW_UPS + 48));
    let missed = i8x16.bitmask(i8x16.narrow_i16x8_s(front, back)) & ((1 << min(16, (size - first) >> 2)) - 1);
    for (; missed; missed &= missed - 1) {
      const word = first + (ctz(missed) << 2);
      const hash = load<u32>(word, HASHES);
      if (load<u8>(word << 2, KEYS + 15) !== STAND_IN) addShort(v128.load(word << 2, KEYS), hash, 1);
      else addLong(bytesAt(edges, word), min(lengthAt(edges, word), LONGEST_WORD + 1), hash, 1);
    }
  }
}
