// The statistics of a chunk, as the kernel leaves them in FIGURES. Each is a u32.

/** Lines with this many words or more are counted together. */
export const WIDEST_LINE = 256;

/** What is told of a chunk's first and last line, which may go on in its neighbours. */
export enum FragmentFigure {
  Words,
  FirstRun,
  LastRun,
  StartsInWord,
  EndsInWord,
  End,
}

export enum SummaryFigure {
  Characters,
  Words,
  Blanks,
  Spaces,
  Tabs,
  Runs,
  LongestRun,
  Lf,
  Crlf,
  Cr,
  Leading,
  Trailing,
  TrailingLines,
  Head,
  Tail = Head + FragmentFigure.End,
  /** The number of lines for each number of words, from 0 to WIDEST_LINE. */
  WordsPerLine = Tail + FragmentFigure.End,
}
