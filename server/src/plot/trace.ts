// Thins a line whose x is in order. It keeps the lowest and the highest row of each narrow strip, so no spike is lost.
import type { Gap, Point } from '../chart/model';
import { along, Ruler } from './ruler';

/** Its fields are plain numbers, since the last strip is updated for every row. */
class Strip {
  firstY = NaN;
  lastY = NaN;
  lowY = Infinity;
  highY = -Infinity;
  firstX = 0.5;
  lastX = 0.5;
  lowX = 0.5;
  highX = 0.5;
  firstRow = 0;
  lastRow = 0;
  lowRow = 0;
  highRow = 0;
  gap: Gap | undefined = undefined;

  constructor(public index: number) {}

  get isEmpty(): boolean {
    return this.firstRow === 0;
  }

  add(x: number, y: number, row: number): void {
    if (this.firstRow === 0) [this.firstX, this.firstY, this.firstRow] = [x, y, row];
    if (y < this.lowY) [this.lowX, this.lowY, this.lowRow] = [x, y, row];
    if (y > this.highY) [this.highX, this.highY, this.highRow] = [x, y, row];
    this.lastX = x;
    this.lastY = y;
    this.lastRow = row;
  }

  addGap(from: number, to: number, firstRow: number, rows: number): void {
    const gap = (this.gap ??= { x: [from, to], firstRow, rows: 0 });
    gap.x[0] = Math.min(gap.x[0], from);
    gap.x[1] = Math.max(gap.x[1], to);
    gap.rows += rows;
  }

  absorb(next: Strip): void {
    for (const point of next.points(true, true)) this.add(...point);
    if (next.gap) this.addGap(...next.gap.x, next.gap.firstRow, next.gap.rows);
  }

  /** In the order of their rows. */
  points(withFirst: boolean, withLast: boolean): Point[] {
    if (this.isEmpty) return [];
    const points: Point[] = [
      [this.lowX, this.lowY, this.lowRow],
      [this.highX, this.highY, this.highRow],
    ];
    if (this.highRow < this.lowRow) points.reverse();
    if (withFirst) points.unshift([this.firstX, this.firstY, this.firstRow]);
    if (withLast) points.push([this.lastX, this.lastY, this.lastRow]);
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
    const position = along(x, this.isLogX);
    if (!(position >= this.from && position < this.to)) this.moveTo(position);
    if (y === y) this.last.add(x, y, row);
    else this.last.addGap(x, x, row, 1);
  }

  /** Against the rows' numbers. */
  addRows(values: Float64Array, firstRow: number): void {
    for (let at = 0; at < values.length; at++) this.add(firstRow + at, values[at], firstRow + at);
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

  private moveTo(position: number): void {
    const { ruler } = this;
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
