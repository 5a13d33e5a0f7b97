import { counted, formatCount } from '../../wording';
import type { Column, Extreme, Table } from '../model';
import { html, quoted, type Content } from './markup';
import { dataTable, link, listed, note, type Medium } from './parts';

const MEAN_DIGITS = 7;
const LONGEST_NUMBER_SHOWN = 28;
const NONE = html`<span class="faint">–</span>`;

export function columns(table: Table, lines: number, medium: Medium): Content {
  const hasNames = table.headingLine !== null;
  const extreme = (found: Extreme | null): Content =>
    found
      ? link(
          medium,
          { offset: found.offset },
          `Go to line ${formatCount(found.line)}`,
          quoted(found.text, LONGEST_NUMBER_SHOWN),
        )
      : NONE;
  const hasOverflow = table.columns.some(({ overflow }) => overflow > 0);
  const rows = table.columns.map((column, index) => [
    html`<span class="${hasNames && 'faint'}">${index + 1}</span> ${column.name !== null && quoted(column.name, 24)}`,
    html`<span class="kind ${column.kind}">${column.kind}</span>`,
    extreme(column.min),
    extreme(column.max),
    column.mean === null ? NONE : html`<span class="quoted" title="${column.mean}">${formatMean(column.mean)}</span>`,
    ...[column.nan, column.infinite, ...(hasOverflow ? [column.overflow] : []), column.other].map((count) =>
      oddities(count, column),
    ),
  ]);
  const headings = [
    '<Column',
    '<Kind',
    'Minimum',
    'Maximum',
    'Mean',
    'NaN',
    'Infinite',
    ...(hasOverflow ? ['Overflow (***)'] : []),
    'No number',
  ];
  const remarks = [
    hasNames && `The names are from line ${formatCount(table.headingLine ?? 0)}.`,
    table.columns.length < table.width && `Only the first ${formatCount(table.columns.length)} columns are described.`,
    table.columns.some(({ mean }) => mean !== null) &&
      `Minimum and maximum are as the file writes them. The mean is that of the finite numbers, to ${MEAN_DIGITS} digits.`,
  ];
  return [note(rowsUsed(table, lines)), dataTable(headings, rows), note(remarks.filter(Boolean).join(' '))];
}

/** In a column of text, words that are no number are nothing to point out. */
function oddities(count: number, { kind }: Column): Content {
  return html`<span class="${count === 0 || kind === 'text' ? 'faint' : 'odd'}">${formatCount(count)}</span>`;
}

/** A whole number is never padded with zeros that are not its digits. */
export function formatMean(mean: number): string {
  const rounded = Number(mean.toPrecision(MEAN_DIGITS));
  const size = Math.abs(rounded);
  return size >= 10 ** MEAN_DIGITS || (size > 0 && size < 1e-4)
    ? mean.toExponential(MEAN_DIGITS - 1).replace(/\.?0+e/, 'e')
    : String(rounded);
}

function rowsUsed({ rows, width, leftOut }: Table, lines: number): string {
  const used = `${counted(rows, 'row')} of ${counted(width, 'word')}`;
  if (rows === lines) return `From all ${used}.`;
  const others = [
    leftOut.otherWidths > 0 && counted(leftOut.otherWidths, 'row of another width', 'rows of other widths'),
    leftOut.withoutNumbers > 0 && `${counted(leftOut.withoutNumbers, 'row')} with no number`,
    leftOut.comments > 0 && counted(leftOut.comments, 'comment'),
    leftOut.emptyLines > 0 && counted(leftOut.emptyLines, 'empty line'),
  ];
  return `From ${used}. Left out: ${listed(others.filter((other) => other !== false))}.`;
}
