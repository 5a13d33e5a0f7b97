// A filter that has a condition picks the rows of one table, and its patterns then apply to those rows.
import { tableNumbered } from '../rows/columns';
import { parseCondition, type Condition } from '../rows/condition';
import { numberList } from '../rows/growing-list';
import type { PickedRows } from '../rows/picked-rows';
import { rowPass, scanRows, type RowTaker } from '../rows/row-pass';
import { BLOCK_SIZE } from '../scan/scan';
import { countMatches, type CountOptions, type Matches } from '../search/count-matches';
import type { Criterion, Pattern, Span } from '../search/model';
import { RUN_SIZE, runAt, runsOf, type PickedLines, type PickOptions } from '../search/pick-lines';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';
import type { RowCondition } from './model';

/** Lines that are appended can change what those right above them are taken for. */
export const UNSETTLED_ROW_BYTES = 1024 * 1024;
/** Progress is told after each step, also where no row is picked. */
const STEP_BYTES = 16 * BLOCK_SIZE;
/** Find holds the picked rows of so many bytes at once. It is a multiple of every bin's size. */
const FIND_STEP_BYTES = 4 * BLOCK_SIZE;

export class RowPicker {
  readonly #table: MappedTable;
  readonly #where: Condition;

  /** Throws a clear error for a condition that makes no sense. */
  constructor(
    private readonly map: TableMap,
    { table, condition }: RowCondition,
    private readonly patterns: readonly Criterion[],
  ) {
    this.#table = tableNumbered(map.tables, table);
    this.#where = parseCondition(condition, this.#table);
  }

  /** Like `pickLines`, but no block has lines of its own, so `linesBefore` counts from the start of the text. */
  async pick(text: Text, consume: (lines: PickedLines, block: Span) => void, options: PickOptions): Promise<void> {
    const { from = 0, to = this.map.end.offset, mostRuns = Infinity } = options;
    let reached = from;
    const skipTo = (offset: number): void => {
      if (offset > reached) consume({ lines: 0, picked: 0, runs: undefined }, { start: reached, end: offset });
      reached = Math.max(reached, offset);
    };
    const take = (part: PickedPart): void => {
      skipTo(part.start);
      consume({ lines: 0, picked: part.picked, runs: part.runs }, part);
      reached = part.end;
    };
    const query = { ...options, onProgress: undefined, where: this.#where, patterns: this.patterns };
    const work = { pass: pickRowsPass, params: { mostRuns }, consume: take };
    for (let start = from; start < to; start += STEP_BYTES) {
      const end = Math.min(to, start + STEP_BYTES);
      await scanRows(text, this.map, this.#table, work, { ...query, from: start, to: end });
      skipTo(end);
      options.onProgress?.(end / to, end);
    }
  }

  /** Like `countMatches`, in the picked rows. */
  async countMatches(text: Text, pattern: Pattern, options: CountOptions): Promise<Matches> {
    const all: Matches = { count: 0 };
    const quiet = { ...options, onProgress: undefined };
    for (let from = options.from; from < options.to; from += FIND_STEP_BYTES) {
      const to = Math.min(options.to, from + FIND_STEP_BYTES);
      const within = numberList();
      const keep = ({ runs }: PickedLines): void => {
        for (const { start, end } of runs ? runsOf(runs) : []) within.add([start, end]);
      };
      await this.pick(text, keep, { ...quiet, from: (await this.map.find(text, 'offset', from)).offset, to });
      const { count, first, last } = await countMatches(
        text,
        { pattern },
        { ...quiet, from, to, within: within.take() },
      );
      [all.count, all.first, all.last] = [all.count + count, all.first ?? first, last ?? all.last];
      options.onProgress?.((to - options.from) / (options.to - options.from), to);
    }
    return all;
  }
}

/** From the first picked row of a block to its last. */
type PickedPart = Span & Omit<PickedLines, 'lines'>;

export const pickRowsPass = rowPass<{ mostRuns: number }, PickedPart>(
  'pick-rows',
  ({ mostRuns }) => new RunMaker(mostRuns),
);

class RunMaker implements RowTaker<PickedPart> {
  readonly columns = [];
  readonly #runs = numberList();
  #picked = 0;

  constructor(private readonly mostRuns: number) {}

  add(rows: PickedRows): void {
    const list = this.#runs;
    const runs = list.reserve(RUN_SIZE * rows.count);
    for (let index = 0; index < rows.count; index++) {
      const start = rows.lines.offset + rows.rawStart(index);
      // The numbers of a run are its start, its end, the lines before it and its own.
      if (list.length === 0 || runs[list.length - RUN_SIZE + 1] !== start) {
        runs[list.length] = start;
        runs[list.length + 2] = rows.line[index] - 1;
        runs[list.length + 3] = 0;
        list.length += RUN_SIZE;
      }
      runs[list.length - RUN_SIZE + 1] = rows.lines.offset + rows.rawEnd(index);
      runs[list.length - RUN_SIZE + 3] += rows.lineCount(index);
      this.#picked += rows.lineCount(index);
    }
  }

  take(): PickedPart {
    const [runs, picked] = [this.#runs.take(), this.#picked];
    const count = runs.length / RUN_SIZE;
    this.#picked = 0;
    const { start } = runAt(runs, 0);
    return { start, end: runAt(runs, count - 1).end, picked, runs: count > this.mostRuns ? undefined : runs };
  }
}
