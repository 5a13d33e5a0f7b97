// What a map of a text's tables holds. It is plain data, apart from pages that wait in a temporary file.
import type { Spool } from '../../bytes/spool';
import type { Dialect } from '../dialect';
import type { Place } from '../model';

/** The start of a line that is not inside a quoted cell, so that fields can be read from there. */
export interface LineStart extends Place {
  /** Counted from 1. It is the line's number, less the line breaks in the quoted cells above. */
  record: number;
}

/** Rows of one table that follow each other with no other line between them. */
export interface RowStretch {
  /** The id of its kind of row, which stays the same as the text grows. */
  readonly kind: number;
  readonly start: LineStart;
  /** The start of the line after its last row. */
  readonly end: LineStart;
  readonly rows: number;
  /** The table's rows above it. */
  readonly rowsBefore: number;
  /** Counted from 1. It means nothing for a table that has no frames. */
  readonly frame: number;
  /** The lines of the frame's header right above it, if it has the frame's first row. */
  readonly headerLines: number | undefined;
}

export interface MappedTable {
  /** As in `wordspace tables`: from 1, for the table with the most rows. */
  readonly id: number;
  readonly kind: number;
  readonly rows: number;
  readonly width: number;
  readonly label: string | null;
  /** An empty one is no name. There are none if the table has no heading. */
  readonly names: readonly string[];
  readonly headingLine: number | null;
  /** The line of its heading or of its first frame's header, whichever comes first, or else of its first row. */
  readonly topLine: number;
  readonly firstRow: Place;
  /** The line after its last row, or after what closes its last frame. */
  readonly endLine: number;
  /** Null where the layout does not repeat. */
  readonly frames: number | null;
  /** Where its first frame starts. */
  readonly framesLine: number;
}

/** One frame, whole: its header, its rows, and what closes it. A table's frames follow each other with no gap. */
export interface MappedFrame {
  /** Counted from 1. */
  readonly number: number;
  readonly line: number;
  /** The line after its last. */
  readonly endLine: number;
  readonly firstRow: LineStart;
  readonly rows: number;
  readonly rowsBefore: number;
}

/** So many stretches, packed. See pages.ts. */
export interface Page {
  /** The end of the last stretch before the page. */
  readonly start: LineStart;
  readonly packed: Uint8Array | SpooledBytes;
}

export interface SpooledBytes {
  readonly shelf: Readonly<{ spool: Spool }>;
  readonly position: number;
  readonly length: number;
}

export interface TableMapData {
  readonly dialect: Dialect;
  readonly tables: readonly MappedTable[];
  readonly pages: readonly Page[];
  /** Spread evenly over the text. The first is its start, and the last its end. */
  readonly checkpoints: readonly LineStart[];
}
