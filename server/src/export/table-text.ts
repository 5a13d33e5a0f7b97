// Writes a table's picked rows as text: whole, as some of their fields, or as the cells of CSV or TSV.
import { LineSlot } from '../../kernel/shared/tables';
import { encodeAs, encodeAscii } from '../bytes/encoding';
import { WordspaceError } from '../errors';
import { endOfLine, isQuoted, rawIndexOf } from '../rows/field-lines';
import { byteList } from '../rows/growing-list';
import type { PickedRows } from '../rows/picked-rows';
import { rowPass, type RowTaker } from '../rows/row-pass';
import { counted } from '../wording';
import { replaceInvalid } from '../words/strings';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import { cellStyleOf, CellWriter, type CellStyle } from './cell-writer';
import type { RebuildOptions } from './options';
import type { Sink } from './output';
import { columnsOf, scanSource, type TableOutcome, type TableSource } from './table-source';

type TextParams =
  | { readonly form: 'rows' }
  | { readonly form: 'fields'; readonly columns: readonly number[]; readonly delimiter: Uint8Array }
  | { readonly form: 'cells'; readonly columns: readonly number[]; readonly style: CellStyle };

interface TextPart {
  bytes: Uint8Array;
  guarded: number;
}

export const tableTextPass = rowPass<TextParams, TextPart>('table-text', (params) =>
  params.form === 'cells' ? cellTaker(params.columns, params.style) : copier(params),
);

export async function writeTableCells(source: TableSource, sink: Sink, options: RebuildOptions): Promise<TableOutcome> {
  const [columns, style, { names }] = [columnsOf(source), cellStyleOf(source.text, options), source.table];
  const heading = new CellWriter(style);
  if (names.length > 0) {
    for (const column of columns) heading.addName(replaceInvalid(names[column] ?? ''));
    heading.endRow();
    await sink(heading.output.take());
  }
  let guarded = heading.formulasGuarded;
  const counts = await scanSource(source, tableTextPass, { form: 'cells', columns, style }, (part) => {
    guarded += part.guarded;
    return sink(part.bytes);
  });
  const changes = [`written as ${options.format?.toUpperCase()}`];
  if (guarded > 0) changes.push(`${counted(guarded, 'cell')} marked with ' as no formula`);
  return { ...counts, changes, notes: [] };
}

/** In the source's own encoding. */
export async function copyTableRows(source: TableSource, sink: Sink): Promise<TableOutcome> {
  const { text, map, columns } = source;
  const delimiter = await encodeLike(text, map.dialect.delimiter || ' ');
  const params: TextParams = columns ? { form: 'fields', columns, delimiter } : { form: 'rows' };
  const counts = await scanSource(source, tableTextPass, params, ({ bytes }) => sink(bytes));
  return { ...counts, changes: [], notes: [] };
}

/** The rows of a delimited file are still CSV or TSV, so their names come first. */
export async function writeHeading(source: TableSource, sink: Sink): Promise<void> {
  const { text, map, table } = source;
  const { delimiter } = map.dialect;
  if (delimiter === '' || table.names.length === 0) return;
  const cells = columnsOf(source).map((column) => {
    const name = replaceInvalid(table.names[column] ?? '');
    const needsQuotes = name.includes(delimiter) || /[\r\n]/.test(name) || (delimiter !== '\t' && name.includes('"'));
    return needsQuotes ? `"${name.replaceAll('"', '""')}"` : name;
  });
  await sink(await encodeLike(text, cells.join(delimiter) + (await firstEndingOf(text))));
}

async function firstEndingOf(text: Text): Promise<string> {
  const cursor = new TextCursor(text.source(), text);
  await cursor.moveTo(text.bomLength);
  await cursor.forward('line');
  const window = await cursor.ahead();
  return (
    window?.text.toString('latin1', cursor.position, cursor.position + window.endingWidthAt(cursor.position)) || '\n'
  );
}

/** With no byte-order mark. */
async function encodeLike({ name, encoding }: Text, content: string): Promise<Uint8Array> {
  if (encoding.family === 'utf-8') return Buffer.from(content);
  if (/^[\0-~]*$/.test(content)) return encodeAscii(content, encoding);
  const bytes = await encodeAs(content, encoding.name);
  if (!bytes) throw new WordspaceError('damaged', `${name}: the heading is not valid ${encoding.name}`);
  return bytes.subarray(encoding.unit > 1 ? encoding.bom.length : 0);
}

function cellTaker(columns: readonly number[], style: CellStyle): RowTaker<TextPart> {
  const writer = new CellWriter(style);
  return {
    columns,
    add({ count, firstField, lines }) {
      for (let index = 0; index < count; index++) {
        for (let at = 0; at < columns.length; at++) writer.addField(lines, firstField[index] + columns[at]);
        writer.endRow();
      }
    },
    take() {
      const guarded = writer.formulasGuarded;
      writer.formulasGuarded = 0;
      return { bytes: writer.output.take(), guarded };
    },
  };
}

function copier(params: Exclude<TextParams, { form: 'cells' }>): RowTaker<TextPart> {
  const output = byteList();
  const addRows = (rows: PickedRows): void => {
    for (let index = 0; index < rows.count; index++) {
      const start = rows.rawStart(index);
      while (index + 1 < rows.count && rows.slotAt[index + 1] === rows.slotAt[index] + LineSlot.Size) index++;
      output.addPart(rows.lines.raw, start, rows.rawEnd(index));
    }
  };
  const addFields = (
    { count, firstField, slotAt, lines }: PickedRows,
    columns: readonly number[],
    delimiter: Uint8Array,
  ): void => {
    const { fields, slots, raw } = lines;
    for (let index = 0; index < count; index++) {
      for (let at = 0; at < columns.length; at++) {
        const field = firstField[index] + columns[at];
        const quote = Number(isQuoted(lines, field));
        if (at > 0) output.addPart(delimiter, 0, delimiter.length);
        output.addPart(
          raw,
          rawIndexOf(lines, fields[2 * field] - quote),
          rawIndexOf(lines, fields[2 * field + 1] + quote),
        );
      }
      const slot = slotAt[index];
      output.addPart(raw, rawIndexOf(lines, slots[slot + LineSlot.End]), rawIndexOf(lines, endOfLine(slots, slot)));
    }
  };
  return {
    columns: [],
    add: (rows) => (params.form === 'rows' ? addRows(rows) : addFields(rows, params.columns, params.delimiter)),
    take: () => ({ bytes: output.take(), guarded: 0 }),
  };
}
