// Writes a table as Parquet. The workers make the pages' bodies, and hyparquet-writer the headers and the footer.
import type { ColumnChunk, FileMetaData, RowGroup, SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { replaceInvalid } from '../words/strings';
import { sourceNameOf } from './cell-writer';
import { describeUnreadable, typesOf, type ColumnType } from './column-types';
import type { Sink } from './output';
import { parquetPass, type Page } from './parquet-pages';
import { columnsOf, scanSource, type TableOutcome, type TableSource } from './table-source';

const MAGIC = Buffer.from('PAR1');
/** A group's pages are written column by column, so they all wait in memory. */
const GROUP_BYTES = 8 * 1024 * 1024;
/** Smaller pieces are joined before they are written. */
const WRITE_BYTES = 128 * 1024;

const STRING = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } } as const;
const TYPES = {
  integer: { type: 'INT64' },
  real: { type: 'DOUBLE' },
  empty: { type: 'DOUBLE' },
  digits: STRING,
  text: STRING,
} as const satisfies Record<ColumnType, Partial<SchemaElement>>;

type ColumnElement = SchemaElement & (typeof TYPES)[ColumnType];

export async function writeParquet(source: TableSource, sink: Sink): Promise<TableOutcome> {
  const columns = columnsOf(source);
  const types = await typesOf(source, columns);
  const names = distinctNames(
    columns.map((column) => replaceInvalid(source.table.names[column] || `column${column + 1}`)),
  );
  const file = new ParquetFile(
    sink,
    names.map((name, at) => ({ name, repetition_type: 'OPTIONAL', ...TYPES[types[at]] })),
  );
  const unreadable = columns.map(() => 0);
  const params = { columns, types, source: sourceNameOf(source.text) };
  const counts = await scanSource(source, parquetPass, params, (pages) => {
    pages.forEach((page, at) => (unreadable[at] += page.unreadable));
    return file.add(pages);
  });
  await file.finish();
  return { ...counts, changes: ['written as Parquet'], notes: describeUnreadable(source, columns, unreadable, 'null') };
}

/** Many readers refuse two names that differ only in case. */
function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let own = name;
    for (let number = 2; taken.has(own.toLowerCase()); number++) own = `${name}_${number}`;
    taken.add(own.toLowerCase());
    return own;
  });
}

class ParquetFile {
  readonly #groups: RowGroup[] = [];
  /** For each block, a page of each column. */
  #waiting: Page[][] = [];
  #waitingBytes = 0;
  #unwritten: Uint8Array[] = [MAGIC];
  #writtenTo = 0;
  #position = MAGIC.length;

  constructor(
    private readonly sink: Sink,
    private readonly columns: readonly ColumnElement[],
  ) {}

  add(pages: Page[]): Promise<void> | undefined {
    this.#waiting.push(pages);
    for (const { present, values } of pages) this.#waitingBytes += present.length + values.length + 200;
    return this.#waitingBytes >= GROUP_BYTES ? this.#writeGroup() : undefined;
  }

  async finish(): Promise<void> {
    if (this.#waiting.length > 0) await this.#writeGroup();
    const footer = new ByteWriter();
    const metadata: Omit<FileMetaData, 'metadata_length'> = {
      version: 1,
      created_by: 'wordspace',
      schema: [{ name: 'table', num_children: this.columns.length }, ...this.columns],
      num_rows: this.#groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.#groups,
    };
    writeMetadata(footer, metadata as FileMetaData);
    await this.sink(Buffer.concat([...this.#unwritten, footer.getBytes(), MAGIC]));
  }

  async #writeGroup(): Promise<void> {
    const blocks = this.#waiting;
    [this.#waiting, this.#waitingBytes] = [[], 0];
    const rows = BigInt(blocks.reduce((sum, [page]) => sum + page.rows, 0));
    const groupStart = this.#position;
    const chunks: ColumnChunk[] = [];
    for (const [at, { name, type }] of this.columns.entries()) {
      const start = this.#position;
      for (const pages of blocks) await this.#write(startOf(pages[at]), pages[at].values);
      const size = BigInt(this.#position - start);
      const sizes = { total_uncompressed_size: size, total_compressed_size: size, data_page_offset: BigInt(start) };
      const form = { type, path_in_schema: [name], codec: 'UNCOMPRESSED' as const, num_values: rows };
      chunks.push({ file_offset: BigInt(start), meta_data: { ...form, encodings: ['PLAIN', 'RLE'], ...sizes } });
    }
    this.#groups.push({ columns: chunks, num_rows: rows, total_byte_size: BigInt(this.#position - groupStart) });
  }

  async #write(...pieces: Uint8Array[]): Promise<void> {
    for (const piece of pieces) this.#position += piece.length;
    this.#unwritten.push(...pieces);
    if (this.#position - this.#writtenTo < WRITE_BYTES) return;
    this.#writtenTo = this.#position;
    await this.sink(Buffer.concat(this.#unwritten.splice(0)));
  }
}

/** A page's header, and which of its rows are null. That is one run of a repeated 1, or one of packed bits. */
function startOf({ rows, nulls, present, values }: Page): Uint8Array {
  const levels = new ByteWriter();
  levels.appendVarInt(nulls === 0 ? 2 * rows : 2 * present.length + 1);
  levels.appendBytes(nulls === 0 ? Uint8Array.of(1) : present);
  const size = 4 + levels.offset + values.length;
  const start = new ByteWriter();
  writePageHeader(start, {
    type: 'DATA_PAGE',
    uncompressed_page_size: size,
    compressed_page_size: size,
    data_page_header: {
      num_values: rows,
      encoding: 'PLAIN',
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  });
  start.appendUint32(levels.offset);
  start.appendBytes(levels.getBytes());
  return start.getBytes();
}
