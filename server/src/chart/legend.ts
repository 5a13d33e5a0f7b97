// The legend above a chart: what each colour means, and what was left out. It wraps to the chart's width.
import { html, type Markup } from '../markup';
import { counted, formatCount } from '../wording';
import { shortened, textWidth } from './axis';
import { describeMissing, describeUnplaced } from './description';
import { BAND_OPACITY, mostInACell, rounded, SHADES } from './marks';
import type { Plot } from './model';
import { colourOf, type Palette } from './palette';

const LINE_HEIGHT = 18;
const SWATCH = 14;
const SPACE = 16;

interface Entry {
  label: string;
  swatch?: { colour: string; height: number; opacities: number[] };
}

export function drawLegend(
  plot: Plot,
  palette: Palette,
  left: number,
  right: number,
): { markup: Markup[]; height: number } {
  let [x, top] = [left, 6];
  const markup = entriesOf(plot, palette).map(({ label, swatch }) => {
    const swatchWidth = swatch ? Math.max(SWATCH, 7 * swatch.opacities.length) : 0;
    const indent = swatch ? swatchWidth + 5 : 0;
    const lines = inTwoLines(label, right - left - indent);
    if (x > left && x + indent + textWidth(label) > right) [x, top] = [left, top + LINE_HEIGHT];
    const start = x;
    x += indent + textWidth(label) + SPACE;
    const parts = swatch?.opacities.map((opacity, at, all) => {
      const width = swatchWidth / all.length;
      return html`<rect
        x="${rounded(start + at * width)}"
        y="${top + (LINE_HEIGHT - swatch.height) / 2}"
        width="${width}"
        height="${swatch.height}"
        fill="${swatch.colour}"
        fill-opacity="${opacity}"
      />`;
    });
    const texts = lines.map(
      (text, at) => html`<text x="${rounded(start + indent)}" y="${top + 13 + at * LINE_HEIGHT}">${text}</text>`,
    );
    top += (lines.length - 1) * LINE_HEIGHT;
    return html`${parts}${texts}`;
  });
  return { markup, height: markup.length > 0 ? top + LINE_HEIGHT : 0 };
}

/** One line if that has room. */
function inTwoLines(label: string, room: number): string[] {
  const words = label.split(' ');
  const fitting = words.findIndex((_, at) => textWidth(words.slice(0, at + 1).join(' ')) > room);
  const lines = fitting > 0 ? [words.slice(0, fitting), words.slice(fitting)] : [words];
  return lines.map((line) => shortened(line.join(' '), room));
}

function entriesOf(plot: Plot, palette: Palette): Entry[] {
  const { series, shape } = plot;
  const height = shape === 'line' || shape === 'frames' ? 3 : 10;
  const entries: Entry[] =
    series.length > 1
      ? series.map(({ name }, at) => ({
          label: name,
          swatch: { colour: colourOf(palette, at), height, opacities: [1] },
        }))
      : [];
  const colour = series.length > 1 ? palette.frame : colourOf(palette, 0);
  if (shape === 'frames') {
    entries.push({ label: 'mean', swatch: { colour, height, opacities: [1] } });
    entries.push({ label: 'lowest to highest', swatch: { colour, height: 10, opacities: [BAND_OPACITY] } });
  }
  if (shape === 'density' && mostInACell(plot) > 1)
    entries.push({
      label: `1 to ${formatCount(mostInACell(plot))} rows in a cell`,
      swatch: { colour, height, opacities: SHADES },
    });
  const missing = series.reduce((sum, one) => sum + one.missing, 0);
  if (missing > 0) {
    const isMarked = series.some(({ gaps }) => gaps.length > 0);
    const label = `${counted(missing, series.length > 1 ? 'field' : 'row')} ${describeMissing(plot)}`;
    entries.push(
      isMarked
        ? { label, swatch: { colour: palette.gap, height: 5, opacities: [1] } }
        : { label: `Left out: ${label}` },
    );
  }
  if (plot.unplaced > 0) entries.push({ label: `Left out: ${describeUnplaced(plot)}` });
  return entries;
}
