// The parallel pass that gives the lines that meet some criteria, block by block and in order.
import { scan } from '../scan/scan';
import type { Text } from '../words/text';
import type { LinePart, LineVisitor } from './line-feed';
import { linePass, type LineParams, type LineScanOptions } from './line-pass';
import { LinePicker } from './line-picker';
import type { Criterion, Span } from './model';
import type { Passage } from './passage';

/** Picked lines that follow each other, with their endings. */
export interface LineRun extends Span {
  /** How many lines of its block come before it, and how many it has. */
  linesBefore: number;
  lines: number;
}

/** What is picked of the lines that a block has. Lines are only counted with the option `numbered`, and are else 0. */
export interface PickedLines {
  readonly lines: number;
  readonly picked: number;
  /** To be read with `runsOf`. Left out where there are more than `mostRuns`. */
  readonly runs: Float64Array | undefined;
}

export interface PickOptions extends LineScanOptions {
  /** Line starts of a seekable text; by default all of it. */
  from?: number;
  to?: number;
  /** Counting lines adds about a quarter to the time. */
  numbered?: boolean;
  mostRuns?: number;
}

interface PickParams extends LineParams {
  readonly criteria: readonly Criterion[];
  readonly numbered: boolean;
  readonly mostRuns: number;
}

/** The numbers of a run, in the order of `LineRun`. */
export const RUN_SIZE = 4;

export function runAt(runs: Float64Array, index: number): LineRun {
  const at = RUN_SIZE * index;
  return { start: runs[at], end: runs[at + 1], linesBefore: runs[at + 2], lines: runs[at + 3] };
}

export function* runsOf(runs: Float64Array): Generator<LineRun> {
  for (let index = 0; index < runs.length / RUN_SIZE; index++) yield runAt(runs, index);
}

/** `consume` gets each block in order. That of a seekable text holds whole lines, or is empty. */
export async function pickLines(
  text: Text,
  criteria: readonly Criterion[],
  consume: (lines: PickedLines, block: Span) => void,
  options: PickOptions = {},
): Promise<void> {
  const { separators } = text;
  const { longestLine, numbered = false, mostRuns = Infinity } = options;
  const mayRunAway = criteria.some(({ pattern }) => pattern.isRegex);
  await scan(text, pickLinesPass, {
    ...options,
    mayStall: mayRunAway,
    params: { criteria, separators, longestLine, mayRunAway, numbered, mostRuns },
    consume: (lines, block) => block && consume(lines, block),
  });
}

export const pickLinesPass = linePass<PickParams, PickedLines>('pick-lines', (params) => new RunCollector(params));

class RunCollector implements LineVisitor {
  readonly #picker: LinePicker;
  #runs: number[] | undefined = [];
  #lines = 0;
  #picked = 0;

  constructor(private readonly params: PickParams) {
    this.#picker = new LinePicker(params.criteria, params.separators);
  }

  visitLines(text: string, passage: Passage): void {
    const { numbered } = this.params;
    let counted = 0;
    this.#picker.pick(text, (from, to) => {
      if (numbered) this.#lines += countLines(text, counted, from);
      counted = to;
      const lines = numbered ? countLines(text, from, to) : 0;
      if (this.#runs) this.#addRun(this.#runs, passage.offsetOf(from), passage.offsetOf(to), lines);
      this.#lines += lines;
      this.#picked += lines;
    });
    if (numbered) this.#lines += countLines(text, counted, text.length);
  }

  visitPart(part: LinePart): void {
    this.#picker.visitPart(part);
  }

  endLongLine({ start, end }: Span): void {
    const lines = Number(this.params.numbered);
    if (this.#picker.endLongLine()) {
      if (this.#runs) this.#addRun(this.#runs, start, end, lines);
      this.#picked += lines;
    }
    this.#lines += lines;
  }

  take(): PickedLines {
    const taken = { lines: this.#lines, picked: this.#picked, runs: this.#runs && new Float64Array(this.#runs) };
    [this.#runs, this.#lines, this.#picked] = [[], 0, 0];
    return taken;
  }

  #addRun(runs: number[], start: number, end: number, lines: number): void {
    const last = runs.length - RUN_SIZE;
    if (last >= 0 && runs[last + 1] === start) {
      runs[last + 1] = end;
      runs[last + 3] += lines;
    } else if (runs.push(start, end, this.#lines, lines) > RUN_SIZE * this.params.mostRuns) {
      this.#runs = undefined;
    }
  }
}

export function countLines(text: string, from: number, to: number): number {
  let lines = 0;
  for (let at = from; at < to; at = text.indexOf('\n', at) + 1 || to) lines++;
  return lines;
}
