// Finds a plot's rows and columns in the text.
import { LineEnding, LineSlot } from '../../kernel/shared/tables';
import { WordspaceError } from '../errors';
import { FieldReader, rawIndexOf } from '../rows/field-lines';
import { chunkOptionsFor } from '../tables/line-chunks';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { formatCount } from '../wording';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';

interface RowLayout {
  /** The offset of each field. */
  starts: number[];
  isEnded: boolean;
}

/** The table and the row count from 1, and the column from 0. */
export async function offsetOfField(
  text: Text,
  map: TableMap,
  { table, row, column }: Record<'table' | 'row' | 'column', number>,
): Promise<number> {
  const mapped = map.tables.at(table - 1);
  const start = mapped && (await map.findRow(text, mapped, row));
  if (!start) throw new WordspaceError('usage', `${text.name}: the table no longer has a row ${formatCount(row)}`);
  return (await layoutOf(text, map, start.offset)).starts.at(column) ?? start.offset;
}

/** Whether the text stops in the table's last row, with no line ending. */
export async function endsInRow(text: Text, map: TableMap, table: MappedTable): Promise<boolean> {
  const [{ end }] = map.stretchesOf(table, { row: table.rows });
  const start = end.offset === map.end.offset ? await map.findRow(text, table, table.rows) : undefined;
  return start !== undefined && !(await layoutOf(text, map, start.offset)).isEnded;
}

function layoutOf(text: Text, { dialect }: TableMap, offset: number): Promise<RowLayout> {
  return withKernel('small', async (kernel) => {
    const reader = new FieldReader(new ChunkReader(kernel, text.source(), text, chunkOptionsFor(dialect)), dialect, []);
    reader.startAt(offset);
    const lines = await reader.read(offset + 1);
    if (!lines) return { starts: [], isEnded: false };
    const { slots, fields } = lines;
    const startOf = (_: unknown, column: number): number =>
      lines.offset + rawIndexOf(lines, fields[2 * (slots[LineSlot.FirstField] + column)]);
    return {
      starts: Array.from({ length: slots[LineSlot.Width] }, startOf),
      isEnded: slots[LineSlot.Ending] !== Number(LineEnding.None),
    };
  });
}
