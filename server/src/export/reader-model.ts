// What the table reader takes and gives. These are the library's public types.

export interface TableReaderOptions {
  /** By default 1, the table with the most rows. */
  table?: number;
  /** Names, numbers from 1, or ranges such as `'6-8'`. By default all. */
  columns?: (string | number)[];
  /** A condition that rows must meet, such as `vx > 1.5`. */
  where?: string;
  /** `blanks`, `tab`, or one character. Left out, it is guessed, as `decimal` is. */
  delimiter?: string;
  decimal?: '.' | ',';
  /** Further spellings of a missing value. */
  missing?: string[];
  /** These three are as for the word reader. */
  separators?: string;
  encoding?: string;
  binary?: boolean;
}

export interface TableColumn {
  name: string | null;
  kind: 'integer' | 'real' | 'text';
}

/** Among numbers, a string is a field that is no number, or an integer that a double does not hold. */
export type Value = number | string | null;

export interface Row {
  values: Value[];
  /** Its number in the table, its first line and its frame. All count from 1. */
  row: number;
  line: number;
  frame: number;
}
