// Keeps the counts of the cells that were last hovered.
import { LRUCache } from 'lru-cache';
import type { Checked } from '../findings/check';
import { countInColumn } from '../rows/count-cell';
import type { FieldAt } from '../rows/table-place';
import type { MappedTable } from '../tables/map/model';
import { SharedWork } from './shared-work';
import { inServer, PRIORITY, type Snapshot } from './snapshot';

const CELLS_KEPT = 64;

const kept = new WeakMap<Checked, LRUCache<string, SharedWork<number>>>();

/** How many rows have the field's text in its column. `checked` is the snapshot's. */
export function cellCount(
  snapshot: Snapshot,
  checked: Checked,
  table: MappedTable,
  field: FieldAt,
): SharedWork<number> {
  const counts = kept.get(checked) ?? new LRUCache<string, SharedWork<number>>({ max: CELLS_KEPT });
  const key = `${table.id} ${field.column} ${field.text}`;
  const work =
    counts.get(key) ??
    new SharedWork((waiting) =>
      snapshot.withText((text) => countInColumn(text, checked.map, table, field, inServer(waiting, PRIORITY.asked))),
    );
  // The figures of a column with few different texts have counted them all.
  const listed = checked.tables.tables[table.id - 1].columns.at(field.column)?.values;
  if (!/["\ufffd]/.test(field.text)) work.result ??= listed?.find(({ text }) => text === field.text)?.count;
  kept.set(checked, counts.set(key, work));
  return work;
}
