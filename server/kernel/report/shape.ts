// The shape of a text: how long its words and runs are, and how wide its rows are along the way.
// A row is a line that has a word and is no comment. The host reads the tables in report/shape-pass.ts.
import { EDGES, ENDINGS, FIGURES, OUTPUT } from '../layout';
import { runLength } from '../words/planes';
import { hasCommentMark } from '../tables/dialect';
import { countCharacters, followsWord, isAscii, originOf, owned, text } from '../words/text';
import { endingWidthAt, listEndings, listWords } from '../words/lists';

// Tables of u64. The last entry of each takes all that is longer or wider.
const LONGEST: u32 = 64;
const WIDEST: u32 = 65536;
export const WORD_LENGTHS = OUTPUT;
export const RUN_LENGTHS = WORD_LENGTHS + (LONGEST + 1) * 8;
export const ROW_WIDTHS = RUN_LENGTHS + (LONGEST + 1) * 8;
/** A record of f64 for each stretch in which a row starts. */
export const STRETCHES = ROW_WIDTHS + (WIDEST + 1) * 8;

// Byte offsets in a record. A row is given as width, line and offset.
const INDEX: u32 = 0;
const ROWS: u32 = 8;
const WORDS: u32 = 16;
const FIRST: u32 = 24;
const NARROWEST: u32 = 48;
const WIDEST_ROW: u32 = 72;
const RECORD_SIZE: u32 = 96;

@unmanaged
class ShapeState {
  stretchBytes: f64;
  stretchEnd: f64;
  stretches: u32;
  lines: f64;
  comments: f64;
  blankBytes: f64;
  longestWord: u64;
  widest: u32;
  // The open line. Its latest word and run may go on in the next chunk, so each is counted only when more follows.
  lineIsOpen: bool;
  lineOffset: f64;
  isComment: bool;
  lineWords: u64;
  openWord: u64;
  openRun: u64;
}

const state = changetype<ShapeState>(memory.data(offsetof<ShapeState>(), 8));

export function startShape(bytesPerStretch: f64): void {
  state.stretchBytes = bytesPerStretch;
  state.lineIsOpen = false;
  state.lineWords = state.openWord = state.openRun = 0;
  state.widest = WIDEST;
  clearShape();
}

export function clearShape(): void {
  memory.fill(WORD_LENGTHS, 0, ROW_WIDTHS - WORD_LENGTHS + (state.widest + 1) * 8);
  state.stretchEnd = state.lines = state.comments = state.blankBytes = 0;
  state.stretches = state.widest = 0;
  state.longestWord = 0;
}

export function writeShapeFigures(): void {
  store<f64>(FIGURES, state.lines);
  store<f64>(FIGURES, state.comments, 8);
  store<f64>(FIGURES, state.blankBytes, 16);
  store<f64>(FIGURES, f64(state.longestWord), 24);
  store<f64>(FIGURES, f64(state.widest), 32);
  store<f64>(FIGURES, f64(state.stretches), 40);
}

// @inline
function tally(table: usize, value: u64, last: u32): void {
  const entry = table + (usize(min(value, u64(last))) << 3);
  store<u64>(entry, load<u64>(entry) + 1);
}

// @inline
function wordLength(start: u32, end: u32): u32 {
  return isAscii ? end - start : countCharacters(start, end);
}

/** Needs a tokenized chunk with offsets and a character of look-ahead. Lengths of zero are counted, and mean nothing. */
export function measureShape(offset: f64, isLast: bool): void {
  const end = owned;
  store<u32>(EDGES + (listWords() << 3), u32.MAX_VALUE);
  store<u32>(ENDINGS + (listEndings() << 2), u32.MAX_VALUE);
  let edges = EDGES;
  let endings = ENDINGS;
  let position: u32 = 0;
  let word = state.openWord;
  let run = state.openRun;
  let longest = state.longestWord;
  let blanks: u32 = 0;
  if (followsWord && load<u32>(edges) === 0) {
    position = min(load<u32>(edges, 4), end);
    word += wordLength(0, position);
    longest = max(longest, word);
    edges += 8;
  }

  while (position < end) {
    const lineEnd = min(load<u32>(endings), end);
    const firstEdges = edges;
    if (!state.lineIsOpen) state.lineOffset = offset + f64(originOf(position));
    state.lineIsOpen = true;
    if (state.lineWords === 0) state.isComment = load<u32>(edges) < lineEnd && hasCommentMark(text + load<u32>(edges));
    for (; load<u32>(edges) < lineEnd; edges += 8) {
      const start = load<u32>(edges);
      tally(WORD_LENGTHS, word, LONGEST);
      tally(RUN_LENGTHS, run + runLength(position, start), LONGEST);
      blanks += originOf(start) - originOf(position);
      position = min(load<u32>(edges, 4), end);
      word = wordLength(start, position);
      longest = max(longest, word);
      run = 0;
    }
    state.lineWords += (edges - firstEdges) >> 3;
    run += runLength(position, lineEnd);
    blanks += originOf(lineEnd) - originOf(position);
    if (lineEnd === end) break;

    closeLine(word, run);
    word = run = 0;
    const width = endingWidthAt(lineEnd);
    endings += width << 2;
    position = lineEnd + width;
  }
  if (state.lineIsOpen && isLast) closeLine(word, run);
  state.openWord = word;
  state.openRun = run;
  state.longestWord = longest;
  state.blankBytes += f64(blanks);
}

// @inline
function closeLine(word: u64, run: u64): void {
  tally(WORD_LENGTHS, word, LONGEST);
  tally(RUN_LENGTHS, run, LONGEST);
  if (state.isComment) state.comments++;
  else if (state.lineWords > 0) addRow(f64(i64(state.lineWords)));
  state.lines++;
  state.lineWords = 0;
  state.lineIsOpen = false;
}

// @inline
function addRow(width: f64): void {
  tally(ROW_WIDTHS, state.lineWords, WIDEST);
  if (state.lineOffset >= state.stretchEnd) startStretch(width);
  const record = STRETCHES + (state.stretches - 1) * RECORD_SIZE;
  store<f64>(record, load<f64>(record, ROWS) + 1, ROWS);
  store<f64>(record, load<f64>(record, WORDS) + width, WORDS);
  if (width < load<f64>(record, NARROWEST)) noteRow(record + NARROWEST, width);
  if (width > load<f64>(record, WIDEST_ROW)) noteRow(record + WIDEST_ROW, width);
}

function startStretch(width: f64): void {
  const record = STRETCHES + state.stretches++ * RECORD_SIZE;
  const index = floor(state.lineOffset / state.stretchBytes);
  state.stretchEnd = (index + 1) * state.stretchBytes;
  memory.fill(record, 0, RECORD_SIZE);
  store<f64>(record, index, INDEX);
  noteRow(record + FIRST, width);
  noteRow(record + NARROWEST, width);
}

function noteRow(at: usize, width: f64): void {
  store<f64>(at, width);
  store<f64>(at, state.lines, 8);
  store<f64>(at, state.lineOffset, 16);
  state.widest = max(state.widest, u32(min(width, f64(WIDEST))));
}
