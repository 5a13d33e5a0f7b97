// Tells whether the day or the month comes first in a column of dates such as 1/2/2026.
import { WordspaceError } from '../errors';
import type { DateColumn, DateOrder } from '../rows/date-values';
import { readRows } from '../rows/read-rows';
import type { ScanOptions } from '../scan/scan';
import type { TableMap } from '../tables/map/table-map';
import type { Table } from '../tables/model';
import { makeVisible } from '../words/strings';
import type { Text } from '../words/text';
import { columnTitles } from './choice';

const FIRST_ROWS = 200;
const GROWTH = 8;
const IN_NAME: Record<DateOrder, RegExp> = { day: /(?<![a-z])dd?\W?mm?\W?yy/i, month: /(?<![a-z])mm?\W?dd?\W?yy/i };

/**
 * It reads on until a day past the 12th settles the order, and without one goes by a name such as MM/DD/YYYY.
 * Fails with `usage` if nothing tells.
 */
export async function dateColumnOf(
  text: Text,
  map: TableMap,
  table: Table,
  column: number,
  options: ScanOptions,
): Promise<DateColumn> {
  let areReadable = false;
  for (let fromRow = 1, toRow = FIRST_ROWS; fromRow <= table.rows; fromRow = toRow + 1, toRow *= GROWTH) {
    const datesRead = async (order?: DateOrder): Promise<number> => {
      const wanted = { fromRow, toRow, columns: [column], dateColumn: { column, order }, places: [] };
      let dates = 0;
      await readRows(text, map, map.tables[table.id - 1], { ...options, ...wanted }, ({ values }) => {
        dates += values[0].filter(Number.isFinite).length;
      });
      return dates;
    };
    const [dayFirst, monthFirst] = [await datesRead('day'), await datesRead('month')];
    if (dayFirst !== monthFirst) return { column, order: dayFirst > monthFirst ? 'day' : 'month' };
    if (dayFirst > 0 && dayFirst === (await datesRead())) return { column };
    areReadable ||= dayFirst > 0;
  }
  const title = columnTitles(table)[column];
  const order = (['day', 'month'] as const).find((one) => IN_NAME[one].test(title));
  if (order && areReadable) return { column, order };
  throw new WordspaceError(
    'usage',
    `the dates in ${makeVisible(title)} do not say which part is the day, the month or the year`,
  );
}
