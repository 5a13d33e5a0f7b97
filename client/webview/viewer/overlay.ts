// The boxes behind a row's text.
import type { Row, Span } from '../../../server/src/protocol';
import { div, place } from './dom';
import type { Layout } from './layout';
import { indexAt, lastWhere, offsetAt, textEnd } from './row-text';

/** Spans that are drawn alike. They are in order and do not overlap. */
export interface Highlight {
  className: string;
  spans: readonly Span[];
  skipsContext?: boolean;
}

/** The part of the sheet that is in sight, in pixels. */
export interface Sight {
  left: number;
  width: number;
  cellWidth: number;
}

export function boxesOf(row: Row, layout: Layout, highlight: Highlight, sight: Sight): HTMLElement[] {
  const { className, spans, skipsContext } = highlight;
  if (skipsContext && row.isContext) return [];
  const { cellWidth } = sight;
  const [leftEdge, rightEdge] = [sight.left - cellWidth, sight.left + sight.width + cellWidth];
  const [from, last] = [leftEdge, rightEdge].map((x) => offsetAt(row, layout.indexAt(x / cellWidth)));
  const boxes = [];
  for (let index = lastWhere(spans.length, (at) => spans[at].end <= from) + 1; index < spans.length; index++) {
    const { start, end } = spans[index];
    if (start > last || start >= row.end) break;
    if (start === end) continue;
    const ending = row.ending && end > textEnd(row) ? 1 : 0;
    const left = Math.max(leftEdge, layout.columnOf(indexAt(row, start)) * cellWidth);
    const right = Math.min(rightEdge, (layout.columnAfter(indexAt(row, end)) + ending) * cellWidth);
    if (right > left) boxes.push(place(div(`highlight ${className}`), { left, width: right - left }));
  }
  return boxes;
}
