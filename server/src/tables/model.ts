// What is known of a file's tables. It is also the JSON of `wordspace tables`: fields may be added, but never changed.

/** Overrules the guess of a file's dialect. */
export interface TableOptions {
  /** `blanks`, `tab`, or one character. */
  delimiter?: string;
  decimal?: '.' | ',';
  /** Further spellings of a missing value. A number stands for its value, however that is written. */
  missing?: string[];
}

/** The options as settings give them, where `auto` asks for the guess. */
export interface TableSettings extends Omit<TableOptions, 'decimal'> {
  decimal?: '.' | ',' | 'auto';
}

/** What there is to choose from, for one text. */
export interface DialectChoices {
  guess: { delimiter: string; decimal: '.' | ',' };
  /** Each with one row's width, and the first of its fields, as that delimiter divides it. */
  delimiters: { name: string; width: number; fields: string[] }[];
}

export interface DialectOptions extends TableOptions {
  /** Set where the user has named the separators: unless a delimiter is named too, nothing else divides fields. */
  fieldsAreWords?: boolean;
}

export interface Place {
  /** Counted from 1. */
  line: number;
  /** In bytes of the file. */
  offset: number;
}

export interface Extreme extends Place {
  /** As it is written in the file. */
  text: string;
  /** The nearest double. */
  value: number;
}

/** What a field can be instead of a finite number. */
export const EXCEPTIONS = ['nan', 'infinite', 'overflow', 'missing', 'other'] as const;

export interface Column {
  name: string | null;
  /** From a line of units under the names. */
  unit?: string;
  kind: 'integer' | 'real' | 'date' | 'text';
  /** These six add up to the table's rows. */
  numbers: number;
  nan: number;
  infinite: number;
  overflow: number;
  missing: number;
  other: number;
  /** Where the first of each exception is. Empty unless the column is numeric. */
  first: Partial<Record<(typeof EXCEPTIONS)[number], Place>>;
  /** Of `numbers`. Null unless the column is numeric and has one. */
  min: Extreme | null;
  max: Extreme | null;
  /** The double nearest to the exact mean. */
  mean: number | null;
  /** The sample standard deviation, which divides by one less than `numbers`. */
  deviation: number | null;
  /** How often each of the `other` fields occurs, commonest first, if there are few different ones. */
  values?: { text: string; count: number }[];
  /** An extreme that looks like a stand-in for a missing value. It is in the figures all the same. */
  sentinel?: { text: string; count: number; meanWithout: number | null };
  /** What keeps a column of text from being numeric. */
  numericBut?: 'thousands marks' | 'lookalike characters';
}

export interface Table {
  /** From 1, for the table with the most rows. */
  id: number;
  /** `blanks`, `tab`, or the character. */
  delimiter: string;
  decimal: '.' | ',';
  /** Whether the delimiter was guessed. */
  guessed: boolean;
  rows: number;
  /** Fields in a row. */
  width: number;
  /** The first word of every row, where that word is what sets the table apart. */
  label: string | null;
  firstLine: number;
  lastLine: number;
  /** The line that the names come from, or the first of them. */
  headingLine: number | null;
  /** Null where the layout does not repeat. */
  frames: number | null;
  /** Fewer than `width` for a very wide table. */
  columns: Column[];
}

export interface Tables {
  /** Those with the most rows first. */
  tables: Table[];
  /** The lines that are in no table. `text` has headings and messages, and `other` count lines and rows that fit none. */
  leftOut: { emptyLines: number; comments: number; text: number; other: number };
  /** Whether the file has more kinds of rows than are followed, so that some tables may be missing or short. */
  incomplete: boolean;
}
