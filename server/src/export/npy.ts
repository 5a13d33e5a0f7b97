// Writes a table as NumPy's .npy: a short header, and then the doubles row by row.
import { WordspaceError } from '../errors';
import { describeColumn } from '../rows/columns';
import { numberList } from '../rows/growing-list';
import { readRows } from '../rows/read-rows';
import { rowPass } from '../rows/row-pass';
import { counted } from '../wording';
import { describeUnreadable, isUnreadable, listOf, typesOf } from './column-types';
import type { Sink } from './output';
import { columnsOf, scanSource, type TableOutcome, type TableSource } from './table-source';

/** If these first rows have no column of text, the rest are not read an extra time to look for one. */
const ROWS_SAMPLED = 1000;
const MAGIC = '\x93NUMPY\x01\x00';
const ALIGNMENT = 64;

export const npyPass = rowPass<readonly number[], { bytes: Uint8Array; unreadable: number[] }>('npy', (columns) => {
  const matrix = numberList();
  const wanted = Uint32Array.from(columns);
  let unreadable = columns.map(() => 0);
  return {
    columns,
    add({ count, firstField, lines: { values, classes } }) {
      const numbers = matrix.reserve(count * wanted.length);
      let next = matrix.length;
      for (let index = 0; index < count; index++) {
        const first = firstField[index];
        for (let at = 0; at < wanted.length; at++) {
          const value = (numbers[next++] = values[first + wanted[at]]);
          if (Number.isNaN(value) && isUnreadable(classes[first + wanted[at]])) unreadable[at]++;
        }
      }
      matrix.length = next;
    },
    take() {
      const part = { bytes: new Uint8Array(matrix.take().buffer), unreadable };
      unreadable = columns.map(() => 0);
      return part;
    },
    arraysOf: ({ bytes }) => [bytes],
  };
});

export async function writeNpy(source: TableSource, sink: Sink): Promise<TableOutcome> {
  const { text, map, table } = source;
  const asked = columnsOf(source);
  let types = await typesOf(source, asked, ROWS_SAMPLED);
  if (types.includes('text') && table.rows > ROWS_SAMPLED) types = await typesOf(source, asked);
  const columns = asked.filter((_, at) => types[at] !== 'text');
  const texts = asked.filter((_, at) => types[at] === 'text').map((column) => describeColumn(table, column));
  if (columns.length === 0 || (source.columns && texts.length > 0))
    throw new WordspaceError(
      'usage',
      `npy holds only numbers, and there is text in ${listOf(texts)}; Parquet holds both`,
    );

  // The header gives the size, and a pipe cannot be gone back in.
  const counting = { ...source.query(), places: [] };
  const rows = source.isFiltered ? (await readRows(text, map, table, counting, () => {})).picked : table.rows;
  await sink(headerOf(rows, columns.length));
  const unreadable = columns.map(() => 0);
  const counts = await scanSource(source, npyPass, columns, (part) => {
    part.unreadable.forEach((count, at) => (unreadable[at] += count));
    return sink(part.bytes);
  });
  if (counts.picked !== rows)
    throw new WordspaceError('changed', `${text.name}: the file changed while it was being read`);
  const leftOut = texts.length > 0 ? [`${counted(texts.length, 'column')} of text left out: ${listOf(texts)}`] : [];
  const notes = [...leftOut, ...describeUnreadable(source, columns, unreadable, 'NaN')];
  return { ...counts, changes: [`written as a matrix of ${counted(columns.length, 'column')}`], notes };
}

function headerOf(rows: number, columns: number): Buffer {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const start = MAGIC.length + 2;
  const length = Math.ceil((start + description.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const header = Buffer.from(`${MAGIC}  ${description.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length, MAGIC.length);
  return header;
}
