// The plot as text, below it: each column's extremes, and on request the whole as a table.
import { extentOf } from '../../../server/src/chart/chart';
import { describeDetail, describeX } from '../../../server/src/chart/description';
import { html, type Content } from '../../../server/src/markup';
import type { Plot, PlotView, Point } from '../../../server/src/protocol';
import { asTable, dataTable } from '../../../server/src/report/page/parts';
import { formatCount } from '../../../server/src/wording';
import { replacePart } from '../report/replace-part';
import { describeBar } from './targets';

const STRETCHES = 20;

let shown = '';

export function showFigures(holder: HTMLElement, { plot, zoom, isPartial }: PlotView): void {
  const source = plot ? html`${figuresOf(plot, isPartial ? 'So far' : zoom && 'In view')}`.source : '';
  if (source === shown) return;
  const part = Object.assign(document.createElement('div'), { id: holder.id, innerHTML: (shown = source) });
  replacePart(holder, part);
}

function figuresOf(plot: Plot, extent: string | undefined): Content {
  const rows = plot.series.map(({ name, lowest, highest }, series) => [
    name,
    linkTo(lowest, series),
    linkTo(highest, series),
  ]);
  return [
    html`<p class="note" id="detail">${extent && `${extent}: `}${describeDetail(plot)}</p>`,
    html`<div id="extremes">${dataTable(['<Column', 'Lowest', 'Highest'], rows)}</div>`,
    asTable(plot.edges ? barTable(plot) : stretchTable(plot)),
  ];
}

function linkTo(point: Point | undefined, series: number): Content {
  if (!point) return '–';
  const [, value, row] = point;
  return html`<button class="link" title="Go to this row" data-series="${series}" data-row="${row}">${value}</button>
    <span class="faint">row ${formatCount(row)}</span>`;
}

function barTable(plot: Plot): ReturnType<typeof dataTable> {
  const rows = (plot.series[0].counts ?? []).map((_, bar) => [
    describeBar(plot, bar),
    ...plot.series.map(({ counts = [] }) => formatCount(counts[bar])),
  ]);
  return dataTable(['<Values', ...plot.series.map(({ name }) => `Rows of ${name}`)], rows);
}

/** The lowest and the highest point that is drawn in each of some equal stretches of x. */
function stretchTable(plot: Plot): ReturnType<typeof dataTable> {
  const along = (x: number): number => (plot.logX ? Math.log10(x) : x);
  const [from, to] = extentOf(plot).x.map(along);
  const rows = plot.series.flatMap(({ name, pieces, band }, series) => {
    const stretches: { x: number; lowest: Point; highest: Point }[] = [];
    for (const point of (band ? [...band.low, ...band.high] : pieces).flat()) {
      const at = Math.min(STRETCHES - 1, Math.floor((STRETCHES * (along(point[0]) - from)) / (to - from)) || 0);
      const stretch = (stretches[at] ??= { x: point[0], lowest: point, highest: point });
      stretch.x = Math.min(stretch.x, point[0]);
      if (point[1] < stretch.lowest[1]) stretch.lowest = point;
      if (point[1] > stretch.highest[1]) stretch.highest = point;
    }
    return stretches
      .flat()
      .map(({ x, lowest, highest }) => [name, describeX(plot, x), linkTo(lowest, series), linkTo(highest, series)]);
  });
  return dataTable(['<Column', `From ${plot.xName}`, 'Lowest drawn', 'Highest drawn'], rows);
}
