// The statistics of one chunk. Its first and last lines may go on in its neighbours, so they are only described;
// the host joins them up. All is done on the planes, in short loops whose values stay in registers.
import { getFigure, setFigure } from '../words/figures';
import {
  BLANK_PLANE,
  BLANK_TAIL_PLANE,
  CONTROL_PLANE,
  DERIVED_PLANES,
  ENDING_PLANE,
  ENDINGS,
  FIGURES,
  MARGIN,
  PLANE,
  SCRATCH,
  SPACE_PLANE,
  WORD_PLANE,
} from '../layout';
import { FragmentFigure, SummaryFigure, WIDEST_LINE } from '../shared/summary';
import { listSparse } from '../words/lists';
import { loadShifted, runLength, runsFrom, skipSet, skipSetBack } from '../words/planes';
import { isBlank } from '../words/separators';
import { countByte, countCharacters, owned, reach } from '../words/text';
import { hasBlankTails, hasCrs, hasOnlyUsualControls, hasTabs } from '../words/tokenize';
import { findLongestRun } from './longest-run';

const WORD_STARTS = DERIVED_PLANES;
const RUN_STARTS = WORD_STARTS + PLANE;
/** Line endings that follow a blank. */
const TRAILING_ENDS = RUN_STARTS + PLANE;
/** The first byte of each line ending, where the chunk has CRs. */
const LINE_ENDS = TRAILING_ENDS + PLANE;

if (FIGURES + (SummaryFigure.WordsPerLine + WIDEST_LINE + 1) * 4 + MARGIN > SCRATCH)
  ERROR('A summary does not fit in FIGURES.');

@unmanaged
class SummaryState {
  /** Bytes of each plane that are in use, in whole pairs of vectors. */
  planeSize: usize;
  hasLeading: bool;
  hasTrailing: bool;
}

const state = changetype<SummaryState>(memory.data(offsetof<SummaryState>(), 8));

/** Needs a tokenized chunk with no look-ahead. */
export function summarize(): void {
  assert(owned === reach, 'a summary was asked of a chunk with look-ahead');
  state.planeSize = ((owned >> 8) + 1) << 5;
  markStarts();
  const lines = listWordsAtLineEnds(hasCrs ? markLineEnds() : ENDING_PLANE);
  countWordsPerLine(lines);
  countBlankKinds(countEndingKinds(lines));
  setFigure(SummaryFigure.Characters, countCharacters(0, owned));
  setFigure(SummaryFigure.Runs, countPlane(RUN_STARTS));
  setFigure(SummaryFigure.LongestRun, findLongestRun());

  const words = load<u32>(lines << 2, ENDINGS);
  const headEnd = lines > 0 ? firstEnding() : owned;
  setFigure(SummaryFigure.Words, words);
  describeFragment(SummaryFigure.Head, 0, headEnd, load<u32>(ENDINGS));
  describeFragment(
    SummaryFigure.Tail,
    lines > 0 ? lastLineStart() : 0,
    owned,
    lines > 0 ? words - load<u32>(lines << 2, ENDINGS - 4) : words,
  );
  const tailLeading = lines > 0 ? getFigure(SummaryFigure.Tail + FragmentFigure.FirstRun) : 0;
  setFigure(
    SummaryFigure.Leading,
    (state.hasLeading ? countBlanksAfterEndings() : 0) - tailLeading - countTrailing(headEnd),
  );
}

function markStarts(): void {
  const end = state.planeSize;
  let leading = i8x16.splat(0);
  let trailing = i8x16.splat(0);
  for (let cell: usize = 0; cell < end; cell += 16) {
    const blanks = v128.load(cell, BLANK_PLANE);
    const afterBlanks = loadShifted(cell, BLANK_PLANE);
    const trailingEnds = v128.and(afterBlanks, v128.load(cell, ENDING_PLANE));
    v128.store(cell, v128.andnot(v128.load(cell, WORD_PLANE), loadShifted(cell, WORD_PLANE)), WORD_STARTS);
    v128.store(cell, v128.andnot(blanks, afterBlanks), RUN_STARTS);
    v128.store(cell, trailingEnds, TRAILING_ENDS);
    leading = v128.or(leading, v128.and(blanks, loadShifted(cell, ENDING_PLANE)));
    trailing = v128.or(trailing, trailingEnds);
  }
  state.hasLeading = v128.any_true(leading);
  state.hasTrailing = v128.any_true(trailing);
}

function markLineEnds(): usize {
  const end = state.planeSize;
  for (let cell: usize = 0; cell < end; cell += 16) {
    const endings = v128.load(cell, ENDING_PLANE);
    const afterCr = v128.and(loadShifted(cell, ENDING_PLANE), loadShifted(cell, CONTROL_PLANE));
    v128.store(cell, v128.andnot(endings, v128.andnot(afterCr, v128.load(cell, CONTROL_PLANE))), LINE_ENDS);
  }
  return LINE_ENDS;
}

function countPlane(plane: usize): u32 {
  let count: u64 = 0;
  for (const end = plane + state.planeSize; plane < end; plane += 32) {
    count +=
      popcnt(load<u64>(plane)) +
      popcnt(load<u64>(plane, 8)) +
      popcnt(load<u64>(plane, 16)) +
      popcnt(load<u64>(plane, 24));
  }
  return u32(count);
}

/** Writes the number of words before the lowest of `ends`, which is rubbish if there is none, and clears that bit. */
// @inline
function listLowestEnd(ends: u64, starts: u64, words: u64, at: usize): u64 {
  store<u32>(at, u32(words + popcnt(starts & (ends ^ (ends - 1)))));
  return ends & (ends - 1);
}

/** Lists in ENDINGS how many words start before each line's end, then the total. Returns the number of lines. */
function listWordsAtLineEnds(plane: usize): u32 {
  const end = state.planeSize;
  let list = ENDINGS;
  let words: u64 = 0;
  for (let cell: usize = 0; cell < end; cell += 8) {
    const starts = load<u64>(cell, WORD_STARTS);
    let ends = load<u64>(plane + cell);
    let at = list;
    list += usize(popcnt(ends)) << 2;
    // Two are written whether there or not, which spares a branch that could not be predicted.
    ends = listLowestEnd(listLowestEnd(ends, starts, words, at), starts, words, at + 4);
    for (; ends; at += 12) {
      ends = listLowestEnd(
        listLowestEnd(listLowestEnd(ends, starts, words, at + 8), starts, words, at + 12),
        starts,
        words,
        at + 16,
      );
    }
    words += popcnt(starts);
  }
  store<u32>(list, u32(words));
  return u32(list - ENDINGS) >> 2;
}

function countWordsPerLine(lines: u32): void {
  const histogram = FIGURES + (SummaryFigure.WordsPerLine << 2);
  memory.fill(histogram, 0, (WIDEST_LINE + 1) << 2);
  for (let at: usize = 4; at < lines << 2; at += 4) {
    const bucket = histogram + (min(load<u32>(at, ENDINGS) - load<u32>(at, ENDINGS - 4), WIDEST_LINE) << 2);
    store<u32>(bucket, load<u32>(bucket) + 1);
  }
}

/** Returns the number of CR bytes. */
function countEndingKinds(lines: u32): u32 {
  const crlf = hasCrs ? countPlane(ENDING_PLANE) - lines : 0;
  const crBytes = hasCrs ? countCrs() : 0;
  setFigure(SummaryFigure.Lf, lines - crBytes);
  setFigure(SummaryFigure.Crlf, crlf);
  setFigure(SummaryFigure.Cr, crBytes - crlf);
  return crBytes;
}

function countCrs(): u32 {
  const end = state.planeSize;
  let count: u64 = 0;
  for (let cell: usize = 0; cell < end; cell += 8)
    count += popcnt(load<u64>(cell, ENDING_PLANE) & load<u64>(cell, CONTROL_PLANE));
  return u32(count);
}

function countBlankKinds(crBytes: u32): void {
  const spaces = countPlane(SPACE_PLANE);
  const tabs =
    !hasTabs || !isBlank(0x09) ? 0 : hasOnlyUsualControls ? countPlane(CONTROL_PLANE) - crBytes : countByte(0x09);
  const hasOthers = hasBlankTails || !hasOnlyUsualControls;
  setFigure(SummaryFigure.Spaces, spaces);
  setFigure(SummaryFigure.Tabs, tabs);
  setFigure(
    SummaryFigure.Blanks,
    hasOthers ? countPlane(BLANK_PLANE) - (hasBlankTails ? countPlane(BLANK_TAIL_PLANE) : 0) : spaces + tabs,
  );
}

function firstEnding(): u32 {
  let cell: usize = 0;
  while (load<u64>(cell, ENDING_PLANE) === 0) cell += 8;
  return u32(cell << 3) + u32(ctz(load<u64>(cell, ENDING_PLANE)));
}

function lastLineStart(): u32 {
  let cell = state.planeSize - 8;
  while (load<u64>(cell, ENDING_PLANE) === 0) cell -= 8;
  return u32(cell << 3) + 64 - u32(clz(load<u64>(cell, ENDING_PLANE)));
}

function describeFragment(figure: SummaryFigure, from: u32, to: u32, words: u32): void {
  setFigure(figure + FragmentFigure.Words, words);
  setFigure(figure + FragmentFigure.FirstRun, runLength(from, skipSet(BLANK_PLANE, from)));
  setFigure(figure + FragmentFigure.LastRun, runLength(skipSetBack(BLANK_PLANE, to), to));
  setFigure(figure + FragmentFigure.StartsInWord, u32(skipSet(WORD_PLANE, from) > from));
  setFigure(figure + FragmentFigure.EndsInWord, u32(skipSetBack(WORD_PLANE, to) < to));
}

function countBlanksAfterEndings(): u32 {
  const end = state.planeSize;
  // Without tails, any plane that has no bit in common with the blanks will do.
  const tails = hasBlankTails ? BLANK_TAIL_PLANE : WORD_PLANE;
  let count: u64 = 0;
  let carry: u64 = 0;
  for (let cell: usize = 0; cell < end; cell += 8) {
    const endings = load<u64>(cell, ENDING_PLANE);
    const blanks = load<u64>(cell, BLANK_PLANE);
    count += popcnt(runsFrom(blanks, (endings << 1) | carry) & ~load<u64>(tails + cell));
    // Worked out apart from the carry that came in, so that no step waits for the one before.
    if (blanks !== u64.MAX_VALUE) carry = (runsFrom(blanks, endings << 1) | endings) >> 63;
  }
  return u32(count);
}

/** Counts trailing blanks. Returns those on lines with no word, which follow a line ending but do not count as leading. */
function countTrailing(headEnd: u32): u32 {
  const end = state.hasTrailing ? listSparse(TRAILING_ENDS) << 2 : 0;
  const first: u32 = end > 0 && load<u32>(ENDINGS) === headEnd ? 4 : 0;
  let trailing: u32 = 0;
  let onEmptyLines: u32 = 0;
  for (let at = first; at < end; at += 4) {
    const lineEnd = load<u32>(at, ENDINGS);
    const start = skipSetBack(BLANK_PLANE, lineEnd);
    const blanks = runLength(start, lineEnd);
    trailing += blanks;
    onEmptyLines += blanks * ((u32(load<u8>((start - 1) >> 3, ENDING_PLANE)) >> ((start - 1) & 7)) & 1);
  }
  setFigure(SummaryFigure.Trailing, trailing);
  setFigure(SummaryFigure.TrailingLines, (end - first) >> 2);
  return onEmptyLines;
}
