// The workers' side of Parquet: each column of a block becomes the body of one page, in the plain encoding.
import { FieldClass } from '../../kernel/shared/tables';
import { isQuoted, textOf, type FieldLines } from '../rows/field-lines';
import { byteList } from '../rows/growing-list';
import type { PickedRows } from '../rows/picked-rows';
import { rowPass } from '../rows/row-pass';
import { refuseInvalid, type SourceName } from './cell-writer';
import { isUnreadable, type ColumnType } from './column-types';

export interface PageParams {
  readonly columns: readonly number[];
  readonly types: readonly ColumnType[];
  readonly source: SourceName;
}

export interface Page {
  rows: number;
  nulls: number;
  unreadable: number;
  /** A bit for each row, lowest first, which is set unless it is null. */
  present: Uint8Array;
  /** Of the rows that are not null. */
  values: Uint8Array;
}

export const parquetPass = rowPass<PageParams, Page[]>('parquet', ({ columns, types, source }) => {
  const writers = columns.map((column, at) => new PageWriter(column, types[at], source));
  return {
    columns,
    add: (rows) => writers.forEach((writer) => writer.add(rows)),
    take: () => writers.map((writer) => writer.take()),
    arraysOf: (pages) => pages.map(({ values }) => values),
  };
});

class PageWriter {
  readonly #values = byteList();
  #nullRows: number[] = [];
  #rows = 0;
  #unreadable = 0;

  constructor(
    private readonly column: number,
    private readonly type: ColumnType,
    private readonly source: SourceName,
  ) {}

  add(rows: PickedRows): void {
    if (this.type === 'text' || this.type === 'digits') this.#addTexts(rows);
    else this.#addNumbers(rows);
    this.#rows += rows.count;
  }

  take(): Page {
    const present = new Uint8Array(Math.ceil(this.#rows / 8)).fill(0xff);
    for (const row of this.#nullRows) present[row >> 3] ^= 1 << (row & 7);
    const counts = { rows: this.#rows, nulls: this.#nullRows.length, unreadable: this.#unreadable };
    [this.#rows, this.#nullRows, this.#unreadable] = [0, [], 0];
    return { ...counts, present, values: this.#values.take() };
  }

  #addNumbers({ count, firstField, lines }: PickedRows): void {
    const { classes, values } = lines;
    const { column } = this;
    const isInteger = this.type === 'integer';
    const output = new DataView(this.#values.reserve(8 * count).buffer);
    let at = this.#values.length;
    for (let index = 0; index < count; index++) {
      const field = firstField[index] + column;
      const value = values[field];
      if (classes[field] > Number(FieldClass.Infinite)) {
        this.#nullRows.push(this.#rows + index);
        this.#unreadable += Number(isUnreadable(classes[field]));
        continue;
      }
      if (!isInteger) {
        output.setFloat64(at, value, true);
      } else if (Math.abs(value) < 2 ** 53) {
        output.setUint32(at, value >>> 0, true);
        output.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
      } else {
        output.setBigInt64(at, BigInt(textOf(lines, field)), true);
      }
      at += 8;
    }
    this.#values.length = at;
  }

  #addTexts({ count, firstField, lines }: PickedRows): void {
    for (let index = 0; index < count; index++) {
      const field = firstField[index] + this.column;
      // Among text, NA may be Namibia, so only an empty cell is null.
      if (lines.fields[2 * field] === lines.fields[2 * field + 1]) this.#nullRows.push(this.#rows + index);
      else this.#addText(lines, field);
    }
  }

  #addText(lines: FieldLines, field: number): void {
    if (lines.origins) refuseInvalid(lines, field, this.source);
    const output = this.#values;
    const { text, fields } = lines;
    const end = fields[2 * field + 1];
    const hasDoubledQuotes = isQuoted(lines, field);
    const bytes = output.reserve(4 + end - fields[2 * field]);
    let at = output.length + 4;
    for (let from = fields[2 * field]; from < end; from++)
      if ((bytes[at++] = text[from]) === 0x22 && hasDoubledQuotes && text[from + 1] === 0x22) from++;
    const length = at - output.length - 4;
    for (let place = 0; place < 4; place++) bytes[output.length + place] = length >> (8 * place);
    output.length = at;
  }
}
