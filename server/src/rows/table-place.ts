// Tells where an offset is in a text's tables: in which table, frame, row and column.
import { LineSlot } from '../../kernel/shared/tables';
import { chunkOptionsFor } from '../tables/line-chunks';
import type { MappedFrame, MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import { FieldReader, isQuoted, rawIndexOf, textOf, type FieldLines } from './field-lines';

export interface FieldAt {
  /** Counted from 0. */
  column: number;
  /** Its bytes, without padding, quotes or brackets. */
  start: number;
  end: number;
  text: string;
}

export interface TablePlace {
  table: MappedTable;
  /** Counted from 1. Undefined for a line that is no row, such as a header or a broken row. */
  row: number | undefined;
  frame: MappedFrame | undefined;
  /** Whether the line is where the table's names stand, there or in a later frame. */
  isHeading: boolean;
  /** Only in a row or a heading. The quotes round a field, and the delimiter right after it, count as its own. */
  field: FieldAt | undefined;
}

/** Undefined for a place outside all tables. It reads at most a block, and the line. */
export async function tablePlaceAt(text: Text, map: TableMap, offset: number): Promise<TablePlace | undefined> {
  if (map.tables.length === 0) return undefined;
  const start = await map.find(text, 'offset', Math.min(offset, map.end.offset - 1));
  const table = map.tableAt(start.line);
  if (!table) return undefined;
  const stretch = map.stretchAt('line', start.line);
  const row = stretch && stretch.rowsBefore + 1 + start.record - stretch.start.record;
  const frame = map.frameAt(table, start.line);
  const aboveRows = table.firstRow.line - (table.headingLine ?? NaN);
  const isHeading =
    !stretch && start.line + aboveRows === (start.line < table.firstRow.line ? table : frame)?.firstRow.line;
  const field = stretch || isHeading ? await readField(text, map, start.offset, offset) : undefined;
  // Words after a row's last field are a remark.
  return {
    table,
    row,
    frame,
    isHeading,
    field: field && (isHeading || field.column < table.width) ? field : undefined,
  };
}

function readField(text: Text, { dialect }: TableMap, lineStart: number, offset: number): Promise<FieldAt | undefined> {
  return withKernel('small', async (kernel) => {
    const reader = new FieldReader(new ChunkReader(kernel, text.source(), text, chunkOptionsFor(dialect)), dialect, []);
    reader.startAt(lineStart);
    const lines = await reader.read(lineStart + 1);
    return lines && fieldOfFirstLine(lines, offset);
  });
}

function fieldOfFirstLine(lines: FieldLines, offset: number): FieldAt | undefined {
  const { slots, fields } = lines;
  const offsetOf = (position: number): number => lines.offset + rawIndexOf(lines, position);
  let touched: FieldAt | undefined;
  for (let column = 0; column < slots[LineSlot.Width]; column++) {
    const field = slots[LineSlot.FirstField] + column;
    const [from, to, quote] = [fields[2 * field], fields[2 * field + 1], Number(isQuoted(lines, field))];
    if (offset < offsetOf(from - quote)) break;
    // Fields in fixed columns may touch, and then the later one has the place.
    if (offset <= offsetOf(to + quote))
      touched = { column, start: offsetOf(from), end: offsetOf(to), text: textOf(lines, field) };
  }
  return touched;
}
