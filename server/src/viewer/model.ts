// What the viewer is told of a file. Plain data, whose offsets are bytes of the file, or of what an archive holds.
import type { Compression } from '../bytes/archives/formats';
import type { Criterion, Span } from '../search/model';
import type { Column, Table } from '../tables/model';

/** A line, or one part of a line that is too long to be sent whole. */
export interface Row {
  offset: number;
  /** Where the next row starts. */
  end: number;
  /** Without the line ending. A lone surrogate stands for invalid input. */
  text: string;
  /** A digit for each UTF-16 unit of `text`: the bytes up to the next. Left out when all are 1. */
  widths?: string;
  /** The start and the end of each word in turn, in bytes from `offset`. A fold may cut a word. */
  words: number[];
  /** Left out where the line goes on in the next row, or ends the file. */
  ending?: 'LF' | 'CRLF' | 'CR';
  /** The line began in an earlier row. */
  continues?: true;
  /** The number of its line, where a filter may have hidden the line before. */
  line?: number;
  /** A filter shows it only for being near a line that it picked. */
  isContext?: true;
  /** Set by the viewer's page: the unsaved change that replaces this row, or that adds it. */
  change?: Span & { isAdded: boolean };
  /** Set for a row of one of the page's tables, and for the line with its names. */
  cells?: Cells;
  /** The frame that has its line, counted from 1 among those of a table. */
  frame?: { table: number; number: number };
}

export interface Cells {
  table: number;
  /**
   * Three indexes into the row's text for each field: its start, the end of a number's whole part, and its end. Quotes
   * and brackets are within. The second is -1 for a field that is no number.
   */
  edges: number[];
  isHeading?: true;
}

export interface ViewedTable extends Pick<Table, 'id' | 'rows' | 'width' | 'label' | 'firstLine' | 'frames'> {
  isDelimited: boolean;
  /** Only the start of the file has been read, so its number and its figures may change. */
  isGuess?: true;
  /** Fewer than `width` for a very wide table. */
  columns: (Pick<Column, 'name' | 'unit'> & { isNumeric: boolean })[];
}

export interface ViewedFile {
  /** It is too large to be counted unasked, so its lines are numbered only on request. */
  isUncounted?: boolean;
  /** Stays the same for as long as the file only grows and is read the same way. */
  epoch: string;
  /** What happened to the file that began this epoch, if anything did. */
  change?: 'truncated' | 'rewritten' | 'replaced';
  length: number;
  bomLength: number;
  encoding: string;
  encodingGuessed: boolean;
  compression?: Compression;
  /** While an archive is being unpacked: how far that has come, from 0 to 1. `length` grows meanwhile. */
  unpackedSoFar?: number;
  /** The archive is cut short, and the user has asked for the part that is there. */
  isCut?: boolean;
}

export interface Page {
  file: ViewedFile;
  rows: Row[];
  /** That of the first row, counted from 1. Left out until the index has come this far. */
  line?: number;
  filtered?: FilteredPage;
  /** Those that its rows belong to. Left out until the request `tables` has been answered. */
  tables?: ViewedTable[];
}

/** A condition such as `vx > 1.5`, on the rows of the table with this number. */
export interface RowCondition {
  table: number;
  condition: string;
}

/** The lines that meet all criteria. With `where`, only rows for which that holds. */
export interface LineChoice {
  criteria: Criterion[];
  where?: RowCondition;
}

/** Shows only the chosen lines, and so many lines to each side of them. */
export interface Filter extends LineChoice {
  context: number;
}

/** Where a page stands among the lines that its filter has picked so far. */
export interface FilteredPage {
  picked: number;
  /** Those above the page's first row. */
  pickedBefore: number;
  /** The offset up to which the filter has come. */
  searched: number;
  /** No row is shown before or after these offsets. They are exact where the page has the first or the last. */
  start: number;
  end: number;
}

export interface MatchTotals {
  total: number;
  /** Which match the selection is, from 1, if it is one. */
  selected?: number;
  /** Offsets near which there are matches, a few hundred at most. */
  marks: number[];
}

/** Text from the file, within a line of ours. */
export interface Quoted {
  code: string;
  isStrong?: boolean;
}

export type HoverLine = (string | Quoted)[];

/** Plain text throughout. Only each `word` and each `code` comes from the file. */
export interface HoverText {
  word?: string;
  headline: string;
  /** Follows the headline on its line. */
  remark?: string;
  details: string[];
  /** The last line, about the word that a reader sees under the pointer. */
  prose?: { word: string; remark: string };
  /** A part of its own, about the column and the frame. `id` is the table's, and `numericColumn` counts from 0. */
  table?: { lines: HoverLine[]; id: number; numericColumn?: number };
}

export interface PlaceHover extends Span {
  text: HoverText;
  /** Asking again with `count` gives more. */
  isCounting: boolean;
  /** The file's tables or the column's values have not been read yet, so asking again with `tables` may give more. */
  lacksTables: boolean;
  /** It is about a table's cell, and not about a word or blanks. */
  isCell?: boolean;
}
