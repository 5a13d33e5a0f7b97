// Where the table passes keep their lists. They divide OUTPUT among them, and list fields where words are listed.
import { EDGES, MARGIN, OUTPUT, OUTPUT_SIZE } from '../layout';
import {
  ColumnAt,
  FINDINGS_LISTED,
  LineSlot,
  LONGEST_PIECE,
  MarkSlot,
  MOST_COLUMNS,
  RunSlot,
  TermSlot,
} from '../shared/tables';

const SPARE: usize = 1024;
const MOST_FIELDS: usize = SPARE + LONGEST_PIECE;
/** Lines that are taken from one chunk. The rest are left for the next. */
export const MOST_LINES: u32 = 16 * 1024;
/** Columns of all buckets together. */
export const COLUMN_ROOM: u32 = MOST_COLUMNS + 64;
/** Powers of ten that a number's last digit can have. */
export const POWERS: u32 = 1232;
/** A chunk adds fewer than 56,000, and the host takes the figures once there are FULL_TERMS. */
export const TERM_ROOM: u32 = 65_535;
export const FULL_TERMS: u32 = 8000;
/** Two for each line, one for each `nan`, the listed stretches of damage, and a row whose columns touch. */
const MOST_MARKS: usize = 2 * MOST_LINES + MOST_FIELDS / 4 + 2 * FINDINGS_LISTED + 1;

/** The start and the end of each field. */
export const FIELDS: usize = EDGES;
export const LINES: usize = OUTPUT;
/** For each field: its class, its digits as u64, and twice its power of ten plus its sign as i16. */
export const CLASSES: usize = LINES + MOST_LINES * LineSlot.Size * 4;
export const DIGITS: usize = CLASSES + MOST_FIELDS;
export const SCALES: usize = DIGITS + MOST_FIELDS * 8;
export const RUNS: usize = SCALES + MOST_FIELDS * 2;
export const MARKS: usize = RUNS + (MOST_LINES + 1) * RunSlot.Size * 4;
export const EXCERPTS: usize = MARKS + MOST_MARKS * MarkSlot.Size * 4;
export const COLUMNS: usize = EXCERPTS + 3 * MOST_FIELDS;
/** For each column and power, the number of its term from 1, as u16. */
export const TERM_NUMBERS: usize = COLUMNS + COLUMN_ROOM * ColumnAt.Size;
export const TERMS: usize = TERM_NUMBERS + COLUMN_ROOM * POWERS * 2;
const END: usize = TERMS + (TERM_ROOM + 1) * TermSlot.Size * 8;

/** Cells on their way to an export. That needs no runs and no figures, and a byte of text makes at most eight. */
export const CELL_OUTPUT: usize = RUNS;

if (END + MARGIN > OUTPUT + OUTPUT_SIZE) ERROR('The lists of the table passes do not fit in OUTPUT.');
if (CELL_OUTPUT + 24 * MOST_FIELDS > OUTPUT + OUTPUT_SIZE) ERROR('The cells of a chunk do not fit in OUTPUT.');

// @inline
export function fieldStart(field: u32): u32 {
  return load<u32>(field << 3, FIELDS);
}

// @inline
export function fieldEnd(field: u32): u32 {
  return load<u32>(field << 3, FIELDS + 4);
}

// @inline
export function setField(field: u32, start: u32, end: u32): void {
  store<u32>(field << 3, start, FIELDS);
  store<u32>(field << 3, end, FIELDS + 4);
}

// @inline
export function lineAt(index: u32): usize {
  return LINES + index * LineSlot.Size * 4;
}

// @inline
export function slotOf(record: usize, slot: i32): u32 {
  return load<u32>(record + (slot << 2));
}

// @inline
export function setSlot(record: usize, slot: i32, value: u32): void {
  store<u32>(record + (slot << 2), value);
}
