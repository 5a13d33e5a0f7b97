// What a hover says of a cell, a column and a frame.
import type { ValueCount } from '../rows/count-values';
import type { TablePlace } from '../rows/table-place';
import { cautionsOf, EXCEPTION_NAMES, formatRounded } from '../tables/description';
import { EXCEPTIONS, type Column, type Table } from '../tables/model';
import type { HoverLine, HoverText } from '../viewer/model';
import { counted, formatCount, formatShare } from '../wording';
import { shownWord } from './hover-text';

const VALUES_SHOWN = 5;
/** Fewer values are shown once they have this many characters. */
const VALUES_LENGTH = 60;

/** Undefined while they are not known, and null if they are too many. */
type Values = ReadonlyMap<string, ValueCount> | null | undefined;

/** `count` is undefined while it is not known. */
export function cellHover({ text, rows }: { text: string; rows: number }, count: number | undefined): HoverText {
  const [word, subject] = text === '' ? [undefined, 'Empty: '] : [shownWord(text), ''];
  if (count === undefined) return { word, headline: `${subject}counting…`, details: [] };
  const remark = `in its column, ${formatShare(count, rows)} of ${counted(rows, 'row')}`;
  return { word, headline: subject + counted(count, 'time'), remark, details: [] };
}

/** `column` counts from 0. Undefined where there is nothing to say. */
export function describeTablePlace(
  tables: readonly Table[],
  place: TablePlace,
  column: number | undefined,
  values: Values,
): HoverText['table'] {
  const table = tables[place.table.id - 1];
  const figures = column === undefined ? undefined : table.columns.at(column);
  const lines: HoverLine[] = [];
  if (column !== undefined) lines.push(columnTitle(figures, column, table.width));
  if (figures) lines.push(...describeFigures(figures, values));
  const position = describePosition(place, tables.length > 1);
  if (position) lines.push([position]);
  const isNumeric = figures !== undefined && figures.min !== null;
  return lines.length > 0 ? { lines, id: table.id, numericColumn: isNumeric ? column : undefined } : undefined;
}

function columnTitle(figures: Column | undefined, column: number, width: number): HoverLine {
  const number = `${formatCount(column + 1)} of ${formatCount(width)}`;
  if (!figures?.name) return [`Column ${number}`];
  const unit = figures.unit ? [' in ', { code: shownWord(figures.unit) }] : [];
  return [{ code: shownWord(figures.name), isStrong: true }, ...unit, ` · column ${number}`];
}

function describeFigures(column: Column, values: Values): HoverLine[] {
  const { kind, min, max, mean } = column;
  const isNumeric = kind === 'integer' || kind === 'real';
  const exceptions = EXCEPTIONS.filter((name) => column[name] > 0 && (isNumeric || name === 'missing')).map((name) =>
    counted(column[name], ...EXCEPTION_NAMES[name]),
  );
  const rest = [...(exceptions.length > 0 ? [exceptions.join(', ')] : []), ...cautionsOf(column)].map((note) => [note]);
  if (min && max && mean !== null) {
    const range = min.text === max.text ? `Always ${min.text}` : `From ${min.text} to ${max.text}`;
    return [[min.text === max.text ? range : `${range} · mean ${formatRounded(mean)}`], ...rest];
  }
  if (isNumeric || column.other === 0) return rest;
  return [describeValues(column, values), ...rest];
}

function describeValues(column: Column, values: Values): HoverLine {
  const kind = column.kind === 'date' ? 'Dates or times' : 'Text';
  const own = column.numbers === 0 ? column.values : undefined;
  const listed = values ? [...values.values()].filter(({ isMissing }) => !isMissing) : own;
  if (!listed) return [values === null ? `${kind}, with too many different values to count` : kind];
  if (listed.length > 1 && listed[0].count === 1) return [`${kind}, no two alike`];
  const line: HoverLine = [];
  let [shown, length] = [0, 0];
  for (; shown < Math.min(listed.length, VALUES_SHOWN) && length < VALUES_LENGTH; shown++) {
    const code = shownWord(listed[shown].text);
    line.push(shown > 0 ? ', ' : '', { code }, ` ×${formatCount(listed[shown].count)}`);
    length += code.length;
  }
  return shown < listed.length ? [...line, ` and ${counted(listed.length - shown, 'other')}`] : line;
}

function describePosition({ table, frame, row }: TablePlace, hasOtherTables: boolean): string {
  if (!frame && row === undefined) return '';
  const among = frame ?? { rows: table.rows, rowsBefore: 0 };
  const text = [
    hasOtherTables && `table ${table.id}`,
    frame && `frame ${formatCount(frame.number)} of ${formatCount(table.frames ?? 0)}`,
    row !== undefined && `row ${formatCount(row - among.rowsBefore)} of ${formatCount(among.rows)}`,
  ]
    .filter(Boolean)
    .join(' · ');
  return text[0].toUpperCase() + text.slice(1);
}
