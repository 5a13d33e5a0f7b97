// Tells which type holds a column without loss, by counting the classes of its fields.
import { FieldClass } from '../../kernel/shared/tables';
import { describeColumn } from '../rows/columns';
import { textOf } from '../rows/field-lines';
import { rowPass } from '../rows/row-pass';
import { kindOfColumn } from '../tables/columns';
import { counted, formatCount } from '../wording';
import { scanSource, type TableSource } from './table-source';

/** `digits` are whole numbers that no 64 bits hold, and `empty` is a column of nothing but missing values. */
export type ColumnType = 'integer' | 'real' | 'digits' | 'text' | 'empty';

/** After the count of each class: the integers that a double does not hold, and those that 64 bits do not. */
const [INEXACT, TOO_LARGE, COUNTS] = [0, 1, 2].map((place) => FieldClass.Count + place);
const COLUMNS_NAMED = 5;

export const columnTypesPass = rowPass<readonly number[], Float64Array>('column-types', (columns) => {
  let counts = new Float64Array(columns.length * COUNTS);
  return {
    columns,
    add({ count, firstField, lines }) {
      const { classes, values } = lines;
      columns.forEach((column, at) => {
        const own = counts.subarray(at * COUNTS);
        for (let index = 0; index < count; index++) {
          const field = firstField[index] + column;
          own[classes[field]]++;
          if (classes[field] !== Number(FieldClass.Integer) || Math.abs(values[field]) < 2 ** 53) continue;
          const exact = BigInt(textOf(lines, field));
          own[BigInt.asIntN(64, exact) === exact ? INEXACT : TOO_LARGE]++;
        }
      });
    },
    take() {
      const taken = counts;
      counts = new Float64Array(taken.length);
      return taken;
    },
  };
});

/** By the table's rows up to `toRow`, picked or not, so that all exports of a table have the same types. */
export async function typesOf(source: TableSource, columns: readonly number[], toRow?: number): Promise<ColumnType[]> {
  const totals = new Float64Array(columns.length * COUNTS);
  const query = { ...source.query(), where: undefined, patterns: undefined, lines: undefined, toRow };
  const add = (counts: Float64Array): void => counts.forEach((count, at) => (totals[at] += count));
  await scanSource(source, columnTypesPass, columns, add, query);
  return columns.map((_, at) => typeOf([...totals.subarray(at * COUNTS, (at + 1) * COUNTS)]));
}

function typeOf(counts: number[]): ColumnType {
  const kind = kindOfColumn(counts);
  if (kind === 'real') return 'real';
  if (kind !== 'integer') return counts.slice(FieldClass.Date).some((count) => count > 0) ? 'text' : 'empty';
  const isFinite = counts[FieldClass.NaN] + counts[FieldClass.Infinite] === 0;
  if (counts[TOO_LARGE] > 0 || (!isFinite && counts[INEXACT] > 0)) return 'digits';
  return isFinite ? 'integer' : 'real';
}

/** Whether a field has something in it that is no number. */
export function isUnreadable(kind: FieldClass): boolean {
  return kind >= FieldClass.Date || kind === FieldClass.Overflow;
}

/** `counts` has the unreadable fields of each of the columns. */
export function describeUnreadable(
  { table }: TableSource,
  columns: readonly number[],
  counts: readonly number[],
  standIn: string,
): string[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const places = columns.flatMap((column, at) => (counts[at] > 0 ? [describeColumn(table, column)] : []));
  const subject = counted(total, 'field that is no number', 'fields that are no numbers');
  return total === 0 ? [] : [`${subject} written as ${standIn}, in ${listOf(places)}`];
}

export function listOf(names: readonly string[]): string {
  const more = names.length > COLUMNS_NAMED ? ` and ${formatCount(names.length - COLUMNS_NAMED)} more` : '';
  return names.slice(0, COLUMNS_NAMED).join(', ') + more;
}
