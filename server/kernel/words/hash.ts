// Hashes bytes of any length to 64 bits.
import { loadPrefix } from './text';

/** Mixes 16 bytes with a seed. The two halves fold by different distances, so a change in one cannot undo the other. */
// @inline
export function hashVector(bytes: v128, seed: u64): u64 {
  const low = (u64(i64x2.extract_lane(bytes, 0)) ^ seed) * 0x9e3779b97f4a7c15;
  const high = (u64(i64x2.extract_lane(bytes, 1)) + seed) * 0xc2b2ae3d27d4eb4f;
  const mixed = ((low ^ (low >> 32)) + (high ^ (high >> 29))) * 0xd6e8feb86659fd93;
  return mixed ^ (mixed >> 32);
}

// @inline
export function hashBytes(at: usize, length: u32, seed: u64): u64 {
  let hash = seed + length;
  for (; length > 16; at += 16, length -= 16) hash = hashVector(v128.load(at), hash);
  return hashVector(loadPrefix(at, length), hash);
}
