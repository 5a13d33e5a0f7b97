// Tells the rows of a page their table, their fields and their frame.
import { FieldClass } from '../../kernel/shared/tables';
import type { Dialect } from '../tables/dialect';
import { isNumber, isWord, splitLines, type Field, type SplitLine } from '../tables/fields';
import type { KnownTables } from './known-tables';
import type { Cells, Row, ViewedTable } from './model';

const OPENERS = '"([{';
const CLOSERS = '")]}';
/** Names and units are looked for so many rows above a table's rows. */
const HEADING_ROWS = 4;

/** Marks the rows, and gives the tables that they now name. `line` is that of the first, if it is known. */
export function markTableRows(rows: Row[], line: number | undefined, known: KnownTables): ViewedTable[] {
  for (const [index, row] of rows.entries()) {
    markCells(rows, index, known);
    line = row.line ?? line;
    if (line === undefined) continue;
    row.frame = frameOf(line, known);
    if (row.ending) line++;
  }
  const named = new Set(rows.flatMap(({ cells, frame }) => [cells?.table, frame?.table]));
  return known.tables.filter(({ id }) => named.has(id));
}

/** Marks one row, and the heading if that is right above it. */
function markCells(rows: Row[], index: number, known: KnownTables): void {
  const { map, tables } = known;
  const splitOf = ({ text, continues }: Row): SplitLine | undefined =>
    continues ? undefined : splitLines(text, map.dialect)[0];
  const row = rows[index];
  const isMapped = row.end <= map.end.offset;
  const stretch = isMapped ? map.stretchAt('offset', row.offset) : undefined;
  const split = stretch || !isMapped ? splitOf(row) : undefined;
  if (!split) return;
  const table = stretch ? tables[map.tableOf(stretch).id - 1] : tableLike(split, known);
  // The rest of a row that has a line break in a quoted cell would be split from its middle.
  if (!table || (split.fields.length < table.width && !split.hasUnclosedQuote && row.ending)) return;
  row.cells = cellsOf(split, table, map.dialect);
  for (let above = index - 1; above >= Math.max(0, index - HEADING_ROWS) && !rows[above].cells; above--) {
    const heading = splitOf(rows[above]);
    if (heading && isHeadingOf(table, heading))
      rows[above].cells = { ...cellsOf(heading, table, map.dialect), isHeading: true };
  }
}

/** For a line that has not been sorted yet: the table of its shape that goes on longest. */
function tableLike({ fields, isComment }: SplitLine, { map, tables }: KnownTables): ViewedTable | undefined {
  const isLike = ({ width, label, columns }: ViewedTable): boolean =>
    width === fields.length &&
    (label ?? fields[0].text) === fields[0].text &&
    !columns.some(({ isNumeric }, column) => isNumeric && isWord(fields[column]));
  const endOf = ({ id }: ViewedTable): number => map.tables[id - 1].endLine;
  return isComment ? undefined : tables.filter(isLike).sort((one, other) => endOf(other) - endOf(one))[0];
}

function isHeadingOf({ width, columns }: ViewedTable, { fields }: SplitLine): boolean {
  const textAt = (column: number): string => fields[column].text.replaceAll('""', '"');
  return (
    fields.length === width &&
    (columns.every(({ name }, column) => textAt(column) === (name ?? '')) ||
      columns.every(({ unit }, column) => unit !== undefined && textAt(column).includes(unit)))
  );
}

function cellsOf({ text, fields }: SplitLine, { id, width }: ViewedTable, dialect: Dialect): Cells {
  const edges: number[] = [];
  for (const [column, field] of fields.slice(0, width).entries()) {
    let [start, end] = [field.index, field.index + field.text.length];
    while (start > (edges.at(-1) ?? 0) && OPENERS.includes(text[start - 1])) start--;
    while (end < (fields.at(column + 1)?.index ?? text.length) && CLOSERS.includes(text[end])) end++;
    edges.push(start, pointOf(field, dialect), end);
  }
  return { table: id, edges };
}

function pointOf(field: Field, { decimal }: Dialect): number {
  if (!isNumber(field)) return -1;
  const { text, index, kind } = field;
  const point = kind === FieldClass.Integer ? -1 : text.search(decimal === ',' ? /[,ed]/i : /[.ed]/i);
  return index + (point < 0 ? text.length : point);
}

/** A line that is in frames of several tables, as the header of a dump is, goes by the largest. */
function frameOf(line: number, { map, tables }: KnownTables): Row['frame'] {
  for (const table of map.tables) {
    const number = tables[table.id - 1].isGuess ? undefined : map.frameNumberAt(table, line);
    if (number !== undefined) return { table: table.id, number };
  }
  return undefined;
}
