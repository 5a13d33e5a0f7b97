// What the mouse and the keys can point at: points, the marks of gaps, and bars.
import { describeMissing, describeX } from '../../../server/src/chart/description';
import { barEdges, GAP_MARK_HEIGHT, type Frame } from '../../../server/src/chart/marks';
import type { Interval, Plot, Point, Series } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';

export interface Target {
  /** In pixels. */
  left: number;
  top: number;
  series: number;
  row?: number;
  /** A bar's two sides, in pixels. */
  span?: Interval;
  isGap?: boolean;
  describe(): string;
}

export function targetsOf(plot: Plot, frame: Frame): Target[] {
  const isInView = ({ left, top }: Target): boolean =>
    left >= frame.left - 0.5 && left <= frame.right + 0.5 && top >= frame.top - 0.5 && top <= frame.bottom + 0.5;
  return plot.series
    .flatMap((series, at) => (series.counts ? barsOf(plot, series, at, frame) : pointsOf(plot, series, at, frame)))
    .filter(isInView)
    .sort((one, other) => one.left - other.left);
}

function pointsOf(plot: Plot, { name, pieces, band, gaps, cells }: Series, series: number, frame: Frame): Target[] {
  const isAgainstRow = plot.shape === 'line' && plot.hasWholeX;
  const targetOf = ([x, y, row]: Point, words: () => string): Target => ({
    left: frame.x(x),
    top: frame.y(y),
    series,
    row,
    describe: words,
  });
  const ofRow = (point: Point, at: number): Target =>
    targetOf(point, () => {
      const [x, y, row] = point;
      const others = cells && cells.counts[at] > 1 ? `, one of ${formatCount(cells.counts[at])} in this cell` : '';
      const across = isAgainstRow ? '' : `${plot.xName} = ${describeX(plot, x)}, `;
      return `Row ${formatCount(row)}${others}: ${across}${name} = ${y}`;
    });
  const ofMean = (point: Point): Target =>
    targetOf(point, () => `Frame ${formatCount(point[0])}: the mean of ${name} is ≈${Number(point[1].toPrecision(7))}`);
  return [
    ...(band
      ? [...pieces.flat().map(ofMean), ...[...band.low, ...band.high].flat().map(ofRow)]
      : pieces.flat().map(ofRow)),
    ...gaps.map(({ x, firstRow, rows }) => ({
      ...{
        left: Math.max(frame.left, frame.x(x[0])),
        top: frame.bottom - GAP_MARK_HEIGHT / 2,
        series,
        row: firstRow,
        isGap: true,
      },
      describe: () => `${name}: ${counted(rows, 'row')} ${describeMissing(plot)}, from row ${formatCount(firstRow)}`,
    })),
  ];
}

function barsOf(plot: Plot, { name, counts = [] }: Series, series: number, frame: Frame): Target[] {
  const sides = barEdges(plot).map((edge) => frame.x(edge));
  return counts.flatMap((count, at) => {
    if (count === 0) return [];
    const describe = (): string => `${name} ${describeBar(plot, at)}: ${counted(count, 'row')}`;
    return {
      left: (sides[at] + sides[at + 1]) / 2,
      top: frame.y(count),
      series,
      span: [sides[at], sides[at + 1]],
      describe,
    };
  });
}

export function describeBar({ edges = [], hasWholeX, logX }: Plot, bar: number): string {
  const [from, to] = [edges[bar], edges[bar + 1]].map((edge) => (logX ? `≈${Number(edge.toPrecision(6))}` : edge));
  return hasWholeX ? `= ${from}` : `from ${from} up to ${to}`;
}

/** A bar counts as near wherever the mouse is above or in it. */
export function nearest(targets: Target[], left: number, top: number): Target | undefined {
  let [best, least] = [targets.at(0), Infinity];
  for (const target of targets) {
    const distance = (target.left - left) ** 2 + (target.span ? 1e-6 : 1) * (target.top - top) ** 2;
    if (distance < least) [best, least] = [target, distance];
  }
  return best;
}
