// What the host tells the kernel about a text's encoding.

/** Encodings that share a decoder. */
export enum Family {
  Utf8,
  Utf16le,
  Utf16be,
  Utf32le,
  Utf32be,
  SingleByte,
  DoubleByte,
  EucJp,
  Gb18030,
}

/**
 * Where each table of a legacy encoding starts, counted in entries of 32 bits. An entry holds one or two UTF-16 units,
 * the first in its low half, or else NO_CHARACTER.
 */
export enum CodeTable {
  Singles = 0,
  Pairs = 256,
  /** The three-byte sequences of EUC-JP, or the four-byte ones of GB18030. */
  LongSequences = Pairs + 65536,
  End = LongSequences + 65536,
}

export const NO_CHARACTER = 0xffffffff;
/** The four-byte sequences of GB18030 that need a table. The others follow from a formula. */
export const GB18030_BMP_SEQUENCES = 39420;
