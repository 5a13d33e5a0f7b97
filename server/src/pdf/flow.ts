// Turns the report's elements into slabs, much as its stylesheet lays them out in print.
import { drawSvg } from './draw-svg';
import { childrenOf, classesOf, type Element } from './elements';
import { Paragraph, styleOf } from './paragraph';
import type { Pen, TextStyle } from './pen';
import { keptWithNext, sideBySide, space, type Slab } from './slab';
import { layOutTable } from './table';
import { COLOURS, PIXEL, TALLEST_SLAB } from './theme';

/** How much larger than the text each is, and the room above it. */
const HEADINGS: Partial<Record<string, [scale: number, above: number]>> = {
  h1: [1.9, 0],
  h2: [1.25, 16],
  h3: [1.05, 9],
};
/** Elements whose children stand side by side, by class or id: how many, and the room between them. */
const GRIDS: Partial<Record<string, [columns: number, between: number]>> = {
  summary: [4, 6],
  pair: [2, 24],
  'sketch-grid': [2, 24],
  views: [2, 10],
};
/** Room for the labels to the left of a chart. */
const CHART_INDENT = 30;
const BOX_PADDING = 6;

export function layOut(pen: Pen, element: Element, width: number, outer: TextStyle): Slab[] {
  const { name, attributes } = element;
  const classes = classesOf(element);
  const style = styleOf(element, outer);
  const inner = (room: number): Slab[] => childrenOf(element).flatMap((child) => layOut(pen, child, room, style));
  const text = (room: number, own = style): Slab[] => new Paragraph(pen, element.children, own).toSlabs(room);
  // What `details` holds only repeats a chart.
  if (name === 'details' || attributes.hidden !== undefined) return [];
  if (name === 'table') return layOutTable(pen, element, width, style);
  if (name === 'svg') {
    const picture: Slab = {
      height: Number(attributes.height) * PIXEL,
      draw: (x, top) => drawSvg(pen, element, x, top, width),
    };
    return [space(3), picture, space(3)];
  }
  const heading = HEADINGS[name];
  if (heading)
    return keptWithNext([
      space(heading[1]),
      ...text(width, { ...style, size: style.size * heading[0], isBold: true }),
      space(1),
    ]);
  const grid = GRIDS[classes[0] ?? attributes.id];
  if (grid) return layOutGrid(pen, element, width, style, grid);
  if (classes.includes('plot')) return [sideBySide([inner(width - CHART_INDENT)], [CHART_INDENT])];
  if (classes.includes('caution')) return [space(3), shaded(pen, text(width - 2 * BOX_PADDING), width), space(3)];
  if (classes.includes('tile')) return [space(6), shaded(pen, inner(width - 2 * BOX_PADDING), width)];
  if (classes.includes('value')) return text(width, { ...style, size: style.size * 1.3, isBold: true });
  // An empty remark keeps its line, so that the tiles are alike.
  if (name === 'dt' || name === 'dd')
    return [sideBySide([text(width, { ...style, size: style.size * 0.9 }), [space(style.size * 1.3)]], [0, 0])];
  if (name === 'p' || name === 'figcaption')
    return [space(2), ...text(width), space(1)].map((slab) => ({ ...slab, keepsNext: true }));
  return inner(width);
}

function layOutGrid(
  pen: Pen,
  grid: Element,
  width: number,
  style: TextStyle,
  [columns, between]: [number, number],
): Slab[] {
  const each = (width - (columns - 1) * between) / columns;
  const lefts = Array.from({ length: columns }, (_, column) => column * (each + between));
  const children = childrenOf(grid);
  return Array.from({ length: Math.ceil(children.length / columns) }, (_, row) => {
    const cells = children.slice(row * columns, (row + 1) * columns);
    const slab = sideBySide(
      cells.map((cell) => layOut(pen, cell, each, style)),
      lefts,
    );
    // One below the other, they can flow over pages.
    return slab.height <= TALLEST_SLAB ? slab : cells.flatMap((cell) => layOut(pen, cell, width, style));
  }).flat();
}

function shaded(pen: Pen, content: Slab[], width: number): Slab {
  const slab = sideBySide([[space(BOX_PADDING / 2), ...content, space(BOX_PADDING / 2)]], [BOX_PADDING]);
  return {
    height: slab.height,
    draw(x, top) {
      pen.pdf.fillColor(COLOURS.shade, 1).roundedRect(x, top, width, slab.height, 3).fill();
      slab.draw(x, top);
    },
  };
}
