// The report's section on the file's tables: the figures of each one's columns.
import { LIMITS } from '../../limits';
import {
  cautionsOf,
  describeDialect,
  describeExtent,
  describeLeftOut,
  EXCEPTION_NAMES,
  formatRounded,
  INCOMPLETE,
  SHOWN_DIGITS,
} from '../../tables/description';
import { EXCEPTIONS, type Column, type Extreme, type Table, type Tables } from '../../tables/model';
import { counted, formatCount } from '../../wording';
import { html, quoted, type Content } from '../../markup';
import { dataTable, link, listed, note, type Medium } from './parts';

const LONGEST_NUMBER_SHOWN = 28;
const LONGEST_NAME_SHOWN = 60;
const VALUES_SHOWN = 6;
const NONE = html`<span class="faint">–</span>`;

export function tableList(found: Tables, medium: Medium): Content {
  const { tables } = found;
  const shown = tables.slice(0, LIMITS.reportTables);
  const leftOut = describeLeftOut(found);
  const remarks = [
    `Fields are ${describeDialect(tables[0])}.`,
    leftOut.length > 0 && `In no table: ${listed(leftOut)}.`,
    shown.some(({ columns }) => columns.some(({ mean }) => mean !== null)) &&
      `Minimum and maximum are as the file writes them. Mean and sample standard deviation are those of the finite numbers; ≈ marks one rounded to ${SHOWN_DIGITS} digits.`,
  ];
  return [
    shown.map((table) => [
      tables.length > 1 &&
        html`<h3>Table ${table.id}${table.label !== null && html`: ${quoted(table.label, 24)}`}</h3>`,
      columnsOf(table, medium),
    ]),
    tables.length > shown.length &&
      html`<p class="caution">
        These are the ${shown.length} largest of ${formatCount(tables.length)} tables. The report's JSON has all.
      </p>`,
    found.incomplete && html`<p class="caution">${INCOMPLETE}</p>`,
    note(remarks.filter(Boolean).join(' ')),
  ];
}

function columnsOf(table: Table, medium: Medium): Content {
  const extreme = (found: Extreme | null): Content =>
    found
      ? link(
          medium,
          { offset: found.offset },
          `Go to line ${formatCount(found.line)}`,
          shownNumber(found, LONGEST_NUMBER_SHOWN),
        )
      : NONE;
  const rounded = (value: number | null): Content =>
    value === null ? NONE : html`<span class="quoted" title="${value}">${formatRounded(value)}</span>`;
  const rows = table.columns.map((column, index) => [
    nameOf(column, index),
    html`<span class="kind ${column.kind}">${column.kind}</span>`,
    extreme(column.min),
    extreme(column.max),
    rounded(column.mean),
    rounded(column.deviation),
    remarksOn(column, medium),
  ]);
  // The last column would only push a clean table out of a narrow pane.
  const isClean = table.columns.every((column) => remarksOn(column, medium).length === 0);
  const headings = ['<Column', '<Kind', 'Minimum', 'Maximum', 'Mean', 'Deviation', ...(isClean ? [] : ['<Remarks'])];
  const remarks = [
    `${describeExtent(table)}.`,
    table.headingLine !== null && `The names are from line ${formatCount(table.headingLine)}.`,
    table.columns.length < table.width && `Only the first ${formatCount(table.columns.length)} columns are described.`,
  ];
  return [
    note(remarks.filter(Boolean).join(' ')),
    dataTable(
      headings,
      rows.map((row) => row.slice(0, headings.length)),
    ),
  ];
}

/** As the file writes it, or else rounded. Cutting it short would lose its exponent. */
export function shownNumber({ text, value }: Extreme, longest: number): Content {
  return quoted(text.length <= longest ? text : formatRounded(value));
}

export function nameOf({ name, unit }: Column, index: number): Content {
  if (name === null) return index + 1;
  return html`<span class="faint index">${index + 1}</span>
    ${quoted(name, LONGEST_NAME_SHOWN)}${unit !== undefined && html` <span class="faint">${quoted(unit, 24)}</span>`}`;
}

/** The fields that are not of the column's kind, or the values of a column of text. */
function remarksOn(column: Column, medium: Medium): Content[] {
  const { kind, numbers, first, values = [] } = column;
  const isNumeric = kind === 'integer' || kind === 'real';
  const items: Content[] = EXCEPTIONS.filter(
    (exception) => column[exception] > 0 && (isNumeric || exception !== 'other'),
  ).map((exception) => {
    const label = html`<span class="odd">${counted(column[exception], ...EXCEPTION_NAMES[exception])}</span>`;
    const place = first[exception];
    return place
      ? link(medium, { offset: place.offset }, `Go to the first, in line ${formatCount(place.line)}`, label)
      : label;
  });
  if (!isNumeric) {
    const shown = values
      .slice(0, VALUES_SHOWN)
      .map(({ text, count }) => html`${quoted(text, 16)}&nbsp;<span class="faint">×${formatCount(count)}</span>`);
    const more = values.length > VALUES_SHOWN ? [counted(values.length - VALUES_SHOWN, 'other value')] : [];
    items.unshift(...shown, ...more, ...(numbers > 0 ? [counted(numbers, 'number')] : []));
  }
  items.unshift(...cautionsOf(column).map((caution) => html`<span class="odd">${caution}</span>`));
  return items.map((item, index) => [index > 0 && ', ', item]);
}
