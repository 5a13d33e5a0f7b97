// The records that describe rows to the host, which reads them in findings/records.ts.
// A record is eight u32 and three f64. A line's marks come before its row.
import { OUTPUT } from './layout';
import { countCharacters, originOf } from './words/text';

export const RECORD_SIZE: u32 = 56;
const IS_MARK: u32 = 1 << 31;

// The host's list has the same order.
export enum Code {
  FusedFields,
  LookalikeCharacter,
  UnusualSpace,
  InvisibleCharacter,
  StrayTab,
  InvalidBytes,
  TrailingBlanks,
}
const CODES = 7;

/** Wrong in any table, and not only beside clean rows. */
export const STRONG: u32 = 1 << 8;
export const FIXABLE: u32 = 1 << 9;
/** A further edit of the finding before it. */
export const CONTINUATION: u32 = 1 << 10;

/** Findings that a line has beyond its limit, by code and strength. */
const UNLISTED = memory.data(CODES * 2 * 8, 8);

export let recordsEnd: usize = OUTPUT;
export let marksInLine: u32 = 0;
let tabMarksInLine: u32 = 0;
/** Where the records that the open line has in this chunk start. */
let lineRecords: usize = OUTPUT;
/** Whether the line has a mark that is a fault outside data rows too: the host's `needsNoContext`. */
let hasMarkForAnyRow = false;
let marksPerLine: u32 = 0;
/** Whether a finding's further edits are wanted. */
export let marksEdits = false;
let chunkOffset: f64 = 0;
// A position in this chunk and its column, from which the next is counted.
let countedTo: u32 = 0;
let countedColumn: f64 = 1;

export function startRecords(limit: u32, withEdits: bool): void {
  marksEdits = withEdits;
  marksPerLine = limit;
  memory.fill(UNLISTED, 0, CODES * 2 * 8);
  startLine(0);
}

export function startChunk(offset: f64): void {
  chunkOffset = offset;
  countedTo = 0;
  recordsEnd = lineRecords = OUTPUT;
}

// @inline
export function startLine(position: u32): void {
  countedTo = position;
  countedColumn = 1;
  marksInLine = tabMarksInLine = 0;
  lineRecords = recordsEnd;
  hasMarkForAnyRow = false;
}

// @inline
export function offsetAt(position: u32): f64 {
  return chunkOffset + f64(originOf(position));
}

export function columnAt(position: u32): f64 {
  if (position >= countedTo) countedColumn += f64(countCharacters(countedTo, position));
  else countedColumn -= f64(countCharacters(position, countedTo));
  countedTo = position;
  return countedColumn;
}

// @inline
export function newRecord(): usize {
  recordsEnd += RECORD_SIZE;
  return recordsEnd - RECORD_SIZE;
}

/** `kind` is a code with flags. The fix puts the ASCII `replacement`, or nothing for zero, in place of `rawBytes`. */
export function mark(kind: u32, offset: f64, column: f64, rawBytes: f64, codePoint: u32, replacement: u32): void {
  if (kind & CONTINUATION && !marksEdits) return;
  if ((kind & 0xff) === Code.InvalidBytes || (kind & 0xff) === Code.TrailingBlanks) hasMarkForAnyRow = true;
  // Tabs have a limit of their own: whether they are marked depends on where a block starts, and nothing else may.
  const isTab = (kind & 0xff) === Code.StrayTab;
  if ((isTab ? tabMarksInLine : marksInLine - tabMarksInLine) < marksPerLine) {
    marksInLine++;
    tabMarksInLine += u32(isTab);
    writeMark(kind, 1, offset, column, rawBytes, codePoint, replacement);
  } else if (!(kind & CONTINUATION)) {
    const counter = UNLISTED + (((kind & 0xff) * 2 + u32((kind & STRONG) !== 0)) << 3);
    store<u64>(counter, load<u64>(counter) + 1);
  }
}

export function markText(kind: u32, from: u32, to: u32, codePoint: u32, replacement: u32): void {
  mark(kind, offsetAt(from), columnAt(from), f64(originOf(to) - originOf(from)), codePoint, replacement);
}

/** At the end of a line: one record, with no place, for each kind of finding that went over the limit. */
export function markUnlisted(): void {
  if (marksInLine < marksPerLine) return;
  for (let index = 0; index < CODES * 2; index++) {
    const count = load<u64>(UNLISTED + (index << 3));
    if (count > 0) writeMark((index >> 1) | (index & 1 ? STRONG : 0), 0, f64(count), 0, 0, 0, 0);
  }
  memory.fill(UNLISTED, 0, CODES * 2 * 8);
}

/** For a line that proves to be no data row. The host would drop its marks too, but prose can have millions. */
export function withdrawDataMarks(): void {
  if (hasMarkForAnyRow) return;
  recordsEnd = lineRecords;
  marksInLine = 0;
}

function writeMark(
  kind: u32,
  hasPlace: u32,
  offsetOrCount: f64,
  column: f64,
  rawBytes: f64,
  codePoint: u32,
  replacement: u32,
): void {
  const record = newRecord();
  v128.store(record, i32x4(IS_MARK | kind, hasPlace, codePoint, replacement));
  store<f64>(record, offsetOrCount, 32);
  store<f64>(record, column, 40);
  store<f64>(record, rawBytes, 48);
}
