// The field iterator: divides a chunk into lines and fields, for every pass that reads tables.
// A chunk starts at a line's start and leaves its unfinished last line to the next one. Only a line that no chunk can
// hold is taken in pieces.
import { LineEnding, LineFlag, LineSlot } from '../shared/tables';
import { countCharacters, originOf, owned, text } from '../words/text';
import { splitCells } from './cells';
import { delimiter } from './dialect';
import { mayHavePlainCells, splitPlainCells } from './plain-cells';
import { lineAt, MOST_LINES, setSlot, slotOf } from './regions';
import { splitWords, startWords } from './spaced-fields';

export let lineCount: u32 = 0;
export let fieldCount: u32 = 0;
/** The position after the lines that were taken. */
export let takenEnd: u32 = 0;
/** Fields that the first line had in its earlier pieces. */
export let earlierFields: f64 = 0;
/** What the next piece of an unfinished line starts in, as `LineFlag`s. */
let carriedFlags: u32 = 0;
let carriedFields: f64 = 0;

/** How a line may end at the end of the chunk. */
export enum ChunkEnd {
  /** It is left for the next chunk. */
  Wait,
  /** The text ends there. */
  Last,
  /** The chunk is as large as can be, so its one line is taken as a piece. */
  Piece,
}

/** Forgets an unfinished line, for a start elsewhere. */
export function startLines(): void {
  carriedFlags = 0;
  carriedFields = 0;
}

/** Lists the lines that start before the raw byte `stopAt`. The chunk must be tokenized where blanks divide fields. */
export function splitLines(stopAt: u32, isLast: bool, isLargest: bool): u32 {
  lineCount = fieldCount = takenEnd = 0;
  earlierFields = carriedFields;
  if (delimiter === 0) startWords();
  const triesPlainCells = mayHavePlainCells();
  const delimiters = i8x16.splat(i8(delimiter));
  while (takenEnd < owned && lineCount < MOST_LINES && (originOf(takenEnd) < stopAt || carriedFlags !== 0)) {
    const line = lineAt(lineCount);
    const chunkEnd = isLast ? ChunkEnd.Last : isLargest && takenEnd === 0 ? ChunkEnd.Piece : ChunkEnd.Wait;
    v128.store(line, i32x4.splat(takenEnd));
    v128.store(line, i32x4.splat(0), 16);
    setSlot(line, LineSlot.FirstField, fieldCount);
    setSlot(line, LineSlot.Flags, carriedFlags);
    let fieldsEnd = triesPlainCells ? splitPlainCells(line, delimiters) : -1;
    if (fieldsEnd < 0) fieldsEnd = delimiter === 0 ? splitWords(line, chunkEnd) : splitCells(line, chunkEnd);
    if (fieldsEnd < 0) break;
    fieldCount = fieldsEnd;
    lineCount++;
    if (!finishLine(line)) break;
  }
  return lineCount;
}

/** False for a piece that is not its line's last. */
// @inline
function finishLine(line: usize): bool {
  const end = slotOf(line, LineSlot.End);
  const flags = slotOf(line, LineSlot.Flags);
  takenEnd = end;
  if (flags & LineFlag.Unfinished) {
    carriedFields += f64(slotOf(line, LineSlot.Width));
    carriedFlags = LineFlag.Continued | pieceFlags;
    return false;
  }
  if (carriedFlags !== 0) startLines();
  if (end === owned) return true;
  const ending = load<u8>(text + end) === 0x0a ? LineEnding.Lf : endingAfterCr(end);
  setSlot(line, LineSlot.Ending, ending);
  takenEnd = end + 1 + u32(ending === LineEnding.Crlf);
  return true;
}

// @inline
function endingAfterCr(position: u32): LineEnding {
  return load<u8>(text + position, 1) === 0x0a ? LineEnding.Crlf : LineEnding.Cr;
}

let pieceFlags: u32 = 0;

/** Ends a piece at `end`. `nextStartsIn` has the `LineFlag`s for the next one. */
export function cutPiece(line: usize, end: u32, nextStartsIn: u32): void {
  const endsInField = nextStartsIn & LineFlag.StartsInField ? LineFlag.EndsInField : 0;
  setSlot(line, LineSlot.End, end);
  setSlot(line, LineSlot.Flags, slotOf(line, LineSlot.Flags) | LineFlag.Unfinished | endsInField);
  pieceFlags = nextStartsIn;
}

/** The raw bytes of the lines that were taken. */
export function takenBytes(): u32 {
  return originOf(takenEnd);
}

export function takenCharacters(): u32 {
  return countCharacters(0, takenEnd);
}
