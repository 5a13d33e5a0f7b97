import { counted, formatCount } from '../../wording';
import { ODDITIES, type Column, type Extreme, type Table } from '../model';
import { html, quoted, type Content } from './markup';
import { dataTable, link, listed, note, type Medium } from './parts';

const MEAN_DIGITS = 7;
const LONGEST_NUMBER_SHOWN = 28;
const ODDITY_NAMES = {
  nan: ['NaN', 'NaN'],
  infinite: ['infinite', 'infinite'],
  overflow: ['overflow', 'overflows'],
  other: ['non-number', 'non-numbers'],
} satisfies Record<string, [string, string]>;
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
  const rows = table.columns.map((column, index) => [
    column.name === null ? index + 1 : html`<span class="faint index">${index + 1}</span> ${quoted(column.name, 24)}`,
    html`<span class="kind ${column.kind}">${column.kind}</span>`,
    extreme(column.min),
    extreme(column.max),
    column.mean === null ? NONE : html`<span class="quoted" title="${column.mean}">${formatMean(column.mean)}</span>`,
    exceptions(column, medium),
  ]);
  // The last column would only push a clean table out of a narrow pane.
  const isClean = table.columns.every((column) => exceptions(column, medium).length === 0);
  const headings = ['<Column', '<Kind', 'Minimum', 'Maximum', 'Mean', ...(isClean ? [] : ['<Exceptions'])];
  const remarks = [
    isClean &&
      table.columns.some(({ kind }) => kind !== 'text') &&
      'Every value of the numeric columns is a finite number.',
    hasNames && `The names are from line ${formatCount(table.headingLine ?? 0)}.`,
    table.columns.length < table.width && `Only the first ${formatCount(table.columns.length)} columns are described.`,
    table.columns.some(({ mean }) => mean !== null) &&
      `Minimum and maximum are as the file writes them. The mean is that of the finite numbers; ≈ marks one rounded to ${MEAN_DIGITS} digits.`,
  ];
  return [
    note(rowsUsed(table, lines)),
    dataTable(
      headings,
      rows.map((row) => row.slice(0, headings.length)),
    ),
    note(remarks.filter(Boolean).join(' ')),
  ];
}

/** The words that are not of the column's kind. */
function exceptions(column: Column, medium: Medium): Content[] {
  const { kind, numbers, first } = column;
  const items: Content[] = ODDITIES.filter(
    (oddity) => column[oddity] > 0 && (kind !== 'text' || oddity !== 'other'),
  ).map((oddity) => {
    const label = html`<span class="odd">${counted(column[oddity], ...ODDITY_NAMES[oddity])}</span>`;
    const place = first[oddity];
    return place
      ? link(medium, { offset: place.offset }, `Go to the first, in line ${formatCount(place.line)}`, label)
      : label;
  });
  if (kind === 'text' && numbers > 0) items.unshift(counted(numbers, 'number'));
  return items.map((item, index) => [index > 0 && ', ', item]);
}

/** Marked if it is rounded, and never padded with zeros that are not its digits. */
export function formatMean(mean: number): string {
  const rounded = Number(mean.toPrecision(MEAN_DIGITS));
  const size = Math.abs(rounded);
  const digits = size >= 10 ** MEAN_DIGITS || (size > 0 && size < 1e-4) ? rounded.toExponential() : String(rounded);
  return rounded === mean ? digits : `≈${digits}`;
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
