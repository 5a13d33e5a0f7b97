// Keeps the counts of the cells and the columns that were last hovered.
import { LRUCache } from 'lru-cache';
import type { Checked } from '../findings/check';
import { countInColumn } from '../rows/count-cell';
import { countValues, type ValueCount } from '../rows/count-values';
import type { FieldAt } from '../rows/table-place';
import type { MappedTable } from '../tables/map/model';
import { SharedWork } from './shared-work';
import { inServer, PRIORITY, type Snapshot } from './snapshot';

export type ColumnValues = SharedWork<ReadonlyMap<string, ValueCount> | null>;

const kept = new WeakMap<Checked, CellCounts>();

export class CellCounts {
  readonly #cells = new LRUCache<string, SharedWork<number>>({ max: 64 });
  readonly #columns = new LRUCache<string, ColumnValues>({ max: 16 });

  /** `checked` is the snapshot's. */
  static of(snapshot: Snapshot, checked: Checked): CellCounts {
    const counts = kept.get(checked) ?? new CellCounts(snapshot, checked);
    kept.set(checked, counts);
    return counts;
  }

  private constructor(
    private readonly snapshot: Snapshot,
    private readonly checked: Checked,
  ) {}

  valuesOf(table: MappedTable, column: number): ColumnValues {
    const { snapshot, checked } = this;
    const key = `${table.id} ${column}`;
    const work: ColumnValues =
      this.#columns.get(key) ??
      new SharedWork((waiting) =>
        snapshot.withText((text) => countValues(text, checked.map, table, column, inServer(waiting, PRIORITY.asked))),
      );
    this.#columns.set(key, work);
    return work;
  }

  /** How many rows have the field's text in its column. One reading serves a whole column that has few different texts. */
  countOf(table: MappedTable, field: FieldAt): SharedWork<number> {
    const { snapshot, checked } = this;
    const key = `${table.id} ${field.column} ${field.text}`;
    const values = this.valuesOf(table, field.column);
    const work =
      this.#cells.get(key) ??
      new SharedWork(
        async (waiting) =>
          (await values.get(waiting))?.get(field.text)?.count ??
          snapshot.withText((text) =>
            countInColumn(text, checked.map, table, field, inServer(waiting, PRIORITY.asked)),
          ),
      );
    work.result ??= values.result?.get(field.text)?.count ?? this.#listedCount(table, field);
    this.#cells.set(key, work);
    return work;
  }

  /** The figures list the texts of a column that has very few, but not quite as written if they are quoted or invalid. */
  #listedCount({ id }: MappedTable, { column, text }: FieldAt): number | undefined {
    const listed = this.checked.tables.tables[id - 1].columns.at(column)?.values;
    return /["\ufffd]/.test(text) ? undefined : listed?.find((value) => value.text === text)?.count;
  }
}
