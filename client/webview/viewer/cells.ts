// The fields of a table's row, as the server has told them. Nothing here needs the DOM.
import type { Row, ViewedTable } from '../../../server/src/protocol';
import { indexAt, lastWhere } from './row-text';

/** Indexes into its row's text. `point` ends the whole part of a number, and is undefined for anything else. */
export interface Cell {
  start: number;
  point: number | undefined;
  end: number;
}

/** Columns of the grid that text is drawn on, from the first to the one after the last. */
export interface Extent {
  start: number;
  end: number;
}

/** See `Cells.edges`. */
const EDGES_EACH = 3;

export function countCells({ cells }: Row): number {
  return (cells?.edges.length ?? 0) / EDGES_EACH;
}

/** `column` is the table's, from 0, and less than `countCells`. */
export function cellOf({ cells }: Row, column: number): Cell {
  const [start, point, end] = cells?.edges.slice(EDGES_EACH * column, EDGES_EACH * (column + 1)) ?? [];
  return { start, point: point < 0 ? undefined : point, end };
}

/** The column whose cell holds `offset` or ends there. Between two cells it is the later one. */
export function columnAt(row: Row, offset: number): number {
  const index = indexAt(row, offset);
  return lastWhere(countCells(row), (column) => cellOf(row, column).end < index) + 1;
}

/** A column that has no name goes by its number. */
export function labelOf(table: ViewedTable, column: number): string {
  return table.columns[column]?.name ?? String(column + 1);
}
