// Describes each line as a row, for the host to judge. Like rows in a row become one record, so that a regular
// table costs the host next to nothing.
import { hashBytes } from './words/hash';
import { EDGES, ENDINGS, OUTPUT, SCRATCH } from './layout';
import { Numeral, usualNumeralAt } from './numerals';
import {
  forgetBlanks,
  hasNotedBlanks,
  lineHasTab,
  markBlanks,
  markTrailing,
  noteBlanks,
  noteTrailing,
  startLineBlanks,
  tabsInLine,
} from './odd-blanks';
import { examineWord, intendedFields, isDigitGroup, isPlainWord } from './odd-words';
import {
  Code,
  columnAt,
  marksEdits,
  marksInLine,
  markText,
  markUnlisted,
  newRecord,
  offsetAt,
  recordsEnd,
  startChunk,
  startLine,
  startRecords,
  STRONG,
  withdrawDataMarks,
} from './row-records';
import { codePointAt, followsWord, owned, text } from './words/text';
import { endingWidthAt, listEndings, listWords } from './words/lists';
import { hasBlankTails, hasTabs } from './words/tokenize';

// A row's first word: its role, its ending, then flags. The host's lists in findings/records.ts have the same order.
enum Role {
  /** An empty line or a comment. */
  Gap,
  Text,
  Data,
}
enum Ending {
  None,
  Lf,
  Crlf,
  Cr,
}
const HAS_LABEL: u32 = 1 << 4;
const HAS_TAB: u32 = 1 << 5;
// These two describe the rows of a record, and do not divide records.
const KEYS_VARY: u32 = 1 << 6;
const LACKS_TERMINATOR: u32 = 1 << 7;
/** The bits from here up, but for the last, hold the most tabs in one of the rows. */
const TABS_SHIFT: u32 = 8;
const MOST_TABS: u64 = (1 << 23) - 1;

/** The first rows of a width get a record each, since the host needs their first words. */
const ROWS_KEPT_APART: u32 = 3;

/** What kind of number each word is. */
const KINDS = SCRATCH;

let tabRowsMarked: u32 = 0;
let marksTrailing = false;

// The open line.
let lineIsOpen = false;
let lineOffset: f64 = 0;
let inComment = false;
let fields: u64 = 0;
let numbers: u64 = 0;
/** A bit for each of the first 32 fields that is text, and for each that is a real number. */
let textFields: u32 = 0;
let realFields: u32 = 0;
/** A hash of the first word if that is text, or its value if it is a small whole number. */
let key: u32 = 0;
let lastKind = Numeral.None;
let lastWordIsShort = false;
let endsInTerminator = false;
let followsInvalid = false;

// The rows before it.
let openRecord: usize = 0;
let lastShape: u32 = 0;
let lastWidth: u32 = 0;
let likeRows: u32 = 0;
let tabRows: u32 = 0;
let expectedOffset: f64 = -1;

export function startRows(marksPerLine: u32, tabRowLimit: u32, marksTrailingBlanks: bool, withEdits: bool): void {
  startRecords(marksPerLine, withEdits);
  tabRowsMarked = tabRowLimit;
  marksTrailing = marksTrailingBlanks;
  expectedOffset = -1;
  resetLine(0);
}

// @inline
function resetLine(position: u32): void {
  lineIsOpen = inComment = followsInvalid = false;
  fields = numbers = 0;
  textFields = realFields = key = 0;
  lastKind = Numeral.None;
  startLine(position);
  startLineBlanks();
}

/** Writes the records of a tokenized chunk, read with its last word and with offsets, and returns their size. */
export function describeRows(offset: f64, hasInvalidBytes: bool, isLast: bool): u32 {
  startChunk(offset);
  openRecord = 0;
  // After a jump to another block, nothing is known of the rows before.
  if (offset !== expectedOffset) likeRows = tabRows = 0;
  expectedOffset = offsetAt(owned);

  const edgesEnd = EDGES + (listWords() << 3);
  store<u32>(edgesEnd, u32.MAX_VALUE);
  classifyWords(edgesEnd);
  store<u32>(ENDINGS + (listEndings() << 2), u32.MAX_VALUE);
  const mayHaveOddBlanks = hasTabs || hasBlankTails;
  let edges = EDGES;
  let endings = ENDINGS;
  let lineStart: u32 = 0;
  let blanksStart: u32 = 0;
  if (followsWord && load<u32>(edges) === 0) {
    blanksStart = load<u32>(edges, 4);
    edges += 8;
  }

  while (lineStart < owned) {
    const lineEnd = min(load<u32>(endings), owned);
    if (!lineIsOpen) lineOffset = offsetAt(lineStart);
    lineIsOpen = true;
    edges = mayHaveOddBlanks ? readFieldsAndBlanks(edges, blanksStart, lineEnd) : readFields(edges, lineEnd);
    if (hasInvalidBytes) markInvalid(lineStart, lineEnd);
    else followsInvalid = false;
    if (marksTrailing) noteTrailing(lineStart, lineEnd);
    if (lineEnd === owned) break;

    const width = endingWidthAt(lineEnd);
    closeLine(lineEnd, width === 2 ? Ending.Crlf : load<u8>(text + lineEnd) === 0x0a ? Ending.Lf : Ending.Cr);
    endings += width << 2;
    blanksStart = lineStart = lineEnd + width;
    resetLine(lineStart);
  }
  if (lineIsOpen && isLast) {
    closeLine(owned, Ending.None);
    resetLine(0);
  } else {
    // Brings the column up to the chunk's end, from where the next chunk counts on.
    columnAt(owned);
  }
  return u32(recordsEnd - OUTPUT);
}

/** A loop of its own, in which no word waits for the one before. */
function classifyWords(edgesEnd: usize): void {
  const start = text;
  for (let edges = EDGES, kinds = KINDS; edges < edgesEnd; edges += 8, kinds++) {
    store<u8>(kinds, usualNumeralAt(start + load<u32>(edges), load<u32>(edges, 4) - load<u32>(edges)));
  }
}

// @inline
function kindsAt(edges: usize): usize {
  return KINDS + ((edges - EDGES) >> 3);
}

/** Takes the numbers at `edges` that start before the line's end, up to 16 at once. Returns the edges after them. */
// @inline
function readNumbers(edges: usize, lineEnd: u32): usize {
  const kinds = v128.load(kindsAt(edges));
  const limit = edges + (ctz(i8x16.bitmask(i8x16.eq(kinds, i8x16.splat(0))) | 0x10000) << 3);
  let end = edges;
  while (end < limit && load<u32>(end) < lineEnd) end += 8;
  const count = u32(end - edges) >> 3;
  const reals = i8x16.bitmask(i8x16.eq(kinds, i8x16.splat(i8(Numeral.Real)))) & ((1 << count) - 1);
  if (fields === 0) key = reals & 1 ? 0 : smallValue(text + load<u32>(edges), load<u32>(edges, 4) - load<u32>(edges));
  if (fields < 32) realFields |= reals << u32(fields);
  fields += count;
  numbers += count;
  noteLastField(load<u32>(end - 8), load<u32>(end - 4), load<u8>(kindsAt(end) - 1));
  return end;
}

function readFields(edges: usize, lineEnd: u32): usize {
  while (load<u32>(edges) < lineEnd) {
    if (!inComment && !hasNotedBlanks() && load<u8>(kindsAt(edges)) !== Numeral.None) {
      edges = readNumbers(edges, lineEnd);
    } else {
      readField(edges);
      edges += 8;
    }
  }
  return edges;
}

function readFieldsAndBlanks(edges: usize, blanksStart: u32, lineEnd: u32): usize {
  const marksTabs = tabRows < tabRowsMarked;
  for (; load<u32>(edges) < lineEnd; edges += 8) {
    if (!inComment) noteBlanks(blanksStart, load<u32>(edges), marksTabs && (marksEdits || !lineHasTab));
    blanksStart = load<u32>(edges, 4);
    readField(edges);
  }
  if (!inComment) noteBlanks(blanksStart, lineEnd, marksTabs);
  return edges;
}

// @inline
export function startsComment(at: usize): bool {
  const first: u32 = load<u8>(at);
  return first === 0x23 || first === 0x25 || first === 0x21 || first === 0x3b || load<u16>(at) === 0x2f2f;
}

// @inline
function readField(edges: usize): void {
  if (inComment) return;
  const start = load<u32>(edges);
  const end = load<u32>(edges, 4);
  const at = text + start;
  const length = end - start;
  let kind: Numeral = load<u8>(kindsAt(edges));
  let count: u32 = 1;
  if (kind === Numeral.None && startsComment(at)) {
    inComment = true;
    forgetBlanks();
    return;
  }
  if (kind === Numeral.None && !isPlainWord(at, length)) {
    kind = examineWord(start, end);
    count = intendedFields;
  }
  if (hasNotedBlanks()) {
    const mayBeThousands = lastKind === Numeral.Integer && lastWordIsShort && isDigitGroup(at, length);
    markBlanks(true, kind !== Numeral.None && lastKind !== Numeral.None, mayBeThousands);
  }
  if (fields === 0)
    key =
      kind === Numeral.None
        ? u32(hashBytes(at, min(length, 32), 0))
        : kind === Numeral.Integer
          ? smallValue(at, length)
          : 0;
  if (fields < 32 && count > 0) {
    const bits = count > 31 ? -1 << u32(fields) : ((1 << count) - 1) << u32(fields);
    textFields |= select<u32>(bits, 0, kind === Numeral.None);
    realFields |= select<u32>(bits, 0, kind === Numeral.Real);
  }
  fields += count;
  numbers += select<u32>(count, 0, kind !== Numeral.None);
  noteLastField(start, end, kind);
}

// @inline
function noteLastField(start: u32, end: u32, kind: Numeral): void {
  const at = text + start;
  const length = end - start;
  lastKind = kind;
  lastWordIsShort = length <= 4;
  endsInTerminator = length === 1 ? load<u8>(at) === 0x30 : length === 2 && load<u16>(at) === 0x312d;
}

function smallValue(at: usize, length: u32): u32 {
  let value: u32 = 0;
  for (let index: u32 = 0; length <= 4 && index < length; index++) value = value * 10 + (load<u8>(at + index) & 15);
  return value;
}

function markInvalid(from: u32, to: u32): void {
  for (let position = from; position < to; position++) {
    const isInvalid = load<u8>(text + position) === 0xed && load<u8>(text + position, 1) >= 0xa0;
    if (isInvalid && !followsInvalid)
      markText(Code.InvalidBytes | STRONG, position, position + 3, codePointAt(text + position), 0);
    followsInvalid = isInvalid;
    if (isInvalid) position += 2;
  }
}

// @inline
function closeLine(lineEnd: u32, ending: Ending): void {
  if (hasNotedBlanks()) markBlanks(false, false, false);
  if (marksTrailing) markTrailing(lineEnd);
  if (marksInLine > 0) markUnlisted();

  const isData = numbers > 0 && numbers * 2 >= fields;
  if (!isData && marksInLine > 0) withdrawDataMarks();
  const width = isData ? u32(min(fields, u32.MAX_VALUE)) : 0;
  let shape = (isData ? Role.Data : fields > 0 ? Role.Text : Role.Gap) | (ending << 2);
  if (isData) {
    shape |= (textFields & 1 ? HAS_LABEL : 0) | (lineHasTab ? HAS_TAB : 0);
    tabRows = lineHasTab ? min(tabRows + 1, tabRowsMarked) : 0;
  }
  const isLikeLast = shape === lastShape && width === lastWidth;
  likeRows = isLikeLast ? min(likeRows + 1, ROWS_KEPT_APART + 1) : 1;
  lastShape = shape;
  lastWidth = width;
  const terminatorFlag = endsInTerminator ? 0 : LACKS_TERMINATOR;
  const tabs = u32(min(tabsInLine, MOST_TABS)) << TABS_SHIFT;

  const record = openRecord;
  if (record && isLikeLast && marksInLine === 0) {
    const head = max(load<u32>(record), tabs | load<u8>(record));
    store<u32>(record, head | terminatorFlag | (key === load<u32>(record, 16) ? 0 : KEYS_VARY));
    store<u32>(record, load<u32>(record, 4) + 1, 4);
    store<u32>(record, key, 16);
    store<u32>(record, load<u32>(record, 20) | textFields, 20);
    store<u32>(record, load<u32>(record, 24) & textFields, 24);
    store<u32>(record, load<u32>(record, 28) | realFields, 28);
  } else {
    writeRow(
      shape | terminatorFlag | tabs,
      width,
      lineEnd,
      marksInLine === 0 && (!isData || likeRows > ROWS_KEPT_APART),
    );
  }
}

function writeRow(shape: u32, width: u32, lineEnd: u32, takesMore: bool): void {
  const record = newRecord();
  v128.store(record, i32x4(shape, 1, width, key));
  v128.store(record, i32x4(key, textFields, textFields, realFields), 16);
  store<f64>(record, lineOffset, 32);
  store<f64>(record, offsetAt(lineEnd), 40);
  store<f64>(record, columnAt(lineEnd), 48);
  openRecord = takesMore ? record : 0;
}
