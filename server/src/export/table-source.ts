// The rows that an export has picked of one table, for the writer of a format.
import { scanRows, type RowCounts, type RowPass, type RowQuery } from '../rows/row-pass';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';

export interface TableSource {
  readonly text: Text;
  readonly map: TableMap;
  readonly table: MappedTable;
  /** Counted from 0. Undefined where none were named. */
  readonly columns: readonly number[] | undefined;
  /** Anew for each pass. */
  query(): RowQuery;
  /** Whether the query may leave out any row. */
  readonly isFiltered: boolean;
}

/** What the writer of a format has done. */
export interface TableOutcome extends RowCounts {
  changes: string[];
  /** What the user must hear of, since it is not in the file that was written. */
  notes: string[];
}

export function columnsOf({ columns, table }: TableSource): readonly number[] {
  return columns ?? Array.from({ length: table.width }, (_, column) => column);
}

export function scanSource<Own, Part>(
  source: TableSource,
  pass: RowPass<Own, Part>,
  params: Own,
  consume: (part: Part) => unknown,
  query = source.query(),
): Promise<RowCounts> {
  return scanRows(source.text, source.map, source.table, { pass, params, consume }, query);
}
