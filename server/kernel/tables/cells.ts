// The fields of a delimited line: its cells, without the blanks that pad them and the quotes round them.
import { LineFlag, LineSlot, LONGEST_BROKEN_CELL, Syntax } from '../shared/tables';
import { owned, text } from '../words/text';
import { delimiter, delimiterBytes, hasSyntax, startsComment } from './dialect';
import { ChunkEnd, cutPiece } from './lines';
import { fieldEnd, fieldStart, setField, setSlot, slotOf } from './regions';
import { withoutBrackets } from './spaced-fields';

const QUOTE: u32 = 0x22;
const BAR: u32 = 0x7c;

/** Why no closing quote was found. */
enum Quote {
  /** It may be in the next chunk. */
  Undecided = -1,
  Unclosed = -2,
  /** Another quote follows on the same line, with more text after it: `"5" disks`. */
  Literal = -3,
}

/** Line endings in the quoted cell that was last closed. */
let breaksInCell: u32 = 0;

// @inline
function isEnding(byte: u32): bool {
  return byte === 0x0a || byte === 0x0d;
}

// @inline
function isPadding(byte: u32): bool {
  return (byte === 0x20 || byte === 0x09) && byte !== delimiter;
}

// @inline
function skipPadding(position: u32): u32 {
  while (isPadding(load<u8>(text + position))) position++;
  return position;
}

// @inline
function isDelimiterAt(position: u32): bool {
  return (load<u32>(text + position) & (u32.MAX_VALUE >> (32 - (delimiterBytes << 3)))) === delimiter;
}

/** The next line ending or `wanted` byte, or the end of the chunk. */
// @inline
function findEndingOr(wanted: u32, position: u32): u32 {
  const other = i8x16.splat(i8(wanted));
  let found = 0;
  for (; position < owned; position += 16) {
    const bytes = v128.load(text + position);
    const endings = v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
    found = i8x16.bitmask(v128.or(endings, i8x16.eq(bytes, other)));
    if (found) break;
  }
  return min(position + ctz(found), owned);
}

// @inline
function findCellEnd(position: u32): u32 {
  let end = findEndingOr(delimiter, position);
  while (delimiterBytes > 1 && end < owned && !isEnding(load<u8>(text + end)) && !isDelimiterAt(end))
    end = findEndingOr(delimiter, end + 1);
  return end;
}

/** The position of the quote that closes a cell whose text starts at `start`, or a `Quote`. */
function findClosingQuote(start: u32, chunkEnd: ChunkEnd): i32 {
  breaksInCell = 0;
  let position = start - 1;
  while (true) {
    position = findEndingOr(QUOTE, position + 1);
    if (breaksInCell > 0 && position - start > u32(LONGEST_BROKEN_CELL)) return Quote.Unclosed;
    if (position === owned) return chunkEnd === ChunkEnd.Last ? Quote.Unclosed : Quote.Undecided;
    const byte: u32 = load<u8>(text + position);
    if (byte !== QUOTE) {
      breaksInCell += u32(byte === 0x0d || load<u8>(text + position - 1) !== 0x0d);
      continue;
    }
    const next = skipPadding(position + 1);
    if (next >= owned) return chunkEnd === ChunkEnd.Last ? position : Quote.Undecided;
    if (isEnding(load<u8>(text + next)) || isDelimiterAt(next)) return position;
    if (load<u8>(text + position, 1) === QUOTE) position++;
    else if (load<u8>(text + position - 1) !== 0x5c) return breaksInCell > 0 ? Quote.Unclosed : Quote.Literal;
  }
}

// @inline
function addFlag(line: usize, flag: LineFlag): void {
  setSlot(line, LineSlot.Flags, slotOf(line, LineSlot.Flags) | flag);
}

/** Fills in the line. Returns the index after its last field, or -1 if it has to wait for the next chunk. */
export function splitCells(line: usize, chunkEnd: ChunkEnd): i32 {
  const flags = slotOf(line, LineSlot.Flags);
  const origin = text;
  const isLineStart = !(flags & LineFlag.Continued);
  let position = slotOf(line, LineSlot.Start);
  let field = slotOf(line, LineSlot.FirstField);
  if (flags & LineFlag.StartsInField) setSlot(line, LineSlot.FirstField, field + 1);
  if (flags & LineFlag.Comment || (isLineStart && startsComment(origin + skipPadding(position), true))) {
    addFlag(line, LineFlag.Comment);
    return skipRemark(line, position, chunkEnd) ? field : -1;
  }
  // Bars may frame the row as well as divide it.
  const isFramed = delimiter === BAR && isLineStart && load<u8>(origin + skipPadding(position)) === BAR;
  if (isFramed) position = skipPadding(position) + 1;

  const hasQuotes = hasSyntax(Syntax.Quotes);
  const isPlain = !hasSyntax(Syntax.Remarks | Syntax.Brackets);
  while (true) {
    const isRest = position === 0 && (flags & LineFlag.StartsInField) !== 0;
    let start: u32 = isRest ? 0 : skipPadding(position);
    let closing = i32(Quote.Literal);
    if (isRest ? (flags & LineFlag.StartsInQuote) !== 0 : hasQuotes && load<u8>(origin + start) === QUOTE) {
      closing = findClosingQuote(start + u32(!isRest), chunkEnd);
      if (closing === Quote.Unclosed) addFlag(line, LineFlag.UnclosedQuote);
    }
    let cellEnd: u32 = owned;
    let end: u32 = owned;
    if (closing >= 0) {
      start += u32(!isRest);
      end = u32(closing);
      cellEnd = min(skipPadding(end + 1), owned);
      setSlot(line, LineSlot.Breaks, slotOf(line, LineSlot.Breaks) + breaksInCell);
    } else if (closing !== Quote.Undecided) {
      end = cellEnd = findCellEnd(start);
      while (end > start && isPadding(load<u8>(origin + end - 1))) end--;
      if (end === start) start = end = position;
    }
    if (cellEnd === owned && chunkEnd !== ChunkEnd.Last)
      return chunkEnd === ChunkEnd.Wait ? -1 : endPiece(line, field, position, closing === Quote.Undecided, isRest);

    setField(field++, start, end);
    if (!isPlain && closing < 0) {
      const remark = hasSyntax(Syntax.Remarks) ? findRemark(start, end) : end;
      if (remark < end) {
        field = cutAtRemark(field, remark);
        if (!skipRemark(line, remark, chunkEnd)) return -1;
        break;
      }
      const inner = hasSyntax(Syntax.Brackets) ? withoutBrackets(start, end) : u64(start) | (u64(end) << 32);
      setField(field - 1, u32(inner), u32(inner >> 32));
    }
    if (cellEnd === owned || isEnding(load<u8>(origin + cellEnd))) {
      setSlot(line, LineSlot.End, cellEnd);
      setSlot(line, LineSlot.FieldsEnd, cellEnd);
      const isAlone = isLineStart && field - slotOf(line, LineSlot.FirstField) === 1;
      if (start === end && closing < 0 && (isFramed || isAlone)) field--;
      break;
    }
    position = cellEnd + delimiterBytes;
  }
  setSlot(line, LineSlot.Width, field - slotOf(line, LineSlot.FirstField));
  return field;
}

/** A cell that goes on is left to the next piece, unless it is all that this one has. */
function endPiece(line: usize, field: u32, cellStart: u32, isQuoted: bool, isRest: bool): i32 {
  if (cellStart > 0) {
    cutPiece(line, cellStart, 0);
  } else {
    let end = owned;
    // A quote there may be half of a doubled one.
    while (isQuoted && end > owned / 2 && load<u8>(text + end - 1) === QUOTE) end--;
    setField(field++, isQuoted && !isRest ? skipPadding(0) + 1 : 0, end);
    setSlot(line, LineSlot.Breaks, isQuoted ? breaksInCell : 0);
    cutPiece(line, end, LineFlag.StartsInField | (isQuoted ? LineFlag.StartsInQuote : 0));
  }
  setSlot(line, LineSlot.FieldsEnd, slotOf(line, LineSlot.End));
  setSlot(line, LineSlot.Width, field - slotOf(line, LineSlot.FirstField));
  return field;
}

/** Where a `#` stands after a blank, or else the cell's end. */
function findRemark(start: u32, end: u32): u32 {
  for (let position = start; position < end; position++) {
    const before: u32 = load<u8>(text + position - 1);
    if (load<u8>(text + position) === 0x23 && (before === 0x20 || before === 0x09)) return position;
  }
  return end;
}

/** Shortens the last field, or drops it if the remark is all of it. Returns the new count. */
function cutAtRemark(fields: u32, remark: u32): u32 {
  const start = fieldStart(fields - 1);
  let end = min(remark, fieldEnd(fields - 1));
  while (end > start && isPadding(load<u8>(text + end - 1))) end--;
  setField(fields - 1, start, end);
  return fields - u32(end === start && delimiter === 0x09);
}

/** Ends the line's fields at `position`. False if the line has to wait for the next chunk. */
function skipRemark(line: usize, position: u32, chunkEnd: ChunkEnd): bool {
  const end = findEndingOr(0x0a, position);
  if (end === owned && chunkEnd === ChunkEnd.Wait) return false;
  setSlot(line, LineSlot.FieldsEnd, position);
  setSlot(line, LineSlot.End, end);
  if (end === owned && chunkEnd === ChunkEnd.Piece) cutPiece(line, end, LineFlag.Comment);
  return true;
}
