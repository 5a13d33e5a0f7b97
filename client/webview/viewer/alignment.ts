// Aligns the columns of a page's tables by padding their cells, in the picture only. Nothing here needs the DOM.
import type { Page, Row, ViewedTable } from '../../../server/src/protocol';
import { cellOf, countCells, labelOf, type Extent } from './cells';
import { Layout, type Padding } from './layout';

/** A column keeps a width that is up to so much more than a page needs, so that it stands still while rows scroll. */
const SLACK = 12;
/** Padding does a tab's work. */
const TAB_SIZE = 1;

export interface AlignedColumn extends Extent {
  /** Numbers line up at their points, and anything else among them at the right. Text lines up at the left. */
  isNumeric: boolean;
  /** The most that a number has from its point on. */
  fraction: number;
  /** From the end of the column before to its own. */
  pitch: number;
}

/** A cell before it is padded, in columns of the grid. `fraction` is undefined unless it is a number. */
interface Measured extends Extent {
  fraction: number | undefined;
}

export class Alignment {
  #page: Page | undefined;
  /** By table. */
  #columns = new Map<number, AlignedColumn[]>();
  #layouts = new WeakMap<Row, Layout>();

  /** Without a page, nothing is aligned. */
  measure(page: Page | undefined): void {
    if (page === this.#page) return;
    const earlier = page?.file.epoch === this.#page?.file.epoch ? this.#columns : undefined;
    this.#page = page;
    this.#columns = new Map();
    this.#layouts = new WeakMap();
    for (const table of page?.tables ?? []) {
      const rows = page?.rows.filter(({ cells }) => cells?.table === table.id) ?? [];
      this.#columns.set(table.id, alignColumns(table, rows.map(measureCells), earlier?.get(table.id) ?? []));
    }
  }

  columnsOf(table: number | undefined): readonly AlignedColumn[] | undefined {
    return table === undefined ? undefined : this.#columns.get(table);
  }

  /** Undefined for a row that is not aligned. */
  layoutOf(row: Row): Layout | undefined {
    const columns = row.cells && this.#columns.get(row.cells.table);
    if (!columns) return undefined;
    const layout = this.#layouts.get(row) ?? new Layout(row.text, TAB_SIZE, paddingsOf(row, columns));
    this.#layouts.set(row, layout);
    return layout;
  }
}

function measureCells(row: Row): Measured[] {
  const layout = new Layout(row.text, TAB_SIZE);
  return Array.from({ length: countCells(row) }, (_, column) => {
    const cell = cellOf(row, column);
    const [start, end] = [layout.columnOf(cell.start), layout.columnOf(cell.end)];
    return { start, end, fraction: cell.point === undefined ? undefined : end - layout.columnOf(cell.point) };
  });
}

function alignColumns(table: ViewedTable, rows: Measured[][], earlier: AlignedColumn[]): AlignedColumn[] {
  const columns: AlignedColumn[] = [];
  /** The padding that each row has had so far. */
  const shifts = rows.map(() => 0);
  const count = Math.max(0, ...rows.map(({ length }) => length));
  for (let index = 0; index < count; index++) {
    const before = earlier.at(index);
    const members = rows.flatMap((cells, row) => (index < cells.length ? [{ cell: cells[index], row }] : []));
    const most = (figure: (member: (typeof members)[number]) => number): number => Math.max(...members.map(figure));
    const isNumeric = table.columns.at(index)?.isNumeric ?? members.some(({ cell }) => cell.fraction !== undefined);
    const fraction = steady(
      before?.fraction,
      most(({ cell }) => cell.fraction ?? 0),
    );
    const needed = most(({ cell }) => cell.end - cell.start + (isNumeric ? fraction - (cell.fraction ?? fraction) : 0));
    const named = new Layout(labelOf(table, index), TAB_SIZE).width;
    const width = steady(before && before.end - before.start, Math.max(needed, named));

    // Nothing is ever hidden, so the blanks that a row has already may push the column further.
    const atZero = { start: 0, end: width, isNumeric, fraction };
    const pushed = most(({ cell, row }) => cell.start + shifts[row] - startOf(cell, atZero));
    const previous = columns.at(-1)?.end ?? 0;
    const gap = index === 0 ? 0 : table.isDelimited ? 3 : 2;
    const pitch = steady(before?.pitch, Math.max(gap, pushed - previous) + width);
    const column = { ...atZero, start: previous + pitch - width, end: previous + pitch, pitch };
    for (const { cell, row } of members) shifts[row] = startOf(cell, column) - cell.start;
    columns.push(column);
  }
  return columns;
}

function steady(earlier = 0, needed: number): number {
  return earlier > needed + SLACK ? needed : Math.max(earlier, needed);
}

function startOf(cell: Measured, { start, end, isNumeric, fraction }: Omit<AlignedColumn, 'pitch'>): number {
  if (!isNumeric) return start;
  return end - (cell.end - cell.start) - (fraction - (cell.fraction ?? fraction));
}

function paddingsOf(row: Row, columns: AlignedColumn[]): Padding[] {
  let shift = 0;
  return measureCells(row)
    .slice(0, columns.length)
    .flatMap((cell, column) => {
      const width = Math.max(0, startOf(cell, columns[column]) - cell.start - shift);
      shift += width;
      return width > 0 ? [{ index: cellOf(row, column).start, width }] : [];
    });
}
