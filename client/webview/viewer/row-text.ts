// Places within rows. An "index" counts UTF-16 units of a row's text. Nothing here needs the DOM.
import type { Row, Span } from '../../../server/src/protocol';

const offsetTables = new WeakMap<Row, Uint32Array>();

/** The greatest index below `length` of which `holds` is true, given that it is of all before; or -1. */
export function lastWhere(length: number, holds: (index: number) => boolean): number {
  let index = -1;
  for (let step = 1 << (31 - Math.clz32(length)); step > 0; step >>= 1)
    if (index + step < length && holds(index + step)) index += step;
  return index;
}

export function offsetAt(row: Row, index: number): number {
  const { widths } = row;
  if (widths === undefined) return row.offset + index;
  let table = offsetTables.get(row);
  if (!table) {
    offsetTables.set(row, (table = new Uint32Array(widths.length + 1)));
    for (let at = 0; at < widths.length; at++) table[at + 1] = table[at] + Number(widths[at]);
  }
  return row.offset + table[index];
}

/** The start of the character that holds the byte at `offset`, or the nearer end of the text. */
export function indexAt(row: Row, offset: number): number {
  let index = Math.max(
    0,
    lastWhere(row.text.length + 1, (at) => offsetAt(row, at) <= offset),
  );
  while (row.widths?.[index - 1] === '0') index--;
  return index;
}

export function textEnd(row: Row): number {
  return offsetAt(row, row.text.length);
}

/** Which of some neighbouring rows holds `offset`: -1 before the first, and the last for anything after. */
export function rowAt(rows: readonly Row[], offset: number): number {
  return lastWhere(rows.length, (index) => rows[index].offset <= offset);
}

/** The offsets around the word or the run of blanks that holds `offset`, or that ends the row's text there. */
export function wordOrBlanksAt(row: Row, offset: number): Span & { isBlank: boolean } {
  const { words } = row;
  const length = textEnd(row) - row.offset;
  const edge = lastWhere(words.length, (at) => words[at] <= Math.min(offset - row.offset, length - 1));
  return {
    start: row.offset + (words[edge] ?? 0),
    end: row.offset + (words[edge + 1] ?? length),
    isBlank: edge % 2 !== 0,
  };
}

/** The word that holds `offset` or ends there, across folds as far as the rows have it. */
export function wordAt(rows: readonly Row[], offset: number): (Span & { text: string }) | undefined {
  const partAt = (at: number): Span | undefined => {
    const row = rows[rowAt(rows, at)];
    const part = row && at < textEnd(row) ? wordOrBlanksAt(row, at) : undefined;
    return part?.isBlank ? undefined : part;
  };
  const held = partAt(offset) ?? partAt(offset - 1);
  if (!held) return undefined;
  let { start, end } = held;
  for (let part = partAt(start - 1); part; part = partAt(start - 1)) start = part.start;
  for (let part = partAt(end); part; part = partAt(end)) end = part.end;
  return { start, end, text: textOf(rows, { start, end }) };
}

/** What the rows have of a span, without line endings. */
export function textOf(rows: readonly Row[], { start, end }: Span): string {
  return rows
    .slice(Math.max(0, rowAt(rows, start)), rowAt(rows, end) + 1)
    .map((row) => row.text.slice(indexAt(row, start), indexAt(row, end)))
    .join('');
}
