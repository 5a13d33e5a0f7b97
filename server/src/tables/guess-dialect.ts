// Guesses a text's dialect: it splits a sample in each likely way, and takes the way that gives the best table.
import { FieldClass, Syntax } from '../../kernel/shared/tables';
import { parseSeparators } from '../words/separators';
import type { Text } from '../words/text';
import { checkTableOptions, COMMENT_MARKS, parseDelimiter, type Dialect } from './dialect';
import { isMissing, isNumber, isWord, splitLines, type Field, type SplitLine } from './fields';
import { FORMATS } from './formats';
import type { DialectOptions } from './model';
import { isSentence } from './prose';
import { withRowHints } from './row-hints';
import { sampleOf } from './sample';

const DELIMITERS = ['\t', ',', ';', '|'];
/** What a field of text adds to a row's worth, where a number adds 1. */
const WORTH_OF_TEXT = 0.3;
const LONG_LINE = 64 * 1024;

interface Trial {
  dialect: Dialect;
  lines: SplitLine[];
  score: number;
}

export async function guessDialect(text: Text, options: DialectOptions = {}): Promise<Dialect> {
  checkTableOptions(options);
  const windows = await sampleOf(text);
  const sample = windows.join('\n');
  const format = FORMATS.find(({ opening }) => windows[0].search(opening) >= 0);
  const hasOwnSeparators = options.fieldsAreWords === true || text.separators !== parseSeparators();
  const chosen =
    options.delimiter === undefined ? (hasOwnSeparators ? '' : undefined) : parseDelimiter(options.delimiter);
  const fieldsAreWords = hasOwnSeparators && options.delimiter === undefined;
  const base: Dialect = {
    delimiter: '',
    isGuessed: chosen === undefined,
    separators: text.separators,
    decimal: '.',
    syntax: 0,
    comments: COMMENT_MARKS,
    missing: options.missing ?? [],
    labels: [],
    usualWidth: 0,
    textColumns: [],
    format: format?.name,
    isProse: isProse(sample),
  };
  const bestWith = (delimiter: string): Trial => {
    const comments = COMMENT_MARKS.replace(delimiter, '');
    let best = tryOut({ ...base, delimiter, comments, decimal: options.decimal ?? '.' }, windows);
    const adopt = (change: Partial<Dialect>, margin: number): void => {
      const trial = tryOut({ ...best.dialect, ...change }, windows);
      if (trial.score > best.score * margin) best = trial;
    };
    const add = (bit: Syntax): Partial<Dialect> => ({ syntax: best.dialect.syntax | bit });
    if (fieldsAreWords) return best;
    if (delimiter === '' && /(?:^|\s)"/.test(sample)) adopt(add(Syntax.Quotes), 1.02);
    else if (delimiter !== '' && usesQuotes(best, sample))
      best = tryOut({ ...best.dialect, ...add(Syntax.Quotes) }, windows);
    if (countOf(sample, /[([{] *[-\d]/g) * 5 > best.lines.length) adopt(add(Syntax.Brackets), 1.05);
    if (delimiter !== '' && /\d[ \t]+#/.test(sample)) adopt(add(Syntax.Remarks), 1);
    if (!options.decimal && hasDecimalCommas(best)) best = tryOut({ ...best.dialect, decimal: ',' }, windows);
    return best;
  };

  const known = chosen ?? format?.delimiter ?? delimiterOfLongLines(windows[0]);
  let best = bestWith(known ?? '');
  if (known === undefined) {
    const lines = best.lines.filter(({ fields }) => fields.length > 0);
    for (const delimiter of DELIMITERS) {
      if (lines.filter((line) => line.text.includes(delimiter)).length * 4 < lines.length) continue;
      if (!sample.includes(delimiter)) continue;
      if (isPlainlyTabbed(best)) break;
      const trial = bestWith(delimiter);
      // Tabs that line up columns come now and then twice, or at the end of a row.
      if (delimiter === '\t' && widthsAgree(best) && !widthsAgree(trial)) continue;
      const isBetter = trial.score > best.score || isBetterAtTie(trial, best) || hasListsInCells(trial, best);
      if (isBetter && isDelimited(trial)) best = trial;
    }
  }
  return Object.freeze(withRowHints(best.dialect, windows, format));
}

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** A sample has too few of such rows to compare them, but thousands of plain cells in one are no chance. */
function delimiterOfLongLines(head: string): string | undefined {
  if (head.length < LONG_LINE * (1 + countOf(head, /\n/g)) || /[{}<>]/.test(head)) return undefined;
  return DELIMITERS.find((delimiter) => {
    const cells = head.split(delimiter);
    return (
      cells.filter((cell) => cell.length < 40 && !/\S\s+\S/.test(cell)).length > 0.9 * Math.max(cells.length, 1000)
    );
  });
}

function isProse(sample: string): boolean {
  const lines = sample.split('\n', 2000).filter((line) => /^\s*[^\s#!%;/]/.test(line));
  const wordy = lines.filter((line) => isSentence(line.replace(/\s[#!].*/, '')) || /<\/\w+>|\p{Lo}{4}/u.test(line));
  return wordy.length * 10 > lines.length;
}

/** Each row that is as wide as the one before it counts, and the more so the more of its fields are values. */
function tryOut(dialect: Dialect, windows: string[]): Trial {
  const lines = windows.flatMap((window) => splitLines(window, dialect));
  // A row with line breaks in its cells stands against all those lines in another dialect.
  const linesOf = ({ text }: SplitLine): number => 1 + countOf(text, /\n/g);
  const score = agreeingRows(lines, dialect).reduce((sum, row) => sum + worthOf(row, dialect) * linesOf(row), 0);
  return { dialect, lines, score };
}

function agreeingRows(lines: SplitLine[], { delimiter }: Dialect): SplitLine[] {
  const rows = lines.filter(({ fields }) => fields.length > 0);
  const widthAt = (index: number): number | undefined => rows[index]?.fields.length;
  return rows.filter(
    ({ fields: { length } }, index) =>
      (delimiter === '' || length > 1) && [-2, -1, 1].some((distance) => widthAt(index + distance) === length),
  );
}

function worthOf({ fields }: SplitLine, { delimiter }: Dialect): number {
  const filled = fields.filter((field) => !isMissing(field));
  const values = filled.filter((field) => isNumber(field) || field.kind === FieldClass.Date).length;
  // Blanks split any text, so only values speak for them.
  if (delimiter === '') return values * 2 >= filled.length ? values / fields.length : 0;
  const isNearNumber = ({ kind }: Field): boolean => kind === FieldClass.Grouped || kind === FieldClass.Lookalike;
  // A cell that is several numbers has been split at the wrong character.
  const texts = filled.filter(
    (field) =>
      field.kind > FieldClass.Date && !isNearNumber(field) && !/^[-+.,\deE]+(?:[\s;|]+[-+.,\deE]+)+$/.test(field.text),
  );
  const worth = values + filled.filter(isNearNumber).length + WORTH_OF_TEXT * texts.length;
  return filled.length === 0 ? 0 : worth / filled.length;
}

/** Cells between tabs may be lists with commas or semicolons in them, and may so have more numbers than the row has. */
function isPlainlyTabbed({ dialect, lines }: Trial): boolean {
  const rows = lines.filter(({ fields }) => fields.length > 0);
  const width = rows[rows.length >> 1]?.fields.length ?? 0;
  const isPlain = ({ fields }: SplitLine): boolean =>
    fields.length === width && !fields.some(({ text }) => /^[,;|]|[,;|]$/.test(text) && text.length < 20);
  return dialect.delimiter === '\t' && width > 1 && rows.filter(isPlain).length >= 0.8 * rows.length;
}

/** Tabs that only indent or pad are blanks like any other. */
function isBetterAtTie(trial: Trial, best: Trial): boolean {
  if (best.dialect.delimiter !== '') return false;
  const rows = agreeingRows(trial.lines, trial.dialect);
  const isAlwaysEmpty = (column: number): boolean => rows.every(({ fields }) => fields.at(column)?.text === '');
  const isPadded =
    trial.dialect.delimiter === '\t' &&
    (isAlwaysEmpty(0) ||
      isAlwaysEmpty(-1) ||
      (/\t\t/.test(rows[0].text) && rows.every(({ text }) => text.includes('\t\t'))));
  const hasEmptyCells = rows.some(({ fields }) => fields.slice(1, -1).some(({ text }) => text === ''));
  return trial.score >= best.score * 0.9 && (!isPadded || (hasEmptyCells && !widthsAgree(best)));
}

/** The rows have one width at their tabs and several at their blanks, so some cells hold more than one number. */
function hasListsInCells(trial: Trial, best: Trial): boolean {
  if (trial.dialect.delimiter !== '\t' || best.dialect.delimiter !== '') return false;
  const tabbed = (of: Trial): Trial => ({ ...of, lines: of.lines.filter(({ text }) => /^\S+\t\S+\t\S/.test(text)) });
  return (
    widthsAgree(tabbed(trial)) && !widthsAgree(tabbed(best)) && tabbed(trial).lines.length * 2 > trial.lines.length
  );
}

function widthsAgree({ lines }: Trial): boolean {
  return new Set(lines.filter(({ fields }) => fields.some(isNumber)).map(({ fields }) => fields.length)).size <= 1;
}

/** Commas and semicolons are punctuation too, so a table of text has to be very regular. */
function isDelimited({ lines, dialect }: Trial): boolean {
  const content = lines.filter(({ fields }) => fields.length > 0);
  const rows = agreeingRows(lines, dialect);
  const share = (test: (row: SplitLine) => boolean): number => rows.filter(test).length / rows.length;
  if (rows.length < 2 || share(({ fields }) => fields.filter(({ text }) => text !== '').length > 1) < 0.3) return false;
  // The milliseconds of a log's time stamps.
  if (dialect.delimiter === ',' && share(({ text }) => /^[^,]*\d:\d\d,\d{3}\b[^,]/.test(text)) > 0.5) return false;
  // The thousands of numbers that stand between blanks, as in "1,010 / 10,000".
  const hasOnlyThousands = ({ text }: SplitLine): boolean =>
    /\S\s+\S/.test(text) && !text.replace(/(?<=^|[\s($])-?\d{1,3}(?:,\d{3})+(?![\d,])/g, '').includes(',');
  if (dialect.delimiter === ',' && share(hasOnlyThousands) > 0.9) return false;
  // The colours of a terminal's output, and the arguments of a program's statements.
  if (dialect.delimiter === ';' && share(({ text }) => text.includes('\x1b[')) > 0.3) return false;
  if (dialect.delimiter === ',' && share(({ text }) => /^\s*[A-Za-z].*\(.*\);\s*$/.test(text)) > 0.5) return false;
  const isIndented = dialect.delimiter === '\t' && share(({ text }) => text.startsWith('\t')) > 0.5;
  if (share(({ fields }) => fields.some(isNumber)) > 0.5) return rows.length * (isIndented ? 1.2 : 4) >= content.length;
  const isPunctuation =
    dialect.delimiter !== '\t' && share(({ text }) => /[,;](?: |$)/.test(text) && !text.includes('"')) > 0.8;
  const isAlwaysSpaced = ({ text }: SplitLine): boolean =>
    !text.replaceAll(`${dialect.delimiter} `, '').includes(dialect.delimiter);
  if (isPunctuation && dialect.isProse && rows.every(isAlwaysSpaced)) return false;
  const widths = rows.map(({ fields }) => fields.length).sort((one, other) => one - other);
  const usual = widths.filter((width) => width === widths[widths.length >> 1]).length;
  return (
    usual >= 0.8 * content.length && !isIndented && !(isPunctuation && (rows.length < 8 || usual < content.length))
  );
}

/** Between tabs a quote is mostly just a character, unless the sample shows otherwise. */
function usesQuotes({ dialect }: Trial, sample: string): boolean {
  if (dialect.delimiter !== '\t') return true;
  const opened = countOf(sample, /(?:^|\t)"/gm);
  return opened > 0 && countOf(sample, /(?:^|\t)"(?:[^"]|"")*"(?=\t|\r?$)/gm) * 3 >= opened * 2;
}

/** 1,234 could be either, so it takes a number such as 0,5, or semicolons between the cells. */
function hasDecimalCommas({ lines, dialect }: Trial): boolean {
  const fields = lines.flatMap((line) => line.fields).filter((field) => !isWord(field));
  const withComma = fields.filter(({ text }) => /^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$/.test(text));
  const certain = withComma.filter(({ kind }) => kind !== FieldClass.Grouped).length;
  const withPoint = fields.filter(({ kind, text }) => kind === FieldClass.Real && /\.(?!\d{3}$)/.test(text)).length;
  const lists = lines.flatMap((line) => line.fields).filter(({ text }) => /^\d+,(?:\d+,[\d,]*)?$/.test(text)).length;
  const isLikely = certain > 0 || (dialect.delimiter === ';' && withComma.length > 0);
  return (
    isLikely && withComma.length > withPoint && lists * 20 <= withComma.length && withComma.length * 4 >= lines.length
  );
}
