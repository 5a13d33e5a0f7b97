// Places within a page, whose rows may have gaps where a filter hides lines. Nothing here needs the DOM.
import type { Page, Span } from '../../../server/src/protocol';
import { rowAt } from './row-text';

export function holdsStart({ rows, file, filtered }: Page): boolean {
  return (rows[0]?.offset ?? 0) <= (filtered?.start ?? file.bomLength);
}

export function holdsEnd({ rows, file, filtered }: Page): boolean {
  return (rows.at(-1)?.end ?? Infinity) >= (filtered?.end ?? file.length);
}

/** Whether the page has the rows between two indexes, as far as there are such rows to show. */
export function covers(page: Page, from: number, to: number): boolean {
  return (from >= 0 || holdsStart(page)) && (to <= page.rows.length || holdsEnd(page));
}

/** Whether the page's filter has yet to reach the end of the file. */
export function isPartial({ file, filtered }: Page): boolean {
  return filtered !== undefined && filtered.searched < file.length;
}

/** Undefined if the row that holds `offset` is not in the page. */
export function indexIn({ rows, file }: Page, offset: number): number | undefined {
  const within = Math.max(file.bomLength, Math.min(offset, file.length - 1));
  const index = rowAt(rows, within);
  return index >= 0 && within < rows[index].end ? index : undefined;
}

/** Like `indexIn`, but for a hidden offset it gives the next row that is shown, or else the last. */
export function nearestIn(page: Page, offset: number): number | undefined {
  const index = rowAt(page.rows, offset);
  if (index < 0) return holdsStart(page) ? 0 : undefined;
  if (offset < page.rows[index].end) return index;
  if (index + 1 < page.rows.length) return index + 1;
  return holdsEnd(page) ? index : undefined;
}

/** The number of a row's line, once the page has one. */
export function lineOf({ rows, line }: Page, index: number): number | undefined {
  for (let at = 1; line !== undefined && at <= Math.min(index, rows.length - 1); at++)
    line = rows[at].line ?? line + (rows[at - 1].ending ? 1 : 0);
  return line;
}

/** The bytes that the page shows. */
export function rangesOf({ rows }: Page): Span[] {
  const ranges: Span[] = [];
  for (const { offset, end } of rows) {
    const last = ranges.at(-1);
    if (last?.end === offset) last.end = end;
    else ranges.push({ start: offset, end });
  }
  return ranges;
}

/** The page as the caret sees it, which is only ever in the file's own rows. */
export function withoutAddedRows(page: Page): Page {
  return { ...page, rows: page.rows.filter((row) => !row.change?.isAdded) };
}
