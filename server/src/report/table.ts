import type { Statistics } from '../analysis/statistics-model';
import { LIMITS } from '../limits';
import { scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import { ColumnTally } from './column-tally';
import { columnsPass } from './columns-pass';
import { findHeading } from './heading';
import { tableWidthOf, type Place, type Shape, type Table } from './model';

export async function readTable(
  text: Text,
  statistics: Statistics,
  shape: Shape,
  options: ScanOptions = {},
): Promise<Table | null> {
  const width = tableWidthOf(shape);
  if (width === undefined) return null;
  const tallies = Array.from({ length: Math.min(width, LIMITS.tableColumns) }, () => new ColumnTally());
  let [line, numericRows, textRows] = [1, 0, 0];
  let firstRow: Place | undefined;
  await scan(text, columnsPass, {
    ...options,
    params: { width },
    consume(part) {
      part.columns.forEach((column, index) => tallies[index].add(column, line));
      firstRow ??= part.firstNumericRow && { ...part.firstNumericRow, line: line + part.firstNumericRow.line };
      line += part.lines;
      numericRows += part.numericRows;
      textRows += part.textRows;
    },
  });

  // Among rows of numbers, rows with none are headings. Where they are the most, the table is one of text.
  const isNumeric = numericRows >= textRows;
  const rows = numericRows + (isNumeric ? 0 : textRows);
  const heading = isNumeric && firstRow ? await findHeading(text, firstRow, width) : undefined;
  return {
    width,
    rows,
    leftOut: {
      emptyLines: statistics.lines - shape.rows - shape.comments,
      comments: shape.comments,
      otherWidths: shape.rows - numericRows - textRows,
      withoutNumbers: isNumeric ? textRows : 0,
    },
    headingLine: heading?.line ?? null,
    columns: tallies.map((tally, index) => tally.toColumn(heading?.names[index] ?? null, rows)),
  };
}
