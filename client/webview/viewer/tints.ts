// The bands of colour behind aligned columns.
import type { Row } from '../../../server/src/protocol';
import type { Alignment } from './alignment';
import type { Extent } from './cells';
import { div, place } from './dom';
import type { Sight } from './overlay';

/** As many as tables.css has. */
const TINTS = 4;
/** In columns of the grid. */
const OVERHANG = 1;

/** One band for each column in sight and each stretch of a table's rows. `topOf` places a row, also one past the last. */
export function drawTints(
  rows: readonly Row[],
  alignment: Alignment,
  sight: Sight,
  topOf: (index: number) => number,
): HTMLElement[] {
  const bands: HTMLElement[] = [];
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    const table = rows[first].cells?.table;
    while (end < rows.length && rows[end].cells?.table === table) end++;
    for (const band of bandsOf(alignment.columnsOf(table) ?? [], sight))
      bands.push(place(band, { top: topOf(first), height: topOf(end) - topOf(first) }));
  }
  return bands;
}

export function bandsOf(columns: readonly Extent[], { left, width, cellWidth }: Sight): HTMLElement[] {
  return columns.flatMap(({ start, end }, column) => {
    // Each reaches to the next, so that it has the delimiter too.
    const next = columns.at(column + 1)?.start ?? end + 2 * OVERHANG;
    const [from, to] = [(start - OVERHANG) * cellWidth, (next - OVERHANG) * cellWidth];
    if (to < left || from > left + width) return [];
    return [place(div(`tint tint-${column % TINTS}`), { left: from, width: to - from })];
  });
}
