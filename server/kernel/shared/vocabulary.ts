// What passes between the host and the kernel's vocabulary.

/** Byte offsets in the record of one word, on its way out of a vocabulary or into one. */
export enum WordRecord {
  /** An f64. */
  Count = 0,
  /** A u32: the number of bytes of text. */
  Length = 8,
  /** The next record follows the text at once. */
  Text = 12,
}

/** Bits of a word's hash that pick its register in the sketch. The standard error is then 0.41%, so 2% is five of them. */
export const SKETCH_BITS = 16;
/** A register is one byte. */
export const SKETCH_REGISTERS = 1 << SKETCH_BITS;
/** The most that a register holds: one more than the other bits of the hash. */
export const HIGHEST_SKETCH_RANK = 64 - SKETCH_BITS + 1;
