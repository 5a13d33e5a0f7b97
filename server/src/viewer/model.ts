// What the viewer is told of a file. Plain data, whose offsets are bytes of the file, or of what an archive holds.

/** A line, or one part of a line that is too long to be sent whole. */
export interface Row {
  offset: number;
  /** Where the next row starts. */
  end: number;
  /** Without the line ending. A lone surrogate stands for invalid input. */
  text: string;
  /** A digit for each UTF-16 unit of `text`: the bytes up to the next. Left out when all are 1. */
  widths?: string;
  /** Left out where the line goes on in the next row, or ends the file. */
  ending?: 'LF' | 'CRLF' | 'CR';
  /** The line began in an earlier row. */
  continues?: true;
}

export interface ViewedFile {
  /** Stays the same for as long as the file only grows and is read the same way. */
  epoch: string;
  /** What happened to the file that began this epoch, if anything did. */
  change?: 'truncated' | 'rewritten' | 'replaced';
  length: number;
  bomLength: number;
  encoding: string;
  encodingGuessed: boolean;
  compression?: 'gzip';
  /** The code points that are blanks. */
  separators: readonly number[];
}

export interface Page {
  file: ViewedFile;
  rows: Row[];
  /** That of the first row, counted from 1. Left out until the index has come this far. */
  line?: number;
}

export interface Span {
  start: number;
  end: number;
}

export interface Tally {
  total: number;
  /** How many matches start before the offset that was asked about. */
  before: number;
  /** Offsets near which there are matches, a few hundred at most. */
  marks: number[];
}

/** Plain text throughout. Only `word` comes from the file. */
export interface HoverText {
  word?: string;
  headline: string;
  /** Follows the headline on its line. */
  remark?: string;
  details: string[];
}

export interface PlaceHover extends Span {
  text: HoverText;
  /** Asking again with `count` gives more. */
  isCounting: boolean;
}
