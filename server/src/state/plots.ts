// Keeps the plots that were last looked at, so that zooming out, saving and following a growing file are quick.
import { LRUCache } from 'lru-cache';
import type { Plot, PlotChoice, Zoom } from '../chart/model';
import { checkColumns, checkFrames, columnTitles, datesIn } from '../plot/choice';
import { dateColumnOf } from '../plot/date-order';
import { PlotReading, rowsWithin } from '../plot/plot-rows';
import { tableNumbered } from '../rows/columns';
import type { DateColumn } from '../rows/date-values';
import type { Table } from '../tables/model';
import { FileSnapshot } from './file-snapshot';
import type { Waiting } from './shared-work';
import { inServer, PRIORITY, type Snapshot } from './snapshot';

const PLOTS_KEPT = 4;

/** By the file's index, which lasts while the file only grows, or by the editor's text. */
const kept = new WeakMap<object, LRUCache<string, PlotReading>>();

export interface PlotWaiting extends Pick<Waiting, 'signal'> {
  isGrowing: boolean;
  /** `soFar` gives the plot of the rows that have been read. */
  onProgress?(fraction: number | undefined, soFar: () => Plot): void;
}

/** Fails with `usage` if the choice does not fit the snapshot's tables. */
export async function plotOf(
  snapshot: Snapshot,
  choice: PlotChoice,
  zoom: Zoom | undefined,
  waiting: PlotWaiting,
): Promise<Plot> {
  const { signal, isGrowing } = waiting;
  const { tables, map } = await snapshot.checked.get({ signal });
  const table = tableNumbered(tables.tables, choice.table);
  checkColumns(choice, table);
  checkFrames(choice, table);
  const whole = (): Promise<Plot> => plotOf(snapshot, choice, undefined, { signal, isGrowing });
  const part = zoom && { ...zoom, rows: await rowsWithin(zoom.x, choice, map, whole) };

  const owner = snapshot instanceof FileSnapshot ? snapshot.index : snapshot;
  const readings = kept.get(owner) ?? new LRUCache({ max: PLOTS_KEPT });
  kept.set(owner, readings);
  const titles = columnTitles(table);
  // With only positive numbers in them, a line's rows are the same on either scale.
  const isPositive = choice.y.every((index) => (table.columns[index].min?.value ?? 0) > 0);
  const isLine = choice.against === 'row' || choice.against === 'frame';
  const dateColumn = await datesOf(snapshot, choice, table, signal);
  const read = {
    ...choice,
    dateColumn,
    logX: choice.logX === true && !dateColumn,
    logY: choice.logY === true && choice.against !== 'count' && !(isPositive && isLine),
  };
  const key = JSON.stringify([
    read.table,
    read.y,
    read.against,
    read.x,
    read.dateColumn,
    read.logX,
    read.logY,
    part,
    titles,
  ]);
  // It is taken out meanwhile, since two requests must not feed one reading.
  const reading = readings.get(key) ?? new PlotReading(read, titles, part);
  readings.delete(key);
  const soFar = (): Plot => ({ ...reading.plot, logY: choice.logY === true });
  const options = inServer({ signal, onProgress: (fraction) => waiting.onProgress?.(fraction, soFar) }, PRIORITY.asked);
  await snapshot.withText((text) => reading.update(text, map, isGrowing, options));
  // The whole plot is what a zoom returns to, so only the latest zoom is kept beside it.
  for (const [other, earlier] of [...readings.entries()]) if (earlier.zoom) readings.delete(other);
  readings.set(key, reading);
  return soFar();
}

async function datesOf(
  snapshot: Snapshot,
  choice: PlotChoice,
  table: Table,
  signal: AbortSignal | undefined,
): Promise<DateColumn | undefined> {
  const column = datesIn(choice, table);
  if (column === undefined) return undefined;
  const { map } = await snapshot.checked.get({ signal });
  return snapshot.withText((text) => dateColumnOf(text, map, table, column, inServer({ signal }, PRIORITY.asked)));
}
