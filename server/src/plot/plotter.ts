// Takes a table's rows in order, and gives their plot at any moment. Its memory does not grow with the rows.
import type { Interval, Plot, Point, Series, Zoom } from '../chart/model';
import { DAY } from '../chart/moments';
import { LIMITS } from '../limits';
import type { RowValues } from '../tables/column-tap';
import { copyOf } from '../tables/copy-of';
import type { DatedChoice } from './choice';
import { Density } from './density';
import { FrameTrace } from './frame-trace';
import { finite, Histogram } from './histogram';
import { Trace } from './trace';
import { summarizeValues } from './value-summary';

/** Finer than the pixels of a wide screen. */
const TRACE_SIZE = { rows: LIMITS.plotRows, strips: 4096 };
const HISTOGRAM_BINS = 4096;
const MOST_BARS = 120;
const FEWEST_BARS = 12;
const EVERYTHING: Interval = [-Infinity, Infinity];

/** What every kind of plot says of a series. */
class SeriesFigures {
  numbers = 0;
  missing = 0;
  lowest: Point = [0, Infinity, 0];
  highest: Point = [0, -Infinity, 0];

  add(ys: Float64Array, firstRow: number, xAt: (at: number) => number): void {
    const { numbers, gaps, lowAt, highAt } = summarizeValues(ys);
    this.numbers += numbers;
    this.missing += gaps;
    if (ys[lowAt] < this.lowest[1]) this.lowest = [xAt(lowAt), ys[lowAt], firstRow + lowAt];
    if (ys[highAt] > this.highest[1]) this.highest = [xAt(highAt), ys[highAt], firstRow + highAt];
  }
}

export class Plotter {
  private hasFraction = false;
  private unplaced = 0;
  /** Whether x has dates, and not just times of day. */
  private hasDays = false;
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
    private readonly choice: DatedChoice,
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

  add({ firstRow, frame, columns }: RowValues): void {
    const { y, x, against, logX, logY } = this.choice;
    const xs = against === 'column' && x !== undefined ? shown(columns[x], logX) : undefined;
    if (xs) this.followOrder(xs);
    if (xs && this.choice.dateColumn !== undefined)
      this.hasDays ||= xs.some((moment) => moment < -DAY || moment > 2 * DAY);
    y.forEach((column, series) => {
      const ys = shown(columns[column], against === 'count' ? logX : logY);
      const isWhole = !this.zoom && (!xs || this.unplaced === 0);
      if (isWhole) return this.addRows(series, ys, firstRow, frame, xs);
      for (const [from, to] of this.stretchesInView(ys, firstRow, frame, xs))
        this.addRows(series, ys.subarray(from, to), firstRow + from, frame, xs?.subarray(from, to));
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
    if (this.choice.dateColumn !== undefined) plot.timeX = this.hasDays ? 'date' : 'clock';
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
    let last = this.lastX;
    for (let at = 0; at < xs.length; at++) {
      const x = xs[at];
      if (x > last) this.hasRisen = true;
      if (x < last) this.hasFallen = true;
      if (x === x) last = x;
      else this.unplaced++;
    }
    this.lastX = last;
    if (this.hasRisen && this.hasFallen) this.traces = undefined;
  }

  /** From the first row of each up to the one after its last. */
  private stretchesInView(ys: Float64Array, firstRow: number, frame: number, xs: Float64Array | undefined): Interval[] {
    const { histogram, frames, traces, zoom } = this;
    const [left, right] = (!histogram && zoom?.x) || EVERYTHING;
    // A line keeps the rows above and below the part that is looked at, since it runs to them.
    const [bottom, top] = (histogram ? zoom?.x : !traces && !frames && zoom?.y) || EVERYTHING;
    const stretches: Interval[] = [];
    let from = 0;
    for (let at = 0; at < ys.length; at++) {
      const x = xs ? xs[at] : frames ? frame : firstRow + at;
      if (x >= left && x <= right && !(ys[at] < bottom || ys[at] > top)) continue;
      if (at > from) stretches.push([from, at]);
      from = at + 1;
    }
    if (from < ys.length) stretches.push([from, ys.length]);
    return stretches;
  }

  private addRows(
    series: number,
    ys: Float64Array,
    firstRow: number,
    frame: number,
    xs: Float64Array | undefined,
  ): void {
    const { histogram, frames } = this;
    this.figures[series].add(ys, firstRow, (at) => (xs ? xs[at] : histogram ? ys[at] : frames ? frame : firstRow + at));
    this.traces?.[series].addRows(ys, firstRow, xs);
    frames?.[series].addRows(ys, firstRow, frame);
    if (xs) this.densities?.[series].addRows(ys, firstRow, xs);
    if (!histogram) return;
    histogram.addAll(series, this.choice.logX ? ys.map(Math.log10) : ys);
    this.hasFraction ||= ys.some((value) => Math.abs(value % 1) > 0);
  }
}

/** A log axis has no place for zero or less. */
function shown(values: Float64Array, isLog = false): Float64Array {
  return isLog ? values.map((value) => (value > 0 ? value : NaN)) : values;
}
