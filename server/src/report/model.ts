// What a report holds. It is also the JSON, which docs/report.md describes: fields may be added, but never changed.
import type { Statistics } from '../analysis/statistics-model';
import type { Vocabulary } from '../analysis/vocabulary';
import type { Findings } from '../findings/model';

export interface Place {
  /** Counted from 1. */
  line: number;
  /** In bytes of the file. */
  offset: number;
}

/** A line that has a word and is no comment. */
export interface Row extends Place {
  /** In words. */
  width: number;
}

/** The rows that start in one of the file's equal parts. Of rows that tie, the first is named. */
export interface Stretch {
  rows: number;
  words: number;
  first: Row;
  narrowest: Row;
  widest: Row;
}

export interface Shape {
  /** Bytes of the file. They add up to its size. */
  bytes: { words: number; spaces: number; tabs: number; otherBlanks: number; lineEndings: number; bom: number };
  /** By length in characters, with the longest under `"64+"`. Zero entries are left out. */
  wordLengths: Record<string, number>;
  runLengths: Record<string, number>;
  longestWord: number;
  rows: number;
  comments: number;
  /** Of widths that tie, the greatest. Null if there is no row, or if the rows that are too wide to tell apart win. */
  commonestWidth: { width: number; rows: number } | null;
  stretches: Stretch[];
}

export interface Extreme extends Place {
  /** As it is written in the file. */
  text: string;
  /** The nearest double. */
  value: number;
}

/** What a word can be instead of a finite number. */
export const ODDITIES = ['nan', 'infinite', 'overflow', 'other'] as const;

export interface Column {
  /** Its word in the table's heading. */
  name: string | null;
  kind: 'integer' | 'real' | 'text';
  /** These five add up to the table's rows. */
  numbers: number;
  nan: number;
  infinite: number;
  overflow: number;
  other: number;
  /** Where the first of each kind is. Empty for a text column. */
  first: Partial<Record<(typeof ODDITIES)[number], Place>>;
  /** Of `numbers`. Null for a text column, and where there is no number. */
  min: Extreme | null;
  max: Extreme | null;
  /** The double nearest to the exact mean. */
  mean: number | null;
}

export interface Table {
  width: number;
  rows: number;
  /** With `rows`, these add up to the file's lines. */
  leftOut: { emptyLines: number; comments: number; otherWidths: number; withoutNumbers: number };
  /** The line that the columns' names come from. */
  headingLine: number | null;
  /** Fewer than `width` for a very wide table. */
  columns: Column[];
}

export type ReportVocabulary = Omit<Vocabulary, 'words' | 'invalidBytes'>;

export interface Report {
  statistics: Statistics;
  shape: Shape;
  /** Null if the file is not mostly a table. */
  table: Table | null;
  findings: Findings;
  vocabulary: ReportVocabulary;
}

/** A report whose later passes have not ended yet. */
export type Draft = Pick<Report, 'statistics'> & Partial<Report>;

/** The width of the table, if two rows or more have one width, and they are at least half of all rows. */
export function tableWidthOf({ commonestWidth, rows }: Shape): number | undefined {
  return commonestWidth && commonestWidth.rows >= Math.max(2, rows / 2) ? commonestWidth.width : undefined;
}
