// The field `table` of the report's JSON. It describes the first table, in fewer terms than `tables` has.
import type { Column } from '../tables/model';
import type { Report } from './model';

export function firstTableOf({ statistics, shape, tables: { tables, leftOut } }: Report): object | null {
  if (tables.length === 0) return null;
  const [{ width, rows, delimiter, headingLine, columns }] = tables;
  const { emptyLines, comments, text } = leftOut;
  // Where the fields are words, only text of as many words is told apart from the rows of other widths.
  const isOfWords = delimiter === 'blanks' && shape.commonestWidth?.width === width;
  const withoutNumbers = isOfWords ? Math.min(text, Math.max(0, (shape.commonestWidth?.rows ?? 0) - rows)) : text;
  const otherWidths = statistics.lines - rows - emptyLines - comments - withoutNumbers;
  return {
    width,
    rows,
    leftOut: { emptyLines, comments, otherWidths, withoutNumbers },
    headingLine,
    columns: columns.map(inFewerTerms),
  };
}

/** A date is text here, and a missing value is one of the `other` fields. */
function inFewerTerms(column: Column): object {
  const { name, kind, numbers, nan, infinite, overflow, min, max, mean } = column;
  const { missing, ...first } = column.first;
  if (missing && missing.offset < (first.other?.offset ?? Infinity)) first.other = missing;
  const other = column.other + column.missing;
  return {
    name,
    kind: kind === 'date' ? 'text' : kind,
    numbers,
    nan,
    infinite,
    overflow,
    other,
    first,
    min,
    max,
    mean,
  };
}
