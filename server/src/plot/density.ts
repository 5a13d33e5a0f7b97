// Counts the rows in each cell of a grid, for a plot whose x is not in order. No cell with a row is left out.
import type { Point, Series } from '../chart/model';
import { along, Ruler } from './ruler';

/** Cells along each axis at most. It is a power of two, so that a cell's number wraps round with a mask. */
const SIDE = 256;
/** A cell has its count, and the x, the y and the number of its first row. */
const SLOTS = 4;

export class Density {
  private readonly across = new Ruler(2, SIDE);
  private readonly up = new Ruler(2, SIDE);
  private cells = new Float64Array(0);
  /** Every row, while there are few. */
  dots: Point[] | undefined = [];

  constructor(
    private readonly mostDots: number,
    private readonly isLogX: boolean,
    private readonly isLogY: boolean,
  ) {}

  /** Rows that follow each other. Those with no y are passed over. */
  addRows(ys: Float64Array, firstRow: number, xs: Float64Array): void {
    let at = 0;
    for (; this.dots && at < ys.length; at++) {
      if (Number.isNaN(ys[at])) continue;
      if (this.dots.push([xs[at], ys[at], firstRow + at]) > this.mostDots) this.countDots();
    }
    for (; at < ys.length; at++) {
      if (Number.isNaN(ys[at])) continue;
      const slot = this.slotOf(xs[at], ys[at]);
      if (slot >= 0 && this.cells[slot] > 0) this.cells[slot]++;
      else this.count(xs[at], ys[at], firstRow + at, 1);
    }
  }

  /** Each cell is given by its first row, or by one of `preferred` if that lies in it. */
  toCells(preferred: Point[]): Pick<Series, 'pieces' | 'cells'> {
    this.countDots();
    const { cells } = this;
    const standIns = new Map(preferred.map((point) => [this.slotOf(point[0], point[1]), point]));
    const points: Point[] = [];
    const counts: number[] = [];
    for (let at = 0; at < cells.length; at += SLOTS) {
      if (cells[at] === 0) continue;
      counts.push(cells[at]);
      points.push(standIns.get(at) ?? [cells[at + 1], cells[at + 2], cells[at + 3]]);
    }
    return { pieces: [points], cells: { width: this.across.width, height: this.up.width, counts } };
  }

  private countDots(): void {
    if (!this.dots) return;
    this.cells = emptyCells();
    for (const dot of this.dots) this.count(...dot, 1);
    this.dots = undefined;
  }

  private count(x: number, y: number, row: number, rows: number): void {
    let at = this.slotOf(x, y);
    if (at < 0) {
      const merged = this.across.include(along(x, this.isLogX)) * this.up.include(along(y, this.isLogY));
      if (merged > 1) this.regroup();
      at = this.slotOf(x, y);
    }
    const { cells } = this;
    if (cells[at] === 0 || row < cells[at + 3]) [cells[at + 1], cells[at + 2], cells[at + 3]] = [x, y, row];
    cells[at] += rows;
  }

  /** Negative outside the grid. */
  private slotOf(x: number, y: number): number {
    const column = this.across.indexOf(along(x, this.isLogX));
    const line = this.up.indexOf(along(y, this.isLogY));
    if (!this.across.covers(column) || !this.up.covers(line)) return -1;
    return ((line & (SIDE - 1)) * SIDE + (column & (SIDE - 1))) * SLOTS;
  }

  private regroup(): void {
    const former = this.cells;
    this.cells = emptyCells();
    for (let at = 0; at < former.length; at += SLOTS)
      if (former[at] > 0) this.count(former[at + 1], former[at + 2], former[at + 3], former[at]);
  }
}

function emptyCells(): Float64Array<ArrayBuffer> {
  return new Float64Array(SIDE * SIDE * SLOTS);
}
