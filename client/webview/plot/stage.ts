// The chart in its pane: draws it, zooms it, and marks the point that the user is at.
import { drawChart, extentOf } from '../../../server/src/chart/chart';
import type { Frame } from '../../../server/src/chart/marks';
import type { Palette } from '../../../server/src/chart/palette';
import { html } from '../../../server/src/markup';
import type { Interval, Plot, PlotView, Zoom } from '../../../server/src/protocol';
import { fixture } from '../report/fixture';
import { targetsOf, type Target } from './targets';

const THEME: Palette = {
  background: 'none',
  text: 'var(--foreground)',
  frame: 'var(--faint)',
  grid: 'var(--grid)',
  gap: 'var(--red)',
  series: ['blue', 'orange', 'green', 'purple', 'teal', 'pink', 'faint', 'warning'].map((name) => `var(--${name})`),
};
/** Doubles tell no finer parts of a value apart. */
const FINEST_SHARE = 1e-13;
const FEWEST_WHOLE_STEPS = 2;

export interface StageListener {
  onZoom(zoom: Zoom | undefined): void;
  go(series: number, row: number): void;
}

export class Stage {
  zoom: Zoom | undefined;
  plot: Plot | undefined;
  frame: Frame | undefined;
  /** What is in view and can be pointed at, from left to right. */
  targets: Target[] = [];
  marked: Target | undefined;
  /** While the rows come in, the axis already has its last length. */
  #comingX: Interval | undefined;
  /** What x spans with no zoom, if that has been seen. */
  #wholeX: Interval | undefined;

  constructor(
    readonly element: HTMLElement,
    readonly listener: StageListener,
  ) {
    new ResizeObserver(() => this.#draw()).observe(element);
  }

  show({ plot, zoom, problem = '', isPartial, choice, tables }: PlotView): void {
    const table = tables.find(({ id }) => id === choice?.table);
    const last = choice?.against === 'row' ? table?.rows : choice?.against === 'frame' ? table?.frames : undefined;
    [this.plot, this.zoom] = [plot, zoom];
    this.#comingX = isPartial && last ? [1, last] : undefined;
    if (last) this.#wholeX = [1, last];
    else if (!zoom) this.#wholeX = plot && !isPartial ? extentOf(plot).x : undefined;
    if (plot) return this.#draw();
    this.frame = undefined;
    this.mark(undefined);
    fixture('#chart').innerHTML = html`<p class="pending">
      ${problem.charAt(0).toUpperCase()}${problem.slice(1)}.
    </p>`.source;
  }

  /** Shows at once what it has of that part, until the part has been read. */
  zoomTo(zoom: Zoom | undefined): void {
    if (zoom === this.zoom) return;
    this.zoom = zoom;
    this.#draw();
    this.listener.onZoom(zoom);
  }

  /** The ends are pixels, and may lie outside the frame. Without `upright`, y fits what is in view. */
  zoomToPixels(across: Interval, upright?: Interval): void {
    const { frame, plot } = this;
    if (!frame || !plot) return;
    const valuesOf = (scale: Frame['x'], pixels: Interval): Interval =>
      pixels.map((pixel) => scale.invert(pixel)).sort((one, other) => one - other) as Interval;
    const isUsable = ([from, to]: Interval): boolean =>
      Number.isFinite(to - from) && to - from > FINEST_SHARE * Math.abs(to);
    let x = valuesOf(frame.x, across);
    const y = upright && plot.shape !== 'histogram' ? valuesOf(frame.y, upright) : undefined;
    const lack = plot.hasWholeX && !plot.logX ? Math.max(0, FEWEST_WHOLE_STEPS - (x[1] - x[0])) : 0;
    x = [x[0] - lack / 2, x[1] + lack / 2];
    if (!isUsable(x) || (y && !isUsable(y))) return;
    const isWhole = !y && this.#wholeX !== undefined && x[0] <= this.#wholeX[0] && x[1] >= this.#wholeX[1];
    this.zoomTo(isWhole ? undefined : { x, y });
  }

  /** A `factor` below 1 zooms in. The pixel at `centre` stays where it is. */
  zoomBy(factor: number, centre: { left: number; top: number }): void {
    const { frame, plot } = this;
    if (!frame || !plot || (factor > 1 && !this.zoom)) return;
    const about = (middle: number, ends: Interval): Interval =>
      ends.map((end) => middle + (end - middle) * factor) as Interval;
    const across = about(centre.left, [frame.left, frame.right]);
    const isFlat = plot.shape === 'dots' || plot.shape === 'density';
    const [from, to] = (this.#wholeX ?? [-Infinity, Infinity]).map((end) => frame.x(end));
    if (factor > 1 && across[1] - across[0] >= to - from) return this.zoomTo(undefined);
    this.zoomToPixels(across, isFlat ? about(centre.top, [frame.top, frame.bottom]) : undefined);
  }

  /** By a share of the width. */
  pan(share: number): void {
    const { frame, zoom } = this;
    if (!frame || !zoom) return;
    const step = share * (frame.right - frame.left);
    this.zoomToPixels([frame.left + step, frame.right + step], zoom.y && [frame.top, frame.bottom]);
  }

  mark(target: Target | undefined): void {
    const marker = fixture('#marker');
    this.marked = target;
    marker.hidden = !target;
    if (target) Object.assign(marker.style, { left: `${target.left}px`, top: `${target.top}px` });
    const text = target?.describe() ?? '';
    // Writing the same text again would have it read aloud again.
    if (fixture('#readout').textContent !== text) fixture('#readout').textContent = text;
  }

  /** A point leads to its row. A bar has many, so it opens into finer bars. */
  follow({ series, row, span }: Target): void {
    if (row !== undefined) this.listener.go(series, row);
    else if (span) this.zoomToPixels(span);
  }

  #draw(): void {
    const { plot, zoom, marked } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!plot || width === 0) return;
    const { svg, frame } = drawChart(plot, { width, height, palette: THEME, x: zoom?.x ?? this.#comingX, y: zoom?.y });
    fixture('#chart').innerHTML = svg.source;
    this.frame = frame;
    this.targets = targetsOf(plot, frame);
    this.mark(
      marked?.row === undefined
        ? undefined
        : this.targets.find(({ row, series }) => row === marked.row && series === marked.series),
    );
  }
}
