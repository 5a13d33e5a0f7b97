// Takes a table's rows in order, and gives their plot at any moment. Its memory does not grow with the rows.
import type { Plot, PlotChoice, Point, Series, Zoom } from '../chart/model';
import { LIMITS } from '../limits';
import type { RowValues } from '../tables/column-tap';
import { copyOf } from '../tables/copy-of';
import { Density } from './density';
import { FrameTrace } from './frame-trace';
import { finite, Histogram } from './histogram';
import { along } from './ruler';
import { Trace } from './trace';

/** Finer than the pixels of a wide screen. */
const TRACE_SIZE = { rows: LIMITS.plotRows, strips: 4096 };
const HISTOGRAM_BINS = 4096;
const MOST_BARS = 120;
const FEWEST_BARS = 12;

/** What every kind of plot says of a series. */
class SeriesFigures {
  numbers = 0;
  missing = 0;
  lowest: Point = [0, Infinity, 0];
  highest: Point = [0, -Infinity, 0];

  add(x: number, y: number, row: number): void {
    if (y !== y) return void this.missing++;
    this.numbers++;
    if (y < this.lowest[1]) this.lowest = [x, y, row];
    if (y > this.highest[1]) this.highest = [x, y, row];
  }
}

/** The state is in ordinary properties, so that `copyOf` can copy it. */
export class Plotter {
  private hasFraction = false;
  private unplaced = 0;
  private lastX = NaN;
  private hasRisen = false;
  private hasFallen = false;
  private readonly figures: SeriesFigures[];
  /** Dropped once x has proved not to be in order. */
  private traces: Trace[] | undefined;
  private readonly densities: Density[] | undefined;
  private readonly frames: FrameTrace[] | undefined;
  private readonly histogram: Histogram | undefined;

  /** `names` are those of all the table's columns. */
  constructor(
    private readonly choice: PlotChoice,
    private readonly names: readonly string[],
    private readonly zoom?: Zoom,
  ) {
    const { y, against, logX = false, logY = false } = choice;
    this.figures = y.map(() => new SeriesFigures());
    // A part of a density has no range of rows, and stays a density even if its own rows are in order.
    const mayBeLine = against === 'row' || (against === 'column' && (!zoom || zoom.rows !== undefined));
    if (mayBeLine) this.traces = y.map(() => new Trace(TRACE_SIZE, logX));
    if (against === 'column') this.densities = y.map(() => new Density(LIMITS.plotRows, logX, logY));
    if (against === 'frame') this.frames = y.map(() => new FrameTrace(TRACE_SIZE, logX));
    if (against === 'count') this.histogram = new Histogram(y.length, HISTOGRAM_BINS);
  }

  /** The columns that `add` needs, in rising order. */
  get columns(): number[] {
    const { y, x, against } = this.choice;
    return [...new Set(against === 'column' && x !== undefined ? [...y, x] : y)].sort((one, other) => one - other);
  }

  add(rows: RowValues): void {
    const { y, x, against } = this.choice;
    const xs = against === 'column' && x !== undefined ? rows.columns[x] : undefined;
    if (xs) this.followOrder(xs);
    y.forEach((column, series) => {
      if (this.histogram) this.addCounts(this.histogram, series, rows.columns[column], rows.firstRow);
      else this.addPoints(series, xs, rows.columns[column], rows);
    });
  }

  toPlot(): Plot {
    const { against, x = 0, y, logX = false, logY = false } = this.choice;
    const names = y.map((column) => this.names[column]);
    const rows = Math.max(...this.figures.map(({ numbers, missing }) => numbers + missing));
    const series = this.figures.map(({ numbers, missing, lowest, highest }, at): Series => ({
      ...{ name: names[at], numbers, missing, pieces: [], gaps: [] },
      ...(numbers > 0 && { lowest, highest }),
    }));
    const plot: Plot = {
      ...{ shape: 'line', xName: against === 'column' ? this.names[x] : against, yName: names.join(', '), logX, logY },
      ...{ hasWholeX: against !== 'column', hasEveryRow: false, rows, unplaced: this.unplaced, series },
    };
    const withParts = (parts: Partial<Series>[]): Series[] => series.map((one, at) => ({ ...one, ...parts[at] }));

    if (this.histogram) {
      const most = Math.min(MOST_BARS, Math.max(FEWEST_BARS, 6 * Math.cbrt(rows)));
      const { edges, counts } = this.histogram.toBars(most);
      return {
        ...plot,
        ...{ shape: 'histogram', xName: plot.yName, yName: 'rows' },
        hasWholeX: !logX && !this.hasFraction && edges[1] - edges[0] === 1,
        edges: logX ? edges.map((edge) => Math.max(Number.MIN_VALUE, finite(10 ** edge))) : edges,
        series: withParts(counts.map((bars) => ({ counts: bars }))),
      };
    }
    if (this.frames) {
      const closed = this.frames.map((trace) => copyOf(trace).close());
      return { ...plot, shape: 'frames', hasEveryRow: this.frames[0].hasEveryFrame, series: withParts(closed) };
    }
    if (this.traces) {
      const lines = this.traces.map(({ pieces, gaps }) => ({ pieces, gaps }));
      return { ...plot, hasEveryRow: this.traces[0].hasEveryRow, series: withParts(lines) };
    }
    const densities = this.densities ?? [];
    if (densities.every(({ dots }) => dots)) {
      const dots = densities.map((density) => ({ pieces: [[...(density.dots ?? [])]] }));
      return { ...plot, shape: 'dots', hasEveryRow: true, series: withParts(dots) };
    }
    const extremes = series.map(({ lowest, highest }) => (lowest && highest ? [lowest, highest] : []));
    return { ...plot, shape: 'density', series: withParts(densities.map((one, at) => one.toCells(extremes[at]))) };
  }

  private followOrder(xs: Float64Array): void {
    const isLog = this.choice.logX === true;
    let last = this.lastX;
    for (let at = 0; at < xs.length; at++) {
      const x = xs[at];
      if (x !== x || (isLog && x <= 0)) {
        this.unplaced++;
        continue;
      }
      if (x > last) this.hasRisen = true;
      if (x < last) this.hasFallen = true;
      last = x;
    }
    this.lastX = last;
    if (this.hasRisen && this.hasFallen) this.traces = undefined;
  }

  private addPoints(series: number, xs: Float64Array | undefined, ys: Float64Array, rows: RowValues): void {
    const { firstRow, frame } = rows;
    const [figures, trace] = [this.figures[series], this.traces?.[series]];
    const [density, frames] = [this.densities?.[series], this.frames?.[series]];
    const [zoomLeft, right] = this.zoom?.x ?? [-Infinity, Infinity];
    const left = this.choice.logX ? Math.max(zoomLeft, Number.MIN_VALUE) : zoomLeft;
    const leastShown = this.choice.logY ? Number.MIN_VALUE : -Infinity;
    // A line keeps the rows above and below the part that is looked at, since it runs to them.
    const [bottom, top] = (!trace && !frames && this.zoom?.y) || [-Infinity, Infinity];
    for (let at = 0; at < ys.length; at++) {
      const row = firstRow + at;
      const x = xs ? xs[at] : frames ? frame : row;
      const y = ys[at] >= leastShown ? ys[at] : NaN;
      if (!(x >= left && x <= right) || y < bottom || y > top) continue;
      figures.add(x, y, row);
      trace?.add(x, y, row);
      frames?.add(frame, y, row);
      if (y === y) density?.add(x, y, row);
    }
  }

  private addCounts(histogram: Histogram, series: number, values: Float64Array, firstRow: number): void {
    const figures = this.figures[series];
    const isLog = this.choice.logX === true;
    const [left, right] = this.zoom?.x ?? [-Infinity, Infinity];
    for (let at = 0; at < values.length; at++) {
      const value = isLog && values[at] <= 0 ? NaN : values[at];
      if (value < left || value > right) continue;
      figures.add(value, value, firstRow + at);
      if (value !== value) continue;
      histogram.add(series, along(value, isLog));
      if (value !== Math.floor(value)) this.hasFraction = true;
    }
  }
}
