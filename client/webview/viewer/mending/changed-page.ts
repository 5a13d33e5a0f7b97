// Lays pending changes over a page. The file's own rows all stay, so every offset keeps its meaning.
import type { Page, Row } from '../../../../server/src/protocol';
import { counted } from '../../../../server/src/wording';
import type { ShownChange } from '../../../src/mend/messages';

/** More would not fit in the margin of a page. */
const MOST_ADDED_ROWS = 100;

/** Marks the rows that the changes replace, and puts their new lines after those. `wrap` cuts a row to the screen. */
export function withChanges(page: Page, changes: readonly ShownChange[], wrap: (row: Row) => Row[]): Page {
  const rows: Row[] = [];
  let next = 0;
  /** Passes the changes that end by an offset, and shows those that end right there. */
  const addUpTo = (offset: number): void => {
    for (; next < changes.length && changes[next].end <= offset; next++)
      if (changes[next].end === offset) rows.push(...addedRows(changes[next], wrap));
  };
  for (const row of page.rows) {
    addUpTo(row.offset);
    const { start = Infinity, end = 0 } = changes.at(next) ?? {};
    rows.push(start <= row.offset ? { ...row, change: { start, end, isAdded: false } } : row);
    addUpTo(row.end);
  }
  if (page.rows.length === 0 && !page.filtered) addUpTo(page.file.length);
  return { ...page, rows };
}

/** They take up no bytes: all of each is at the offset where its change ends. */
function addedRows({ start, end, lines }: ShownChange, wrap: (row: Row) => Row[]): Row[] {
  const texts: string[] = [];
  let shown = 0;
  for (; shown < lines.length && texts.length < MOST_ADDED_ROWS; shown++)
    texts.push(...wrap({ offset: 0, end: 0, text: lines[shown], words: [] }).map(({ text }) => text));
  if (shown < lines.length || texts.length > MOST_ADDED_ROWS)
    texts.splice(MOST_ADDED_ROWS, Infinity, `… ${counted(lines.length, 'line')} in all`);
  const change = { start, end, isAdded: true };
  return texts.map((text) => ({ offset: end, end, text, widths: '0'.repeat(text.length), words: [], change }));
}
