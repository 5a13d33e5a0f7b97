// Writes a range of the tokenized chunk out again, from its words, blanks and line endings.
import { addToFigure, setFigure } from '../words/figures';
import { BLANK_PLANE, EDGES, ENDINGS, FIGURES, OUTPUT, OUTPUT_SIZE, RAW } from '../layout';
import { FieldClass } from '../shared/tables';
import { classOf } from '../tables/classes';
import { LONGEST_WORD } from '../shared/limits';
import { Ending, Layout, RebuildFigure } from '../shared/rebuild';
import { endingWidthAt, listEndings, listWords } from '../words/lists';
import { runLength, skipSetBack } from '../words/planes';
import { isWordAt } from '../words/separators';
import { copyShort, followsWord, originOf, owned, text } from '../words/text';
import { hasBlankTails } from '../words/tokenize';
import { collapseChunk, collapsed, prepareCollapse } from './collapse';

const QUOTE: u32 = 0x22;

@unmanaged
class RebuildState {
  layout: Layout;
  ending: Ending;
  guardsFormulas: bool;
  /** Whether the output is the UTF-8 text, and not the raw bytes that it came from. */
  writesText: bool;
  // How an ASCII character is written in the output's encoding.
  unitBytes: u32;
  unitShift: u32;

  // What one chunk leaves open for the next.
  lineHasWord: bool;
  isQuoteOpen: bool;
  lastByte: u32;
}

const state = changetype<RebuildState>(memory.data(offsetof<RebuildState>(), 8));

export function startRebuild(
  layout: Layout,
  ending: Ending,
  guard: bool,
  asText: bool,
  bytesPerUnit: u32,
  isBigEndian: bool,
): void {
  state.layout = layout;
  state.ending = ending;
  state.guardsFormulas = guard;
  state.writesText = asText;
  state.unitBytes = bytesPerUnit;
  state.unitShift = isBigEndian ? (bytesPerUnit - 1) << 3 : 0;
  state.lineHasWord = state.isQuoteOpen = false;
  if (state.layout === Layout.Collapse) prepareCollapse();
}

/** Writes the text between two positions at `output`, and returns where the output ends. */
export function rebuild(from: u32, to: u32, output: usize): usize {
  memory.fill(FIGURES, 0, RebuildFigure.End << 2);
  const end = writeInLayout(from, to, output);
  // The host writes one half of OUTPUT to the file while the other is filled.
  const middle = OUTPUT + OUTPUT_SIZE / 2;
  assert(end < (output < middle ? middle : OUTPUT + OUTPUT_SIZE), 'a half of OUTPUT overflowed');
  return end;
}

function writeInLayout(from: u32, to: u32, output: usize): usize {
  const isPlain = state.ending === Ending.Keep && (state.writesText || text === RAW) && !hasBlankTails;
  if (state.layout === Layout.Collapse && isPlain && from === 0 && to === owned) return collapseWhole(output);
  if (state.layout >= Layout.Collapse) return joinWords(from, to, output);
  if (state.layout === Layout.Keep && state.ending === Ending.Keep) return writeTokens(from, to, output);
  return writeLines(from, to, output);
}

/** Ends the last row of a table. */
export function finishRebuild(output: usize): usize {
  setFigure(RebuildFigure.RowsWritten, 0);
  return state.layout >= Layout.Words ? endRow(output) : output;
}

// @inline
function writeRange(from: u32, to: u32, output: usize): usize {
  if (state.writesText || text === RAW) {
    copyShort(output, text + from, to - from);
    return output + to - from;
  }
  const length = originOf(to) - originOf(from);
  copyShort(output, RAW + originOf(from), length);
  return output + length;
}

// @inline
function writeAscii(character: u32, output: usize): usize {
  store<u32>(output, character << state.unitShift);
  return output + state.unitBytes;
}

// @inline
function writeChosenEnding(output: usize): usize {
  return writeAscii(0x0a, state.ending === Ending.Crlf ? writeAscii(0x0d, output) : output);
}

// @inline
function writeEnding(position: u32, output: usize): usize {
  const width = endingWidthAt(position);
  if (state.ending === Ending.Keep) return writeRange(position, position + width, output);
  addToFigure(
    RebuildFigure.EndingsRewritten,
    u32(state.ending === Ending.Crlf ? width !== 2 : load<u8>(text + position) !== 0x0a),
  );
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
    output = writeRange(wordStart, wordEnd, writeRange(position, wordStart, output));
    position = wordEnd;
  }
  return writeRange(position, to, output);
}

/** Blanks at `to` are written: whether they trail is for the host to find out. */
function writeLines(from: u32, to: u32, output: usize): usize {
  const end = ENDINGS + (listEndings() << 2);
  let lineStart = from;
  for (let list = seek(ENDINGS, end, 4, from); list < end && load<u32>(list) < to; list += 4) {
    const lineEnd = load<u32>(list);
    if (lineEnd < lineStart) continue;
    const keptEnd = state.layout === Layout.Trim ? max(lineStart, skipSetBack(BLANK_PLANE, lineEnd)) : lineEnd;
    addToFigure(RebuildFigure.BlanksTrimmed, runLength(keptEnd, lineEnd));
    output = writeEnding(lineEnd, writeRange(lineStart, keptEnd, output));
    lineStart = lineEnd + endingWidthAt(lineEnd);
  }
  return writeRange(lineStart, to, output);
}

function collapseWhole(output: usize): usize {
  // The blank that stands for the run before the first word was in the chunk before.
  const owesSpace = state.lineHasWord && !followsWord && isWordAt(0);
  setFigure(RebuildFigure.SeparatorsThatWereNoSpace, u32(owesSpace && state.lastByte !== 0x20));
  state.lastByte = load<u8>(text + owned - 1);
  output = collapseChunk(owesSpace ? writeAscii(0x20, output) : output, !state.lineHasWord);
  setFigure(RebuildFigure.SeparatorsWritten, collapsed.spacesKept + u32(owesSpace));
  addToFigure(RebuildFigure.SeparatorsThatWereNoSpace, collapsed.spacesMade);
  state.lineHasWord = !collapsed.endsBeforeFirstWord;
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
  store<u8>(text - 1, state.lastByte);
  if (followsWord && load<u32>(edges) === 0) {
    output = writeWordBytes(0, min(load<u32>(edges, 4), owned), output);
    edges += 8;
  }
  while (true) {
    const lineEnd = min(load<u32>(endings), to);
    const firstEdge = edges;
    if (state.layout === Layout.Collapse) {
      let replaced: u32 = 0;
      if (!state.lineHasWord && load<u32>(edges) < lineEnd) {
        output = writeRange(load<u32>(edges), load<u32>(edges, 4), output);
        edges += 8;
      }
      const firstJoined = edges;
      for (; load<u32>(edges) < lineEnd; edges += 8) {
        replaced += u32(load<u8>(text + load<u32>(edges) - 1) !== 0x20);
        output = writeRange(load<u32>(edges), load<u32>(edges, 4), writeAscii(0x20, output));
      }
      addToFigure(RebuildFigure.SeparatorsWritten, u32(edges - firstJoined) >> 3);
      addToFigure(RebuildFigure.SeparatorsThatWereNoSpace, replaced);
      if (edges > firstEdge) state.lineHasWord = true;
    } else {
      for (; load<u32>(edges) < lineEnd; edges += 8) output = writeCell(load<u32>(edges), load<u32>(edges, 4), output);
    }
    addToFigure(RebuildFigure.WordsWritten, u32(edges - firstEdge) >> 3);
    if (lineEnd === to) break;
    output = state.layout === Layout.Collapse ? writeEnding(lineEnd, output) : endRow(output);
    state.lineHasWord = false;
    endings += endingWidthAt(lineEnd) << 2;
  }
  state.lastByte = load<u8>(text + to - 1);
  return output;
}

// A cell is closed when the next one starts or its row ends, since its word may go on in the next chunk.

// @inline
function closeQuote(output: usize): usize {
  if (!state.isQuoteOpen) return output;
  state.isQuoteOpen = false;
  return writeAscii(QUOTE, output);
}

function endRow(output: usize): usize {
  if (!state.lineHasWord) return output;
  addToFigure(RebuildFigure.RowsWritten, 1);
  return writeChosenEnding(closeQuote(output));
}

/** `end` may lie in the look-ahead. That part decides the quoting, and is written with the next chunk. */
// @inline
function writeCell(start: u32, end: u32, output: usize): usize {
  const delimiter: u32 = state.layout === Layout.Csv ? 0x2c : 0x09;
  if (state.lineHasWord)
    output = state.layout === Layout.Words ? writeChosenEnding(output) : writeAscii(delimiter, closeQuote(output));
  state.lineHasWord = true;
  if (state.layout !== Layout.Words) {
    const length = min(end - start, LONGEST_WORD + 1);
    state.isQuoteOpen =
      length > u32(LONGEST_WORD) ||
      holdsEither(text + start, length, delimiter, state.layout === Layout.Csv ? QUOTE : delimiter);
    if (state.isQuoteOpen) output = writeAscii(QUOTE, output);
    if (state.guardsFormulas && isFormula(text + start, length)) {
      output = writeAscii(0x27, output);
      addToFigure(RebuildFigure.FormulasGuarded, 1);
    }
  }
  return writeWordBytes(start, min(end, owned), output);
}

// @inline
function writeWordBytes(start: u32, end: u32, output: usize): usize {
  if (!state.isQuoteOpen) return writeRange(start, end, output);
  let written = start;
  for (let position = start; position < end; position++) {
    if (load<u8>(text + position) !== QUOTE) continue;
    // Both this range and the next hold the quote, which doubles it.
    output = writeRange(written, position + 1, output);
    written = position;
  }
  return writeRange(written, end, output);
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
    if (byte > 0x20 && (byte !== QUOTE || state.isQuoteOpen)) break;
  }
  if (length - skipped < 2) return length > u32(LONGEST_WORD);
  const first: u32 = load<u8>(at + skipped);
  if (first === 0x3d || first === 0x40) return true;
  return (
    (first === 0x2b || first === 0x2d) &&
    (length > u32(LONGEST_WORD) || classOf(at + skipped, length - skipped) > FieldClass.Infinite)
  );
}
