// Thins a line whose x is in order. It keeps the lowest and the highest row of each narrow strip, so no spike is lost.
import { lastIndexWhere } from '../binary-search';
import type { Gap, Point } from '../chart/model';
import { along, Ruler } from './ruler';
import { summarizeValues } from './value-summary';

class Strip {
  /** Undefined while it has no number. */
  ends: Record<'first' | 'low' | 'high' | 'last', Point> | undefined = undefined;
  gap: Gap | undefined = undefined;

  constructor(public index: number) {}

  get isEmpty(): boolean {
    return this.ends === undefined;
  }

  /** The rows come after those that it has. */
  add(first: Point, low: Point, high: Point, last: Point): void {
    const ends = (this.ends ??= { first, low, high, last });
    if (low[1] < ends.low[1]) ends.low = low;
    if (high[1] > ends.high[1]) ends.high = high;
    ends.last = last;
  }

  addGap(from: number, to: number, firstRow: number, rows: number): void {
    const gap = (this.gap ??= { x: [from, from], firstRow, rows: 0 });
    gap.x[0] = Math.min(gap.x[0], from, to);
    gap.x[1] = Math.max(gap.x[1], from, to);
    gap.rows += rows;
  }

  absorb({ ends, gap }: Strip): void {
    if (ends) this.add(ends.first, ends.low, ends.high, ends.last);
    if (gap) this.addGap(...gap.x, gap.firstRow, gap.rows);
  }

  /** In the order of their rows. */
  points(withFirst: boolean, withLast: boolean): Point[] {
    if (!this.ends) return [];
    const { first, low, high, last } = this.ends;
    const points = low[2] < high[2] ? [low, high] : [high, low];
    if (withFirst) points.unshift(first);
    if (withLast) points.push(last);
    return points.filter((point, at) => at === 0 || point[2] !== points[at - 1][2]);
  }
}

export interface TraceSize {
  /** Up to this many rows, each is kept. */
  rows: number;
  /** Beyond that there are at most so many strips, and at least half as many. */
  strips: number;
}

export class Trace {
  hasEveryRow = true;
  private strips: Strip[] = [];
  private last = new Strip(NaN);
  /** The positions that fall in the last strip: from the first up to the second. */
  private from = NaN;
  private to = NaN;
  private readonly ruler: Ruler;

  constructor(
    private readonly size: TraceSize,
    private readonly isLogX = false,
  ) {
    this.ruler = new Ruler(2, size.strips);
  }

  /** A `y` that is NaN is a gap. */
  add(x: number, y: number, row: number): void {
    this.moveTo(x);
    const point: Point = [x, y, row];
    if (y === y) this.last.add(point, point, point, point);
    else this.last.addGap(x, x, row, 1);
  }

  /** Rows that follow each other. Without `xs`, x is the row's number. */
  addRows(ys: Float64Array, firstRow: number, xs?: Float64Array): void {
    const xAt = (at: number): number => (xs ? xs[at] : firstRow + at);
    const pointAt = (at: number): Point => [xAt(at), ys[at], firstRow + at];
    for (let from = 0, to: number; from < ys.length; from = to) {
      this.moveTo(xAt(from));
      // Since x is in order, the rows of a strip are found by halving.
      to =
        from +
        1 +
        (this.hasEveryRow ? 0 : 1 + lastIndexWhere(ys.length - from - 1, (at) => this.holds(xAt(from + 1 + at))));
      const { numbers, firstAt, lowAt, highAt, lastAt, gaps, firstGapAt, lastGapAt } = summarizeValues(ys, from, to);
      if (numbers > 0) this.last.add(pointAt(firstAt), pointAt(lowAt), pointAt(highAt), pointAt(lastAt));
      if (gaps > 0) this.last.addGap(xAt(firstGapAt), xAt(lastGapAt), firstRow + firstGapAt, gaps);
    }
  }

  /** Marks rows with no number at the place of the last point, and leaves the line whole. */
  markGap(x: number, firstRow: number, rows: number): void {
    this.last.addGap(x, x, firstRow, rows);
  }

  get pieces(): Point[][] {
    const pieces: Point[][] = [];
    const touches = (one: Strip, other: Strip | undefined): boolean =>
      other?.isEmpty === false && Math.abs(other.index - one.index) <= 1;
    this.strips.forEach((strip, at, strips) => {
      if (strip.isEmpty) return;
      if (at === 0 || strips[at - 1].isEmpty) pieces.push([]);
      // A line that spans several strips must start and end at the right rows.
      pieces[pieces.length - 1].push(...strip.points(!touches(strip, strips[at - 1]), !touches(strip, strips[at + 1])));
    });
    return pieces;
  }

  /** Those of neighbouring strips are one. */
  get gaps(): Gap[] {
    const joined: Strip[] = [];
    this.strips.forEach(({ gap }, at, strips) => {
      if (!gap) return;
      if (!strips[at - 1]?.gap) joined.push(new Strip(at));
      joined[joined.length - 1].addGap(...gap.x, gap.firstRow, gap.rows);
    });
    return joined.flatMap(({ gap }) => gap ?? []);
  }

  private holds(x: number): boolean {
    const position = along(x, this.isLogX);
    return position >= this.from && position < this.to;
  }

  private moveTo(x: number): void {
    if (this.holds(x)) return;
    const { ruler } = this;
    const position = along(x, this.isLogX);
    const merged = ruler.covers(ruler.indexOf(position)) ? 1 : ruler.include(position);
    const isFull = this.hasEveryRow && this.strips.length >= this.size.rows;
    if (isFull) this.hasEveryRow = false;
    if (merged > 1 || isFull) this.merge(merged);
    const index = ruler.indexOf(position);
    if (this.hasEveryRow || this.strips.at(-1)?.index !== index) this.strips.push(new Strip(index));
    this.last = this.strips[this.strips.length - 1];
    if (!this.hasEveryRow) [this.from, this.to] = [ruler.edgeOf(index), ruler.edgeOf(index + 1)];
  }

  private merge(merged: number): void {
    const kept: Strip[] = [];
    for (const strip of this.strips) {
      strip.index = Math.floor(strip.index / merged);
      const last = kept.at(-1);
      if (!this.hasEveryRow && last?.index === strip.index) last.absorb(strip);
      else kept.push(strip);
    }
    this.strips = kept;
  }
}
