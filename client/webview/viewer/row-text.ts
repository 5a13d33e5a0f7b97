// Places within rows. An "index" counts UTF-16 units of a row's text. Nothing here needs the DOM.
import type { Row, Span, ViewerQuery } from '../../../server/src/protocol';

type Separators = readonly number[];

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

/** Both halves of a surrogate pair give the same answer. */
export function isBlankAt(text: string, index: number, separators: Separators): boolean {
  const pair = text.codePointAt(index - 1) ?? 0;
  return separators.includes(pair > 0xffff ? pair : (text.codePointAt(index) ?? -1));
}

/** The indexes around the word or the run of blanks at `index`, or that ends the text there. */
export function stretchAt(text: string, index: number, separators: Separators): Span & { isBlank: boolean } {
  let start = Math.max(0, Math.min(index, text.length - 1));
  let end = start;
  const isBlank = isBlankAt(text, start, separators);
  while (start > 0 && isBlankAt(text, start - 1, separators) === isBlank) start--;
  while (end < text.length && isBlankAt(text, end, separators) === isBlank) end++;
  return { start, end, isBlank };
}

/** Neighbouring rows as one string, in which a line ending is an LF and a fold is nothing. */
function joined(rows: readonly Row[]): { text: string; starts: number[]; offsetOf: (index: number) => number } {
  const parts = rows.map(({ text, ending }) => (ending ? `${text}\n` : text));
  const starts = [0];
  for (const part of parts) starts.push(starts[starts.length - 1] + part.length);
  const offsetOf = (index: number): number => {
    const row = lastWhere(rows.length, (at) => starts[at] <= index);
    return offsetAt(rows[row], index - starts[row]);
  };
  return { text: parts.join(''), starts, offsetOf };
}

function isWordAt(text: string, index: number, separators: Separators): boolean {
  return (text[index] ?? '\n') !== '\n' && !isBlankAt(text, index, separators);
}

/** The word that holds `offset` or ends there, as far as the rows next to its own have it. */
export function wordAt(
  rows: readonly Row[],
  offset: number,
  separators: Separators,
): (Span & { text: string }) | undefined {
  const held = Math.max(0, rowAt(rows, offset));
  const { text, starts, offsetOf } = joined(rows.slice(Math.max(0, held - 1), held + 2));
  let start = starts[Math.min(held, 1)] + indexAt(rows[held], offset);
  let end = start;
  while (isWordAt(text, start - 1, separators)) start--;
  while (isWordAt(text, end, separators)) end++;
  return start < end ? { text: text.slice(start, end), start: offsetOf(start), end: offsetOf(end) } : undefined;
}

/** The matches in neighbouring rows, also across folds, with those that touch joined into one. */
export function matchesIn(
  rows: readonly Row[],
  { text: needle, wholeWord }: ViewerQuery,
  separators: Separators,
): Span[] {
  if (needle === '' || (wholeWord && Array.from(needle).some((part) => isBlankAt(part, 0, separators)))) return [];
  const { text, offsetOf } = joined(rows);
  const found: Span[] = [];
  for (let start = text.indexOf(needle); start >= 0; start = text.indexOf(needle, start + 1)) {
    const end = start + needle.length;
    if (wholeWord && (isWordAt(text, start - 1, separators) || isWordAt(text, end, separators))) continue;
    const last = found.at(-1);
    if (last && last.end >= start) last.end = end;
    else found.push({ start, end });
  }
  return found.map(({ start, end }) => ({ start: offsetOf(start), end: offsetOf(end) }));
}
