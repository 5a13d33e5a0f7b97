// The statistics of a stretch of text, in a form that joins with its neighbour's wherever the cut between them was.
import type { Pass } from '../scan/pass';
import type { ChunkReader } from '../words/chunk-reader';

/** Lines with this many words or more are counted together. */
export const WIDEST_LINE = 256;

/** Part of one line, without its ending. With no word, `firstRun` and `lastRun` are the same run. */
interface Fragment {
  readonly words: number;
  readonly firstRun: number;
  readonly lastRun: number;
  readonly startsInWord: boolean;
  readonly endsInWord: boolean;
}

/** In the order of the kernel's enum in summarize.ts. */
const FIGURES = [
  'characters',
  'words',
  'blanks',
  'spaces',
  'tabs',
  'runs',
  'longestRun',
  'lf',
  'crlf',
  'cr',
  'leading',
  'trailing',
  'trailingLines',
] as const;
const HEAD = FIGURES.length;
const TAIL = HEAD + 5;
const WORDS_PER_LINE = TAIL + 5;

/** `leading`, `trailing`, `trailingLines` and `wordsPerLine` cover only the lines between head and tail. */
export interface Summary extends Record<(typeof FIGURES)[number], number> {
  bytes: number;
  invalidBytes: number;
  wordsPerLine: number[];
  /** What comes before the first line ending, or all if there is none. */
  head: Fragment;
  /** What comes after the last line ending, or all if there is none. */
  tail: Fragment;
}

const NOTHING: Fragment = { words: 0, firstRun: 0, lastRun: 0, startsInWord: false, endsInWord: false };

export function emptySummary(): Summary {
  const zeros = {
    characters: 0,
    words: 0,
    blanks: 0,
    spaces: 0,
    tabs: 0,
    runs: 0,
    longestRun: 0,
    lf: 0,
    crlf: 0,
    cr: 0,
  };
  return {
    ...zeros,
    leading: 0,
    trailing: 0,
    trailingLines: 0,
    bytes: 0,
    invalidBytes: 0,
    wordsPerLine: [],
    head: NOTHING,
    tail: NOTHING,
  };
}

export function lineEndingsIn(summary: Summary): number {
  return summary.lf + summary.crlf + summary.cr;
}

/** The chunk must be tokenized and have no look-ahead. */
export function summarize(chunk: ChunkReader): Summary {
  const { kernel } = chunk;
  kernel.exports.summarize();
  const figures = kernel.numbers(kernel.exports.FIGURES, WORDS_PER_LINE + WIDEST_LINE + 1);
  const summary = emptySummary();
  for (let index = 0; index < FIGURES.length; index++) summary[FIGURES[index]] = figures[index];
  summary.bytes = chunk.end - chunk.start;
  summary.invalidBytes = chunk.invalidBytes;
  summary.head = fragmentAt(figures, HEAD);
  summary.tail = fragmentAt(figures, TAIL);
  for (let words = 0, left = lineEndingsIn(summary) - 1; left > 0; words++) {
    summary.wordsPerLine.push(figures[WORDS_PER_LINE + words]);
    left -= figures[WORDS_PER_LINE + words];
  }
  return summary;
}

function fragmentAt(figures: Uint32Array, at: number): Fragment {
  return {
    words: figures[at],
    firstRun: figures[at + 1],
    lastRun: figures[at + 2],
    startsInWord: figures[at + 3] === 1,
    endsInWord: figures[at + 4] === 1,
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

/** Extends `summary` by the stretch that follows it, and returns it. */
export function append(summary: Summary, next: Summary): Summary {
  const { tail } = summary;
  const joined = join(tail, next.head);
  const hadEnding = lineEndingsIn(summary) > 0;
  const getsEnding = lineEndingsIn(next) > 0;
  const longestRun = Math.max(summary.longestRun, next.longestRun, tail.lastRun + next.head.firstRun);

  for (const figure of FIGURES) summary[figure] += next[figure];
  summary.longestRun = longestRun;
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

/** A copy that takes the stretch as a whole text, and so counts its first and last lines too. */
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
  reading: () => ({}),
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
