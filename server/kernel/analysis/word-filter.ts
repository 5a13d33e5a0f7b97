// Builds the Bloom filter of a block's words, and tests a word against a stripe of one.
// Its hash and its bits are part of the stored format.
import { EDGES, MARGIN, NEEDLE, OUTPUT, OUTPUT_SIZE, SCRATCH } from '../layout';
import { FILTER_BLOCK, FILTER_STRIPES, SEEN_BITS } from '../shared/word-filter';
import { hashVector } from '../words/hash';
import { listWords } from '../words/lists';
import { followsWord, loadPrefix, text } from '../words/text';

const BITS_SET = 7;
const SEEN = SCRATCH;
/** Of every word of the block, since the filter's size is known only at its end. */
const HASHES = OUTPUT;
export const FILTER: usize = HASHES + (usize(FILTER_BLOCK) / 2 + 64) * 8;
if (SEEN + usize(SEEN_BITS) / 8 + MARGIN > OUTPUT) ERROR('The map of seen words does not fit in SCRATCH.');
if (FILTER + usize(FILTER_BLOCK) + MARGIN > OUTPUT + OUTPUT_SIZE) ERROR('A filter does not fit in OUTPUT.');

@unmanaged
class FilterState {
  wantedHash: u64;
  hashesEnd: usize;
}

const state = changetype<FilterState>(memory.data(offsetof<FilterState>(), 8));

/** ASCII letters hash alike in both cases, so that a find that ignores case can use the filter. */
// @inline
function hashWord(at: usize, length: u32): u64 {
  const lowerCase = i8x16.splat(0x20);
  let hash = u64(length);
  for (; length > 16; at += 16, length -= 16) hash = hashVector(v128.or(v128.load(at), lowerCase), hash);
  return hashVector(v128.or(loadPrefix(at, length), lowerCase), hash);
}

// @inline
function stripeOf(hash: u64): u32 {
  return u32(hash) & u32(FILTER_STRIPES - 1);
}

/** A word has other bits in each block. If not, the common words that cover its bits in one block would do so in all. */
// @inline
function hashInBlock(hash: u64, block: u32): u64 {
  return hash ^ (u64(block) * 0xd6e8feb86659fd93);
}

// @inline
function nextHash(hash: u64): u64 {
  return hash * 0x9e3779b97f4a7c15;
}

// @inline
function bitOf(hash: u64, stripeBytes: u32): u32 {
  return u32(((hash >> 32) * u64(stripeBytes << 3)) >> 32);
}

// @inline
function setBit(bits: usize, bit: u32): void {
  store<u8>(bits + (bit >> 3), load<u8>(bits + (bit >> 3)) | (1 << u8(bit & 7)));
}

export function startFilter(): void {
  state.hashesEnd = HASHES;
  memory.fill(SEEN, 0, SEEN_BITS / 8);
}

/** Takes in the words that start in the tokenized chunk. */
export function gatherFilterWords(): void {
  const end = EDGES + (listWords() << 3);
  let edges = EDGES;
  let hashes = state.hashesEnd;
  if (followsWord && edges < end && load<u32>(edges) === 0) edges += 8;
  assert(hashes + (end - edges) <= FILTER, 'a block has more words than HASHES holds');
  for (; edges < end; edges += 8, hashes += 8) {
    const start = load<u32>(edges);
    const hash = hashWord(text + start, load<u32>(edges, 4) - start);
    store<u64>(hashes, hash);
    setBit(SEEN, u32(hash >> 32) & u32(SEEN_BITS - 1));
  }
  state.hashesEnd = hashes;
}

export function countSeenBits(): u32 {
  let count: u64 = 0;
  for (let at: usize = 0; at < usize(SEEN_BITS / 8); at += 8) count += popcnt(load<u64>(at, SEEN));
  return u32(count);
}

/** Writes the stripes to FILTER, one after the other. */
export function buildFilter(block: u32, stripeBytes: u32): void {
  assert(stripeBytes * u32(FILTER_STRIPES) <= u32(FILTER_BLOCK), 'a filter is larger than its block');
  memory.fill(FILTER, 0, stripeBytes * u32(FILTER_STRIPES));
  for (let at = HASHES, end = state.hashesEnd; at < end; at += 8) {
    const stripe = FILTER + stripeOf(load<u64>(at)) * stripeBytes;
    let hash = hashInBlock(load<u64>(at), block);
    for (let left = BITS_SET; left > 0; left--) setBit(stripe, bitOf((hash = nextHash(hash)), stripeBytes));
  }
}

/** Takes the word in NEEDLE for the tests that follow, and returns the number of its stripe. */
export function wantFilterWord(length: u32): u32 {
  state.wantedHash = hashWord(NEEDLE, length);
  return stripeOf(state.wantedHash);
}

/** Whether a block's stripe, which stands `offset` bytes into FILTER, may hold the wanted word. */
export function stripeMayHold(block: u32, offset: u32, stripeBytes: u32): bool {
  let hash = hashInBlock(state.wantedHash, block);
  for (let left = BITS_SET; left > 0; left--) {
    const bit = bitOf((hash = nextHash(hash)), stripeBytes);
    if (((load<u8>(FILTER + offset + (bit >> 3)) >> u8(bit & 7)) & 1) === 0) return false;
  }
  return true;
}
