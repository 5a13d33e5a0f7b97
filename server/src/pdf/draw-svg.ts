// Draws our own SVG into a PDF as vectors and text. It knows just the elements and attributes that our charts use.
import { childrenOf, classesOf, descendants, textOf, type Element } from './elements';
import type { Pen } from './pen';
import { COLOURS, PAINTS, PIXEL } from './theme';

type Paint = Partial<Record<string, string>>;

/** What an element takes over from those around it. */
const INHERITED = /^(fill|stroke|font-size|text-anchor)/;
const DEFAULT_PAINT: Paint = { fill: COLOURS.faint, 'font-size': '11' };

interface Viewport {
  root: Element;
  width: number;
  height: number;
  /** What the x of a path is multiplied by, in an `svg` that is stretched to its width. */
  stretch: number;
}

/** A size in pixels, or in percent of `whole`. */
export function lengthOf(value: string | undefined, whole: number): number {
  return value?.endsWith('%') ? (parseFloat(value) * whole) / 100 : Number(value ?? 0);
}

/** `x`, `y` and `width` are in points. */
export function drawSvg(pen: Pen, svg: Element, x: number, y: number, width: number): void {
  const viewport = { root: svg, width: width / PIXEL, height: Number(svg.attributes.height), stretch: 1 };
  pen.pdf.save().translate(x, y).scale(PIXEL);
  draw(pen, svg, DEFAULT_PAINT, viewport);
  pen.pdf.restore();
}

function draw(pen: Pen, element: Element, inherited: Paint, viewport: Viewport): void {
  const { name, attributes } = element;
  if (name === 'title' || name === 'clippath') return;
  const { pdf } = pen;
  const paint = {
    ...inherited,
    ...Object.fromEntries(Object.entries(attributes).filter(([key]) => INHERITED.test(key))),
  };
  for (const className of classesOf(element)) Object.assign(paint, PAINTS[className]);
  pdf.save();
  if (attributes['clip-path'])
    pdf.path(outlineOf(childrenOf(descendants(viewport.root, 'clippath')[0])[0], viewport)).clip();
  const angle = /^rotate\((.*)\)$/.exec(attributes.transform ?? '')?.[1];
  if (angle) pdf.rotate(Number(angle));

  if (name === 'svg' || name === 'g') {
    const isStretched = attributes.preserveAspectRatio === 'none';
    const stretch = isStretched ? viewport.width / Number(attributes.viewBox?.split(' ')[2]) : viewport.stretch;
    for (const child of childrenOf(element)) draw(pen, child, paint, { ...viewport, stretch });
  } else if (name === 'text') {
    const style = { size: Number(paint['font-size']), colour: paint.fill ?? COLOURS.text };
    const text = pen.printable(textOf(element).trim(), style);
    const shift = { middle: 0.5, end: 1 }[paint['text-anchor'] ?? ''] ?? 0;
    pen.write(
      text,
      lengthOf(attributes.x, viewport.width) - shift * pen.widthOf(text, style),
      Number(attributes.y),
      style,
    );
  } else {
    drawOutline(pdf, outlineOf(element, viewport), name === 'line' ? { ...paint, fill: 'none' } : paint);
  }
  pdf.restore();
}

function outlineOf({ name, attributes }: Element, { width, height, stretch }: Viewport): string {
  const [across, down] = [width, height].map((whole) => (key: string) => lengthOf(attributes[key], whole).toFixed(3));
  if (name === 'line') return `M${across('x1')},${down('y1')}L${across('x2')},${down('y2')}`;
  if (name === 'rect') return `M${across('x')},${down('y')}h${across('width')}v${down('height')}H${across('x')}Z`;
  if (name !== 'path') throw new Error(`A PDF cannot show the SVG element ${name}`);
  // Scaling the page instead would widen the strokes too.
  return stretch === 1
    ? (attributes.d ?? '')
    : (attributes.d ?? '').replace(/(?<=[MLHh])[-\d.e]+/g, (x) => (Number(x) * stretch).toFixed(3));
}

function drawOutline(pdf: PDFKit.PDFDocument, outline: string, paint: Paint): void {
  const [fill, stroke] = [paint.fill, paint.stroke].map((colour) => (colour === 'none' ? undefined : colour));
  if (outline === '' || (!fill && !stroke)) return;
  if (fill) pdf.fillColor(fill, Number(paint['fill-opacity'] ?? 1));
  if (stroke) {
    pdf.strokeColor(stroke, Number(paint['stroke-opacity'] ?? 1)).lineWidth(Number(paint['stroke-width'] ?? 1));
    pdf.lineCap(paint['stroke-linecap'] ?? 'butt').lineJoin(paint['stroke-linejoin'] ?? 'miter');
  }
  pdf.path(outline);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}
