// The strip along the file: how wide the rows are, and where the findings lie.
import { scaleLinear } from 'd3-scale';
import { area, curveStepAfter, line } from 'd3-shape';
import type { Finding, Findings } from '../../findings/model';
import { LIMITS } from '../../limits';
import type { Place } from '../../tables/model';
import { counted, formatCount } from '../../wording';
import type { Draft, Stretch } from '../model';
import { anchorAt, countScale, gridOf, MARGIN, percent, pixels, swatch, type Scale } from './charts';
import { html, type Content, type Markup } from '../../markup';
import { asTable, dataTable, formatSize, leadingTo, link, note, PENDING, sum, type Medium } from './parts';

const PLOT_HEIGHT = 72;
const PLOT_BOTTOM = MARGIN + PLOT_HEIGHT;
/** The findings' lane, below the plot. */
const LANE_TOP = PLOT_BOTTOM + 6;
const LANE_HEIGHT = 12;

/** A stretch, drawn from its first row to the next one's. */
interface Span extends Stretch {
  from: number;
  to: number;
  findings: Finding[];
}

export function strip({ statistics, shape, tables, findings }: Draft, medium: Medium): Content {
  if (!shape) return PENDING;
  if (shape.stretches.length === 0) return note('There are no rows: every line is empty or a comment.');
  const spans = shape.stretches.map((stretch, index, all): Span => {
    const from = index === 0 ? 0 : stretch.first.offset;
    const to = all.at(index + 1)?.first.offset ?? Infinity;
    const within = findings?.findings.filter(({ offset }) => offset >= from && offset < to) ?? [];
    return { ...stretch, from, to: Math.min(to, statistics.bytes), findings: within };
  });
  const narrowest = Math.min(...spans.map((span) => span.narrowest.width));
  const widest = Math.max(...spans.map((span) => span.widest.width));
  const axisTop = findings?.findings.length ? LANE_TOP + LANE_HEIGHT : PLOT_BOTTOM;
  const x = scaleLinear([0, statistics.bytes], [0, 100]);
  const y = countScale(widest, PLOT_HEIGHT);
  const gist =
    narrowest === widest
      ? `Every row has ${counted(widest, 'word')}.`
      : `Rows have ${rangeOf(narrowest, widest)} words.`;

  const ticks = x
    .ticks(5)
    .filter(Number.isInteger)
    .map((tick) => {
      const anchor = anchorAt(x(tick));
      return html`<text class="${anchor}" x="${percent(x(tick))}" y="${axisTop + 16}"
        >${tick === 0 ? 0 : formatSize(tick)}</text
      >`;
    });
  const across = ({ from, to }: Span): Markup => html`x="${percent(x(from))}" width="${percent(x(to - from))}"`;
  const targets = spans.map((span, index) => {
    const place = placeIn(span, tables?.tables.length ? shape.commonestWidth?.width : undefined);
    const asLink =
      medium.isLive && html`role="link" tabindex="${index === 0 ? 0 : -1}" ${leadingTo({ offset: place.offset })}`;
    const label = `${describe(span)}${medium.isLive ? ` Goes to line ${formatCount(place.line)}.` : ''}`;
    return html`<rect class="stretch" ${across(span)} y="${MARGIN}" height="${axisTop - MARGIN}" ${asLink}
      ><title>${label}</title></rect
    >`;
  });
  const marks = spans
    .flatMap(({ findings: within }) => within.slice(0, 1))
    .map(
      ({ offset, severity }) =>
        html`<line
          class="mark ${severity}"
          x1="${percent(x(offset))}"
          x2="${percent(x(offset))}"
          y1="${LANE_TOP}"
          y2="${axisTop}"
        />`,
    );

  return html`<p class="note">
      ${gist}
      <span class="legend">
        ${narrowest < widest && html`<span>${swatch('band')} narrowest to widest</span> <span>${swatch('fill')} mean</span>`}
        ${marks.length > 0 && html`<span>${swatch('warning')} findings</span>`}
      </span>
    </p>
    <div class="plot">
      <svg
        class="strip"
        role="${medium.isLive ? 'group' : 'img'}"
        aria-label="Row widths along the file. ${gist}"
        width="100%"
        height="${axisTop + MARGIN}"
      >
        <g aria-hidden="true">
          ${gridOf(y)} ${widths(spans, x, y)}
          ${marks.length > 0 && html`<rect class="lane" width="100%" y="${LANE_TOP}" height="${LANE_HEIGHT}" />`}
          ${marks} ${ticks}
        </g>
        ${targets}
      </svg>
    </div>
    ${medium.isLive && html`<p class="note readout">Click to go there, or use the arrow keys and Enter.</p>`}
    ${findings && isCapped(findings) && note(`Only the first ${formatCount(LIMITS.findingsPerCode)} findings of each kind are marked, so the later part of the strip may lack some.`)}
    ${asTable(stripTable(spans, medium))}`;
}

/** Paths cannot be placed in percent, so these are drawn 100 wide and stretched. */
function widths(spans: Span[], x: Scale, y: Scale): Markup {
  const last = spans[spans.length - 1];
  const steps = [...spans, { ...last, from: last.to }];
  const band = area<Span>(
    ({ from }) => x(from),
    ({ narrowest }) => y(narrowest.width),
    ({ widest }) => y(widest.width),
  ).curve(curveStepAfter);
  const solid = area<Span>(
    ({ from }) => x(from),
    y(0),
    ({ narrowest }) => y(narrowest.width),
  ).curve(curveStepAfter);
  const mean = line<Span>(
    ({ from }) => x(from),
    ({ words, rows }) => pixels(y(words / rows)),
  ).curve(curveStepAfter);
  return html`<svg
    class="stretched"
    viewBox="0 0 100 ${PLOT_BOTTOM}"
    preserveAspectRatio="none"
    width="100%"
    height="${PLOT_BOTTOM}"
  >
    <path class="solid" d="${solid(steps)}" />
    <path class="band" d="${band(steps)}" />
    <path class="mean" d="${mean(steps)}" />
  </svg>`;
}

/** What one would click on a stretch for: a finding, else a row that leaves the table's width, else its start. */
function placeIn({ findings, narrowest, widest, first }: Span, tableWidth: number | undefined): Place {
  const odd = tableWidth === undefined ? [] : [narrowest, widest].filter(({ width }) => width !== tableWidth);
  return findings.at(0) ?? odd.sort((one, other) => one.offset - other.offset).at(0) ?? first;
}

function describe({ first, rows, narrowest, widest, findings }: Span): string {
  const words = `${rangeOf(narrowest.width, widest.width)} word${widest.width === 1 ? '' : 's'}`;
  const found = findings.length > 0 ? `, ${counted(findings.length, 'listed finding')}` : '';
  return `From line ${formatCount(first.line)}: ${counted(rows, 'row')} of ${words}${found}.`;
}

function rangeOf(least: number, most: number): string {
  return least === most ? formatCount(least) : `${formatCount(least)} to ${formatCount(most)}`;
}

function isCapped({ findings, totals }: Findings): boolean {
  return sum(Object.values(totals)) > findings.length;
}

/** Neighbours that look the same are one row. */
function stripTable(spans: Span[], medium: Medium): Markup {
  const groups: { first: Place; widths: string; rows: number; findings: number }[] = [];
  for (const { first, narrowest, widest, rows, findings } of spans) {
    const widths = rangeOf(narrowest.width, widest.width);
    const last = groups.at(-1);
    if (last?.widths === widths && last.findings > 0 === findings.length > 0) {
      last.rows += rows;
      last.findings += findings.length;
    } else {
      groups.push({ first, widths, rows, findings: findings.length });
    }
  }
  return dataTable(
    ['From line', 'Rows', 'Words in a row', 'Listed findings'],
    groups.map(({ first: { line, offset }, widths, rows, findings }) => [
      link(medium, { offset }, 'Go to this line', formatCount(line)),
      formatCount(rows),
      widths,
      formatCount(findings),
    ]),
  );
}
