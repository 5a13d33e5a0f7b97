// Finds a table's columns by the names or numbers that a user gives.
import { WordspaceError } from '../errors';
import { counted, formatCount } from '../wording';
import { makeVisible, replaceInvalid } from '../words/strings';

/** What is needed of a table to name its columns. */
export interface NamedTable {
  readonly id: number;
  readonly width: number;
  /** An empty one is no name. */
  readonly names: readonly string[];
}

const NAMES_LISTED = 40;

export function tableNumbered<Table>(tables: readonly Table[], id: number): Table {
  const table = Number.isInteger(id) && id >= 1 ? tables.at(id - 1) : undefined;
  if (table) return table;
  if (tables.length === 0) throw new WordspaceError('usage', 'no table was found; a delimiter can be given');
  throw new WordspaceError('usage', `there is no table ${id}: the file has ${counted(tables.length, 'table')}`);
}

/** Counted from 0. `number` counts from 1. */
export function columnNumbered(table: NamedTable, number: number): number {
  if (Number.isInteger(number) && number >= 1 && number <= table.width) return number - 1;
  throw unknownColumn(table, String(number));
}

/** Counted from 0, or undefined. Case matters only where it tells two names apart. */
export function findColumn(table: NamedTable, name: string): number | undefined {
  const named = (fold: (text: string) => string): number[] =>
    table.names.flatMap((other, column) =>
      other !== '' && fold(replaceInvalid(other)) === fold(name) ? [column] : [],
    );
  const exact = named((text) => text);
  const found = exact.length > 0 ? exact : named((text) => text.toLowerCase().normalize());
  if (found.length <= 1) return found[0];
  const numbers = found.map((column) => column + 1).join(' and ');
  throw new WordspaceError('usage', `"${makeVisible(name)}" names columns ${numbers}; give its number`);
}

/** Each item is a name, a number from 1, or a range such as `6-8` or `6-`. Gives the columns, counted from 0. */
export function resolveColumns(table: NamedTable, items: readonly (string | number)[]): number[] {
  if (items.length === 0) throw new WordspaceError('usage', 'give at least one column');
  return items.flatMap((item) => {
    if (typeof item === 'number') return [columnNumbered(table, item)];
    const [, mark, first, last] = /^(\$?)(\d+)(?:-\$?(\d*))?$/.exec(item) ?? [];
    // A name such as 2024 is a name, unless it is a column's number too.
    const isNumber = first !== undefined && (mark !== '' || (Number(first) >= 1 && Number(first) <= table.width));
    const named = isNumber ? undefined : findColumn(table, item);
    if (named !== undefined) return [named];
    if (first === undefined) throw unknownColumn(table, `"${makeVisible(item)}"`);
    const from = columnNumbered(table, Number(first));
    const to = last === undefined ? from : last === '' ? table.width - 1 : columnNumbered(table, Number(last));
    return Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => from + step * Math.sign(to - from));
  });
}

/** Splits a list at its commas. A name with a comma in it stands in double quotes. */
export function splitColumnList(list: string): string[] {
  return [...list.matchAll(/\s*(?:"([^"]*)"\s*(?=,|$)|([^,]+))/g)].map(([, quoted, plain]) => quoted ?? plain.trim());
}

/** A column's name, or else its number, for a message. */
export function describeColumn({ names }: NamedTable, column: number): string {
  return names[column] ? makeVisible(names[column]) : `column ${column + 1}`;
}

export function unknownColumn({ id, width, names }: NamedTable, subject: string, advice = ''): WordspaceError {
  const known = names.filter(Boolean).map(makeVisible);
  const more = known.length > NAMES_LISTED ? ` and ${formatCount(known.length - NAMES_LISTED)} more` : '';
  const numbers = width === 1 ? '1' : `1 to ${formatCount(width)}`;
  const columns =
    known.length > 0
      ? `its columns are ${known.slice(0, NAMES_LISTED).join(', ')}${more} (or ${numbers})`
      : `its columns have no names, and are numbered ${numbers}`;
  return new WordspaceError('usage', `table ${id} has no column ${subject}; ${columns}${advice}`);
}
