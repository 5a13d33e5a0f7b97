// Checks what a plot is asked to show against the table, and names its columns.
import type { PlotChoice, PlotTable } from '../chart/model';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { DateColumn } from '../rows/date-values';
import type { Column, Table } from '../tables/model';
import { makeVisible } from '../words/strings';

/** As an axis shows them. */
export function columnTitles({ columns }: Table): string[] {
  return columns.map(({ name, unit }, index) => {
    const title = name ?? `column ${index + 1}`;
    return unit ? `${title} ${/^[([]/.test(unit) ? unit : `(${unit})`}` : title;
  });
}

export function isPlottable({ kind }: Column): boolean {
  return kind === 'integer' || kind === 'real';
}

export interface DatedChoice extends PlotChoice {
  /** Set if x holds dates or times. */
  dateColumn?: DateColumn;
}

/** The column of x, if that holds dates or times. */
export function datesIn({ x = Infinity, against }: PlotChoice, table: Table): number | undefined {
  return against === 'column' && table.columns.at(x)?.kind === 'date' ? x : undefined;
}

export function checkColumns(choice: PlotChoice, table: Table): void {
  const { y, x = Infinity, against } = choice;
  const refuse = (cause: string): never => {
    throw new WordspaceError('usage', cause);
  };
  if (y.length === 0 || y.length > LIMITS.plotColumns) refuse(`a plot shows 1 to ${LIMITS.plotColumns} columns`);
  for (const index of against === 'column' && datesIn(choice, table) === undefined ? [...y, x] : y) {
    const column = table.columns.at(index);
    if (!column) refuse(`only columns 1 to ${table.columns.length} of table ${table.id} can be plotted`);
    else if (!isPlottable(column)) {
      const held = column.numericBut ? `numbers with ${column.numericBut}` : column.kind === 'date' ? 'dates' : 'text';
      refuse(
        `${makeVisible(columnTitles(table)[index])} holds ${held}, which ${column.kind === 'date' ? 'can only be x' : 'cannot be plotted'}`,
      );
    }
  }
}

export function checkFrames({ against }: PlotChoice, table: Table): void {
  if (against === 'frame' && table.frames === null)
    throw new WordspaceError('usage', `table ${table.id} has no frames`);
}

export function toPlotTable(table: Table): PlotTable {
  const { id, label, rows, frames } = table;
  const titles = columnTitles(table);
  const listed = (fits: (column: Column) => boolean): PlotTable['columns'] =>
    table.columns.flatMap((column, index) => (fits(column) ? { index, title: makeVisible(titles[index]) } : []));
  return {
    id,
    label: label && makeVisible(label),
    rows,
    frames,
    columns: listed(isPlottable),
    dates: listed(({ kind }) => kind === 'date'),
  };
}

/** The column at `place` if it holds numbers, or else the first that looks measured, and not like a step or a time. */
export function firstChoice(tables: readonly Table[], place?: { table: number; column?: number }): PlotChoice {
  const hasNumbers = ({ columns }: Table): boolean => columns.some(isPlottable);
  const table = tables.find((one) => one.id === place?.table && hasNumbers(one)) ?? tables.find(hasNumbers);
  if (!table) throw new WordspaceError('usage', 'no table with numbers was found in this file');
  const { columns, firstLine, lastLine } = table;
  const numeric = columns.flatMap((column, index) => (isPlottable(column) ? index : []));
  const countsUp = ({ min, max }: Column): boolean => min?.line === firstLine && max?.line === lastLine;
  const measured = numeric.filter(
    (index) => !countsUp(columns[index]) && columns[index].min?.value !== columns[index].max?.value,
  );
  const column =
    numeric.find((index) => table.id === place?.table && index === place.column) ??
    measured.find((index) => columns[index].kind === 'real') ??
    measured.at(0) ??
    numeric[numeric.length - 1];
  return { table: table.id, y: [column], against: 'row' };
}
