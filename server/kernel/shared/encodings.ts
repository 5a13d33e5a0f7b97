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
