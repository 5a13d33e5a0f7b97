// Counts the rows of a table that have one text in one column.
import { search } from '../analysis/search';
import { throwIfCancelled } from '../errors';
import type { ScanOptions } from '../scan/scan';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { Text } from '../words/text';
import { readRows } from './read-rows';
import { tablePlaceAt, type FieldAt } from './table-place';

/** A search is ten times as quick as dividing every row, so a rare text is searched for and each place looked at. */
const MOST_PLACES_LOOKED_AT = 12;
const LONGEST_SEARCHED = 1024;

export async function countInColumn(
  text: Text,
  map: TableMap,
  table: MappedTable,
  { column, text: cell }: FieldAt,
  options: ScanOptions,
): Promise<number> {
  const places = await placesIfRare(text, cell, options);
  if (!places) {
    const where = { test: 'text', column, comparison: '==', text: cell } as const;
    return (await readRows(text, map, table, { ...options, where, places: [] }, () => {})).picked;
  }
  let count = 0;
  for (const offset of places) {
    const { field, row, table: own } = (await tablePlaceAt(text, map, offset)) ?? {};
    const isInColumn = own === table && row !== undefined && field?.column === column;
    if (isInColumn && field.start === offset && field.text === cell) count++;
  }
  return count;
}

async function placesIfRare(text: Text, cell: string, options: ScanOptions): Promise<number[] | undefined> {
  // A quote may or may not be doubled in the file.
  if (cell === '' || cell.length > LONGEST_SEARCHED || /["\r\n]/.test(cell)) return undefined;
  const { signal } = options;
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  throwIfCancelled(signal);
  signal?.addEventListener('abort', stop);
  try {
    const { count, first } = await search(
      text,
      { text: cell, wholeWord: false },
      {
        ...options,
        signal: controller.signal,
        listed: MOST_PLACES_LOOKED_AT,
        onMatches: (matches) => matches.count > MOST_PLACES_LOOKED_AT && stop(),
      },
    );
    return count > MOST_PLACES_LOOKED_AT ? undefined : first;
  } catch (error) {
    if (signal?.aborted || !controller.signal.aborted) throw error;
    return undefined;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}
