// What passes between the host and the kernel when a text is written out again.

/** How words and blanks are written. From Collapse on the blanks are replaced, and from Words on the lines are rows. */
export enum Layout {
  Keep,
  Trim,
  Collapse,
  Words,
  Tsv,
  Csv,
}

export enum Ending {
  Keep,
  Lf,
  Crlf,
}

/** What the last call did, as u32 in FIGURES. */
export enum RebuildFigure {
  BlanksTrimmed,
  EndingsRewritten,
  SeparatorsWritten,
  SeparatorsThatWereNoSpace,
  WordsWritten,
  RowsWritten,
  FormulasGuarded,
  End,
}
