// A plot as a file.
import type { Canvas } from '../chart/chart';
import type { Plot, Point, Series } from '../chart/model';
import { WordspaceError } from '../errors';

export type PlotFormat = 'svg' | 'pdf' | 'json';

export function plotFormatOf(target: string): PlotFormat {
  const ending = /\.(svg|pdf|json)$/i.exec(target)?.[1];
  if (ending) return ending.toLowerCase() as PlotFormat;
  throw new WordspaceError('usage', `${target}: a plot's name must end in .svg, .pdf or .json`);
}

/** `view` is what the axes span, where that is not all of the plot. */
export async function formatPlot(plot: Plot, format: PlotFormat, view: Pick<Canvas, 'x' | 'y'> = {}): Promise<Buffer> {
  if (format === 'json') return Buffer.from(`${JSON.stringify(toJson(plot))}\n`);
  const { svg, title } = (await import('../chart/paper-chart')).drawOnPaper(plot, view);
  if (format === 'svg') return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`);
  return (await import('../pdf/pdf-writer')).pictureAsPdf(svg, title);
}

function toJson({ shape, xName, timeX, rows, unplaced, hasEveryRow, edges, series }: Plot): object {
  const pairs = (pieces: Point[][]): number[][] => pieces.flat().map(([x, y]) => [x, y]);
  const seriesOf = ({ name, numbers, missing, pieces, gaps, band, cells, counts }: Series): object => ({
    name,
    numbers,
    missing,
    points: edges && counts ? counts.map((count, bar) => [edges[bar], count]) : pairs(pieces),
    gaps: gaps.map(({ x: [from, to], rows: count }) => ({ from, to, rows: count })),
    ...(band && { lowest: pairs(band.low), highest: pairs(band.high) }),
    ...(cells && { counts: cells.counts }),
  });
  return {
    shape,
    x: xName,
    time: timeX,
    rows,
    unplaced,
    thinned: !hasEveryRow && !edges,
    edges,
    series: series.map(seriesOf),
  };
}
