// What a sample says about a text's rows, once it is known how they divide: their usual width, their columns of text,
// the first words that divide them into tables, and which comment marks are data here.
import { FieldClass, LONGEST_VALUE, MOST_COLUMNS, MOST_SPELLINGS, Syntax } from '../../kernel/shared/tables';
import { hasSyntax, type Dialect } from './dialect';
import { isMissing, isNumber, isWord, splitLines, type Field, type SplitLine } from './fields';
import type { Format } from './formats';

/** A row this wide that starts with a comment mark is more likely the vector of that very token. */
const WIDTH_OF_A_VECTOR = 20;
const LOG_WORD = /^\[|\]:?$|:$|^(?:INFO|WARN|WARNING|ERROR|DEBUG|TRACE|FATAL)$/;
const ELEMENT = /^[A-Z][a-z]?\d*$/;

export function withRowHints(plain: Dialect, windows: string[], format: Format | undefined): Dialect {
  const split = (dialect: Dialect): SplitLine[] => windows.flatMap((window) => splitLines(window, dialect));
  const lines = split(plain);
  const content = lines.filter(({ fields }) => fields.length > 0);
  const numeric = content.filter(isMostlyNumbers);
  const isSpaced = plain.delimiter === '';
  const labels = format?.labels ?? (isSpaced && !format ? dividingLabels(content, numeric) : []);

  const freeTextAt =
    isSpaced && !format && labels.length === 0 && !hasSyntax(plain, Syntax.FreeText)
      ? freeTextColumn(content)
      : undefined;
  if (freeTextAt !== undefined) {
    const syntax = plain.syntax | Syntax.FreeText;
    return withRowHints({ ...plain, syntax, usualWidth: freeTextAt + 1 }, windows, format);
  }

  const [commonest = []] = [...groupBy(content, ({ fields }) => fields.length).values()].sort(
    (one, other) => other.length - one.length,
  );
  const isUsual =
    labels.length === 0 &&
    commonest[0]?.fields.length >= plain.usualWidth &&
    commonest.length * 2 >= content.length &&
    commonest.length > 1;
  // The first may be the heading.
  const rows = isUsual
    ? commonest.slice(commonest.length > 2 ? 1 : -1).filter((row) => !isSpaced || row.fields.some(isNumber))
    : [];
  const usualWidth = plain.usualWidth || (rows[0]?.fields.length ?? 0);
  const textColumns = textColumnsOf(rows, usualWidth);

  let { syntax } = plain;
  if (isSpaced && isTextTable(rows, content, textColumns)) syntax |= Syntax.TextRows;
  if (!isSpaced || switchesOften(numeric)) syntax |= Syntax.MixedNumbers;
  if (numeric.filter(({ text }) => /\t\s*\S/.test(text)).length > Math.max(1, numeric.length / 5))
    syntax |= Syntax.UsualTabs;
  const dialect = { ...plain, labels, usualWidth, textColumns, syntax };
  return { ...dialect, comments: commentMarks(dialect, lines, () => split({ ...dialect, comments: '' })) };
}

function groupBy<Key>(lines: SplitLine[], keyOf: (line: SplitLine) => Key): Map<Key, SplitLine[]> {
  const groups = new Map<Key, SplitLine[]>();
  for (const line of lines) {
    const key = keyOf(line);
    if (!groups.get(key)?.push(line)) groups.set(key, [line]);
  }
  return groups;
}

function isMostlyNumbers({ fields }: SplitLine): boolean {
  return fields.some(isNumber) && fields.filter(isNumber).length >= fields.filter(isWord).length;
}

function hasReal({ fields }: SplitLine): boolean {
  return fields.some(({ kind }) => kind === FieldClass.Real);
}

/** What a fault makes of a number does not count, or a few faults would pass for a column of text. */
function isTextual({ kind }: Field): boolean {
  return kind === FieldClass.Text || kind === FieldClass.Date;
}

/** The entry MOST_COLUMNS stands for all later columns. */
function textColumnsOf(rows: SplitLine[], width: number): number[] {
  const columns = Array.from({ length: Math.min(width, MOST_COLUMNS + 1) }, (_, column) => column);
  return columns.filter((column) => {
    const fields = rows.map((row) => row.fields[column]).filter((field) => !isMissing(field));
    const texts = fields.filter(isTextual).length;
    const codes = fields.filter(({ kind }) => kind === FieldClass.Malformed || kind === FieldClass.Grouped).length;
    return texts + codes > fields.length / 2 || (texts > 2 && texts * 10 >= fields.length);
  });
}

/** The column after the numbers, if every row has words there, and not the same number of them: a name, say. */
function freeTextColumn(content: SplitLine[]): number | undefined {
  const firstWordAfterReal = ({ fields }: SplitLine): number => {
    const lastReal = fields.findLastIndex(({ kind }) => kind === FieldClass.Real);
    return lastReal < 0 ? -1 : fields.findIndex((field, column) => column > lastReal && isWord(field));
  };
  const [[column, rows] = [-1, []]] = [...groupBy(content, firstWordAfterReal)].sort(
    ([, one], [, other]) => other.length - one.length,
  );
  if (column < 2 || rows.length < 8 || rows.length + 2 < 0.9 * content.length) return undefined;
  const narrowest = rows.reduce((width, { fields }) => Math.min(width, fields.length), Infinity);
  const wider = rows.filter(({ fields }) => fields.length > narrowest);
  const hasWordsMore = ({ fields }: SplitLine): boolean =>
    isWord(fields[narrowest - 1]) && isWord(fields[narrowest]) && !fields.some(({ text }) => LOG_WORD.test(text));
  const startsWithNumbers = rows[0].fields.slice(0, column).filter(isNumber).length >= Math.max(2, column / 2);
  const varies = wider.length >= 3 && wider.filter(hasWordsMore).length >= 0.7 * wider.length;
  return varies && startsWithNumbers && narrowest <= column + 2 ? narrowest - 1 : undefined;
}

/** Lines of words with a column of numbers, so regular that they are no prose, and with none of a log's marks. */
function isTextTable(rows: SplitLine[], content: SplitLine[], textColumns: number[]): boolean {
  if (
    rows.length < 5 ||
    rows[0].fields.length === 1 ||
    rows.length + 2 < 0.9 * content.length ||
    textColumns.length === rows[0].fields.length
  )
    return false;
  return rows.filter(({ fields }) => fields.some(({ text }) => LOG_WORD.test(text))).length * 2 < rows.length;
}

/** Whether rows of whole numbers come and go among rows of reals, and not just as the first line of each frame. */
function switchesOften(rows: SplitLine[]): boolean {
  const likeWidths = rows
    .slice(1)
    .flatMap((row, index) => (row.fields.length === rows[index].fields.length ? [[rows[index], row]] : []));
  const switches = likeWidths.filter(([one, other]) => hasReal(one) !== hasReal(other)).length;
  const wholePairs = likeWidths.filter(([one, other]) => !hasReal(one) && !hasReal(other)).length;
  return switches * 10 > rows.length && wholePairs * 20 > switches;
}

/** First words divide tables if they are few, and their rows differ in shape. Chemical elements are a column. */
function dividingLabels(content: SplitLine[], numeric: SplitLine[]): string[] {
  const labelled = numeric.filter(({ fields }) => isWord(fields[0]) && /^[A-Za-z$*]/.test(fields[0].text));
  const groups = [...groupBy(labelled, ({ fields }) => fields[0].text)];
  if (labelled.length < 0.7 * content.length || groups.length > MOST_SPELLINGS) return [];
  const shapes = groups
    .filter(([label, rows]) => rows.length >= 3 && Buffer.byteLength(label) <= LONGEST_VALUE)
    .map(([label, rows]) => {
      const widths = rows.map(({ fields }) => fields.length).sort((one, other) => one - other);
      return { label, width: widths[widths.length >> 1], hasReals: rows.some(hasReal), isElement: ELEMENT.test(label) };
    });
  const isAlike = (one: (typeof shapes)[0], other: (typeof shapes)[0]): boolean =>
    one.width === other.width && one.hasReals === other.hasReals;
  if (shapes.every((shape) => isAlike(shape, shapes[0]))) return [];
  const isInColumn = (shape: (typeof shapes)[0]): boolean => {
    const alike = shapes.filter((other) => isAlike(shape, other));
    return alike.length > 4 || (alike.length > 1 && alike.every(({ isElement }) => isElement));
  };
  return shapes.filter((shape) => !isInColumn(shape)).map(({ label }) => label);
}

/** A mark is data where lines that start with it fit the table, as `@name` or `#ff0000` may in a column of text. */
function commentMarks(dialect: Dialect, lines: SplitLine[], splitAll: () => SplitLine[]): string {
  const { comments, delimiter, usualWidth, textColumns } = dialect;
  if (usualWidth === 0) return comments;
  const hasLabels = textColumns.includes(0);
  const isVectors = delimiter === '' && hasLabels && usualWidth > WIDTH_OF_A_VECTOR && textColumns.length === 1;
  if (delimiter === '' && !isVectors) return comments;
  const marked = groupBy(lines.some(({ isComment }) => isComment) ? splitAll() : [], ({ text }) => text.trimStart()[0]);
  const isRow = ({ fields }: SplitLine): boolean =>
    fields.length === usualWidth && fields.every((field, column) => textColumns.includes(column) || !isWord(field));
  const isComment = (mark: string): boolean => {
    const found = marked.get(mark) ?? [];
    const rows = hasLabels ? found.filter(isRow).length : 0;
    if (mark === '#' && !isVectors) return rows * 5 < lines.length || rows < 3;
    // A heading may start with a mark, and then has the table's width.
    return (
      found.length > 0 &&
      rows === 0 &&
      found.some(({ fields }) => fields.length !== usualWidth || mark === '#' || /^\W\s/.test(fields[0].text))
    );
  };
  return [...comments].filter(isComment).join('');
}
