// What can be searched for. Plain data, which crosses threads and the protocol.

/** What VS Code's find takes: a text and its three switches. It matches within one line. */
export interface Pattern {
  readonly text: string;
  readonly matchCase?: boolean;
  /** A blank or an end of the line stands on each side of a match. */
  readonly wholeWord?: boolean;
  /** JavaScript's syntax, as with the flag `u`. */
  readonly isRegex?: boolean;
}

/** One thing that is asked of a line. A line is picked if it meets all criteria of a list. */
export interface Criterion {
  readonly kind: 'pattern';
  readonly pattern: Pattern;
  /** Asks for the lines that do not match. */
  readonly negated?: boolean;
}

export interface MatchQuery {
  readonly pattern: Pattern;
  /** Only the matches in lines that meet these. */
  readonly criteria?: readonly Criterion[];
}

/** Byte offsets. */
export interface Span {
  start: number;
  end: number;
}
