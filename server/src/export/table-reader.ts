// The library's reader of a table's rows.
import { FieldClass } from '../../kernel/shared/tables';
import { cancelled, WordspaceError } from '../errors';
import { resolveColumns, tableNumbered } from '../rows/columns';
import { parseCondition } from '../rows/condition';
import { textOf, type FieldLines } from '../rows/field-lines';
import { rowPass } from '../rows/row-pass';
import { replaceInvalid } from '../words/strings';
import { openText } from '../words/text';
import { typesOf } from './column-types';
import { Handover } from './handover';
import type { Row, TableColumn, TableReaderOptions, Value } from './reader-model';
import { survey } from './survey';
import { columnsOf, scanSource, type TableSource } from './table-source';

const KINDS = { integer: 'integer', digits: 'integer', real: 'real', empty: 'real', text: 'text' } as const;

/** Reads the rows of one of a file's tables, in flat memory. */
export class TableReader implements AsyncIterable<Row> {
  readonly columns: readonly TableColumn[];
  /** Of the whole table. `frames` is null where the layout does not repeat. */
  readonly rows: number;
  readonly frames: number | null;
  /** Counts the broken rows and the text among the rows, if there are any. */
  readonly leftOut: string | null;

  readonly #source: TableSource;
  /** Each ends a loop that is under way. */
  readonly #stops = new Set<() => Promise<void>>();
  #isClosed = false;

  /** Reads a file, a pipe or an archive. Close the reader when done. */
  static async open(path: string, options: TableReaderOptions = {}): Promise<TableReader> {
    const { separators, encoding, binary, delimiter, decimal, missing } = options;
    const text = await openText(path, { separators, encoding, binary, pipes: true, rereadable: true });
    try {
      const surveyed = await survey(text, {
        tableOptions: { delimiter, decimal, missing, fieldsAreWords: separators !== undefined },
      });
      const { map } = surveyed;
      const table = tableNumbered(map.tables, options.table ?? 1);
      const columns = options.columns && resolveColumns(table, options.columns);
      const where = options.where === undefined ? undefined : parseCondition(options.where, table);
      const source = { text, map, table, columns, query: () => ({ where }), isFiltered: where !== undefined };
      const types = await typesOf(source, columnsOf(source));
      const described = columnsOf(source).map((column, at) => ({
        name: replaceInvalid(table.names[column] ?? '') || null,
        kind: KINDS[types[at]],
      }));
      return new TableReader(source, described, surveyed.describeLeftOut(table, false).at(0) ?? null);
    } catch (error) {
      await text.close();
      throw error;
    }
  }

  private constructor(source: TableSource, columns: TableColumn[], leftOut: string | null) {
    this.#source = source;
    this.columns = columns;
    this.rows = source.table.rows;
    this.frames = source.table.frames;
    this.leftOut = leftOut;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row, void, undefined> {
    if (this.#isClosed) throw new WordspaceError('usage', 'the reader is closed');
    const source = this.#source;
    const handover = new Handover<Row[]>();
    const params = { columns: columnsOf(source), isText: this.columns.map(({ kind }) => kind === 'text') };
    // Objects cost more to send from a worker than to make.
    const query = { ...source.query(), jobs: 1, blockSize: 256 * 1024 };
    const reading = scanSource(source, valuesPass, params, handover.write, query).then(
      () => handover.end(),
      (failure: Error) => handover.end(failure),
    );
    const stop = (): Promise<void> => {
      this.#stops.delete(stop);
      handover.end(cancelled());
      return reading;
    };
    this.#stops.add(stop);
    try {
      for await (const rows of handover) for (const row of rows) yield row;
    } finally {
      await stop();
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const stop of [...this.#stops]) await stop();
    await this.#source.text.close();
  }
}

const valuesPass = rowPass('values', ({ columns, isText }: { columns: readonly number[]; isText: boolean[] }) => {
  const rows: Row[] = [];
  return {
    columns,
    add({ count, firstField, lines, row, line, frame }) {
      for (let index = 0; index < count; index++) {
        const values = columns.map((column, at) => valueOf(lines, firstField[index] + column, isText[at]));
        rows.push({ values, row: row[index], line: line[index], frame: frame[index] });
      }
    },
    take: () => rows.splice(0),
  };
});

function valueOf(lines: FieldLines, field: number, isText: boolean): Value {
  if (isText) return textOf(lines, field) || null;
  const kind: FieldClass = lines.classes[field];
  const value = lines.values[field];
  if (kind === FieldClass.Missing || kind === FieldClass.Placeholder) return null;
  const isHeld = kind === FieldClass.Integer ? Number.isSafeInteger(value) : kind <= FieldClass.Infinite;
  return isHeld ? value : textOf(lines, field);
}
