// Charts as plain SVG. Across the page they are placed in percent, so they fit any width and their text keeps its size.
import { format } from 'd3-format';
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { counted, formatCount, formatShare } from '../../wording';
import { html, type Content, type Markup } from '../../markup';
import { asTable, countAndShare, dataTable, sum } from './parts';

export type Scale = ScaleLinear<number, number>;

const PLOT_HEIGHT = 120;
/** Room for the labels above and below a plot. */
export const MARGIN = 20;
/** A rare length is what people look for, so its bar is never too low to see. */
const LOWEST_BAR = 2;
const FEWEST_SLOTS = 8;
/** With more slots than this, the bars' labels would overlap. */
const MOST_LABELLED_SLOTS = 9;

export function percent(value: number): string {
  return `${Number(value.toFixed(3))}%`;
}

export function pixels(value: number): number {
  return Number(value.toFixed(1));
}

/** From zero up to a round number that is at least `most`. */
export function countScale(most: number, height: number): Scale {
  return scaleLinear([0, Math.max(1, most)], [MARGIN + height, MARGIN]).nice(3);
}

/** Five characters at most, with the status item's letters. */
function abbreviated(count: number): string {
  return count < 10_000 ? formatCount(count) : format('.3~s')(count).replace('k', 'K').replace('G', 'B');
}

export function gridOf(y: Scale): Markup[] {
  const label = (tick: number): string =>
    y.domain()[1] >= 10_000 && tick < 10_000 && tick > 0 ? `${tick / 1000}K` : abbreviated(tick);
  return y
    .ticks(3)
    .filter(Number.isInteger)
    .map(
      (tick) =>
        html`<line class="${tick === 0 ? 'axis' : 'grid'}" x2="100%" y1="${pixels(y(tick))}" y2="${pixels(y(tick))}" />
          <text class="end" x="-8" y="${pixels(y(tick) + 4)}">${label(tick)}</text>`,
    );
}

/** Keeps a label at either end from running out of the plot. */
export function anchorAt(percentage: number): string {
  return percentage < 2 ? 'start' : percentage > 96 ? 'end' : 'middle';
}

function plot(description: string, height: number, content: Content): Markup {
  return html`<div class="plot">
    <svg role="img" aria-label="${description}" width="100%" height="${height}">${content}</svg>
  </div>`;
}

export interface Histogram {
  /** By a whole number, which may end in `+`. Not empty. */
  counts: Record<string, number>;
  /** The least number that there could be. */
  from: number;
  /** What is counted, and what the number counts: lines by their words. */
  thing: string;
  unit: string;
}

export function histogram({ counts, from, thing, unit }: Histogram): Markup {
  const total = sum(Object.values(counts));
  const bars = Object.entries(counts).map(([key, count]) => ({ key, value: parseInt(key), count }));
  const tallest = bars.reduce((best, bar) => (bar.count > best.count ? bar : best));
  const last = Math.max(from + FEWEST_SLOTS - 1, ...bars.map(({ value }) => value));
  const slots = last - from + 1;
  const x = scaleLinear([from - 0.5, last + 0.5], [0, 100]);
  const y = countScale(tallest.count, PLOT_HEIGHT);
  const sizeOf = (key: string): string => `${key.replace('+', ' or more')} ${unit}${key === '1' ? '' : 's'}`;

  const drawn = bars.map((bar) => {
    const { key, value, count } = bar;
    const height = Math.max(LOWEST_BAR, y(0) - y(count));
    const share = formatShare(count, total);
    const isLabelled = bar === tallest || slots <= MOST_LABELLED_SLOTS;
    return html`<g class="bar">
      <title>${sizeOf(key)}: ${counted(count, thing)} (${share})</title>
      <rect
        class="reach"
        x="${percent(x(value - 0.5))}"
        width="${percent(100 / slots)}"
        y="${MARGIN}"
        height="${PLOT_HEIGHT}"
      />
      <rect
        class="fill"
        x="${percent(x(value - 0.4))}"
        width="${percent(80 / slots)}"
        y="${pixels(y(0) - height)}"
        height="${pixels(height)}"
      />
      ${isLabelled && html`<text class="${anchorAt(x(value))} value" x="${percent(x(value))}" y="${pixels(y(0) - height - 5)}">${abbreviated(count)}</text>`}
    </g>`;
  });
  const open = bars.find(({ key }) => key.endsWith('+'));
  const ticks = [
    from,
    ...x.ticks(slots <= 12 ? slots : 8).filter((tick) => Number.isInteger(tick) && x(tick) - x(from) > 5),
  ].filter((tick) => !open || x(tick) < 91);
  const labels = [...ticks.map((value) => ({ key: String(value), value })), ...(open ? [open] : [])].map(
    ({ key, value }) => html`<text class="middle" x="${percent(x(value))}" y="${y(0) + 16}">${key}</text>`,
  );
  const gist =
    bars.length === 1
      ? `Every ${thing} has ${sizeOf(tallest.key)}.`
      : `Commonest: ${sizeOf(tallest.key)}, ${formatShare(tallest.count, total)} of ${counted(total, thing)}.`;
  const capitalized = (noun: string): string => `${noun[0].toUpperCase()}${noun.slice(1)}s`;
  const rows = bars.map(({ key, count }) => [key, ...countAndShare(count, total)]);
  return html`<p class="note">${gist}</p>
    ${plot(`Bar chart of ${thing}s by their ${unit}s. ${gist}`, PLOT_HEIGHT + 2 * MARGIN, [gridOf(y), drawn, labels])}
    ${asTable(dataTable([capitalized(unit), capitalized(thing), 'Share'], rows))}`;
}

/** One bar, of parts that add up to the whole. Each part's class gives its colour. */
export function stackedBar(description: string, parts: { name: string; className: string; count: number }[]): Markup {
  const total = sum(parts.map(({ count }) => count));
  const x = scaleLinear([0, total], [0, 100]);
  let before = 0;
  const drawn = parts.map(({ name, className, count }) => {
    const start = x(before);
    before += count;
    return html`<rect class="${className}" x="${percent(start)}" width="${percent(x(count))}" height="100%"
      ><title>${name}: ${formatShare(count, total)}</title></rect
    >`;
  });
  return html`<svg class="stack" role="img" aria-label="${description}" width="100%" height="24">${drawn}</svg>`;
}

/** Beside a figure that says the same. */
export function meter(count: number, most: number): Markup {
  return html`<svg class="meter" aria-hidden="true" width="100%" height="8">
    <rect class="fill" width="${percent((100 * count) / most)}" height="8" />
  </svg>`;
}

export function swatch(className: string): Markup {
  return html`<svg class="swatch" aria-hidden="true" width="10" height="10">
    <rect class="${className}" width="10" height="10" rx="2" />
  </svg>`;
}
