// The pass that makes a Bloom filter of each block's words.
import { FILTER_BLOCK, FILTER_STRIPES, SEEN_BITS } from '../../kernel/shared/word-filter';
import type { Pass } from '../scan/pass';

/** With these, about one block in 450 and one in 65 is read in vain. */
const BITS_FOR_A_WORD = { ample: 13, enough: 8.7 };
/** Of its block. A filter keeps to the first share if that leaves enough bits, as it does for prose and logs. */
const LARGEST_SHARE = { usual: 0.049, utmost: 0.19 };
const SMALLEST_STRIPE = 8;
/** The Kelvin sign and the long s match K and S where case is ignored, but do not hash like them. */
const ODD_LETTERS = ['\u212a', '\u017f'];

export interface WordFilter {
  /** The stripes, one after the other. */
  readonly bits: Uint8Array;
  readonly hasOddLetters: boolean;
}

function stripeBytesFor(words: number): number {
  const [ample, enough] = [BITS_FOR_A_WORD.ample, BITS_FOR_A_WORD.enough].map((bits) => (bits * words) / 8);
  const share = enough <= LARGEST_SHARE.usual * FILTER_BLOCK ? LARGEST_SHARE.usual : LARGEST_SHARE.utmost;
  return Math.max(SMALLEST_STRIPE, Math.floor(Math.min(ample, share * FILTER_BLOCK) / FILTER_STRIPES));
}

export const wordFilterPass: Pass<undefined, WordFilter> = {
  name: 'word-filter',
  kernel: 'small',
  bytesPerThread: 24 * 1024 * 1024,
  blockSize: FILTER_BLOCK,
  reading: () => ({ lookahead: 'word' }),
  start(kernel) {
    const { exports } = kernel;
    let hasOddLetters = false;
    let block: number | undefined;
    exports.startFilter();
    return {
      visit(chunk) {
        // A block starts a few bytes off its place where that lies inside a character.
        block ??= Math.round(chunk.start / FILTER_BLOCK);
        exports.gatherFilterWords();
        hasOddLetters ||= !chunk.isAscii && ODD_LETTERS.some((letter) => chunk.text.includes(letter));
      },
      take() {
        // Linear counting: the more bits are set, the more words have shared one.
        const stripeBytes = stripeBytesFor(-SEEN_BITS * Math.log(1 - exports.countSeenBits() / SEEN_BITS));
        exports.buildFilter(block ?? 0, stripeBytes);
        const filter = {
          bits: new Uint8Array(kernel.bytes(exports.FILTER, stripeBytes * FILTER_STRIPES)),
          hasOddLetters,
        };
        [block, hasOddLetters] = [undefined, false];
        exports.startFilter();
        return filter;
      },
    };
  },
};
