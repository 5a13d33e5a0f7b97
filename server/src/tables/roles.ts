// Tells the lines that have the shape of rows and are none: headings, titles, totals, and lines that give a count.
import { LineFlag } from '../../kernel/shared/tables';
import type { Dialect } from './dialect';
import { fieldsOf, isMissing, isNumber, isWord, numberValue, type Field } from './fields';
import { isAlike } from './kind';
import { countBits, firstColumns, type LineRun, type Role } from './line-run';

const MOST_HEADING_LINES = 4;
const MOST_PREAMBLE_LINES = 30;
const WIDEST_COUNT_LINE = 5;
const TOTAL = /^\W*(?:totals?|sum|mean|average|avg)\b/i;
const KEYWORD = /^[A-Z][A-Z_]{3,}(?: \d+)+\s*$/;

/** A run, and those around it. Only the earlier ones have their roles yet. */
export interface Surroundings {
  readonly runs: readonly LineRun[];
  readonly index: number;
  /** The index after the last run that may be looked at. */
  readonly end: number;
  readonly dialect: Dialect;
}

/** What earlier count lines have shown about the later ones. */
export class CountLines {
  /** Set by a format whose first line of numbers gives sizes. */
  expectsSizes = false;
  /** The width of the last count line that could pass for a row. */
  private disguisedWidth = 0;
  private hasTitleAfterCount = false;

  roleOf(around: Surroundings): Role {
    const run = around.runs[around.index];
    if (run.label > 0) return isLabelledHeading(around) ? 'text' : 'rows';
    if (isPreamble(around)) return 'text';
    if (run.count > MOST_HEADING_LINES) return 'rows';
    if (isColumnNumbers(around)) return 'text';
    if (this.isCount(around)) return 'count';
    return this.isTitleAfterCount(around) || isText(around) ? 'text' : 'rows';
  }

  private isCount(around: Surroundings): boolean {
    const { runs, index, dialect } = around;
    const run = runs[index];
    const isWhole = run.everNumber === firstColumns(run.width) && run.everReal === 0 && run.suspects === 0;
    if (run.count > 1 || !isWhole || run.width > WIDEST_COUNT_LINE || dialect.delimiter !== '') return false;
    if (this.expectsSizes) return !(this.expectsSizes = false);
    const before = runs[index - 1] as LineRun | undefined;
    const { model, rows } = rowsAfter(around, index + 1);
    const isLikeRows = model?.width === run.width;
    if (run.width === 1 && !isLikeRows)
      return before?.kind?.width !== 1 || (model !== undefined && Number(run.text) === rows);
    if (!model || (isLikeRows && (model.everReal === 0 || run.has(LineFlag.Unended)))) return false;
    const values = run.text.trim().split(/\s+/).map(Number);
    if (isLikeRows && run.width === this.disguisedWidth && rows > 1 && before?.kind) return true;
    // The first field of a row may be its own number, unless the rows start to count below it.
    const mayBeIndex = isLikeRows && run.width > 1 && !/^\s*[01]\s/.test(runs[index + 1].text);
    if (rows < 3 || !values.slice(Number(mayBeIndex)).includes(rows)) return false;
    // Amid rows it could be a damaged one, or a row that happens to have no reals.
    if (before?.kind && isAlike(before.kind, model, false) && !before.kind.frames.hasCountLines) return false;
    if (isLikeRows) this.disguisedWidth = run.width;
    return true;
  }

  /** In an XYZ file, the line after the count may hold anything. */
  private isTitleAfterCount(around: Surroundings): boolean {
    const { runs, index } = around;
    const before = runs[index - 1] as LineRun | undefined;
    if (before?.role !== 'count' || before.width > 1 || runs[index].count > 1) return false;
    const { model, rows } = rowsAfter(around, index + 1);
    this.hasTitleAfterCount ||= rows > 1 && rows === Number(before.text) && (model?.textMask ?? 0) !== 0;
    return this.hasTitleAfterCount;
  }
}

/** The rows of one shape that start at `from`, or after a few lines of text there, and the longest run of them. */
export function rowsAfter(
  { runs, end, dialect }: Surroundings,
  from: number,
): { model: LineRun | undefined; rows: number } {
  const start = from < end && runs[from].role === 'gap' && runs[from].count <= 2 ? from + 1 : from;
  let model: LineRun | undefined;
  let rows = 0;
  for (let at = start; at < end && runs[at].role !== 'gap'; at++) {
    const run = runs[at];
    if (model && !isAlike(model, run, dialect.delimiter !== '')) break;
    if (model && model.everReal !== 0 && run.everReal === 0 && run.count === 1 && rows > 1) break;
    if (
      !model ||
      run.count > model.count ||
      (run.count === model.count && run.texts + run.suspects < model.texts + model.suspects)
    )
      model = run;
    rows += run.count;
  }
  return { model, rows };
}

/** A heading that starts with the same word as its rows. */
function isLabelledHeading({ runs, index }: Surroundings): boolean {
  const [run, next] = [runs[index], runs.at(index + 1)];
  const isOverRows = next?.label === run.label && next.width === run.width && next.everNumber !== 0;
  return isOverRows && run.count === 1 && run.values === 0 && runs[index - 1]?.label !== run.label;
}

/** Titles and settings above a heading, which a spreadsheet pads with empty cells to the width of the table. */
function isPreamble({ runs, index, end, dialect: { delimiter } }: Surroundings): boolean {
  const isPadded = ({ text, width, count }: LineRun): boolean =>
    width > 3 && count <= MOST_PREAMBLE_LINES && text.endsWith(delimiter.repeat(Math.min(width >> 1, 100)));
  if (delimiter === '' || !isPadded(runs[index]) || runs[index - 1]?.kind) return false;
  const heading = runs.slice(index + 1, end).find((run) => run.role !== 'gap' && !isPadded(run));
  const isHeading = heading?.values === 0 && heading.count <= MOST_HEADING_LINES && heading.width === runs[index].width;
  return (
    isHeading &&
    !runs
      .slice(0, index)
      .some((run) => run.role === 'text' && !isPadded(run) && run.line + run.lines === runs[index].line)
  );
}

/** The line "1 2 3 …" above a line of names. */
function isColumnNumbers({ runs, index, dialect }: Surroundings): boolean {
  const [run, next] = [runs[index], runs.at(index + 1)];
  if (run.count > 1 || run.width < 3 || runs[index - 1]?.kind || !next || !/^\s*1\W+2\W+3\b/.test(run.text))
    return false;
  const names = next.count === 1 || next.role === 'gap' ? fieldsOf(next.excerptLines[0] ?? '', dialect) : [];
  const isCounting = fieldsOf(run.text, dialect).every(({ text }, column) => text === String(column + 1));
  return isCounting && names.length === run.width && names.every(isWord);
}

function isText(around: Surroundings): boolean {
  const { runs, index } = around;
  const run = runs[index];
  if (run.texts === 0 && run.has(LineFlag.HasReal)) return false;
  const before = runs[index - 1] as LineRun | undefined;
  if (isClosingSummary(around)) return true;
  const above = before?.role === 'gap' && before.textLines === 0 ? runs[index - 2]?.kind : before?.kind;
  if (above?.width === run.width && above.rows > 1) {
    const numeric = (above.everNumber & ~above.textMask) | above.usual.everDate;
    const turned = numeric & run.textMask & ~run.everDate;
    if (run.text === above.heading?.text) return true;
    if (turned === 0) return false;
    if (run.values === 0 && countBits(turned) > 1) return true;
    const isLast = rowsAfter(around, index + 1).model?.width !== run.width;
    // Such as "CELLS 20 100" under the points of a mesh.
    const opensSection = run.everReal === 0 && ((isLast && above.everReal !== 0) || KEYWORD.test(run.text));
    return (
      run.count === 1 && (turned & 1) === 1 && (TOTAL.test(run.text) || (isLast && run.values === 0) || opensSection)
    );
  }
  return before?.kind?.width !== run.width && isHeadingOrTitle(around);
}

/** A line such as "Total" that ends a table, unless the table has had such lines as rows. */
function isClosingSummary({ runs, index, end }: Surroundings): boolean {
  const run = runs[index];
  if (!run.has(LineFlag.Summary)) return false;
  const isSkipped = (other: LineRun): boolean =>
    other.role === 'gap' ? other.count <= 2 : other.has(LineFlag.Summary) && !other.kind;
  const above = runs.slice(0, index).findLast((other) => !isSkipped(other))?.kind;
  const next = runs.slice(index + 1, end).find((other) => !other.has(LineFlag.Summary));
  const isLast = next?.role !== 'rows' || next.width !== run.width;
  return isLast && above?.width === run.width && above.rows > 2 && !above.hasSummaries;
}

/** For a run that has no like rows above it. */
function isHeadingOrTitle({ runs, index, end, dialect }: Surroundings): boolean {
  const run = runs[index];
  const next = runs.slice(index + 1, Math.min(end, index + 8)).filter(({ role }) => role !== 'gap');
  const below = next.filter(({ width }) => width === run.width);
  const values = below.reduce((mask, row) => mask | row.values, 0);
  const wordsOverValues = (line: LineRun): number =>
    values &
    line.textMask &
    ~line.everDate &
    ~below.reduce((mask, row) => mask | (row.count > 1 ? row.textMask & ~row.everDate : 0), 0);
  if (run.values === 0 && run.suspects === 0) {
    if (wordsOverValues(run) !== 0 || below.length === 0) return true;
    if (below[0].values === 0 && below[0].count <= MOST_HEADING_LINES && wordsOverValues(below[0]) !== 0) return true;
  }
  if (run.count > 1 || below.length === 0 || below[0] !== next[0]) return false;
  if (run.texts === 0 && dialect.delimiter === '') return false;
  const fields = fieldsOf(run.text, dialect);
  const second = fieldsOf(below[0].text, dialect);
  if (runs[index - 1]?.role === 'text' && runs[index - 1].texts > 1 && runs[index - 1].width === run.width)
    return /^(?:19|20)\d\d\b/.test(fields.find(isNumber)?.text ?? '') && isNumberedHeading(fields, second);
  if (dialect.delimiter !== '' && !runs[index - 1]?.kind && isFrameHeading(fields, second)) return true;
  if (values === 0) {
    // A table of text: its first line is taken for names if they could be.
    const names = fields.map(({ text }) => text).filter(Boolean);
    const isTitle = names.length === 1 && run.width > 2 && second.every(({ text }) => text !== '');
    const isRepeatedBelow = fields.some(({ text }, column) => text !== '' && text === second[column]?.text);
    return (
      isTitle || (new Set(names).size >= run.width - 1 && names.every(({ length }) => length <= 80) && !isRepeatedBelow)
    );
  }
  const turned = wordsOverValues(run);
  const lacksAllReals = dialect.delimiter === '' && run.everReal === 0 && countBits(below[0].everReal) > 2;
  if (turned !== 0 && (turned & 1 || lacksAllReals || countBits(turned) * 2 >= countBits(values)))
    return fields.some(isWord) && (dialect.delimiter !== '' || !isLikeBelow(run, below));
  return isNumberedHeading(fields, second);
}

/** A first row that has one bad word is still a row: its other columns have reals where those below have. */
function isLikeBelow(run: LineRun, below: LineRun[]): boolean {
  return run.everReal !== 0 && run.everReal === (below[0].everReal & ~run.textMask) && run.width < 4;
}

/** A data frame leaves its index without a name, and may have any numbers as the other names. */
function isFrameHeading([corner, ...names]: Field[], second: Field[]): boolean {
  const numbers = names.filter(isNumber).map(({ text }) => numberValue(text));
  const areLabels =
    numbers.every(Number.isInteger) || numbers.every((value, at) => at === 0 || value > numbers[at - 1]);
  const areDistinct = new Set(names.map(({ text }) => text)).size === names.length && !names.some(isMissing);
  return corner?.text === '' && second[0]?.text !== '' && names.length >= 3 && areDistinct && areLabels;
}

/** Years or indices as names: numbers that rise in even steps after an empty or worded corner, over rows that do not. */
function isNumberedHeading(fields: Field[], second: Field[]): boolean {
  const risesEvenly = (row: typeof fields): boolean => {
    const numbers = row.filter(isNumber).map(({ text }) => numberValue(text));
    const step = numbers[1] - numbers[0];
    return (
      numbers.length >= 3 &&
      step > 0 &&
      numbers.every((value, at) => Number.isInteger(value) && value === numbers[0] + at * step)
    );
  };
  const hasCorner = isWord(fields[0]) || (isMissing(fields[0]) && !isMissing(second[0]));
  const isYearsOrIndices = /^(?:0|1|(?:19|20)\d\d(?:\.0)?)$/.test(fields.find(isNumber)?.text ?? '');
  return hasCorner && isYearsOrIndices && risesEvenly(fields) && !risesEvenly(second);
}
