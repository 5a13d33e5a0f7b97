// The statistics of one chunk. Its first and last lines may go on in its neighbours, so they are only described;
// the host joins them up.
import { BLANK_PLANE, BLANK_TAIL_PLANE, ENDINGS, FIGURES, WORD_PLANE, WORD_START_PLANE, WORDS_BEFORE } from './layout';
import { countSet, runLength, skipSet, skipSetBack } from './planes';
import { isBlank } from './separators';
import { countCharacters, owned, text } from './text';
import { endingWidthAt, hasBlankTails, listEndings, spaceBytes, tabBytes } from './tokenize';

// The host reads FIGURES in this order, in analysis/summary.ts.
enum Figure {
  Characters,
  Words,
  Blanks,
  Spaces,
  Tabs,
  Runs,
  LongestRun,
  Lf,
  Crlf,
  Cr,
  Leading,
  Trailing,
  TrailingLines,
  Head,
  Tail = Head + 5,
  WordsPerLine = Tail + 5,
}

const WIDEST_LINE: u32 = 256;

// @inline
function report(figure: Figure, value: u32): void {
  store<u32>(figure << 2, value, FIGURES);
}

/** Needs a tokenized chunk with no look-ahead. */
export function summarize(): void {
  report(Figure.Characters, countCharacters(0, owned));
  report(Figure.Spaces, isBlank(0x20) ? spaceBytes : 0);
  report(Figure.Tabs, isBlank(0x09) ? tabBytes : 0);
  countWordsAndRuns();
  report(Figure.LongestRun, findLongestRun());
  countLines();
}

function countWordsAndRuns(): void {
  const end = ((owned >> 6) + 1) << 3;
  let words: u64 = 0;
  let blanks: u64 = 0;
  let runs: u64 = 0;
  // The plane read one byte early and shifted is the plane moved by one bit, with no carry to keep.
  for (let cell: u32 = 0; cell < end; cell += 8) {
    const wordBits = load<u64>(cell, WORD_PLANE);
    const blankBits = load<u64>(cell, BLANK_PLANE);
    const wordStarts = wordBits & ~((wordBits << 1) | (load<u8>(cell, WORD_PLANE - 1) >> 7));
    store<u64>(cell, wordStarts, WORD_START_PLANE);
    store<u32>(cell >> 1, u32(words), WORDS_BEFORE);
    words += popcnt(wordStarts);
    blanks += popcnt(blankBits);
    runs += popcnt(blankBits & ~((blankBits << 1) | (load<u8>(cell, BLANK_PLANE - 1) >> 7)));
  }
  report(Figure.Words, u32(words));
  report(Figure.Blanks, u32(blanks) - (hasBlankTails ? countSet(BLANK_TAIL_PLANE, 0, owned) : 0));
  report(Figure.Runs, u32(runs));
}

/** Only a run of more bytes than the longest so far has characters can beat it, and those are rare. */
function findLongestRun(): u32 {
  let longest: u32 = 0;
  let position = findRunOver(0, 0);
  while (position < owned) {
    const end = skipSet(BLANK_PLANE, position);
    longest = max(longest, runLength(position, end));
    position = findRunOver(longest, end);
  }
  return longest;
}

/** The start of the next run of more than `length` bytes, or of more than 31; else the end of the text. */
function findRunOver(length: u32, from: u32): u32 {
  // `bits & bits >> n` lengthens by n the run that a set bit vouches for, so five steps reach 32.
  const wanted = min(length, 31);
  const first = min(wanted, 1);
  const second = min(wanted - first, 2);
  const third = min(wanted - first - second, 4);
  const fourth = min(wanted - first - second - third, 8);
  const fifth = wanted - first - second - third - fourth;
  const end = owned;
  // The two lanes overlap by half, so each run of up to 32 lies whole in one of them.
  for (let base = from & ~63; base < end; base += 64) {
    let bits = v128.load(base >> 3, BLANK_PLANE);
    bits = i8x16.shuffle(bits, bits, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8, 9, 10, 11);
    bits = v128.and(bits, i64x2.shr_u(bits, first));
    bits = v128.and(bits, i64x2.shr_u(bits, second));
    bits = v128.and(bits, i64x2.shr_u(bits, third));
    bits = v128.and(bits, i64x2.shr_u(bits, fourth));
    bits = v128.and(bits, i64x2.shr_u(bits, fifth));
    if (!v128.any_true(bits)) continue;
    let starts = u64(i64x2.extract_lane(bits, 0)) | (u64(i64x2.extract_lane(bits, 1)) << 32);
    if (base < from) starts &= u64.MAX_VALUE << from;
    if (starts) return base + u32(ctz(starts));
  }
  return end;
}

// @inline
function wordsBefore(position: u32): u32 {
  const earlier = load<u64>((position >> 6) << 3, WORD_START_PLANE) & ((u64(1) << position) - 1);
  return load<u32>((position >> 6) << 2, WORDS_BEFORE) + u32(popcnt(earlier));
}

function describeFragment(figure: Figure, from: u32, to: u32): void {
  report(figure, wordsBefore(to) - wordsBefore(from));
  report(figure + 1, runLength(from, skipSet(BLANK_PLANE, from)));
  report(figure + 2, runLength(skipSetBack(BLANK_PLANE, to), to));
  report(figure + 3, u32(skipSet(WORD_PLANE, from) > from));
  report(figure + 4, u32(skipSetBack(WORD_PLANE, to) < to));
}

function countLines(): void {
  const histogram = FIGURES + (Figure.WordsPerLine << 2);
  memory.fill(histogram, 0, (WIDEST_LINE + 1) << 2);
  const endingBytes = listEndings();
  const listEnd = ENDINGS + (endingBytes << 2);
  const start = text;
  let list = ENDINGS;
  let lineStart: u32 = 0;
  let lines: u32 = 0;
  let endingInCr: u32 = 0;
  let leading: u32 = 0;
  let trailing: u32 = 0;
  let trailingLines: u32 = 0;
  let words: u32 = 0;

  describeFragment(Figure.Head, 0, endingBytes ? load<u32>(list) : owned);
  while (list < listEnd) {
    const lineEnd = load<u32>(list);
    const wordsAtEnd = wordsBefore(lineEnd);
    if (lines > 0) {
      const lineWords = wordsAtEnd - words;
      const bucket = histogram + (min(lineWords, WIDEST_LINE) << 2);
      store<u32>(bucket, load<u32>(bucket) + 1);
      const firstRun = runLength(lineStart, skipSet(BLANK_PLANE, lineStart));
      const lastRun = runLength(skipSetBack(BLANK_PLANE, lineEnd), lineEnd);
      leading += select<u32>(firstRun, 0, lineWords > 0);
      trailing += lastRun;
      trailingLines += u32(lastRun > 0);
    }
    const width = endingWidthAt(lineEnd);
    endingInCr += u32(load<u8>(start + lineEnd) === 0x0d);
    lines++;
    words = wordsAtEnd;
    lineStart = lineEnd + width;
    // A branch, where adding the width would make each line wait for the loads of the one before.
    list += 4;
    if (width === 2) list += 4;
  }
  describeFragment(Figure.Tail, lineStart, owned);

  const crlf = endingBytes - lines;
  report(Figure.Lf, lines - endingInCr);
  report(Figure.Crlf, crlf);
  report(Figure.Cr, endingInCr - crlf);
  report(Figure.Leading, leading);
  report(Figure.Trailing, trailing);
  report(Figure.TrailingLines, trailingLines);
}
