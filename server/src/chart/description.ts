// A plot in words, for those who cannot see it, and for the notes beside it.
import { counted, formatCount } from '../wording';
import type { Plot, Point, Series } from './model';
import { describeMoment } from './moments';

export function titleOf({ shape, xName, yName }: Plot): string {
  if (shape === 'histogram') return `Histogram of ${xName}`;
  return shape === 'frames' ? `Mean and range of ${yName} in each frame` : `${yName} against ${xName}`;
}

export function describeMissing({ shape, logX, logY }: Plot): string {
  return (shape === 'histogram' ? logX : logY) ? 'with no positive number' : 'with no number';
}

export function describeUnplaced({ unplaced, xName, logX, timeX }: Plot): string {
  return `${counted(unplaced, 'row')} with no ${timeX ? 'date or time' : logX ? 'positive number' : 'number'} in ${xName}`;
}

export function describeX({ timeX, hasWholeX }: Plot, x: number): string {
  return timeX ? describeMoment(x, timeX) : hasWholeX ? formatCount(x) : String(x);
}

/** How much of the table's rows the picture has. */
export function describeDetail({ shape, hasEveryRow, rows }: Plot): string {
  const all = counted(rows, 'row');
  if (shape === 'density') return `${all}, counted in cells since x is not in order.`;
  if (shape === 'histogram' || hasEveryRow) return `${all}.`;
  return `${all}, drawn by the lowest and highest in each pixel.`;
}

export function describePlot(plot: Plot): string {
  const unplaced = plot.unplaced > 0 ? [`Left out: ${describeUnplaced(plot)}.`] : [];
  return [
    `${titleOf(plot)}.`,
    describeDetail(plot),
    ...plot.series.map((series) => describeSeries(plot, series)),
    ...unplaced,
  ].join(' ');
}

function describeSeries(plot: Plot, { name, lowest, highest, missing }: Series): string {
  const placed = ([, y, row]: Point): string => `${y} in row ${formatCount(row)}`;
  const range = lowest && highest ? `goes from ${placed(lowest)} to ${placed(highest)}` : 'has nothing to draw';
  return `${name} ${range}${missing > 0 ? `, and has ${counted(missing, 'row')} ${describeMissing(plot)}` : ''}.`;
}
