// The characters that pass for something else in a row of data, as ranges of code points.

/** What a character is taken for. */
export enum Disguise {
  None,
  /** A space other than the plain one. */
  Space,
  /** It has no width, and can be removed without a loss. */
  ZeroWidth,
  /** A control or a soft hyphen, which may stand where a digit or a minus was lost. */
  Control,
  Minus,
  /** A full-width digit, sign or point. */
  FullWidth,
}

/** Subtracted from a full-width character, it gives the ASCII one. */
export const FULL_WIDTH_SHIFT = 0xfee0;
