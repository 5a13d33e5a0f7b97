// What the word reader takes and gives. These are the library's public types.

/** One blank or line ending, repeated. */
export interface GapPart {
  kind: 'space' | 'tab' | 'other' | 'lf' | 'crlf' | 'cr';
  text: string;
  count: number;
}

/** All that lies between two words. */
export interface Gap {
  blanks: number;
  lineEndings: number;
  /** In the order of the text. */
  parts: GapPart[];
  /** Whether `parts` stops at the reader's limit. The two totals are exact all the same. */
  truncated: boolean;
}

export interface ReaderOptions {
  /** `unicode` (the default), `ascii`, or the characters themselves. */
  separators?: string;
  /** A name of IANA's or VS Code's. Left out, the encoding is detected. */
  encoding?: string;
  /** Reads what looks binary all the same. */
  binary?: boolean;
  /** Bytes read at a time, from 1 to 131,072. */
  bufferSize?: number;
  /** False makes `line` and `column` 0, and spares the count of all earlier lines that a seek otherwise costs. */
  lineNumbers?: boolean;
}

/** A part of the source. */
export interface Span {
  /** An invalid byte B stands in it as the lone surrogate U+DC00 + B. */
  text: string;
  /** Whether `text` stops at the reader's limit. The figures are exact all the same. */
  truncated: boolean;
  /** In characters. */
  length: number;
  /** In bytes of the source. */
  offset: number;
  byteLength: number;
  /** Counted from 1. */
  line: number;
  /** In characters, counted from 1. */
  column: number;
}

export interface Word extends Span {
  /** The blanks and line endings skipped before the word. */
  before: Gap;
}

export interface Line extends Span {
  /** Not part of `text`. Empty for a last line that has none. */
  ending: '\n' | '\r\n' | '\r' | '';
}
