// The fields of a line that blanks divide: its words up to a comment, with any brackets and quotes taken off.
import { ENDINGS } from '../layout';
import { LineFlag, LineSlot, Syntax } from '../shared/tables';
import { listEndings, listWords } from '../words/lists';
import { owned, text } from '../words/text';
import { hasSyntax, startsComment, usualWidth } from './dialect';
import { ChunkEnd, cutPiece } from './lines';
import { fieldEnd, fieldStart, setField, setSlot, slotOf } from './regions';
import { cutTouchingWords } from './touching-columns';

// Words are listed where fields are, and no line has more fields than words, so the one list becomes the other.
let nextWord: u32 = 0;
let nextEnding: usize = 0;

export function startWords(): void {
  store<u32>(ENDINGS + (listEndings() << 2), u32.MAX_VALUE);
  setField(cutTouchingWords(listWords()), u32.MAX_VALUE, u32.MAX_VALUE);
  nextWord = 0;
  nextEnding = ENDINGS;
}

/** Fills in the line. Returns the index after its last field, or -1 if it has to wait for the next chunk. */
// @inline
export function splitWords(line: usize, chunkEnd: ChunkEnd): i32 {
  const start = slotOf(line, LineSlot.Start);
  while (load<u32>(nextEnding) < start) nextEnding += 4;
  const end = min(load<u32>(nextEnding), owned);
  if (end === owned && chunkEnd === ChunkEnd.Wait) return -1;
  setSlot(line, LineSlot.End, end);
  setSlot(line, LineSlot.FieldsEnd, end);

  const first = nextWord;
  let last = first;
  if (slotOf(line, LineSlot.Flags) !== 0 || (end === owned && chunkEnd === ChunkEnd.Piece)) {
    last = splitPiece(line, end, end === owned && chunkEnd === ChunkEnd.Piece);
  } else {
    const origin = text;
    while (fieldStart(last) < end && !startsComment(origin + fieldStart(last), last === first)) last++;
    setSlot(line, LineSlot.FirstField, first);
    nextWord = last;
    if (fieldStart(last) < end) skipComment(line, end, last === first);
  }
  const from = slotOf(line, LineSlot.FirstField);
  if (hasSyntax(Syntax.Quotes | Syntax.Brackets)) last = unwrap(line, from, last);
  if (hasSyntax(Syntax.FreeText) && last - from > usualWidth && slotOf(line, LineSlot.Flags) === 0) {
    setField(from + usualWidth - 1, fieldStart(from + usualWidth - 1), fieldEnd(last - 1));
    last = from + usualWidth;
  }
  setSlot(line, LineSlot.Width, last - from);
  return last;
}

function skipComment(line: usize, end: u32, isWholeLine: bool): void {
  setSlot(line, LineSlot.FieldsEnd, min(fieldStart(nextWord), end));
  if (isWholeLine) setSlot(line, LineSlot.Flags, slotOf(line, LineSlot.Flags) | LineFlag.Comment);
  while (fieldStart(nextWord) < end) nextWord++;
}

/** A piece is the first line of its chunk. Returns the index after its last field. */
function splitPiece(line: usize, end: u32, isUnfinished: bool): u32 {
  const flags = slotOf(line, LineSlot.Flags);
  if (flags & LineFlag.Comment) {
    skipComment(line, end, true);
    if (isUnfinished) cutPiece(line, end, LineFlag.Comment);
    return 0;
  }
  const first = u32((flags & LineFlag.StartsInField) !== 0 && fieldStart(0) === 0);
  const isLineStart = !(flags & LineFlag.Continued);
  let last = first;
  while (fieldStart(last) < end && !startsComment(text + fieldStart(last), isLineStart && last === 0)) last++;
  setSlot(line, LineSlot.FirstField, first);
  nextWord = last;
  const hasComment = fieldStart(last) < end;
  if (hasComment) skipComment(line, end, isLineStart && last === 0);
  if (!isUnfinished) return last;
  if (hasComment || last === 0 || fieldEnd(last - 1) < end) {
    cutPiece(line, end, hasComment ? LineFlag.Comment : 0);
    return last;
  }
  // The last word may go on. It is left to the next piece, unless it is all that this one has.
  const cut = fieldStart(last - 1);
  cutPiece(line, cut > 0 ? cut : end, cut > 0 ? 0 : LineFlag.StartsInField);
  setSlot(line, LineSlot.FieldsEnd, slotOf(line, LineSlot.End));
  return cut > 0 ? last - 1 : last;
}

/** Makes one field of the words of a quoted text, and takes brackets off numbers. */
function unwrap(line: usize, from: u32, to: u32): u32 {
  let kept = from;
  for (let word = from; word < to; word++) {
    let start = fieldStart(word);
    let end = fieldEnd(word);
    if (hasSyntax(Syntax.Quotes) && load<u8>(text + start) === 0x22) {
      let closing = word + u32(end - start === 1);
      while (closing < to && load<u8>(text + fieldEnd(closing) - 1) !== 0x22) closing++;
      if (closing < to) {
        setField(kept++, start + 1, fieldEnd(closing) - 1);
        word = closing;
        continue;
      }
      setSlot(line, LineSlot.Flags, slotOf(line, LineSlot.Flags) | LineFlag.UnclosedQuote);
    }
    if (hasSyntax(Syntax.Brackets)) {
      const inner = withoutBrackets(start, end);
      start = u32(inner);
      end = u32(inner >> 32);
    }
    if (start < end) setField(kept++, start, end);
  }
  return kept;
}

/** The start, and in the high half the end, of a field without its brackets. Text keeps them. */
export function withoutBrackets(start: u32, end: u32): u64 {
  let from = start;
  let to = end;
  while (from < to && isAmong(load<u8>(text + from), 0x28, 0x5b, 0x7b, 0x20)) from++;
  while (from < to && isAmong(load<u8>(text + to - 1), 0x29, 0x5d, 0x7d, 0x2c)) to--;
  const isText = from < to && load<u8>(text + from) > 0x39 && (load<u16>(text + from) | 0x2020) !== 0x616e;
  return isText ? u64(start) | (u64(end) << 32) : u64(from) | (u64(to) << 32);
}

// @inline
function isAmong(byte: u32, first: u32, second: u32, third: u32, fourth: u32): bool {
  return byte === first || byte === second || byte === third || byte === fourth;
}
