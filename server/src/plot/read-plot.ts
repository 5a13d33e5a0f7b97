// Plots a text whose tables are not known yet. That mostly takes one reading: the start of the text tells which
// table and which columns are meant, and the whole reading confirms it.
import type { Plot, PlotChoice } from '../chart/model';
import { WordspaceError } from '../errors';
import { tableNumbered } from '../rows/columns';
import { ColumnTap, type Placement } from '../tables/column-tap';
import type { Layout } from '../tables/layout';
import type { Table } from '../tables/model';
import { readLayout, type LayoutOptions, type LayoutRequest } from '../tables/read-layout';
import type { Text } from '../words/text';
import { checkColumns, checkFrames, columnTitles, datesIn } from './choice';
import { dateColumnOf } from './date-order';
import { PlotReading } from './plot-rows';
import { Plotter } from './plotter';

const START_BYTES = 512 * 1024;

export interface PlotRequest extends LayoutOptions {
  table: number;
  /** Throws a `usage` error if the table lacks the columns. */
  choose(table: Table): PlotChoice;
  /** No result depends on these two. */
  startBytes?: number;
  mostWaiting?: number;
}

interface Target {
  kind: number;
  choice: PlotChoice;
  table: Table;
}

/** The text must be rereadable. */
export async function readPlot(text: Text, request: PlotRequest): Promise<Plot> {
  const read = (options: Partial<LayoutRequest<undefined>>): Promise<Layout<undefined>> =>
    readLayout(text, { ...request, withFigures: true, follow: () => undefined, ...options });
  const targetIn = (layout: Layout<undefined>): Target => {
    const table = tableNumbered(layout.toTables().tables, request.table);
    const choice = request.choose(table);
    checkColumns(choice, table);
    return { kind: layout.tableKinds[table.id - 1].id, choice, table };
  };

  // A tap gives only numbers, so dates are read by the table's map.
  const readMapped = async (layout: Layout<undefined>): Promise<Plot> => {
    const [{ choice, table }, map] = [targetIn(layout), layout.toMap()];
    const options = { signal: request.signal, jobs: request.jobs };
    const column = datesIn(choice, table);
    const dateColumn = column === undefined ? undefined : await dateColumnOf(text, map, table, column, options);
    const logX = choice.logX === true && !dateColumn;
    const reading = new PlotReading({ ...choice, dateColumn, logX }, columnTitles(table), undefined);
    await reading.update(text, map, false, request);
    return reading.plot;
  };

  let target: Target | undefined;
  try {
    target = targetIn(await read({ to: request.startBytes ?? START_BYTES, onProgress: undefined }));
  } catch (error) {
    if (!(error instanceof WordspaceError && error.kind === 'usage')) throw error;
  }
  for (const known = new Map<number, Placement>(); ;) {
    target ??= targetIn(await read({}));
    const { kind, choice, table } = target;
    if (datesIn(choice, table) !== undefined) return readMapped(await read({ withMap: true }));
    const plotter = new Plotter(choice, columnTitles(table));
    const tap = new ColumnTap(
      plotter.columns,
      (id, rows) => id === kind && plotter.add(rows),
      known,
      request.mostWaiting,
    );
    const layout = await read({ withFigures: false, tap });
    for (const [offset, placement] of tap.corrections) known.set(offset, placement);
    const found = layout.tableKinds.at(request.table - 1);
    if (found?.id !== kind || found.width <= Math.max(...plotter.columns)) target = undefined;
    if (!target || tap.corrections.size > 0) continue;
    checkFrames(choice, layout.toTables().tables[request.table - 1]);
    return plotter.toPlot();
  }
}
