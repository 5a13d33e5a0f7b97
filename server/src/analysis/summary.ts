// The statistics of a range of text, in a form that joins with its neighbour's wherever the cut between them was.
import { FragmentFigure, SummaryFigure, WIDEST_LINE } from '../../kernel/shared/summary';
import type { Pass } from '../scan/pass';
import { LARGE_CHUNK_SIZE, type ChunkReader } from '../words/chunk-reader';

/** Part of one line, without its ending. With no word, `firstRun` and `lastRun` are the same run. */
interface Fragment {
  readonly words: number;
  readonly firstRun: number;
  readonly lastRun: number;
  readonly startsInWord: boolean;
  readonly endsInWord: boolean;
}

/**
 * `leading`, `trailing`, `trailingLines` and `wordsPerLine` cover only the lines between head and tail.
 * The code below names every field: it runs for each chunk, and a loop over names cost more than the kernel's work.
 */
export interface Summary {
  bytes: number;
  invalidBytes: number;
  characters: number;
  words: number;
  blanks: number;
  spaces: number;
  tabs: number;
  runs: number;
  longestRun: number;
  lf: number;
  crlf: number;
  cr: number;
  leading: number;
  trailing: number;
  trailingLines: number;
  wordsPerLine: number[];
  /** What comes before the first line ending, or all if there is none. */
  head: Fragment;
  /** What comes after the last line ending, or all if there is none. */
  tail: Fragment;
}

const NO_FIGURES = new Uint32Array(SummaryFigure.WordsPerLine);

function summaryOf(figures: Uint32Array, bytes: number, invalidBytes: number): Summary {
  return {
    bytes,
    invalidBytes,
    characters: figures[SummaryFigure.Characters],
    words: figures[SummaryFigure.Words],
    blanks: figures[SummaryFigure.Blanks],
    spaces: figures[SummaryFigure.Spaces],
    tabs: figures[SummaryFigure.Tabs],
    runs: figures[SummaryFigure.Runs],
    longestRun: figures[SummaryFigure.LongestRun],
    lf: figures[SummaryFigure.Lf],
    crlf: figures[SummaryFigure.Crlf],
    cr: figures[SummaryFigure.Cr],
    leading: figures[SummaryFigure.Leading],
    trailing: figures[SummaryFigure.Trailing],
    trailingLines: figures[SummaryFigure.TrailingLines],
    wordsPerLine: [],
    head: fragmentAt(figures, SummaryFigure.Head),
    tail: fragmentAt(figures, SummaryFigure.Tail),
  };
}

export function emptySummary(): Summary {
  return summaryOf(NO_FIGURES, 0, 0);
}

export function lineEndingsIn(summary: Summary): number {
  return summary.lf + summary.crlf + summary.cr;
}

/** The chunk must be tokenized and have no look-ahead. */
export function summarize(chunk: ChunkReader): Summary {
  const { kernel } = chunk;
  kernel.exports.summarize();
  const { figures } = kernel;
  const summary = summaryOf(figures, chunk.end - chunk.start, chunk.invalidBytes);
  for (let words = 0, left = lineEndingsIn(summary) - 1; left > 0; words++) {
    summary.wordsPerLine.push(figures[SummaryFigure.WordsPerLine + words]);
    left -= figures[SummaryFigure.WordsPerLine + words];
  }
  return summary;
}

function fragmentAt(figures: Uint32Array, at: number): Fragment {
  return {
    words: figures[at + FragmentFigure.Words],
    firstRun: figures[at + FragmentFigure.FirstRun],
    lastRun: figures[at + FragmentFigure.LastRun],
    startsInWord: figures[at + FragmentFigure.StartsInWord] === 1,
    endsInWord: figures[at + FragmentFigure.EndsInWord] === 1,
  };
}

function isEmpty(fragment: Fragment): boolean {
  return fragment.words === 0 && fragment.firstRun === 0;
}

function join(left: Fragment, right: Fragment): Fragment {
  if (isEmpty(left)) return right;
  if (isEmpty(right)) return left;
  return {
    words: left.words + right.words - Number(left.endsInWord && right.startsInWord),
    firstRun: left.firstRun + (left.words === 0 ? right.firstRun : 0),
    lastRun: right.lastRun + (right.words === 0 ? left.lastRun : 0),
    startsInWord: left.startsInWord,
    endsInWord: right.endsInWord,
  };
}

function countLine(summary: Summary, line: Fragment): void {
  addLines(summary, Math.min(line.words, WIDEST_LINE), 1);
  if (line.words > 0) summary.leading += line.firstRun;
  summary.trailing += line.lastRun;
  if (line.lastRun > 0) summary.trailingLines++;
}

function addLines({ wordsPerLine }: Summary, words: number, lines: number): void {
  while (wordsPerLine.length <= words) wordsPerLine.push(0);
  wordsPerLine[words] += lines;
}

/** Extends `summary` by the range that follows it, and returns it. */
export function append(summary: Summary, next: Summary): Summary {
  const { tail } = summary;
  const joined = join(tail, next.head);
  const hadEnding = lineEndingsIn(summary) > 0;
  const getsEnding = lineEndingsIn(next) > 0;

  summary.longestRun = Math.max(summary.longestRun, next.longestRun, tail.lastRun + next.head.firstRun);
  summary.characters += next.characters;
  summary.words += next.words;
  summary.blanks += next.blanks;
  summary.spaces += next.spaces;
  summary.tabs += next.tabs;
  summary.runs += next.runs;
  summary.lf += next.lf;
  summary.crlf += next.crlf;
  summary.cr += next.cr;
  summary.leading += next.leading;
  summary.trailing += next.trailing;
  summary.trailingLines += next.trailingLines;
  summary.bytes += next.bytes;
  summary.invalidBytes += next.invalidBytes;
  for (let words = 0; words < next.wordsPerLine.length; words++) addLines(summary, words, next.wordsPerLine[words]);

  if (tail.endsInWord && next.head.startsInWord) summary.words--;
  if (tail.lastRun > 0 && next.head.firstRun > 0) summary.runs--;
  if (hadEnding && getsEnding) countLine(summary, joined);
  if (!hadEnding) summary.head = joined;
  summary.tail = getsEnding ? next.tail : joined;
  return summary;
}

export function joinSummaries(summaries: Iterable<Summary>): Summary {
  const whole = emptySummary();
  for (const summary of summaries) append(whole, summary);
  return whole;
}

/** A copy that takes the range as a whole text, and so counts its first and last lines too. */
export function closed(summary: Summary): Summary & { lines: number } {
  const whole = { ...summary, wordsPerLine: [...summary.wordsPerLine], lines: lineEndingsIn(summary) };
  if (whole.lines > 0) countLine(whole, summary.head);
  if (isEmpty(summary.tail)) return whole;
  countLine(whole, summary.tail);
  whole.lines++;
  return whole;
}

export const summaryPass: Pass<undefined, Summary> = {
  name: 'summary',
  kernel: 'small',
  bytesPerThread: 96 * 1024 * 1024,
  reading: () => ({ chunkSize: LARGE_CHUNK_SIZE }),
  start() {
    let summary = emptySummary();
    return {
      visit: (chunk) => void append(summary, summarize(chunk)),
      take() {
        const taken = summary;
        summary = emptySummary();
        return taken;
      },
    };
  },
};
