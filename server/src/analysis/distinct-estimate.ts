// Estimates how many different words a text has, when they are too many to keep.
import { HIGHEST_SKETCH_RANK, SKETCH_REGISTERS } from '../../kernel/shared/vocabulary';

/** The number of different words in the union of HyperLogLog sketches, by Ertl's estimator, which has no biased range. */
export function estimateDistinct(sketches: readonly Uint8Array[]): number {
  const registersByRank = new Array<number>(HIGHEST_SKETCH_RANK + 1).fill(0);
  for (let register = 0; register < SKETCH_REGISTERS; register++) {
    let rank = 0;
    for (const sketch of sketches) rank = Math.max(rank, sketch[register]);
    registersByRank[rank]++;
  }
  let sum = 0;
  for (let rank = HIGHEST_SKETCH_RANK; rank > 0; rank--) sum = (sum + registersByRank[rank]) / 2;
  sum += SKETCH_REGISTERS * emptyRegisterTerm(registersByRank[0] / SKETCH_REGISTERS);
  return Math.round(SKETCH_REGISTERS ** 2 / (2 * Math.LN2 * sum));
}

/** x + the sum over k ≥ 1 of x^(2^k) · 2^(k−1). */
function emptyRegisterTerm(share: number): number {
  if (share === 1) return Infinity;
  let sum = share;
  for (let power = share * share, weight = 1; power > 0; power *= power, weight *= 2) sum += power * weight;
  return sum;
}
