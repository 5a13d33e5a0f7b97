// Where everything lives in the kernel's memory. Nothing is allocated, and a page costs nothing until it is touched.
// Each region has room to spare at its end, so that vector loads and stores need no tail loop.

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/** The file's bytes: one chunk and the look-ahead past it. */
export const RAW: usize = 64 * KIB;
/** The chunk as UTF-8, where the raw bytes are not that already. One raw byte becomes at most three. */
export const TRANSCODED: usize = RAW + 800 * KIB;
/** For each transcoded byte, the index of the raw byte where its character starts. */
export const ORIGINS: usize = TRANSCODED + 2400 * KIB;

// A plane holds one bit for each byte of text. The odd size keeps the planes in different cache sets.
export const PLANE: usize = 300 * KIB + 320;
export const WORD_PLANE: usize = ORIGINS + 10 * MIB + KIB;
export const BLANK_PLANE: usize = WORD_PLANE + PLANE;
export const ENDING_PLANE: usize = BLANK_PLANE + PLANE;
/** The second and later bytes of blanks. */
export const BLANK_TAIL_PLANE: usize = ENDING_PLANE + PLANE;
/** Blanks that are spaces. */
export const SPACE_PLANE: usize = BLANK_TAIL_PLANE + PLANE;
/** CRs, and the blanks of one byte that are no spaces. */
export const CONTROL_PLANE: usize = SPACE_PLANE + PLANE;
/** Five planes that a pass may derive from the others. */
export const DERIVED_PLANES: usize = CONTROL_PLANE + PLANE;

/** Positions in the text: word starts and ends in turn, or search matches. */
export const EDGES: usize = (DERIVED_PLANES + 5 * PLANE + KIB) & ~(KIB - 1);
/** Positions of CR and LF bytes. */
export const ENDINGS: usize = EDGES + 3 * MIB;

/** One bit for each code point that is a blank. */
export const SEPARATOR_BITS: usize = ENDINGS + 3 * MIB;
/** What a legacy encoding's single bytes, byte pairs and longer sequences stand for. */
export const CODE_TABLES: usize = SEPARATOR_BITS + 137 * KIB;
export const NEEDLE: usize = CODE_TABLES + 514 * KIB;
/** A pass's figures, for the host to read. */
export const FIGURES: usize = NEEDLE + 65 * KIB;
/** A pass's own working space. */
export const SCRATCH: usize = FIGURES + 64 * KIB;
/** Records or rebuilt bytes, for the host to take. */
export const OUTPUT: usize = SCRATCH + 512 * KIB;
export const OUTPUT_SIZE: usize = 16 * MIB;
/** The end of an ordinary kernel's memory. One that counts words has its table from here on. */
export const VOCABULARY: usize = OUTPUT + OUTPUT_SIZE;
