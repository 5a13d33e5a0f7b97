// Where everything lives in the kernel's memory. Nothing is allocated, and a page costs nothing until it is touched.
// Each region has room to spare at its end, so that vector loads and stores need no tail loop.
// A new region needs a check at the end of this file, and a fence in checked.ts.
import { CodeTable } from './shared/encodings';
import { LONGEST_WORD, MOST_RAW_BYTES, MOST_TEXT_BYTES, SMALL_MEMORY } from './shared/limits';

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/** The last bytes before a region, which the one before it never uses. */
export const GAP: usize = 128;
/** What a region needs beyond its contents: room for the stores that overshoot, and the gap. */
export const MARGIN: usize = 256 + GAP;

/** The file's bytes: one chunk and the look-ahead past it. */
export const RAW: usize = 64 * KIB;
/** The chunk as UTF-8, where the raw bytes are not that already. */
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
/** Planes that a pass may derive from the others. */
export const DERIVED_PLANES: usize = CONTROL_PLANE + PLANE;
export const DERIVED_PLANE_COUNT: usize = 5;

/** Positions in the text: word starts and ends in turn, or search matches. */
export const EDGES: usize = (DERIVED_PLANES + DERIVED_PLANE_COUNT * PLANE + KIB) & ~(KIB - 1);
/** Positions of CR and LF bytes. */
export const ENDINGS: usize = EDGES + 3 * MIB + 4 * KIB;

/** One bit for each code point that is a blank. */
export const SEPARATOR_BITS: usize = ENDINGS + 3 * MIB + 4 * KIB;
/** What a legacy encoding's single bytes, byte pairs and longer sequences stand for. */
export const CODE_TABLES: usize = SEPARATOR_BITS + 137 * KIB;
/** The text that is searched for. */
export const NEEDLE: usize = CODE_TABLES + 514 * KIB;
/** A pass's figures, for the host to read. */
export const FIGURES: usize = NEEDLE + 65 * KIB;
/** A pass's own working space. */
export const SCRATCH: usize = FIGURES + 64 * KIB;
/** Records or rebuilt bytes, for the host to take. */
export const OUTPUT: usize = SCRATCH + 512 * KIB;
export const OUTPUT_SIZE: usize = 16 * MIB;
/** The end of an ordinary kernel's memory. One that counts words has its table from here on. */
export const VOCABULARY: usize = OUTPUT + OUTPUT_SIZE + KIB;

// These conditions are constant, so the compiler stops at any that is true.
if (RAW + MOST_RAW_BYTES + MARGIN > TRANSCODED) ERROR('A chunk does not fit in RAW.');
if (TRANSCODED + MOST_TEXT_BYTES + MARGIN > ORIGINS) ERROR('A chunk does not fit in TRANSCODED.');
if (ORIGINS + MOST_TEXT_BYTES * 4 + MARGIN > WORD_PLANE) ERROR('A chunk does not fit in ORIGINS.');
if (MARGIN + MOST_TEXT_BYTES / 8 > PLANE) ERROR('A chunk does not fit in a PLANE.');
// A list has at most one position for each character, and so for each raw byte.
if (EDGES + MOST_RAW_BYTES * 4 + MARGIN > ENDINGS) ERROR('A chunk does not fit in EDGES.');
if (ENDINGS + MOST_RAW_BYTES * 4 + MARGIN > SEPARATOR_BITS) ERROR('A chunk does not fit in ENDINGS.');
if (SEPARATOR_BITS + 0x110000 / 8 + MARGIN > CODE_TABLES) ERROR('Unicode does not fit in SEPARATOR_BITS.');
if (CODE_TABLES + CodeTable.End * 4 + MARGIN > NEEDLE) ERROR('An encoding does not fit in CODE_TABLES.');
if (NEEDLE + LONGEST_WORD + MARGIN > FIGURES) ERROR('LONGEST_WORD does not fit in NEEDLE.');
if (VOCABULARY > usize(SMALL_MEMORY)) ERROR('The regions do not fit in SMALL_MEMORY.');
