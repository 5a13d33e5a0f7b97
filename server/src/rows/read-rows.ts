// Reads the numbers of some columns of a table, with the place of each row.
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';
import { momentOfField, type DateColumn } from './date-values';
import { numberList, type NumberList } from './growing-list';
import type { PickedRows } from './picked-rows';
import { rowPass, scanRows, type RowCounts, type RowQuery, type RowTaker } from './row-pass';

const PLACES = ['rows', 'lines', 'lineCounts', 'frames', 'offsets', 'ends'] as const;

/**
 * What can be told of each row: its number in the table, its first line, how many lines it has, its frame, and its
 * bytes with the line ending. Numbers count from 1, and a table with no frames is frame 1.
 */
export type RowPlace = (typeof PLACES)[number];

export interface RowBatch extends Record<RowPlace, Float64Array> {
  count: number;
  /** For each column that was asked for. A field that is no number is NaN. */
  values: Float64Array[];
}

export interface RowRequest extends RowQuery {
  /** Counted from 0. */
  columns?: readonly number[];
  /** One of them. */
  dateColumn?: DateColumn;
  /** By default all. The others come empty. */
  places?: readonly RowPlace[];
}

type Wanted = Required<Pick<RowRequest, 'columns' | 'places'>> & Pick<RowRequest, 'dateColumn'>;

/** Hands the wanted rows on in file order. If `consume` returns a promise, the reading waits for it. */
export function readRows(
  text: Text,
  map: TableMap,
  table: MappedTable,
  request: RowRequest,
  consume: (batch: RowBatch) => unknown,
): Promise<RowCounts> {
  const { columns = [], places = PLACES, dateColumn } = request;
  return scanRows(text, map, table, { pass: readRowsPass, params: { columns, places, dateColumn }, consume }, request);
}

export const readRowsPass = rowPass<Wanted, RowBatch>('read-rows', (wanted) => new BatchMaker(wanted));

/** Adds one column's value of each row to a list. */
function addValues(list: NumberList, { count, firstField, lines }: PickedRows, column: number): void {
  const [numbers, start, { values }] = [list.reserve(count), list.length, lines];
  for (let index = 0; index < count; index++) numbers[start + index] = values[firstField[index] + column];
  list.length += count;
}

function addMoments(list: NumberList, { count, firstField, lines }: PickedRows, { column, order }: DateColumn): void {
  const numbers = list.reserve(count);
  for (let index = 0; index < count; index++)
    numbers[list.length++] = momentOfField(lines, firstField[index] + column, order);
}

class BatchMaker implements RowTaker<RowBatch> {
  readonly columns: readonly number[];
  readonly #values: NumberList[];
  readonly #places = PLACES.map(() => numberList());
  #count = 0;

  constructor(private readonly wanted: Wanted) {
    this.columns = wanted.columns;
    this.#values = wanted.columns.map(() => numberList());
  }

  add(rows: PickedRows): void {
    this.#count += rows.count;
    const { dateColumn } = this.wanted;
    this.columns.forEach((column, index) => {
      if (column === dateColumn?.column) addMoments(this.#values[index], rows, dateColumn);
      else addValues(this.#values[index], rows, column);
    });
    for (const place of this.wanted.places) addPlaces(this.#places[PLACES.indexOf(place)], rows, place);
  }

  take(): RowBatch {
    const [rows, lines, lineCounts, frames, offsets, ends] = this.#places.map((list) => list.take());
    const [count, values] = [this.#count, this.#values.map((list) => list.take())];
    this.#count = 0;
    return { count, values, rows, lines, lineCounts, frames, offsets, ends };
  }

  arraysOf(batch: RowBatch): Float64Array[] {
    return [...batch.values, ...PLACES.map((place) => batch[place])];
  }
}

function addPlaces(list: NumberList, rows: PickedRows, place: RowPlace): void {
  const { count, lines } = rows;
  if (place === 'rows' || place === 'lines' || place === 'frames')
    return list.add({ rows: rows.row, lines: rows.line, frames: rows.frame }[place].subarray(0, count));
  const numbers = list.reserve(count);
  for (let index = 0; index < count; index++) {
    numbers[list.length++] =
      place === 'lineCounts'
        ? rows.lineCount(index)
        : lines.offset + (place === 'offsets' ? rows.rawStart(index) : rows.rawEnd(index));
  }
}
