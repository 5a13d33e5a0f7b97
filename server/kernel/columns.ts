// The columns of the rows that have one given width. The host reads the tables in report/columns-pass.ts.
import { addNumeral, compareDigits, LONGEST_NUMERAL, POWERS, startDecimals, TOO_LARGE } from './decimals';
import { EDGES, ENDINGS, FIGURES, OUTPUT } from './layout';
import { isSign, Numeral, numeralAt } from './numerals';
import { startsComment } from './rows';
import { copyShort, followsWord, originOf, owned, sameBytes, text } from './text';
import { endingWidthAt, listEndings, listWords } from './lists';

const MOST_COLUMNS: u32 = 256;

// Byte offsets in a kept word: an i64, two f64, a u32 and its bytes.
const KEY: u32 = 0;
const LINE: u32 = 8;
const OFFSET: u32 = 16;
const LENGTH: u32 = 24;
const BYTES: u32 = 32;
const WORD_SIZE: u32 = BYTES + LONGEST_NUMERAL + 32;

// Byte offsets in a column: five u32, then two kept words.
const NUMBERS: u32 = 0;
const REALS: u32 = 4;
const NANS: u32 = 8;
const INFINITIES: u32 = 12;
const OVERFLOWS: u32 = 16;
const LEAST: u32 = 32;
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
    memory.fill(column, 0, LEAST);
    store<i64>(column, i64.MAX_VALUE, LEAST + KEY);
    store<i64>(column, i64.MIN_VALUE, GREATEST + KEY);
  }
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
function keep(word: usize, at: usize, length: u32): void {
  const isCarried = at >= CARRIED;
  store<f64>(word, lines, LINE);
  store<f64>(word, isCarried ? load<f64>(at - BYTES, OFFSET) : chunkOffset + f64(originOf(u32(at - text))), OFFSET);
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
    }
  }
  lines++;
  lineWords = 0;
  lineIsOpen = false;
}

/** False for a row that has nothing but text, and so has changed no column. */
// @inline
function readRow(edges: usize): bool {
  const count = columns;
  const carried = u32(lineWords);
  let isNumeric = false;
  for (let index: u32 = 0; index < count; index++) {
    let at: usize;
    let length: u32;
    if (index < carried) {
      at = CARRIED + index * WORD_SIZE + BYTES;
      length = load<u32>(at - BYTES, LENGTH);
    } else {
      at = text + load<u32>(edges);
      length = load<u32>(edges, 4) - load<u32>(edges);
      edges += 8;
    }
    if (length > LONGEST_NUMERAL) continue;
    const column = COLUMNS + index * COLUMN_SIZE;
    const kind = numeralAt(at, length);
    if (kind === Numeral.None) {
      const counter = length < 2 ? 0 : counterOfSpecial(at, length);
      if (counter === 0) continue;
      increase(column + counter, 1);
    } else {
      addNumber(column, addNumeral(SUMS + (index << 4), count << 4, at, length), at, length);
      increase(column + REALS, u32(kind === Numeral.Real));
    }
    isNumeric = true;
  }
  return isNumeric;
}

// @inline
function increase(counter: usize, amount: u32): void {
  store<u32>(counter, load<u32>(counter) + amount);
}

// @inline
function addNumber(column: usize, key: i64, at: usize, length: u32): void {
  if (key === TOO_LARGE) {
    increase(column + INFINITIES, 1);
    return;
  }
  increase(column + NUMBERS, 1);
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

/** The counter for what programs print in place of a number, or zero for other text. */
function counterOfSpecial(at: usize, length: u32): u32 {
  if (load<u8>(at) === 0x2a) {
    for (let index: u32 = 1; index < length; index++) if (load<u8>(at + index) !== 0x2a) return 0;
    return OVERFLOWS;
  }
  const sign = u32(isSign(load<u8>(at)));
  const rest = length - sign;
  // In lower case, and read from right to left.
  const letters = load<u64>(at + sign) | 0x2020_2020_2020_2020;
  const three = letters & 0xff_ffff;
  const six = letters & 0xffff_ffff_ffff;
  const isInfinity = rest === 8 && letters === 0x7974_696e_6966_6e69;
  if (isInfinity || (rest === 3 && three === 0x66_6e69)) return INFINITIES;
  // nan, and nan(ind) and its like.
  if (
    three === 0x6e_616e &&
    (rest === 3 || (rest > 4 && u8(letters >> 24) === 0x28 && load<u8>(at + length - 1) === 0x29))
  )
    return NANS;
  // Older Windows programs print 1.#INF, 1.#IND and 1.#QNAN, padded with zeros.
  if (rest < 6) return 0;
  if (six === 0x666e_6923_2e31) return INFINITIES;
  return six === 0x646e_6923_2e31 || six === 0x616e_7123_2e31 ? NANS : 0;
}
