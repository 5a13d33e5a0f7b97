// What a hover says of a cell, a column and a frame.
import type { TablePlace } from '../rows/table-place';
import { cautionsOf, EXCEPTION_NAMES, formatRounded } from '../tables/description';
import { EXCEPTIONS, type Column, type Table } from '../tables/model';
import type { HoverLine, HoverText } from '../viewer/model';
import { counted, formatCount, formatShare } from '../wording';
import { shownWord } from './hover-text';

const VALUES_SHOWN = 5;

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
): HoverText['table'] {
  const table = tables[place.table.id - 1];
  const figures = column === undefined ? undefined : table.columns.at(column);
  const lines: HoverLine[] = [];
  if (column !== undefined) lines.push(columnTitle(figures, column, table.width));
  if (figures) lines.push(...describeFigures(figures));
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

function describeFigures(column: Column): HoverLine[] {
  const { kind, min, max, mean, values } = column;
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
  if (!values) return [[kind === 'date' ? 'Dates or times' : 'Text'], ...rest];
  const commonest = values
    .slice(0, VALUES_SHOWN)
    .flatMap(({ text, count }, index) => [index > 0 ? ', ' : '', { code: shownWord(text) }, ` ×${formatCount(count)}`]);
  const more = values.length > VALUES_SHOWN ? [` and ${counted(values.length - VALUES_SHOWN, 'other')}`] : [];
  const numbers = column.numbers > 0 ? [`; ${counted(column.numbers, 'number')}`] : [];
  return [[...commonest, ...more, ...numbers], ...rest];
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
