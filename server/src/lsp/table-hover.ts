// What a hover knows of the table at its place: the column, the frame, and the cell if that is not a whole word.
import type { RunAt, WordAt } from '../analysis/place';
import { explain } from '../errors';
import type { Checked } from '../findings/check';
import { tablePlaceAt, type FieldAt, type TablePlace } from '../rows/table-place';
import { CellCounts, type ColumnValues } from '../state/cell-counts';
import type { SharedWork } from '../state/shared-work';
import type { Snapshot } from '../state/snapshot';
import type { Column } from '../tables/model';
import type { HoverText } from '../viewer/model';
import { describeTablePlace } from './table-hover-text';

export interface TableHover {
  /** With what is known at the time of the call. */
  describe: () => HoverText['table'];
  /** Set where the column's commonest values take a reading of their own. */
  values?: ColumnValues;
  /** Set where the hover is about a cell, and not about the word or the blanks at its place. */
  cell?: FieldAt & { count: SharedWork<number>; rows: number };
}

/** `checked` is the snapshot's, and `place` is what is at `offset`. */
export async function tableHoverAt(
  snapshot: Snapshot,
  checked: Checked,
  place: WordAt | RunAt,
  offset: number,
): Promise<TableHover | undefined> {
  const at = await readPlace(snapshot, checked, place, offset);
  if (!at) return undefined;
  const { table, row, field } = at;
  if (place.kind === 'run' && !(field && field.start <= offset && offset < field.end)) return undefined;
  const column = row === undefined ? columnNamed(at, place) : field?.column;
  const { tables } = checked.tables;
  const counts = CellCounts.of(snapshot, checked);
  const figures = column === undefined ? undefined : tables[table.id - 1].columns.at(column);
  const values = figures && lacksValues(figures) ? counts.valuesOf(table, column ?? 0) : undefined;
  const describe = (): HoverText['table'] => describeTablePlace(tables, at, column, values?.result);
  const isWholeWord = place.kind === 'word' && field?.start === place.start && field.end === place.end;
  if (!field || row === undefined || isWholeWord) return { describe, values };
  return { describe, values, cell: { ...field, count: counts.countOf(table, field), rows: table.rows } };
}

/** The figures list a column's texts only if they are very few, and never the numbers among them. */
function lacksValues({ kind, other, numbers, values }: Column): boolean {
  return (kind === 'text' || kind === 'date') && other > 0 && (!values || numbers > 0);
}

async function readPlace(
  snapshot: Snapshot,
  { map }: Checked,
  place: WordAt | RunAt,
  offset: number,
): Promise<TablePlace | undefined> {
  // A word with no field is in a line that starts beyond the hover's reach.
  const isWorthReading = place.kind === 'word' ? place.field !== undefined : map.stretchAt('offset', offset);
  try {
    return isWorthReading ? await snapshot.withText((text) => tablePlaceAt(text, map, offset)) : undefined;
  } catch (error) {
    if (explain(error).kind === 'limit') return undefined;
    throw error;
  }
}

/** Names may stand in a comment or after a keyword, so their places in the line say little. */
function columnNamed({ table: { names }, isHeading, field }: TablePlace, place: WordAt | RunAt): number | undefined {
  if (!isHeading) return undefined;
  if (field && names[field.column] === field.text) return field.column;
  const name = field?.text ?? (place.kind === 'word' ? place.text : '');
  const column = names.indexOf(name);
  return name !== '' && column >= 0 && column === names.lastIndexOf(name) ? column : undefined;
}
