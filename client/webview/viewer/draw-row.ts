import type { Row } from '../../../server/src/protocol';
import { div, element, place } from './dom';
import type { Layout, Piece } from './layout';

export interface RowStyle {
  cellWidth: number;
  /** The columns on the screen. */
  from: number;
  to: number;
  showsBlanks: boolean;
}

/** The part of a row that is on the screen, placed by its column. */
export function drawRow(row: Row, layout: Layout, { cellWidth, from, to, showsBlanks }: RowStyle): HTMLElement {
  const pieces = layout.between(from, to);
  const drawPiece = ({ kind, shown, width }: Piece): (Node | string)[] => {
    if (kind !== 'plain')
      return [place(element('span', { class: `cell ${kind}` }, shown), { width: width * cellWidth })];
    if (!showsBlanks) return [shown];
    return shown
      .split(/( +)/)
      .map((part, index) => (index % 2 === 0 ? part : element('span', { class: 'blank' }, '·'.repeat(part.length))));
  };
  const drawn = div(row.isContext ? 'row context' : 'row', ...pieces.flatMap(drawPiece));
  if (showsBlanks && row.ending && from <= layout.width && layout.width < to)
    drawn.append(element('span', { class: 'blank ending' }, row.ending));
  return place(drawn, { left: (pieces[0]?.column ?? 0) * cellWidth });
}
