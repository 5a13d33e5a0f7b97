// What an export can be asked for, and what it answers. Both are part of the protocol.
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
  /** One word a line, or a row for each line that has words or cells. */
  format?: 'words' | 'tsv' | 'csv';
  /** False lets a word that a spreadsheet would run as a formula into CSV and TSV unmarked. */
  formulaGuard?: boolean;
  /** Applies the fixes of `check` that cannot change a value. */
  fix?: boolean;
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
