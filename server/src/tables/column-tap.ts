// Hands out the values of columns while a layout is being read, so that a chart needs no reading of its own.
// Values wait until their run has been sorted. A run is sorted only after its end, and may be as long as the file,
// so once too many wait, they go out by a forecast of the sorting, which is checked later.
import { LineFlag, LineSlot, RunSlot } from '../../kernel/shared/tables';
import type { Dialect } from './dialect';
import type { LineChunks } from './line-chunks';
import type { LineRun } from './line-run';
import type { ChunkDescription } from './pass';
import { convertFields } from './values';

const MOST_WAITING_VALUES = 2_000_000;
/** With more columns than this, it is quicker to convert every field. */
const FEW_COLUMNS = 3;

/** Rows of one frame that follow each other. */
export interface RowValues {
  /** Both count from 1. */
  firstRow: number;
  frame: number;
  /** By the column's index, for those that were asked for. What is no finite number is NaN. */
  columns: Float64Array[];
}

/** Where the rows of a run belong. `kind` is the id of their kind, and undefined for lines that are no rows. */
export interface Placement {
  kind: number | undefined;
  width: number;
  firstRow: number;
  frame: number;
}

/** For the run that has just been sorted. */
export function placementOf({ kind, count }: LineRun): Placement {
  if (!kind) return { kind: undefined, width: 0, firstRow: 0, frame: 0 };
  return { kind: kind.id, width: kind.width, firstRow: kind.rows - count + 1, frame: kind.frames.current.number };
}

interface WaitingPart {
  run: LineRun;
  /** The run's rows before these. */
  skipped: number;
  rows: number;
  values: Float64Array;
}

export class ColumnTap {
  /** The true placements of the runs whose forecast was wrong, by offset. With any, what was handed out is wrong. */
  readonly corrections = new Map<number, Placement>();
  #waiting: WaitingPart[] = [];
  #waitingValues = 0;
  #valuesTaken = 0;
  readonly #forecasts = new Map<LineRun, Placement>();

  /** `columns` are in rising order. `known` has the corrections of an earlier reading. */
  constructor(
    readonly columns: readonly number[],
    private readonly take: (kind: number, rows: RowValues) => void,
    private readonly known: ReadonlyMap<number, Placement> = new Map(),
    private readonly mostWaiting = MOST_WAITING_VALUES,
  ) {}

  /** `at` is a record of the chunk, whose lines have just become the last of `run`. */
  takePart(run: LineRun, { runs, values }: ChunkDescription, at: number): void {
    if (at === 0) this.#valuesTaken = 0;
    const rows = runs[at + RunSlot.Count];
    const length = rows * columnsWithin(this.columns, runs, at);
    if (!values || length === 0) return;
    const from = this.#valuesTaken;
    this.#valuesTaken += length;
    this.#waitingValues += length;
    this.#waiting.push({ run, skipped: run.count - rows, rows, values: values.subarray(from, from + length) });
  }

  takeSorted(run: LineRun): void {
    const placement = placementOf(run);
    const forecast = this.#forecasts.get(run);
    this.#forecasts.delete(run);
    if (forecast && JSON.stringify(forecast) !== JSON.stringify(placement)) this.corrections.set(run.offset, placement);
    let parts = 0;
    while (this.#waiting[parts]?.run === run) this.#handOut(this.#waiting[parts++], placement);
    this.#waiting.splice(0, parts);
  }

  /** `forecast` gives the placement of each run that has not been sorted, by its offset. */
  relieve(forecast: () => Map<number, Placement>): void {
    if (this.#waitingValues <= this.mostWaiting) return;
    const expected = forecast();
    let parts = 0;
    // The newest runs are the least certain, so they wait on.
    while (this.#waitingValues > this.mostWaiting / 2) {
      const part = this.#waiting[parts++];
      const { offset } = part.run;
      const placement = this.#forecasts.get(part.run) ?? this.known.get(offset) ?? expected.get(offset);
      if (!placement) throw new Error('A run that waits has no forecast');
      this.#forecasts.set(part.run, placement);
      this.#handOut(part, placement);
    }
    this.#waiting.splice(0, parts);
  }

  #handOut({ skipped, rows, values }: WaitingPart, { kind, width, firstRow, frame }: Placement): void {
    this.#waitingValues -= values.length;
    if (kind === undefined) return;
    const columns: Float64Array[] = [];
    for (let at = 0; at * rows < values.length && this.columns[at] < width; at++)
      columns[this.columns[at]] = values.subarray(at * rows, (at + 1) * rows);
    this.take(kind, { firstRow: firstRow + skipped, frame, columns });
  }
}

/** How many of the columns the rows of a run's record have. */
function columnsWithin(columns: readonly number[], runs: Uint32Array, at: number): number {
  if (runs[at + RunSlot.Flags] & (LineFlag.Gap | LineFlag.Continued)) return 0;
  let count = 0;
  while (count < columns.length && columns[count] < runs[at + RunSlot.Width]) count++;
  return count;
}

/** For lines that have been described as `runs`: the values of each run in turn, one column after another. */
export function gatherValues(
  lines: LineChunks,
  runs: Uint32Array,
  columns: readonly number[],
  { missing }: Dialect,
): Float64Array {
  let length = 0;
  for (let at = 0; at < runs.length; at += RunSlot.Size)
    length += runs[at + RunSlot.Count] * columnsWithin(columns, runs, at);
  const gathered = new Float64Array(length);
  if (length === 0) return gathered;
  convertFields(lines, columns.length > FEW_COLUMNS || missing.length > 0 ? undefined : columns);
  const { memory, exports } = lines.chunk.kernel;
  const values = new Float64Array(memory.buffer, exports.VALUES.value);
  const { slots } = lines;
  for (let at = 0, first: number = LineSlot.FirstField, to = 0; at < runs.length; at += RunSlot.Size) {
    const end = first + runs[at + RunSlot.Count] * LineSlot.Size;
    for (let index = 0, count = columnsWithin(columns, runs, at); index < count; index++) {
      const column = columns[index];
      for (let line = first; line < end; line += LineSlot.Size) {
        const value = values[slots[line] + column];
        gathered[to++] = Number.isFinite(value) ? value : NaN;
      }
    }
    first = end;
  }
  return gathered;
}
