// Draws a plot's series inside its frame: lines, bands, dots, cells, bars and the marks of gaps.
import { line } from 'd3-shape';
import { html, type Content, type Markup } from '../markup';
import type { Axis } from './axis';
import type { Plot, Point, Series } from './model';

/** In pixels. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Frame extends Box {
  x: Axis['scale'];
  y: Axis['scale'];
}

/** A cell with one row must be as easy to see as a dot. */
export const SHADES = [0.3, 0.42, 0.55, 0.7, 0.85, 1];
export const BAND_OPACITY = 0.25;
/** A line's rows get dots once each has this many pixels. */
const PIXELS_FOR_A_DOT = 8;
/** A rare value is what people look for, so its mark is never too small to see. */
const SMALLEST_MARK = 2;
/** Programs that draw SVG fail on a point that lies much further outside. */
const FARTHEST = 100_000;

export function rounded(pixels: number): number {
  return Math.round(Math.max(-FARTHEST, Math.min(FARTHEST, pixels)) * 100) / 100;
}

export function drawSeries(plot: Plot, series: Series, frame: Frame, colour: string): Content {
  const { pieces, band } = series;
  if (plot.shape === 'histogram') return drawBars(plot, series, frame, colour);
  if (plot.shape === 'density') return drawCells(plot, series, frame, colour);
  if (plot.shape === 'dots') return drawDots(pieces.flat(), frame, colour, series.numbers > 1000 ? 3 : 5, 0.8);

  const path = line<Point>(
    ([x]) => rounded(frame.x(x)),
    ([, y]) => rounded(frame.y(y)),
  );
  const points = pieces.flat();
  const isSparse = plot.hasEveryRow && points.length * PIXELS_FOR_A_DOT <= frame.right - frame.left;
  const isCrowded = points.length > frame.right - frame.left;
  const outlines = band?.high.map((high, at) => `${path([...high, ...band.low[at].toReversed()])}Z`);
  return [
    outlines &&
      html`<path
        d="${outlines.join('')}"
        fill="${colour}"
        fill-opacity="${BAND_OPACITY}"
        stroke="${colour}"
        stroke-opacity="0.6"
        stroke-width="0.75"
        stroke-linejoin="round"
      />`,
    html`<path
      class="line"
      d="${pieces.map((piece) => path(piece)).join('')}"
      fill="none"
      stroke="${colour}"
      stroke-width="${isCrowded ? 1 : 1.5}"
      stroke-linejoin="round"
      stroke-opacity="${isCrowded && plot.series.length > 1 ? 0.7 : 1}"
    />`,
    // A row between two gaps has no line to show it.
    drawDots(
      isSparse ? points : pieces.filter((piece) => isSpeck(piece, frame)).flat(),
      frame,
      colour,
      isSparse ? 5 : 3,
      1,
    ),
  ];
}

function isSpeck(piece: Point[], { x, y }: Frame): boolean {
  return piece.every((point) => Math.hypot(x(point[0]) - x(piece[0][0]), y(point[1]) - y(piece[0][1])) < SMALLEST_MARK);
}

/** Each dot is a line of no length with round ends, so that all make one path. */
function drawDots(points: Point[], frame: Frame, colour: string, size: number, opacity: number): Content {
  const dots = points.map(([x, y]) => `M${rounded(frame.x(x))},${rounded(frame.y(y))}h0`).join('');
  return (
    dots &&
    html`<path
      class="dots"
      d="${dots}"
      fill="none"
      stroke="${colour}"
      stroke-width="${size}"
      stroke-linecap="round"
      stroke-opacity="${opacity}"
    />`
  );
}

export function mostInACell({ series }: Plot): number {
  return series.flatMap(({ cells }) => cells?.counts ?? []).reduce((most, count) => Math.max(most, count), 1);
}

function drawCells(plot: Plot, { pieces, cells }: Series, frame: Frame, colour: string): Content {
  if (!cells) return undefined;
  const most = mostInACell(plot);
  const paths = SHADES.map(() => '');
  pieces[0].forEach(([x, y], at) => {
    const shade = most === 1 ? 2 : Math.round(((SHADES.length - 1) * Math.log(cells.counts[at])) / Math.log(most));
    const [left, right] = cellSpan(x, cells.width, plot.logX, frame.x);
    const [top, bottom] = cellSpan(y, cells.height, plot.logY, frame.y);
    paths[shade] += `M${left},${top}H${right}V${bottom}H${left}Z`;
  });
  const veil = plot.series.length > 1 ? 0.75 : 1;
  return paths.map(
    (path, shade) =>
      path &&
      html`<path
        class="cells"
        d="${path}"
        fill="${colour}"
        fill-opacity="${rounded(SHADES[shade] * veil)}"
        shape-rendering="crispEdges"
      />`,
  );
}

/** The pixels of a value's cell along one axis, the lesser first. */
function cellSpan(value: number, size: number, isLog: boolean, scale: Axis['scale']): number[] {
  const start = Math.floor((isLog ? Math.log10(value) : value) / size) * size;
  const ends = [start, start + size].map((end) => scale(isLog ? 10 ** end : end)).sort((one, other) => one - other);
  const lack = Math.max(0, 1.5 - (ends[1] - ends[0])) / 2;
  return [rounded(ends[0] - lack), rounded(ends[1] + lack)];
}

/** A bar that holds one whole number stands over that number. */
export function barEdges({ edges = [], hasWholeX }: Plot): number[] {
  return hasWholeX ? edges.map((edge) => edge - 0.5) : edges;
}

function drawBars(plot: Plot, { counts = [] }: Series, frame: Frame, colour: string): Markup {
  const edges = barEdges(plot).map((edge) => frame.x(edge));
  const isAlone = plot.series.length === 1;
  const inset = isAlone && edges[1] - edges[0] > 5 ? 0.5 : 0;
  const tops = counts.map((count) =>
    rounded(count === 0 ? frame.bottom : Math.min(frame.y(count), frame.bottom - SMALLEST_MARK)),
  );
  if (isAlone) {
    const bars = tops.map((top, at) =>
      counts[at] === 0
        ? ''
        : `M${rounded(edges[at] + inset)},${frame.bottom}V${top}H${rounded(edges[at + 1] - inset)}V${frame.bottom}Z`,
    );
    return html`<path class="bars" d="${bars.join('')}" fill="${colour}" />`;
  }
  // Outlines, so that no series hides another.
  const steps = tops.map((top, at) => `V${top}H${rounded(edges[at + 1])}`).join('');
  const outline = steps && `M${rounded(edges[0])},${frame.bottom}${steps}V${frame.bottom}`;
  return html`<path
    class="bars"
    d="${outline}"
    fill="${colour}"
    fill-opacity="${BAND_OPACITY}"
    stroke="${colour}"
    stroke-width="1.25"
  />`;
}

export const GAP_MARK_HEIGHT = 5;

/** Along the foot of the frame. */
export function drawGaps({ series }: Plot, frame: Frame, colour: string): Content {
  const marks = series.flatMap(({ gaps }) =>
    gaps.map(({ x: [from, to] }) => {
      const [left, right] = [rounded(frame.x(from) - SMALLEST_MARK / 2), rounded(frame.x(to) + SMALLEST_MARK / 2)];
      return `M${left},${frame.bottom}v-${GAP_MARK_HEIGHT}H${right}v${GAP_MARK_HEIGHT}Z`;
    }),
  );
  return marks.length > 0 && html`<path class="gaps" d="${marks.join('')}" fill="${colour}" />`;
}
