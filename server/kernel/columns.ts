// The columns of the rows that have one given width. The host reads the tables in report/columns-pass.ts.
import {
  addNumeral,
  addPlain,
  compareDigits,
  keyOfPlain,
  LONGEST_NUMERAL,
  NO_POINT,
  pointOfPlain,
  POWERS,
  startDecimals,
  TOO_LARGE,
} from './decimals';
import { EDGES, ENDINGS, FIGURES, OUTPUT } from './layout';
import { Numeral, numeralAt } from './numerals';
import { Oddity, oddityOf } from './oddities';
import { startsComment } from './rows';
import { copyShort, followsWord, originOf, owned, sameBytes, text } from './words/text';
import { endingWidthAt, listEndings, listWords } from './words/lists';

const MOST_COLUMNS: u32 = 256;

// Byte offsets in a kept word: an i64, two f64, a u32 and its bytes.
const KEY: u32 = 0;
const LINE: u32 = 8;
const OFFSET: u32 = 16;
const LENGTH: u32 = 24;
const BYTES: u32 = 32;
const WORD_SIZE: u32 = BYTES + LONGEST_NUMERAL + 32;

// Byte offsets in a column: six counters of u32, the first place of each kind of word that is no number, and two
// kept words. A place is two f64: a line, negative while there is none, and an offset.
const INTEGERS: u32 = 0;
const REALS: u32 = 4;
const ODDITIES: u32 = 8;
const PLACES: u32 = 32;
/** Two f64: the range of the plain numerals so far. */
const LOW: u32 = 96;
const HIGH: u32 = 104;
const LEAST: u32 = 112;
const GREATEST: u32 = LEAST + WORD_SIZE;
const COLUMN_SIZE: u32 = GREATEST + WORD_SIZE;

export const COLUMNS = OUTPUT;
/** The words of a line that began in an earlier chunk. */
const CARRIED = COLUMNS + MOST_COLUMNS * COLUMN_SIZE;
/** For each power of ten, a sum for each column. */
const SUMS = CARRIED + MOST_COLUMNS * WORD_SIZE;
/** Three i64 for each sum that is not zero: its index and its two halves. */
export const SUM_RECORDS = SUMS + POWERS * MOST_COLUMNS * 16;

let width: u32 = 0;
let columns: u32 = 0;
let chunkOffset: f64 = 0;
let lines: f64 = 0;
let numericRows: f64 = 0;
let textRows: f64 = 0;

// The open line.
let lineIsOpen = false;
let lineOffset: f64 = 0;
let isComment = false;
let lineWords: u64 = 0;

export function startColumns(rowWidth: u32, describedColumns: u32): void {
  width = rowWidth;
  columns = describedColumns;
  lineIsOpen = false;
  lineWords = 0;
  startDecimals();
  memory.fill(SUMS, 0, POWERS * columns * 16);
  clearColumns();
}

export function clearColumns(): void {
  lines = numericRows = textRows = 0;
  for (let column = COLUMNS; column < COLUMNS + columns * COLUMN_SIZE; column += COLUMN_SIZE) {
    memory.fill(column, 0, PLACES);
    for (let kind = 0; kind <= Oddity.Other; kind++) store<f64>(placeOf(column, kind), -1);
    store<f64>(column, Infinity, LOW);
    store<f64>(column, -Infinity, HIGH);
    store<i64>(column, i64.MAX_VALUE, LEAST + KEY);
    store<i64>(column, i64.MIN_VALUE, GREATEST + KEY);
  }
}

// @inline
function placeOf(column: usize, kind: Oddity): usize {
  return column + PLACES + (kind << 4);
}

/** Moves the sums to SUM_RECORDS, and completes FIGURES. */
export function writeColumnFigures(): void {
  let record = SUM_RECORDS;
  for (let index: u32 = 0; index < POWERS * columns; index++) {
    const sum = v128.load(SUMS + (index << 4));
    if (!v128.any_true(sum)) continue;
    v128.store(SUMS + (index << 4), i64x2.splat(0));
    store<i64>(record, index);
    v128.store(record, sum, 8);
    record += 24;
  }
  store<f64>(FIGURES, lines);
  store<f64>(FIGURES, numericRows, 8);
  store<f64>(FIGURES, textRows, 16);
  store<f64>(FIGURES, f64((record - SUM_RECORDS) / 24), 24);
}

/** Needs a tokenized chunk, read with its last word and with offsets. */
export function readColumns(offset: f64, isLast: bool): void {
  chunkOffset = offset;
  store<u32>(EDGES + (listWords() << 3), u32.MAX_VALUE);
  store<u32>(ENDINGS + (listEndings() << 2), u32.MAX_VALUE);
  let edges = EDGES + (followsWord && load<u32>(EDGES) === 0 ? 8 : 0);
  let endings = ENDINGS;
  let lineStart: u32 = 0;
  while (lineStart < owned) {
    const lineEnd = min(load<u32>(endings), owned);
    const firstEdges = edges;
    while (load<u32>(edges) < lineEnd) edges += 8;
    if (!lineIsOpen) lineOffset = offset + f64(originOf(lineStart));
    if (lineWords === 0) isComment = edges > firstEdges && startsComment(text + load<u32>(firstEdges));
    lineIsOpen = true;
    if (lineEnd === owned) {
      carry(firstEdges, edges);
      break;
    }
    closeLine(firstEdges, edges);
    const endingWidth = endingWidthAt(lineEnd);
    endings += endingWidth << 2;
    lineStart = lineEnd + endingWidth;
  }
  if (lineIsOpen && isLast) closeLine(edges, edges);
}

function carry(edges: usize, edgesEnd: usize): void {
  for (; edges < edgesEnd; edges += 8, lineWords++) {
    const start = load<u32>(edges);
    if (lineWords < columns) keep(CARRIED + u32(lineWords) * WORD_SIZE, text + start, load<u32>(edges, 4) - start);
  }
}

// @inline
function offsetOf(at: usize): f64 {
  return at >= CARRIED ? load<f64>(at - BYTES, OFFSET) : chunkOffset + f64(originOf(u32(at - text)));
}

// @inline
function keep(word: usize, at: usize, length: u32): void {
  store<f64>(word, lines, LINE);
  store<f64>(word, offsetOf(at), OFFSET);
  store<u32>(word, length, LENGTH);
  copyShort(word + BYTES, at, min(length, LONGEST_NUMERAL));
}

/** The edges are those of the line's words that have not been carried. */
function closeLine(edges: usize, edgesEnd: usize): void {
  if (!isComment && lineWords + ((edgesEnd - edges) >> 3) === width) {
    if (readRow(edges)) {
      if (numericRows++ === 0) {
        store<f64>(FIGURES, lines, 32);
        store<f64>(FIGURES, lineOffset, 40);
      }
    } else {
      textRows++;
      forgetTextRow();
    }
  }
  lines++;
  lineWords = 0;
  lineIsOpen = false;
}

/** False for a row that has nothing but text. */
// @inline
function readRow(edges: usize): bool {
  const count = columns;
  const start = text;
  let isNumeric = 0;
  let index: u32 = 0;
  for (; index < min(count, u32(lineWords)); index++) {
    const word = CARRIED + index * WORD_SIZE;
    isNumeric |= i32(readAnyWord(index, word + BYTES, load<u32>(word, LENGTH)));
  }
  for (; index < count; index++, edges += 8) {
    const at = start + load<u32>(edges);
    const length = load<u32>(edges, 4) - load<u32>(edges);
    const point = pointOfPlain(at, length);
    if (point < 0) {
      isNumeric |= i32(readAnyWord(index, at, length));
      continue;
    }
    const column = COLUMNS + index * COLUMN_SIZE;
    const value = addPlain(SUMS + (index << 4), count << 4, at, length, point);
    increase(column + (point === NO_POINT ? INTEGERS : REALS));
    // Rounding keeps the order, so a value between two earlier ones is no extreme.
    if (value <= load<f64>(column, LOW) || value >= load<f64>(column, HIGH)) {
      if (value < load<f64>(column, LOW)) store<f64>(column, value, LOW);
      if (value > load<f64>(column, HIGH)) store<f64>(column, value, HIGH);
      compete(column, keyOfPlain(at, length, point), at, length);
    }
    isNumeric = 1;
  }
  return isNumeric !== 0;
}

/** False for text. */
function readAnyWord(index: u32, at: usize, length: u32): bool {
  const column = COLUMNS + index * COLUMN_SIZE;
  const kind = length > LONGEST_NUMERAL ? Numeral.None : numeralAt(at, length);
  if (kind === Numeral.None) {
    const oddity = length < 2 || length > LONGEST_NUMERAL ? Oddity.Other : oddityOf(at, length);
    addOddity(column, oddity, at);
    return oddity !== Oddity.Other;
  }
  const key = addNumeral(SUMS + (index << 4), columns << 4, at, length);
  if (key === TOO_LARGE) {
    addOddity(column, Oddity.Infinite, at);
  } else {
    increase(column + (kind === Numeral.Real ? REALS : INTEGERS));
    compete(column, key, at, length);
  }
  return true;
}

// @inline
function addOddity(column: usize, kind: Oddity, at: usize): void {
  increase(column + ODDITIES + (kind << 2));
  const place = placeOf(column, kind);
  if (load<f64>(place) >= 0) return;
  store<f64>(place, lines);
  store<f64>(place, offsetOf(at), 8);
}

/** Such a row must give no column its first place. The host works out the count of other words by itself. */
function forgetTextRow(): void {
  for (let column = COLUMNS; column < COLUMNS + columns * COLUMN_SIZE; column += COLUMN_SIZE) {
    if (load<f64>(placeOf(column, Oddity.Other)) === lines) store<f64>(placeOf(column, Oddity.Other), -1);
  }
}

// @inline
function increase(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

// @inline
function compete(column: usize, key: i64, at: usize, length: u32): void {
  if (key <= load<i64>(column, LEAST + KEY)) challenge(column + LEAST, -1, key, at, length);
  if (key >= load<i64>(column, GREATEST + KEY)) challenge(column + GREATEST, 1, key, at, length);
}

/** Of equal values, the first stays. */
function challenge(holder: usize, direction: i32, key: i64, at: usize, length: u32): void {
  if (key === load<i64>(holder, KEY)) {
    const held = holder + BYTES;
    const heldLength = load<u32>(holder, LENGTH);
    if (key === 0 || (length === heldLength && sameBytes(at, held, length))) return;
    if (compareDigits(at, length, held, heldLength) * (key < 0 ? -direction : direction) <= 0) return;
  }
  store<i64>(holder, key, KEY);
  keep(holder, at, length);
}
