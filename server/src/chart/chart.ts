// Lays a plot out as SVG. The editor, the saved SVG and the PDF all show this one drawing.
import { html, type Markup } from '../markup';
import { makeVisible } from '../words/strings';
import { axisOf, FONT_SIZE, padded, shortened, textWidth } from './axis';
import { describePlot } from './description';
import { drawLegend } from './legend';
import { barEdges, drawGaps, drawSeries, rounded, type Frame } from './marks';
import type { Interval, Plot } from './model';
import { colourOf, type Palette } from './palette';

export interface Canvas {
  width: number;
  height: number;
  palette: Palette;
  /** What the axes span. By default it is all that the plot has. */
  x?: Interval;
  y?: Interval;
}

export interface Chart {
  svg: Markup;
  frame: Frame;
}

const TICK_LENGTH = 4;
const TITLE_ROOM = 24;

export function drawChart(found: Plot, canvas: Canvas): Chart {
  const plot = withVisibleNames(found);
  const { width, height, palette } = canvas;
  const isHistogram = plot.shape === 'histogram';
  const extent = extentOf(plot);
  const yValues = canvas.y ?? (isHistogram ? countsSpan(extent.y[1], plot.logY) : padded(extent.y, 0.05, plot.logY));
  const xValues =
    canvas.x ?? padded(extent.x, plot.shape === 'line' || plot.shape === 'frames' ? 0.015 : 0.03, plot.logX);

  // The legend's height and the labels' width decide each other's room, so the legend starts at a fixed place.
  const legend = drawLegend(plot, palette, TITLE_ROOM + 8, width - 8);
  const [top, bottom] = [Math.max(12, legend.height + 6), height - TITLE_ROOM - FONT_SIZE - 2 * TICK_LENGTH];
  const y = axisOf({ values: yValues, pixels: [bottom, top], isLog: plot.logY, isWhole: isHistogram, isUpright: true });
  const left = Math.ceil(TITLE_ROOM + Math.max(16, ...y.ticks.map(({ label }) => textWidth(label))) + 2 * TICK_LENGTH);
  const right = width - 16;
  const x = axisOf({
    values: xValues,
    pixels: [left, right],
    isLog: plot.logX,
    isWhole: plot.hasWholeX,
    time: plot.timeX,
    isUpright: false,
  });
  const frame = { left, top, right, bottom, x: x.scale, y: y.scale };

  const box = html`x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"`;
  const grid = [
    ...x.ticks.map(({ at }) => `M${rounded(at)},${top}V${bottom}`),
    ...y.ticks.map(({ at }) => `M${left},${rounded(at)}H${right}`),
  ];
  const ticks = [
    ...x.ticks.map(({ at }) => `M${rounded(at)},${bottom}v${TICK_LENGTH}`),
    ...y.ticks.map(({ at }) => `M${left},${rounded(at)}h-${TICK_LENGTH}`),
  ];
  const xLabels = x.ticks.map(({ at, label }) => {
    const centre = Math.max(textWidth(label) / 2, Math.min(at, width - 1 - textWidth(label) / 2));
    return html`<text x="${rounded(centre)}" y="${bottom + TICK_LENGTH + FONT_SIZE + 2}">${label}</text>`;
  });
  const yLabels = y.ticks.map(
    ({ at, label }) => html`<text x="${left - TICK_LENGTH - 3}" y="${rounded(at + 4)}">${label}</text>`,
  );
  const xTitle = shortened(plot.xName, 0.9 * (right - left));
  const yTitle = yTitleOf(plot, 0.9 * (bottom - top));
  const svg = html`<svg
    xmlns="http://www.w3.org/2000/svg"
    role="img"
    aria-label="${describePlot(plot)}"
    width="${width}"
    height="${height}"
    viewBox="0 0 ${width} ${height}"
    font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif"
    font-size="${FONT_SIZE}"
    fill="${palette.text}"
  >
    <rect width="${width}" height="${height}" fill="${palette.background}" />
    <clipPath id="frame"><rect ${box} /></clipPath>
    <path d="${grid.join('')}" fill="none" stroke="${palette.grid}" />
    <g clip-path="url(#frame)">
      ${plot.series.map((series, at) => drawSeries(plot, series, frame, colourOf(palette, at)))}
      ${drawGaps(plot, frame, palette.gap)}
    </g>
    <rect ${box} fill="none" stroke="${palette.frame}" />
    <path d="${ticks.join('')}" fill="none" stroke="${palette.frame}" />
    <g class="x-ticks" text-anchor="middle">${xLabels}</g>
    <g class="y-ticks" text-anchor="end">${yLabels}</g>
    <g text-anchor="middle" font-size="${FONT_SIZE + 1}">
      <text x="${(left + right) / 2}" y="${height - 7}">${xTitle}</text>
      <text transform="rotate(-90)" x="${-(top + bottom) / 2}" y="16">${yTitle}</text>
    </g>
    ${legend.markup}
  </svg>`;
  return { svg, frame };
}

/** The legend names several columns, so a list that does not fit gives way to the unit that they share. */
function yTitleOf({ yName, series, shape }: Plot, room: number): string {
  if (series.length === 1 || shape === 'histogram' || textWidth(yName) <= room) return shortened(yName, room);
  const units = new Set(
    series.map(({ name }) => /(?:\(([^()]*)\)|\[([^[\]]*)\])$/.exec(name)?.slice(1).join('') ?? ''),
  );
  return units.size === 1 ? shortened([...units][0], room) : '';
}

/** XML can hold no control character. */
function withVisibleNames(plot: Plot): Plot {
  const visible = (name: string): string => makeVisible(name).replace(/[\ufffe\uffff]/g, '\ufffd');
  const series = plot.series.map((one) => ({ ...one, name: visible(one.name) }));
  return { ...plot, xName: visible(plot.xName), yName: visible(plot.yName), series };
}

function countsSpan(most: number, isLog: boolean): Interval {
  return isLog ? [0.5, Math.max(2, most * 1.5)] : [0, Math.max(1, most * 1.05)];
}

/** What the plot has to show. An interval is reversed if there is nothing. */
export function extentOf(plot: Plot): { x: Interval; y: Interval } {
  const x: Interval = [Infinity, -Infinity];
  const y: Interval = [Infinity, -Infinity];
  const include = (interval: Interval, value: number): void => {
    interval[0] = Math.min(interval[0], value);
    interval[1] = Math.max(interval[1], value);
  };
  for (const edge of barEdges(plot)) include(x, edge);
  for (const { pieces, gaps, lowest, highest, counts } of plot.series) {
    for (const piece of pieces) for (const point of piece) include(x, point[0]);
    for (const gap of gaps) for (const end of gap.x) include(x, end);
    for (const value of counts ?? (lowest && highest ? [lowest[1], highest[1]] : [])) include(y, value);
  }
  return { x, y };
}
