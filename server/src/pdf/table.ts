// Lays a table out as one slab for each row. Cells wrap where the page is too narrow, and the heading is repeated.
import { childrenOf, classesOf, descendants, type Element } from './elements';
import { Paragraph, styleOf } from './paragraph';
import type { Pen, TextStyle } from './pen';
import { paginate, sideBySide, space, type Slab } from './slab';
import { COLOURS, TALLEST_SLAB } from './theme';

const BETWEEN_COLUMNS = 10;
const PADDING = 1.5;

export function layOutTable(pen: Pen, table: Element, width: number, style: TextStyle): Slab[] {
  const rows = childrenOf(table).flatMap((part) =>
    descendants(part, 'tr').map((row) =>
      childrenOf(row).map((cell) => ({
        text: new Paragraph(pen, cell.children, styleOf(part, style)),
        isFlushRight: classesOf(cell).includes('figure'),
      })),
    ),
  );
  const columns = rows[0].map((_, column) => rows.flatMap((row) => row.at(column)?.text ?? []));
  const widths = fitWidths(columns, width - BETWEEN_COLUMNS * (columns.length - 1));
  const lefts = widths.map((_, column) => sum(widths.slice(0, column)) + column * BETWEEN_COLUMNS);
  const [heading, ...body] = rows.flatMap((row, at): Slab[] => {
    const cells = row.map(({ text, isFlushRight }, column) => text.toSlabs(widths[column], isFlushRight));
    // A row that is taller than a page goes on in another.
    const parts = cells.map((lines) => paginate(lines, TALLEST_SLAB));
    const slabs = Array.from({ length: Math.max(...parts.map(({ length }) => length)) }, (_, part) =>
      sideBySide(
        parts.map((cell) => [space(PADDING), ...(cell.at(part) ?? []), space(PADDING)]),
        lefts,
      ),
    );
    return slabs.map((slab) => ({
      height: slab.height,
      draw(x, top) {
        slab.draw(x, top);
        pen.pdf.strokeColor(at === 0 ? COLOURS.faint : COLOURS.rule, 1).lineWidth(0.4);
        pen.pdf
          .moveTo(x, top + slab.height)
          .lineTo(x + width, top + slab.height)
          .stroke();
      },
    }));
  });
  return [{ ...heading, keepsNext: true }, ...body.map((row) => ({ ...row, heading })), space(4)];
}

/** Sentences wrap before any word is broken, and the longest words are broken first. */
function fitWidths(columns: Paragraph[][], room: number): number[] {
  const whole = columns.map((cells) => Math.max(...cells.map(({ width }) => width)));
  const words = columns.map((cells) => Math.max(...cells.map(({ widestWord }) => widestWord)));
  if (sum(whole) <= room) return whole.map((width) => width + (room - sum(whole)) / whole.length);
  const within = (cap: number): number[] =>
    whole.map((width, column) => Math.min(width, sum(words) <= room ? Math.max(cap, words[column]) : cap));
  let cap = Math.floor(room);
  while (sum(within(cap)) > room) cap--;
  return within(cap);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
