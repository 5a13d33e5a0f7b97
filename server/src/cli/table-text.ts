// A file's tables as plain text.
import {
  cautionsOf,
  describeDialect,
  describeExtent,
  describeLeftOut,
  EXCEPTION_NAMES,
  formatRounded,
  INCOMPLETE,
} from '../tables/description';
import { EXCEPTIONS, type Column, type Table, type Tables } from '../tables/model';
import { counted, formatCount } from '../wording';
import { makeVisible } from '../words/strings';

const VALUES_SHOWN = 4;
const HEADINGS = ['', 'Column', 'Kind', 'Minimum', 'Maximum', 'Mean', 'Deviation', ''];
const IS_FIGURE = [true, false, false, true, true, true, true, false];

export function formatTables(found: Tables): string {
  const { tables } = found;
  if (tables.length === 0) return 'No table was found. If there is one, --delimiter says what divides its fields.\n';
  const leftOut = describeLeftOut(found);
  const notes = [
    `Fields are ${makeVisible(describeDialect(tables[0]))}.`,
    leftOut.length > 0 && `In no table: ${leftOut.join(', ')}.`,
    found.incomplete && INCOMPLETE,
  ];
  return `${[...tables.map(formatTable), notes.filter(Boolean).join('\n')].join('\n\n')}\n`;
}

function formatTable(table: Table): string {
  const rounded = (value: number | null): string => (value === null ? '' : formatRounded(value));
  const cells = table.columns.map((column, index) => {
    const { name, unit, kind, min, max, mean, deviation } = column;
    const title = `${name ?? ''}${unit ? ` [${unit}]` : ''}`;
    return [
      `${index + 1}`,
      title,
      kind,
      min?.text ?? '',
      max?.text ?? '',
      rounded(mean),
      rounded(deviation),
      remarksOn(column),
    ].map(makeVisible);
  });
  const rows = [HEADINGS, ...cells];
  const widths = HEADINGS.map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const lines = rows.map((row) =>
    row
      .map((cell, at) => (IS_FIGURE[at] ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd(),
  );
  const label = table.label === null ? '' : ` (${makeVisible(table.label)})`;
  const cap =
    table.columns.length < table.width
      ? [`Only the first ${formatCount(table.columns.length)} columns are described.`]
      : [];
  return [`Table ${table.id}${label}: ${describeExtent(table)}`, ...lines, ...cap].join('\n');
}

function remarksOn(column: Column): string {
  const { kind, numbers, values = [] } = column;
  const isNumeric = kind === 'integer' || kind === 'real';
  const shown = isNumeric
    ? []
    : values.slice(0, VALUES_SHOWN).map(({ text, count }) => `${text} ×${formatCount(count)}`);
  if (!isNumeric && values.length > VALUES_SHOWN) shown.push(counted(values.length - VALUES_SHOWN, 'other value'));
  if (!isNumeric && numbers > 0) shown.push(counted(numbers, 'number'));
  const exceptions = EXCEPTIONS.filter((exception) => column[exception] > 0 && (isNumeric || exception !== 'other'));
  return [
    ...cautionsOf(column),
    ...shown,
    ...exceptions.map((exception) => counted(column[exception], ...EXCEPTION_NAMES[exception])),
  ].join(', ');
}
