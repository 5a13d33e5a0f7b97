// What a hover knows of the table at its place: the column, the frame, and the cell if that is not a whole word.
import type { RunAt, WordAt } from '../analysis/place';
import { explain } from '../errors';
import type { Checked } from '../findings/check';
import { tablePlaceAt, type FieldAt, type TablePlace } from '../rows/table-place';
import { cellCount } from '../state/cell-counts';
import type { SharedWork } from '../state/shared-work';
import type { Snapshot } from '../state/snapshot';
import type { HoverText } from '../viewer/model';
import { describeTablePlace } from './table-hover-text';

export interface TableHover {
  table: HoverText['table'];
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
  const described = describeTablePlace(checked.tables.tables, at, column);
  const isWholeWord = place.kind === 'word' && field?.start === place.start && field.end === place.end;
  if (!field || row === undefined || isWholeWord) return { table: described };
  return { table: described, cell: { ...field, count: cellCount(snapshot, checked, table, field), rows: table.rows } };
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
