// A dialect says how the lines of a text divide into fields. It is told once for a file, and handed to the kernel.
import { CommentMark, LONGEST_VALUE, MOST_COLUMNS, MOST_SPELLINGS, Syntax } from '../../kernel/shared/tables';
import { WordspaceError } from '../errors';
import type { Kernel, Value } from '../words/kernel';
import type { Separators } from '../words/separators';
import { encodeText } from '../words/strings';
import { formatNamed } from './formats';
import type { TableOptions, TableSettings } from './model';

/** Plain data, so that it can be sent to a worker. */
export interface Dialect {
  /** One character, or empty where blanks divide the fields. */
  readonly delimiter: string;
  readonly isGuessed: boolean;
  readonly separators: Separators;
  readonly decimal: '.' | ',';
  /** `Syntax` bits. */
  readonly syntax: number;
  /** The characters that start a comment. `/` stands for `//`, and `@` counts only at the start of a line. */
  readonly comments: string;
  readonly missing: readonly string[];
  /** First words that divide rows into tables, as `v` and `vn` do in a mesh. */
  readonly labels: readonly string[];
  /** The width of most rows, or zero, and the columns of such rows that hold text. */
  readonly usualWidth: number;
  readonly textColumns: readonly number[];
  /** The name of a known format: see formats.ts. */
  readonly format?: string;
  /** Whether the text is largely sentences or markup, where typographic characters belong. */
  readonly isProse: boolean;
}

export const COMMENT_MARKS = '#%!;/@';
const LEAST_INFINITE = String(2n ** 1024n - 2n ** 970n);

export function hasSyntax(dialect: Dialect, bit: Syntax): boolean {
  return (dialect.syntax & bit) !== 0;
}

/** The delimiter as options and results spell it. */
export function delimiterName(delimiter: string): string {
  return delimiter === '' ? 'blanks' : delimiter === '\t' ? 'tab' : delimiter;
}

export function parseDelimiter(name: string): string {
  if (name === 'blanks') return '';
  if (name === 'tab' || name === '\\t') return '\t';
  if (/^[^\0\r\n"\p{Surrogate}]$/u.test(name)) return name;
  throw new WordspaceError('usage', `"${name}" is no delimiter; give blanks, tab, or one character other than a quote`);
}

export function checkTableOptions({ delimiter, decimal, missing = [] }: TableOptions): void {
  if (delimiter !== undefined) parseDelimiter(delimiter);
  if (decimal !== undefined && decimal !== '.' && decimal !== ',')
    throw new WordspaceError('usage', 'the decimal mark must be . or ,');
  if (missing.length > MOST_SPELLINGS || missing.some((value) => Buffer.byteLength(value) > LONGEST_VALUE)) {
    const most = `${MOST_SPELLINGS} missing values, of at most ${LONGEST_VALUE} bytes each`;
    throw new WordspaceError('usage', `give at most ${most}`);
  }
}

/** Leaves out whatever asks for no more than the guess. */
export function optionsFrom({ delimiter, decimal, missing }: TableSettings): TableOptions {
  return {
    ...(delimiter !== undefined && delimiter !== 'auto' && { delimiter }),
    ...(decimal !== undefined && decimal !== 'auto' && { decimal }),
    ...(missing && missing.length > 0 && { missing }),
  };
}

const applied = new WeakMap<Kernel, Dialect>();

export function applyDialect(kernel: Kernel, dialect: Dialect): void {
  if (applied.get(kernel) === dialect) return;
  applied.set(kernel, dialect);
  const { exports, memory } = kernel;
  const writeSpellings = (list: Value, spellings: readonly string[]): void =>
    spellings.forEach((spelling, index) => {
      const bytes = encodeText(spelling);
      memory.set([bytes.length, ...bytes], list.value + index * exports.SPELLING_BYTES.value);
    });
  writeSpellings(exports.LABELS, dialect.labels);
  writeSpellings(exports.MISSING_VALUES, dialect.missing);
  memory.write(LEAST_INFINITE, exports.LEAST_INFINITE.value);

  const marks = kernel.bytes(exports.COMMENT_MARKS, 256).fill(CommentMark.None);
  for (const mark of dialect.comments) {
    const meaning = mark === '/' ? CommentMark.Doubled : mark === '@' ? CommentMark.LineStart : CommentMark.Anywhere;
    marks[mark.charCodeAt(0)] = meaning;
  }
  const textColumns = kernel.bytes(exports.TEXT_COLUMNS, MOST_COLUMNS + 16).fill(0);
  for (const column of dialect.textColumns)
    textColumns.fill(0xff, column, column < MOST_COLUMNS ? column + 1 : undefined);

  const { starts = [], points = [0, 0], watched = 0 } = formatNamed(dialect.format)?.fixedColumns ?? {};
  const columnStarts = kernel.bytes(exports.COLUMN_STARTS, 128).fill(0);
  for (const start of starts) columnStarts[start] = 1;
  exports.setRowPlaces(...points, watched);

  const delimiter = Buffer.concat([Buffer.from(dialect.delimiter)], 4).readInt32LE();
  const { syntax, usualWidth, labels, missing } = dialect;
  exports.setDialect(delimiter, dialect.decimal.charCodeAt(0), syntax, usualWidth, labels.length, missing.length);
}
