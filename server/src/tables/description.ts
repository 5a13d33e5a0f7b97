// A table's figures in words, for the command line, the report and the hover.
import { counted, delimiterInWords, formatCount } from '../wording';
import type { Column, EXCEPTIONS, Table, Tables } from './model';

/** Significant digits of a mean or a deviation. */
export const SHOWN_DIGITS = 7;

export const EXCEPTION_NAMES: Record<(typeof EXCEPTIONS)[number], [one: string, many: string]> = {
  nan: ['NaN', 'NaN'],
  infinite: ['infinite', 'infinite'],
  overflow: ['overflow', 'overflows'],
  missing: ['missing', 'missing'],
  other: ['non-number', 'non-numbers'],
};

/** Marked if it is rounded, and never padded with zeros that are not its digits. */
export function formatRounded(value: number): string {
  const rounded = Number(value.toPrecision(SHOWN_DIGITS));
  const size = Math.abs(rounded);
  const digits = size >= 10 ** SHOWN_DIGITS || (size > 0 && size < 1e-4) ? rounded.toExponential() : String(rounded);
  return rounded === value ? digits : `≈${digits}`;
}

/** "3,072 rows of 6 fields in 6 frames, lines 10 to 3,126" */
export function describeExtent({ rows, width, frames, firstLine, lastLine }: Table): string {
  const lines =
    firstLine === lastLine
      ? `line ${formatCount(firstLine)}`
      : `lines ${formatCount(firstLine)} to ${formatCount(lastLine)}`;
  return `${counted(rows, 'row')} of ${counted(width, 'field')}${frames ? ` in ${counted(frames, 'frame')}` : ''}, ${lines}`;
}

/** "divided by semicolons (a guess), with decimal commas" */
export function describeDialect({
  delimiter,
  decimal,
  guessed,
}: Pick<Table, 'delimiter' | 'decimal' | 'guessed'>): string {
  return `divided by ${delimiterInWords(delimiter)}${guessed ? ' (a guess)' : ''}${decimal === ',' ? ', with decimal commas' : ''}`;
}

/** What a reader of the column's figures must know, if anything. */
export function cautionsOf({ sentinel, numericBut, kind }: Column): string[] {
  const cautions: string[] = [];
  if (sentinel) {
    const without =
      sentinel.meanWithout === null ? '' : `; the mean without it is ${formatRounded(sentinel.meanWithout)}`;
    cautions.push(`${sentinel.text} in ${counted(sentinel.count, 'row')} may stand for a missing value${without}`);
  }
  if (numericBut)
    cautions.push(kind === 'text' ? `numeric but for ${numericBut}` : `numbers with ${numericBut} are in no figure`);
  return cautions;
}

/** A phrase for each sort of line that is in no table. */
export function describeLeftOut({ leftOut: { other, text, comments, emptyLines } }: Tables): string[] {
  const phrases = [
    other > 0 && counted(other, 'count line or odd row', 'count lines or odd rows'),
    text > 0 && counted(text, 'line of text', 'lines of text'),
    comments > 0 && counted(comments, 'comment'),
    emptyLines > 0 && counted(emptyLines, 'empty line'),
  ];
  return phrases.filter((phrase) => phrase !== false);
}

export const INCOMPLETE =
  'The file has more kinds of rows than can be followed, so some tables may be missing or short.';
