// A column's figures as they come from the kernel. They are exact, and join in any order.
import {
  ColumnAt,
  ExtremeAt,
  FieldClass,
  MOST_COLUMNS,
  MOST_VALUES,
  TermSlot,
  ValueAt,
} from '../../kernel/shared/tables';
import type { Kernel } from '../words/kernel';
import { decodeText } from '../words/strings';
import type { Place } from './model';

export interface Numeral extends Place {
  text: string;
  /** A smaller key means a smaller value. Between equal keys other than zero, the digits decide. */
  key: bigint;
  /** How many of the column's numbers have this value. */
  times: number;
}

/** The sums of the numbers whose last digit has one power of ten, without that power. */
export interface Term {
  sum: bigint;
  /** Digits past a number's first nineteen. They are in neither `sum` nor `squares`. */
  laterDigits: bigint;
  squares: bigint;
}

export interface ColumnFigures {
  /** By `FieldClass`. */
  counts: number[];
  firsts: (Place | undefined)[];
  least?: Numeral;
  greatest?: Numeral;
  terms: Map<number, Term>;
  /** The fields that are no numbers, by their text. Undefined once there are too many different ones. */
  values?: Map<string, { times: number; kind: FieldClass }>;
}

/** The columns of each bucket. The kernel's figures start anew. */
export function takeFigures(kernel: Kernel): ColumnFigures[][] {
  const { exports, memory } = kernel;
  const columns: ColumnFigures[] = [];
  const buckets = Array.from({ length: exports.countBuckets() }, (_, bucket) =>
    Array.from({ length: Math.min(exports.widthOfBucket(bucket), MOST_COLUMNS) }, () => {
      columns.push(columnAt(memory, exports.COLUMNS.value + columns.length * ColumnAt.Size));
      return columns[columns.length - 1];
    }),
  );
  const slots = new BigInt64Array(memory.buffer, exports.TERMS.value, (exports.countTerms() + 1) * TermSlot.Size);
  const limbs = (at: number, count: number): bigint =>
    count === 0 ? 0n : slots[at] + (limbs(at + 1, count - 1) << 32n);
  for (let at: number = TermSlot.Size; at < slots.length; at += TermSlot.Size) {
    columns[Number(slots[at + TermSlot.Column])].terms.set(Number(slots[at + TermSlot.Power]), {
      sum: limbs(at + TermSlot.Sum, 2),
      laterDigits: limbs(at + TermSlot.LaterDigits, 2),
      squares: limbs(at + TermSlot.Squares, 4),
    });
  }
  exports.clearFigures();
  return buckets;
}

function placeAt(memory: Buffer, at: number): Place {
  return { line: memory.readDoubleLE(at), offset: memory.readDoubleLE(at + 8) };
}

function columnAt(memory: Buffer, at: number): ColumnFigures {
  const counts = Array.from(new Uint32Array(memory.buffer, at + ColumnAt.Counts, FieldClass.Count));
  const hasPlace = (count: number, kind: FieldClass): boolean => count > 0 && kind > FieldClass.Real;
  const hasNumbers = counts[FieldClass.Integer] + counts[FieldClass.Real] + counts[FieldClass.BareExponent] > 0;
  return {
    counts,
    firsts: counts.map((count, kind) =>
      hasPlace(count, kind) ? placeAt(memory, at + ColumnAt.Firsts + 16 * kind) : undefined,
    ),
    least: hasNumbers ? numeralAt(memory, at + ColumnAt.Least) : undefined,
    greatest: hasNumbers ? numeralAt(memory, at + ColumnAt.Greatest) : undefined,
    terms: new Map(),
    values: valuesAt(memory, at),
  };
}

function numeralAt(memory: Buffer, at: number): Numeral {
  const start = at + ExtremeAt.Text;
  return {
    text: memory.toString('latin1', start, start + memory.readUInt32LE(at + ExtremeAt.Length)),
    key: memory.readBigInt64LE(at + ExtremeAt.Key),
    times: memory.readUInt32LE(at + ExtremeAt.Times),
    ...placeAt(memory, at + ExtremeAt.Line),
  };
}

function valuesAt(memory: Buffer, column: number): ColumnFigures['values'] {
  const count = memory.readUInt32LE(column + ColumnAt.ValueCount);
  if (count > MOST_VALUES) return undefined;
  const values: ColumnFigures['values'] = new Map();
  for (let at = column + ColumnAt.Values, left = count; left > 0; at += ValueAt.Size, left--) {
    const text = decodeText(memory, at + ValueAt.Text, at + ValueAt.Text + memory.readUInt16LE(at + ValueAt.Length));
    values.set(text, { times: memory.readUInt32LE(at + ValueAt.Times), kind: memory.readUInt16LE(at + ValueAt.Class) });
  }
  return values;
}

/** Adds the columns of `part`, whose places count from `origin`, to `totals`. It leaves `part` as it is. */
export function addColumns(totals: ColumnFigures[], part: readonly ColumnFigures[], origin: Place): void {
  const moved = <Found extends Place>(found: Found): Found => ({
    ...found,
    line: found.line + origin.line,
    offset: found.offset + origin.offset,
  });
  part.forEach((column, index) => {
    const total = (totals[index] ??= {
      counts: column.counts.map(() => 0),
      firsts: [],
      terms: new Map(),
      values: new Map(),
    });
    column.counts.forEach((count, kind) => (total.counts[kind] += count));
    column.firsts.forEach((first, kind) => {
      if (first && first.offset + origin.offset < (total.firsts[kind]?.offset ?? Infinity))
        total.firsts[kind] = moved(first);
    });
    if (column.least) total.least = moreExtreme(total.least, moved(column.least), -1);
    if (column.greatest) total.greatest = moreExtreme(total.greatest, moved(column.greatest), 1);
    for (const [power, { sum, laterDigits, squares }] of column.terms) {
      const term = total.terms.get(power) ?? { sum: 0n, laterDigits: 0n, squares: 0n };
      total.terms.set(power, {
        sum: term.sum + sum,
        laterDigits: term.laterDigits + laterDigits,
        squares: term.squares + squares,
      });
    }
    for (const [text, { times, kind }] of column.values ?? [])
      total.values?.set(text, { times: times + (total.values.get(text)?.times ?? 0), kind });
    if (!column.values || (total.values?.size ?? 0) > MOST_VALUES) total.values = undefined;
  });
}

/** Of equal values, the first in the file stays. */
function moreExtreme(held: Numeral | undefined, challenger: Numeral, direction: 1 | -1): Numeral {
  const order = held ? direction * compare(challenger, held) : 1;
  if (!held || order !== 0) return held && order < 0 ? held : challenger;
  return { ...(held.offset < challenger.offset ? held : challenger), times: held.times + challenger.times };
}

function compare(one: Numeral, other: Numeral): number {
  if (one.key !== other.key || one.key === 0n) return Math.sign(Number(one.key - other.key));
  const [digits, otherDigits] = [one, other].map(({ text }) =>
    text.replace(/(?!^)[-+de].*|\D/gi, '').replace(/^0+|0+$/g, ''),
  );
  return digits === otherDigits ? 0 : digits > otherDigits === one.key > 0n ? 1 : -1;
}
