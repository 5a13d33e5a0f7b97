// The sizes that the kernel has room for. layout.ts refuses to compile if one of them outgrows its region.

const KIB = 1024;
const MIB = 1024 * KIB;

/** Bytes of a word, in UTF-8, that can be counted, listed or searched for. */
export const LONGEST_WORD = 64 * KIB;
/** Different words that a vocabulary holds. A power of two. */
export const VOCABULARY_WORDS = 1 << 20;
/** Bytes that a vocabulary has for its long words. */
export const VOCABULARY_BYTES = 24 * MIB;

/** Raw bytes of the largest chunk. */
export const LARGEST_CHUNK = 512 * KIB;
/** Raw bytes of the longest word, in the widest encoding, and of the character after it. */
export const LONGEST_LOOKAHEAD = 4 * LONGEST_WORD + 8;
/** Bytes that are read past the look-ahead: enough to finish a character, and to see whether a CR has its LF. */
export const SPARE_BYTES = 8;
/** The most raw bytes that the kernel holds at once. */
export const MOST_RAW_BYTES = LARGEST_CHUNK + LONGEST_LOOKAHEAD + SPARE_BYTES;
/** Transcoding turns one raw byte into at most three. */
export const MOST_TEXT_BYTES = 3 * MOST_RAW_BYTES;

/** The memory of an ordinary kernel. */
export const SMALL_MEMORY = 42 * MIB;
/** The memory of a kernel that has a vocabulary too. */
export const LARGE_MEMORY = 108 * MIB;
