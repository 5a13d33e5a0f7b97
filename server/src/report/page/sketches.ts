// The report's small trace and histogram of each numeric column.
import { scaleLinear } from 'd3-scale';
import type { ColumnLink } from '../../chart/model';
import { html, type Content, type Markup } from '../../markup';
import type { Table, Tables } from '../../tables/model';
import { counted, formatCount } from '../../wording';
import { makeVisible } from '../../words/strings';
import type { Sketch } from '../model';
import { pixels, swatch } from './charts';
import { note, type Medium } from './parts';
import { nameOf, shownNumber } from './tables';

const HEIGHT = 48;
const LABEL_ROOM = 15;
/** Keeps a line at the top or the bottom clear of the edge. */
const INSET = 3;
/** A rare value is what people look for, so its bar is never too low to see. */
const LOWEST_BAR = 1.5;
const LONGEST_NUMBER_SHOWN = 14;
/** Paths cannot be placed in percent, so they are drawn this wide and stretched. */
const WIDTH = 1000;

export function sketchList(sketches: Sketch[], { tables }: Tables, medium: Medium): Content {
  const hasGaps = sketches.some(({ trace }) => trace.gaps.length > 0);
  const lists = tables.map((table) => {
    const own = sketches.filter((sketch) => sketch.table === table.id);
    return (
      own.length > 0 && [
        tables.length > 1 && html`<h3>Table ${table.id}</h3>`,
        html`<div class="sketch-grid">${own.map((sketch) => figureOf(sketch, table, medium))}</div>`,
      ]
    );
  });
  return [
    note([
      'Each column along its rows, with every spike kept, and how often its values occur.',
      hasGaps && html` ${swatch('of-gaps')} marks rows with no number.`,
      medium.isLive && ' Click one to open it as a plot.',
    ]),
    lists,
  ];
}

function figureOf(sketch: Sketch, table: Table, { isLive }: Medium): Markup {
  const column = table.columns[sketch.column];
  const [least, most] = [column.min, column.max].map(
    (extreme) => extreme && shownNumber(extreme, LONGEST_NUMBER_SHOWN),
  );
  const name = column.name ?? `column ${sketch.column + 1}`;
  const view = (against: ColumnLink['against'], gist: Content, drawing: Content, [left, right]: string[]): Markup => {
    const svg = html`<svg role="img" aria-label="${gist}" width="100%" height="${HEIGHT + LABEL_ROOM}">
      <rect class="lane" width="100%" height="${HEIGHT}" />
      ${drawing}
      <text y="${HEIGHT + 12}">${left}</text>
      <text class="end" x="100%" y="${HEIGHT + 12}">${right}</text>
    </svg>`;
    const link = JSON.stringify({ table: table.id, column: sketch.column, against } satisfies ColumnLink);
    return isLive ? html`<button class="view" title="Plot Column" data-plot="${link}">${svg}</button>` : svg;
  };
  const { edges, counts } = sketch;
  // Where each bar is one value, the last bar's upper edge is no value of the column.
  const isByValue = column.min?.value === column.max?.value || (column.kind === 'integer' && edges[1] - edges[0] === 1);
  const ends = isByValue ? [column.min?.value ?? 0, column.max?.value ?? 0] : [edges[0], edges[edges.length - 1]];
  const tallest = counts.indexOf(Math.max(...counts));
  const commonest = `Commonest: from ${edges[tallest]} up to ${edges[tallest + 1]}, in ${counted(counts[tallest], 'row')}.`;
  const extremes = `Lowest in line ${formatCount(column.min?.line ?? 0)}, highest in line ${formatCount(column.max?.line ?? 0)}.`;
  return html`<figure>
    <figcaption>
      ${column.name === null && 'Column '}${nameOf(column, sketch.column)}
      <span class="faint"
        >${column.min?.value === column.max?.value ? ['always ', least] : ['from ', least, ' to ', most]}</span
      >
    </figcaption>
    <div class="views">
      ${view('row', `Trace of ${makeVisible(name)}. ${extremes}`, traceOf(sketch, table), ['row 1', formatCount(table.rows)])}
      ${view('count', `Histogram of ${makeVisible(name)}. ${commonest}`, barsOf(sketch), ends.map(shortNumber))}
    </div>
  </figure>`;
}

function shortNumber(value: number): string {
  return String(value).length > 7 && value.toExponential().length < String(value).length
    ? value.toExponential()
    : String(value);
}

function traceOf({ trace, column }: Sketch, { rows, columns }: Table): Content {
  const { min, max } = columns[column];
  const x = scaleLinear([1, rows], [0, WIDTH]);
  // Halves, since the span of two doubles may be too large for one.
  const y = scaleLinear([(min?.value ?? 0) / 2, (max?.value ?? 0) / 2], [HEIGHT - INSET, INSET]);
  const path = trace.pieces.map(
    (piece) => `M${piece.map(([row, value]) => `${Math.round(x(row))},${pixels(y(value / 2))}`).join('L')}h0`,
  );
  const gaps = trace.gaps.map(
    ({ x: [from, to] }) => `M${Math.round(x(from)) - 5},${HEIGHT}v-3H${Math.round(x(to)) + 5}v3Z`,
  );
  return stretched([
    html`<path class="trace" d="${path.join('')}" />`,
    gaps.length > 0 && html`<path class="of-gaps" d="${gaps.join('')}" />`,
  ]);
}

function barsOf({ counts }: Sketch): Content {
  const x = scaleLinear([0, counts.length], [0, WIDTH]);
  const height = scaleLinear([0, Math.max(...counts)], [0, HEIGHT - INSET]);
  const bars = counts.map((count, at) =>
    count === 0
      ? ''
      : `M${pixels(x(at + 0.06))},${HEIGHT}v-${pixels(Math.max(LOWEST_BAR, height(count)))}H${pixels(x(at + 0.94))}V${HEIGHT}Z`,
  );
  return stretched(html`<path class="fill" d="${bars.join('')}" />`);
}

function stretched(paths: Content): Markup {
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" width="100%" height="${HEIGHT}">
    ${paths}
  </svg>`;
}
