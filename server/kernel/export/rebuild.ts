// Writes a stretch of the tokenized chunk out again, from its words, blanks and line endings.
import { collapseChunk, endsBeforeFirstWord, prepareCollapse, spacesKept, spacesMade } from './collapse';
import { BLANK_PLANE, EDGES, ENDINGS, RAW } from '../layout';
import { Numeral, numeralAt } from '../numerals';
import { runLength, skipSetBack } from '../words/planes';
import { isWordAt } from '../words/separators';
import { hasBlankTails } from '../words/tokenize';
import { copyShort, followsWord, originOf, owned, text } from '../words/text';
import { endingWidthAt, listEndings, listWords } from '../words/lists';

// The host's lists in export/rebuilder.ts have the same order.
enum Layout {
  Keep,
  Trim,
  Collapse,
  Words,
  Tsv,
  Csv,
}

enum Ending {
  Keep,
  Lf,
  Crlf,
}

const QUOTE: u32 = 0x22;

let layout = Layout.Keep;
let ending = Ending.Keep;
let guardsFormulas: bool = false;
let longestWord: u32 = 0;
/** Whether the output is the UTF-8 text, and not the raw bytes that it came from. */
let writesText: bool = false;
// How an ASCII character is written in the output's encoding.
let unitBytes: u32 = 1;
let unitShift: u32 = 0;

// What one chunk leaves open for the next.
let lineHasWord: bool = false;
let isQuoteOpen: bool = false;
let lastByte: u32 = 0;

// Counts for the last call.
export let blanksTrimmed: u32 = 0;
export let endingsRewritten: u32 = 0;
export let separatorsWritten: u32 = 0;
export let separatorsThatWereNoSpace: u32 = 0;
export let wordsWritten: u32 = 0;
export let rowsWritten: u32 = 0;
export let formulasGuarded: u32 = 0;

export function startRebuild(
  newLayout: Layout,
  newEnding: Ending,
  guard: bool,
  asText: bool,
  bytesPerUnit: u32,
  isBigEndian: bool,
  longestWordBytes: u32,
): void {
  layout = newLayout;
  ending = newEnding;
  guardsFormulas = guard;
  writesText = asText;
  unitBytes = bytesPerUnit;
  unitShift = isBigEndian ? (bytesPerUnit - 1) << 3 : 0;
  longestWord = longestWordBytes;
  lineHasWord = isQuoteOpen = false;
  if (layout === Layout.Collapse) prepareCollapse();
}

/** Writes the text between two positions at `output`, and returns where the output ends. */
export function rebuild(from: u32, to: u32, output: usize): usize {
  blanksTrimmed = endingsRewritten = separatorsWritten = separatorsThatWereNoSpace = 0;
  wordsWritten = rowsWritten = formulasGuarded = 0;
  const isPlain = ending === Ending.Keep && (writesText || text === RAW) && !hasBlankTails;
  if (layout === Layout.Collapse && isPlain && from === 0 && to === owned) return collapseWhole(output);
  if (layout >= Layout.Collapse) return joinWords(from, to, output);
  if (layout === Layout.Keep && ending === Ending.Keep) return writeTokens(from, to, output);
  return writeLines(from, to, output);
}

/** Ends the last row of a table. */
export function finishRebuild(output: usize): usize {
  rowsWritten = 0;
  return layout >= Layout.Words ? endRow(output) : output;
}

// @inline
function writeStretch(from: u32, to: u32, output: usize): usize {
  if (writesText || text === RAW) {
    copyShort(output, text + from, to - from);
    return output + to - from;
  }
  const length = originOf(to) - originOf(from);
  copyShort(output, RAW + originOf(from), length);
  return output + length;
}

// @inline
function writeAscii(character: u32, output: usize): usize {
  store<u32>(output, character << unitShift);
  return output + unitBytes;
}

// @inline
function writeChosenEnding(output: usize): usize {
  return writeAscii(0x0a, ending === Ending.Crlf ? writeAscii(0x0d, output) : output);
}

// @inline
function writeEnding(position: u32, output: usize): usize {
  const width = endingWidthAt(position);
  if (ending === Ending.Keep) return writeStretch(position, position + width, output);
  endingsRewritten += u32(ending === Ending.Crlf ? width !== 2 : load<u8>(text + position) !== 0x0a);
  return writeChosenEnding(output);
}

/** The place in a sorted list of the first item, `stride` bytes apart, that is at least `position`. */
function seek(list: usize, end: usize, stride: u32, position: u32): usize {
  while (list < end && load<u32>(list) < position) list += stride;
  return list;
}

function writeTokens(from: u32, to: u32, output: usize): usize {
  const end = EDGES + (listWords() << 3);
  let position = from;
  for (let edges = seek(EDGES, end, 8, from); edges < end; edges += 8) {
    const wordStart = load<u32>(edges);
    const wordEnd = load<u32>(edges, 4);
    if (wordStart >= to) break;
    output = writeStretch(wordStart, wordEnd, writeStretch(position, wordStart, output));
    position = wordEnd;
  }
  return writeStretch(position, to, output);
}

/** Blanks at `to` are written: whether they trail is for the host to find out. */
function writeLines(from: u32, to: u32, output: usize): usize {
  const end = ENDINGS + (listEndings() << 2);
  let lineStart = from;
  for (let list = seek(ENDINGS, end, 4, from); list < end && load<u32>(list) < to; list += 4) {
    const lineEnd = load<u32>(list);
    if (lineEnd < lineStart) continue;
    const keptEnd = layout === Layout.Trim ? max(lineStart, skipSetBack(BLANK_PLANE, lineEnd)) : lineEnd;
    blanksTrimmed += runLength(keptEnd, lineEnd);
    output = writeEnding(lineEnd, writeStretch(lineStart, keptEnd, output));
    lineStart = lineEnd + endingWidthAt(lineEnd);
  }
  return writeStretch(lineStart, to, output);
}

function collapseWhole(output: usize): usize {
  // The blank that stands for the run before the first word was in the chunk before.
  const owesSpace = lineHasWord && !followsWord && isWordAt(0);
  separatorsThatWereNoSpace = u32(owesSpace && lastByte !== 0x20);
  lastByte = load<u8>(text + owned - 1);
  output = collapseChunk(owesSpace ? writeAscii(0x20, output) : output, !lineHasWord);
  separatorsWritten = spacesKept + u32(owesSpace);
  separatorsThatWereNoSpace += spacesMade;
  lineHasWord = !endsBeforeFirstWord;
  return output;
}

function joinWords(from: u32, to: u32, output: usize): usize {
  const edgesEnd = EDGES + (listWords() << 3);
  const endingsEnd = ENDINGS + (listEndings() << 2);
  let edges = seek(EDGES, edgesEnd, 8, from);
  let endings = seek(ENDINGS, endingsEnd, 4, from);
  store<u32>(edgesEnd, u32.MAX_VALUE);
  store<u32>(endingsEnd, u32.MAX_VALUE);
  // The byte before the text is free, and lets the first word look at the blank before it like any other.
  store<u8>(text - 1, lastByte);
  if (followsWord && load<u32>(edges) === 0) {
    output = writeWordBytes(0, min(load<u32>(edges, 4), owned), output);
    edges += 8;
  }
  while (true) {
    const lineEnd = min(load<u32>(endings), to);
    const firstEdge = edges;
    if (layout === Layout.Collapse) {
      let replaced: u32 = 0;
      if (!lineHasWord && load<u32>(edges) < lineEnd) {
        output = writeStretch(load<u32>(edges), load<u32>(edges, 4), output);
        edges += 8;
      }
      const firstJoined = edges;
      for (; load<u32>(edges) < lineEnd; edges += 8) {
        replaced += u32(load<u8>(text + load<u32>(edges) - 1) !== 0x20);
        output = writeStretch(load<u32>(edges), load<u32>(edges, 4), writeAscii(0x20, output));
      }
      separatorsWritten += u32(edges - firstJoined) >> 3;
      separatorsThatWereNoSpace += replaced;
      if (edges > firstEdge) lineHasWord = true;
    } else {
      for (; load<u32>(edges) < lineEnd; edges += 8) output = writeCell(load<u32>(edges), load<u32>(edges, 4), output);
    }
    wordsWritten += u32(edges - firstEdge) >> 3;
    if (lineEnd === to) break;
    output = layout === Layout.Collapse ? writeEnding(lineEnd, output) : endRow(output);
    lineHasWord = false;
    endings += endingWidthAt(lineEnd) << 2;
  }
  lastByte = load<u8>(text + to - 1);
  return output;
}

// A cell is closed when the next one starts or its row ends, since its word may go on in the next chunk.

// @inline
function closeQuote(output: usize): usize {
  if (!isQuoteOpen) return output;
  isQuoteOpen = false;
  return writeAscii(QUOTE, output);
}

function endRow(output: usize): usize {
  if (!lineHasWord) return output;
  rowsWritten++;
  return writeChosenEnding(closeQuote(output));
}

/** `end` may lie in the look-ahead. That part decides the quoting, and is written with the next chunk. */
// @inline
function writeCell(start: u32, end: u32, output: usize): usize {
  const delimiter: u32 = layout === Layout.Csv ? 0x2c : 0x09;
  if (lineHasWord)
    output = layout === Layout.Words ? writeChosenEnding(output) : writeAscii(delimiter, closeQuote(output));
  lineHasWord = true;
  if (layout !== Layout.Words) {
    const length = min(end - start, longestWord + 1);
    isQuoteOpen =
      length > longestWord || holdsEither(text + start, length, delimiter, layout === Layout.Csv ? QUOTE : delimiter);
    if (isQuoteOpen) output = writeAscii(QUOTE, output);
    if (guardsFormulas && isFormula(text + start, length)) {
      output = writeAscii(0x27, output);
      formulasGuarded++;
    }
  }
  return writeWordBytes(start, min(end, owned), output);
}

// @inline
function writeWordBytes(start: u32, end: u32, output: usize): usize {
  if (!isQuoteOpen) return writeStretch(start, end, output);
  let written = start;
  for (let position = start; position < end; position++) {
    if (load<u8>(text + position) !== QUOTE) continue;
    // Both this stretch and the next hold the quote, which doubles it.
    output = writeStretch(written, position + 1, output);
    written = position;
  }
  return writeStretch(written, end, output);
}

// @inline
function holdsEither(at: usize, length: u32, one: u32, other: u32): bool {
  for (let done: u32 = 0; done < length; done += 16) {
    const bytes = v128.load(at + done);
    const found = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(i8(one))), i8x16.eq(bytes, i8x16.splat(i8(other)))),
    );
    if (found) return done + ctz(found) < length;
  }
  return false;
}

function isFormula(at: usize, length: u32): bool {
  // A spreadsheet may strip blanks that the separator set leaves in a word, and the quotes of an unquoted TSV cell.
  let skipped: u32 = 0;
  for (; skipped < length; skipped++) {
    const byte: u32 = load<u8>(at + skipped);
    if (byte > 0x20 && (byte !== QUOTE || isQuoteOpen)) break;
  }
  if (length - skipped < 2) return length > longestWord;
  const first: u32 = load<u8>(at + skipped);
  if (first === 0x3d || first === 0x40) return true;
  return (
    (first === 0x2b || first === 0x2d) &&
    (length > longestWord || numeralAt(at + skipped, length - skipped) === Numeral.None)
  );
}
