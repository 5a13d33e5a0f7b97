// Plots a text whose tables have been mapped. It reads only the rows that are looked at, and after an append only the new ones.
import type { Interval, Plot, PlotChoice, Zoom } from '../chart/model';
import { readRows, type RowBatch } from '../rows/read-rows';
import type { ScanOptions } from '../scan/scan';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';
import type { DatedChoice } from './choice';
import { endsInRow } from './places';
import { Plotter } from './plotter';

/** A plot and the rows that it has taken. It goes on with a later state of a file that has only grown. */
export class PlotReading {
  #plotter: Plotter;
  /** The last row that was taken, and what told where it stood. */
  #last: { row: number; stamp: string } | undefined;

  constructor(
    private readonly choice: DatedChoice,
    private readonly titles: readonly string[],
    readonly zoom: Zoom | undefined,
  ) {
    this.#plotter = new Plotter(choice, titles, zoom);
  }

  get plot(): Plot {
    return this.#plotter.toPlot();
  }

  /** While a file `isGrowing`, a last row with no line ending may be cut short in a number, and is left for later. */
  async update(text: Text, map: TableMap, isGrowing: boolean, options: ScanOptions): Promise<void> {
    const table = map.tables[this.choice.table - 1];
    const earlier = this.#last;
    this.#last = undefined;
    const goesOn = earlier !== undefined && earlier.stamp === (await stampOf(text, map, table, earlier.row));
    if (!goesOn) this.#plotter = new Plotter(this.choice, this.titles, this.zoom);

    const [first, last] = this.zoom?.rows ?? [1, Infinity];
    const fromRow = goesOn ? earlier.row + 1 : first;
    const toRow = Math.min(last, table.rows - Number(isGrowing && (await endsInRow(text, map, table))));
    const request = { ...options, fromRow, toRow, columns: this.#plotter.columns, dateColumn: this.choice.dateColumn };
    const places = this.choice.against === 'frame' ? (['frames'] as const) : [];
    let row = fromRow;
    if (fromRow <= toRow) {
      await readRows(text, map, table, { ...request, places, onProgress: undefined }, (batch) => {
        this.#take(batch, row);
        row += batch.count;
        options.onProgress?.((row - fromRow) / (toRow - fromRow + 1), 0);
      });
    }
    const stamp = row > first ? await stampOf(text, map, table, row - 1) : undefined;
    if (stamp) this.#last = { row: row - 1, stamp };
  }

  #take({ count, values, frames }: RowBatch, firstRow: number): void {
    const wanted = this.#plotter.columns;
    for (const column of values) for (let at = 0; at < count; at++) if (!Number.isFinite(column[at])) column[at] = NaN;
    for (let from = 0, to = 0; from < count; from = to) {
      to = frames.length === 0 ? count : from + 1;
      while (to < count && frames[to] === frames[from]) to++;
      const columns: Float64Array[] = [];
      wanted.forEach((column, at) => (columns[column] = values[at].subarray(from, to)));
      this.#plotter.add({ firstRow: firstRow + from, frame: frames.at(from) ?? 1, columns });
    }
  }
}

/** An append can change how the last rows were sorted, or lengthen the very last. Either changes that row's stamp. */
async function stampOf(text: Text, map: TableMap, table: MappedTable, row: number): Promise<string | undefined> {
  let stamp: string | undefined;
  await readRows(text, map, table, { fromRow: row, toRow: row }, ({ offsets, ends, frames }) => {
    stamp = JSON.stringify([map.dialect, table.kind, offsets[0], ends[0], frames[0]]);
  });
  return stamp;
}

/** The rows that can lie in a part of a plot. Against a column, only the whole plot tells, and only if x is in order. */
export async function rowsWithin(
  [from, to]: Interval,
  { table: id, against }: PlotChoice,
  map: TableMap,
  whole: () => Promise<Plot>,
): Promise<Interval | undefined> {
  const table = map.tables[id - 1];
  if (against === 'count') return undefined;
  if (against === 'row') return [Math.max(1, Math.ceil(from)), Math.floor(to)];
  if (against === 'frame') {
    const rowsBefore = (frame: number): number => map.frame(table, Math.max(1, frame))?.rowsBefore ?? Infinity;
    return [Math.min(rowsBefore(Math.ceil(from)), table.rows) + 1, rowsBefore(Math.floor(to) + 1)];
  }
  const plot = await whole();
  if (plot.shape !== 'line') return undefined;
  const points = plot.series.flatMap(({ pieces }) => pieces.flat()).sort((one, other) => one[2] - other[2]);
  if (points.length === 0 || points[0][0] === points[points.length - 1][0]) return [1, Infinity];
  const isRising = points[0][0] < points[points.length - 1][0];
  const before = points.findLast(([x]) => (isRising ? x < from : x > to));
  const after = points.find(([x]) => (isRising ? x > to : x < from));
  return [before?.[2] ?? 1, after?.[2] ?? Infinity];
}
