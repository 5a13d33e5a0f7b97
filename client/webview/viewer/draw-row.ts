// Turns a row of text into the elements that show it.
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
  const drawPadded = (piece: Piece, index: number): (Node | string)[] => {
    const padding = index === 0 ? 0 : piece.column - pieces[index - 1].column - pieces[index - 1].width;
    if (padding === 0) return drawPiece(piece);
    return [place(element('span', { class: 'cell' }), { width: padding * cellWidth }), ...drawPiece(piece)];
  };
  const drawn = div(row.isContext ? 'row context' : 'row', ...pieces.flatMap(drawPadded));
  if (row.change) drawn.classList.add(row.change.isAdded ? 'added' : 'removed');
  if (showsBlanks && row.ending && from <= layout.width && layout.width < to)
    drawn.append(element('span', { class: 'blank ending' }, row.ending));
  return place(drawn, { left: (pieces[0]?.column ?? 0) * cellWidth });
}
