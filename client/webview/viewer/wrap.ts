// Word wrap: cuts rows into shorter ones, which the rest of the viewer treats like the folds of a long line.
import type { Row } from '../../../server/src/protocol';
import { Layout } from './layout';
import { indexAt, lastWhere, offsetAt } from './row-text';

/** The parts of a row, each at most `columns` wide unless one character is wider. */
export function wrapRow(row: Row, columns: number, tabSize: number): Row[] {
  const parts: Row[] = [];
  let layout = new Layout(row.text, tabSize);
  /** The index in the row at which `layout` starts. */
  let base = 0;
  for (let from = 0; ;) {
    const limit = layout.columnOf(from - base) + columns;
    if (layout.width <= limit) return from === 0 ? [row] : [...parts, partOf(row, from, row.text.length)];
    const fitting = base + Math.max(layout.indexAt(limit), layout.step(from - base, 1));
    if (fitting === row.text.length) return [...parts, partOf(row, from, fitting)];
    const wordStart = base + layout.indexAt(layout.columnOf(Math.max(from, lastWordStart(row, fitting)) - base));
    const to = wordStart > from ? wordStart : fitting;
    parts.push(partOf(row, from, to));
    from = to;
    // Each part has its own tab stops.
    if (row.text.includes('\t', from)) [layout, base] = [new Layout(row.text.slice(from), tabSize), from];
  }
}

function lastWordStart(row: Row, index: number): number {
  const { words } = row;
  const offset = offsetAt(row, index) - row.offset;
  const word = lastWhere(words.length / 2, (at) => words[2 * at] <= offset);
  return word < 0 ? 0 : indexAt(row, row.offset + words[2 * word]);
}

function partOf(row: Row, from: number, to: number): Row {
  const isLast = to === row.text.length;
  const [start, end] = [from, to].map((index) => offsetAt(row, index) - row.offset);
  const words = [];
  const first = lastWhere(row.words.length / 2, (at) => row.words[2 * at + 1] <= start) + 1;
  for (let at = 2 * first; row.words[at] < end; at += 2)
    words.push(Math.max(row.words[at], start) - start, Math.min(row.words[at + 1], end) - start);
  return {
    offset: row.offset + start,
    end: isLast ? row.end : row.offset + end,
    text: row.text.slice(from, to),
    widths: row.widths?.slice(from, to),
    words,
    ending: isLast ? row.ending : undefined,
    continues: from > 0 || row.continues,
    line: from === 0 ? row.line : undefined,
    isContext: row.isContext,
    frame: row.frame,
  };
}
