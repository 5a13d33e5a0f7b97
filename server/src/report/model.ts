// What a report holds. It is also the JSON, which docs/report.md describes: fields may be added, but never changed.
import type { Statistics } from '../analysis/statistics-model';
import type { Vocabulary } from '../analysis/vocabulary';
import type { Series } from '../chart/model';
import type { Findings } from '../findings/model';
import type { Place, Tables } from '../tables/model';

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

export type ReportVocabulary = Omit<Vocabulary, 'words' | 'invalidBytes'>;

/** A numeric column in small. */
export interface Sketch {
  /** The table's id, and the column from 0. */
  table: number;
  column: number;
  trace: Pick<Series, 'pieces' | 'gaps'>;
  edges: number[];
  counts: number[];
}

export interface Report {
  statistics: Statistics;
  shape: Shape;
  tables: Tables;
  findings: Findings;
  /** Only the page has these, and not the JSON. */
  sketches: Sketch[];
  vocabulary: ReportVocabulary;
}

/** A report whose later passes have not ended yet. */
export type Draft = Pick<Report, 'statistics'> & Partial<Report>;
