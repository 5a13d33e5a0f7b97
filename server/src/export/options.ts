// What an export can be asked for, and what it answers. Both are part of the protocol.
import type { Pattern } from '../search/model';
import type { TableOptions } from '../tables/model';

/** With none of these, the export equals the source byte for byte. Each changes only what it names. */
export interface ExportOptions extends TableOptions {
  /** Drops trailing blanks. */
  trim?: boolean;
  /** Joins each line's words with one space. */
  collapse?: boolean;
  /** Rewrites every line ending. */
  eol?: 'lf' | 'crlf';
  /** Writes UTF-8 with no byte-order mark. */
  utf8?: boolean;
  /** Only these lines, both included, counted from 1. */
  lines?: { from?: number; to?: number };
  /** One word a line, a row for each line that has words or cells, or a table as a matrix or as typed columns. */
  format?: 'words' | 'tsv' | 'csv' | 'npy' | 'parquet';
  /** False lets a word that a spreadsheet would run as a formula into CSV and TSV unmarked. */
  formulaGuard?: boolean;
  /** Applies the fixes of `check` that cannot change a value. */
  fix?: boolean;
  /** Only the lines that match all of these regular expressions, and none of `exclude`. */
  match?: string[];
  exclude?: string[];
  /** These two apply to all of `match` and `exclude`. */
  ignoreCase?: boolean;
  literal?: boolean;
  /** Further patterns, each with switches of its own. */
  patterns?: (Pattern & { negated?: boolean })[];
  /** Lines to keep to each side of those that the patterns and `where` pick. */
  context?: number;
  /** Only the rows of the table with this number. `columns`, `where`, npy and Parquet imply table 1. */
  table?: number;
  /** Names, numbers from 1 such as `'3'`, or ranges such as `'6-8'`. */
  columns?: string[];
  /** Only the rows for which this condition holds. */
  where?: string;
  /** Only these frames, both ends included, counted from 1. */
  frames?: { from?: number; to?: number; step?: number };
  /** Drops the rows that have a warning, or in a file of frames the frames that have one. */
  dropBroken?: boolean;
}

/** The options that need nothing but words, blanks and lines. */
export type RebuildOptions = Pick<ExportOptions, 'trim' | 'collapse' | 'eol' | 'utf8' | 'lines' | 'formulaGuard'> & {
  format?: 'words' | 'tsv' | 'csv';
};

export interface ExportResult {
  /** Bytes written. */
  bytes: number;
  /** What differs from the source, a phrase each: "72,030 trailing blanks removed". */
  changes: string[];
}
