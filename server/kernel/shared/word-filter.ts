// The shape of the word index. A change here needs a new version of the stored format.

/** The bytes of text that one filter covers. */
export const FILTER_BLOCK = 1024 * 1024;
/** A filter is so many Bloom filters of one size, and a word belongs to one of them. */
export const FILTER_STRIPES = 512;
/** The bits of the map from which a block's different words are estimated. */
export const SEEN_BITS = 1 << 21;
