// The statistics of a stretch of text, in a form that joins with its neighbour's wherever the cut between them was.
import type { Pass } from '../scan/pass';
import { LARGE_CHUNK_SIZE, type ChunkReader } from '../words/chunk-reader';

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

// Places among the kernel's figures, as in the enum of summarize.ts.
const HEAD = 13;
const TAIL = HEAD + 5;
const WORDS_PER_LINE = TAIL + 5;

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

const NO_FIGURES = new Uint32Array(WORDS_PER_LINE);

function summaryOf(figures: Uint32Array, bytes: number, invalidBytes: number): Summary {
  return {
    bytes,
    invalidBytes,
    characters: figures[0],
    words: figures[1],
    blanks: figures[2],
    spaces: figures[3],
    tabs: figures[4],
    runs: figures[5],
    longestRun: figures[6],
    lf: figures[7],
    crlf: figures[8],
    cr: figures[9],
    leading: figures[10],
    trailing: figures[11],
    trailingLines: figures[12],
    wordsPerLine: [],
    head: fragmentAt(figures, HEAD),
    tail: fragmentAt(figures, TAIL),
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
