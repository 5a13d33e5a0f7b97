// Tests a chunk's rows against a condition or a pattern. Each comparison is one loop over all the rows.
import { FieldClass, LineSlot } from '../../kernel/shared/tables';
import { withPlainEndings } from '../search/line-feed';
import { LinePicker } from '../search/line-picker';
import type { Criterion } from '../search/model';
import { Passage, sliceOf } from '../search/passage';
import type { Separators } from '../words/separators';
import { encodeText } from '../words/strings';
import { leavesOf, valueOfLiteral, type Comparison, type Condition } from './condition';
import { endOfLine, isQuoted, rawIndexOf, textOf, type FieldLines } from './field-lines';
import type { PickedRows } from './picked-rows';

/** Gives 1 for each row that passes, and 0 for each other. */
export type RowTest = (rows: PickedRows) => Uint8Array;

/** For each comparison, a bit for less, for equal and for greater. */
const OUTCOMES: Record<Comparison, number> = { '<': 1, '==': 2, '<=': 3, '>': 4, '!=': 5, '>=': 6 };
/** From here on, different integers can have one double. */
const LEAST_INEXACT = 2 ** 53;

export function conditionTest(condition: Condition): RowTest {
  switch (condition.test) {
    case 'and':
    case 'or':
      return joined(condition.parts.map(conditionTest), condition.test === 'and');
    case 'not':
      return negated(conditionTest(condition.part));
    case 'missing':
      return eachField(condition.column, ({ classes }, field) => isAbsent(classes[field]));
    case 'number':
      return numberTest(condition.column, OUTCOMES[condition.comparison], condition.number);
    case 'text':
      return textTest(condition.column, OUTCOMES[condition.comparison], condition.text);
    case 'columns': {
      const [outcomes, distance] = [OUTCOMES[condition.comparison], condition.other - condition.column];
      return eachField(
        condition.column,
        (lines, field) => (outcomes & compareFields(lines, field, field + distance)) > 0,
      );
    }
  }
}

/** How many of the rows that failed have no number in a column that the condition compares with one. */
export function undecidedCounter(condition: Condition): (rows: PickedRows, marks: Uint8Array) => number {
  const columns = leavesOf(condition).flatMap(({ test, column }) => (test === 'number' ? [column] : []));
  return ({ count, firstField, lines: { values } }, marks) => {
    let undecided = 0;
    for (let index = 0; index < count; index++) {
      let lacks = 0;
      for (let at = 0; at < columns.length; at++)
        lacks |= Number(Number.isNaN(values[firstField[index] + columns[at]]));
      undecided += lacks & ~marks[index];
    }
    return undecided;
  };
}

function joined([first, ...others]: RowTest[], needsAll: boolean): RowTest {
  return (rows) => {
    const marks = first(rows);
    for (const test of others) {
      const more = test(rows);
      for (let index = 0; index < marks.length; index++)
        marks[index] = needsAll ? marks[index] & more[index] : marks[index] | more[index];
    }
    return marks;
  };
}

function negated(test: RowTest): RowTest {
  return (rows) => test(rows).map((mark) => mark ^ 1);
}

function eachField(column: number, passes: (lines: FieldLines, field: number) => boolean): RowTest {
  return ({ count, firstField, lines }) => {
    const marks = new Uint8Array(count);
    for (let index = 0; index < count; index++) marks[index] = Number(passes(lines, firstField[index] + column));
    return marks;
  };
}

function isAbsent(kind: FieldClass): boolean {
  return kind === FieldClass.Missing || kind === FieldClass.Placeholder || kind === FieldClass.NaN;
}

/** The bit of `OUTCOMES`, or none if either is NaN. */
function order<Value extends number | bigint>(left: Value, right: Value): number {
  return Number(left < right) | (Number(left === right) << 1) | (Number(left > right) << 2);
}

function isInteger({ classes }: FieldLines, field: number): boolean {
  return classes[field] === Number(FieldClass.Integer);
}

function numberTest(column: number, outcomes: number, number: string): RowTest {
  const value = valueOfLiteral(number);
  if (Math.abs(value) >= LEAST_INEXACT && /^[-+]?\d+$/.test(number)) {
    const exact = BigInt(number);
    return eachField(column, (lines, field) => {
      const isTie = lines.values[field] === value && isInteger(lines, field);
      return (outcomes & (isTie ? order(BigInt(textOf(lines, field)), exact) : order(lines.values[field], value))) > 0;
    });
  }
  return ({ count, firstField, lines: { values } }) => {
    const marks = new Uint8Array(count);
    for (let index = 0; index < count; index++) {
      const own = values[firstField[index] + column];
      const found = Number(own < value) | (Number(own === value) << 1) | (Number(own > value) << 2);
      marks[index] = Number((found & outcomes) > 0);
    }
    return marks;
  };
}

function textTest(column: number, outcomes: number, wanted: string): RowTest {
  const [plain, doubled] = [encodeText(wanted), encodeText(wanted.replaceAll('"', '""'))];
  return eachField(column, (lines, field) => {
    const other = isQuoted(lines, field) ? doubled : plain;
    return (outcomes & compareBytes(lines.text, lines.fields[2 * field], lines.fields[2 * field + 1], other)) > 0;
  });
}

/** The order of UTF-8 is that of the code points. Buffer.compare costs more than most fields do. */
function compareBytes(text: Buffer, start: number, end: number, other: Buffer): number {
  const common = Math.min(end - start, other.length);
  for (let at = 0; at < common; at++) if (text[start + at] !== other[at]) return order(text[start + at], other[at]);
  return order(end - start, other.length);
}

/** Two numbers are compared by value, and two texts or dates as they are written. */
function compareFields(lines: FieldLines, left: number, right: number): number {
  const { values, classes } = lines;
  if (Math.min(classes[left], classes[right]) >= Number(FieldClass.Date))
    return order(Buffer.compare(encodeText(textOf(lines, left)), encodeText(textOf(lines, right))), 0);
  const isTie = values[left] === values[right] && Math.abs(values[left]) >= LEAST_INEXACT;
  return isTie && isInteger(lines, left) && isInteger(lines, right)
    ? order(BigInt(textOf(lines, left)), BigInt(textOf(lines, right)))
    : order(values[left], values[right]);
}

/** A row with quoted line breaks matches a pattern if any of its lines does. */
export function patternTest(criteria: readonly Criterion[], separators: Separators): RowTest {
  const pickers = criteria.map((criterion) => new LinePicker([{ ...criterion, negated: false }], separators));
  return (rows) => {
    const { lines, count, slotAt } = rows;
    const whole = { start: 0, end: 0, text: lines.text, offsetOf: (position: number) => rawIndexOf(lines, position) };
    const [from, to] = [lines.slots[slotAt[0] + LineSlot.Start], endOfLine(lines.slots, slotAt[count - 1])];
    const passage = new Passage([sliceOf(whole, from, to)]);
    const text = withPlainEndings(passage.text);
    const tests = pickers.map((picker, number): RowTest => {
      const marks = new Uint8Array(count);
      let next = 0;
      picker.pick(text, (first, last) => {
        const [start, end] = [passage.offsetOf(first), passage.offsetOf(last)];
        while (next < count && rows.rawEnd(next) <= start) next++;
        while (next < count && rows.rawStart(next) < end) marks[next++] = 1;
      });
      return criteria[number].negated ? negated(() => marks) : () => marks;
    });
    return joined(tests, true)(rows);
  };
}
