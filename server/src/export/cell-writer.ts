// Writes fields as the cells of CSV or TSV, in UTF-8.
import { FieldClass } from '../../kernel/shared/tables';
import { WordspaceError } from '../errors';
import { isQuoted, rawIndexOf, type FieldLines } from '../rows/field-lines';
import { byteList } from '../rows/growing-list';
import { formatCount } from '../wording';
import type { Text } from '../words/text';
import type { RebuildOptions } from './options';

const [TAB, LF, CR, SPACE, QUOTE, APOSTROPHE, COMMA] = Buffer.from('\t\n\r "\',');
const FORMULA_STARTS = new Set(Buffer.from('=@+-'));

/** Plain data, so that it can be sent to a worker. */
export interface CellStyle {
  readonly delimiter: number;
  readonly ending: string;
  readonly guardsFormulas: boolean;
  readonly source: SourceName;
}

export interface SourceName {
  readonly name: string;
  readonly encoding: string;
}

export function sourceNameOf({ name, encoding }: Text): SourceName {
  return { name, encoding: encoding.name };
}

export function cellStyleOf(text: Text, { format, eol, formulaGuard }: RebuildOptions): CellStyle {
  return {
    delimiter: format === 'tsv' ? TAB : COMMA,
    ending: eol === 'crlf' ? '\r\n' : '\n',
    guardsFormulas: formulaGuard ?? true,
    source: sourceNameOf(text),
  };
}

/** Throws if a field has a byte that is not valid in the source's encoding. Only transcoded lines can have one. */
export function refuseInvalid(lines: FieldLines, field: number, source: SourceName): void {
  const { text, fields } = lines;
  for (let at = fields[2 * field]; at < fields[2 * field + 1]; at++) {
    if (text[at] !== 0xed || text[at + 1] < 0xa0) continue;
    const cause = `the byte at offset ${formatCount(lines.offset + rawIndexOf(lines, at))} is not valid ${source.encoding}`;
    throw new WordspaceError('damaged', `${source.name}: ${cause}, and would be lost in UTF-8`);
  }
}

export class CellWriter {
  readonly output = byteList();
  formulasGuarded = 0;
  readonly #ending: Buffer;
  /** 1 for each byte that makes a cell need quotes, wherever it stands. */
  readonly #needsQuotes = new Uint8Array(256);
  #cells = 0;
  #rowStart = 0;

  constructor(private readonly style: CellStyle) {
    this.#ending = Buffer.from(style.ending);
    for (const byte of [LF, CR, style.delimiter]) this.#needsQuotes[byte] = 1;
    this.#needsQuotes[QUOTE] = Number(style.delimiter === COMMA);
  }

  addField(lines: FieldLines, field: number): void {
    const { fields, origins } = lines;
    const start = fields[2 * field];
    const end = fields[2 * field + 1];
    const isText = lines.classes[field] > Number(FieldClass.Missing);
    // The invalid bytes of a UTF-8 file pass through as they are.
    if (origins && this.style.source.encoding === 'utf-8')
      return this.#addCell(lines.raw, origins[start], origins[end], isText, isQuoted(lines, field));
    if (origins) refuseInvalid(lines, field, this.style.source);
    this.#addCell(lines.text, start, end, isText, isQuoted(lines, field));
  }

  addName(name: string): void {
    const bytes = Buffer.from(name);
    this.#addCell(bytes, 0, bytes.length, Number.isNaN(Number(name)), false);
  }

  endRow(): void {
    const { output } = this;
    const ending = this.#ending;
    const bytes = output.reserve(4);
    // An empty line would be no row to most readers.
    if (this.#cells === 1 && output.length === this.#rowStart) bytes[output.length++] = bytes[output.length++] = QUOTE;
    for (let at = 0; at < ending.length; at++) bytes[output.length++] = ending[at];
    this.#cells = 0;
  }

  /** In a cell that `wasQuoted`, a doubled quote stands for one. */
  #addCell(source: Uint8Array, start: number, end: number, isText: boolean, wasQuoted: boolean): void {
    const { output, style } = this;
    const needsQuotes = this.#needsQuotes;
    const bytes = output.reserve(2 * (end - start) + 4);
    if (this.#cells++ > 0) bytes[output.length++] = style.delimiter;
    else this.#rowStart = output.length;
    if (start === end) return;
    const isGuarded = isText && style.guardsFormulas && isFormula(source, start, end);
    // A reader would take a quote at the start for the cell's own, and may strip blanks at either end.
    let isPlain = source[start] !== QUOTE && source[start] > SPACE && source[end - 1] > SPACE;
    let at = output.length;
    for (let from = start; from < end && isPlain; from++) isPlain = needsQuotes[(bytes[at++] = source[from])] === 0;
    if (isPlain && !isGuarded && !wasQuoted) return void (output.length = at);

    at = output.length;
    if (!isPlain) bytes[at++] = QUOTE;
    if (isGuarded) bytes[at++] = APOSTROPHE;
    this.formulasGuarded += Number(isGuarded);
    for (let from = start; from < end; from++) {
      if ((bytes[at++] = source[from]) !== QUOTE) continue;
      if (!isPlain) bytes[at++] = QUOTE;
      if (wasQuoted && from + 1 < end && source[from + 1] === QUOTE) from++;
    }
    if (!isPlain) bytes[at++] = QUOTE;
    output.length = at;
  }
}

/** A spreadsheet may strip the blanks before it. */
function isFormula(source: Uint8Array, start: number, end: number): boolean {
  while (start < end && source[start] <= SPACE) start++;
  return end - start > 1 && source[start] <= 0x40 && FORMULA_STARTS.has(source[start]);
}
