// The vocabulary's own hash, of 16-byte keys, four at a time. Its seed is new for each scan.
import { hashVector } from '../../words/hash';

const KEY_SEEDS = memory.data(32, 16);

export function seedKeyHash(seed: u64): void {
  for (let lane: u32 = 0; lane < 8; lane++) {
    // The second vector multiplies, so its lanes are odd.
    store<u32>(KEY_SEEDS + (lane << 2), u32(hashVector(i32x4.splat(lane), seed)) | u32(lane >= 4));
  }
}

// @inline
function scramble(key: v128): v128 {
  const product = i32x4.mul(v128.xor(key, v128.load(KEY_SEEDS)), v128.load(KEY_SEEDS, 16));
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** Adds neighbouring lanes: those of `left` in the first two, those of `right` in the last. */
// @inline
function addPairs(left: v128, right: v128): v128 {
  return i32x4.add(v128.shuffle<u32>(left, right, 0, 2, 4, 6), v128.shuffle<u32>(left, right, 1, 3, 5, 7));
}

// @inline
export function hashFourKeys(first: v128, second: v128, third: v128, fourth: v128): v128 {
  const sums = addPairs(addPairs(scramble(first), scramble(second)), addPairs(scramble(third), scramble(fourth)));
  const product = i32x4.mul(sums, i32x4.splat(0x2c1b3c6d));
  return v128.xor(product, i32x4.shr_u(product, 16));
}

export function hashKey(key: v128): u32 {
  return i32x4.extract_lane(hashFourKeys(key, key, key, key), 0);
}
