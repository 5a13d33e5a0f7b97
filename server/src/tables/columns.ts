// Turns a column's exact figures into what is shown: its kind, range, mean and deviation. Nothing is rounded before.
import { FieldClass } from '../../kernel/shared/tables';
import { replaceInvalid } from '../words/strings';
import type { ColumnFigures, Numeral } from './column-figures';
import { numberValue } from './fields';
import { EXCEPTIONS, type Column, type Extreme, type Place } from './model';

/** No point halfway between two doubles has as many significant digits. */
const DECIDING_DIGITS = 800;
/** Digits of a deviation that are worked out before it is rounded to a double. */
const ROOT_DIGITS = 40;
/** All nines, the ends of integer types, and the fill values of NetCDF and of well logs. */
const SENTINEL =
  /^(?:-?9{2,}(?:\.9*0*)?|-9\.9*|-999\.25|-?(?:32767|32768|65535|2147483647|2147483648)|-?1e\+?(?:2\d|3\d|99)|-?9\.9\d*e\+?\d\d)$/;
/** A sentinel lies at least this many of the other numbers' deviations from their mean. */
const SENTINEL_DISTANCE = 3;

const CLASSES: Record<(typeof EXCEPTIONS)[number] | 'numbers', FieldClass[]> = {
  numbers: [FieldClass.Integer, FieldClass.Real, FieldClass.BareExponent],
  nan: [FieldClass.NaN],
  infinite: [FieldClass.Infinite],
  overflow: [FieldClass.Overflow],
  missing: [FieldClass.Missing, FieldClass.Placeholder],
  other: [FieldClass.Date, FieldClass.Text, FieldClass.Malformed, FieldClass.Grouped, FieldClass.Lookalike],
};

/** Sums as whole multiples of 10^power, and their squares of 10^(2 × power). */
interface Sums {
  count: bigint;
  power: number;
  total: bigint;
  /** Of each number's first nineteen digits, as `squares` is. */
  leading: bigint;
  squares: bigint;
}

export function describeColumn(figures: ColumnFigures, name: string | null, unit: string | undefined): Column {
  const { counts, least, greatest } = figures;
  const countOf = (group: keyof typeof CLASSES): number => CLASSES[group].reduce((sum, kind) => sum + counts[kind], 0);
  const [numbers, nan, infinite, overflow] = (['numbers', 'nan', 'infinite', 'overflow'] as const).map(countOf);
  const kind = kindOfColumn(counts);
  // Among text, a dash or a point is a value like any other.
  const placeholders = kind === 'text' ? counts[FieldClass.Placeholder] : 0;
  const [missing, other] = [countOf('missing') - placeholders, countOf('other') + placeholders];
  const isNumeric = kind === 'integer' || kind === 'real';
  const sums = isNumeric && numbers > 0 ? sumsOf(figures, numbers) : undefined;
  const values = valuesOf(figures, kind);
  const sentinel = sums && [least, greatest].map((extreme) => extreme && sentinelOf(extreme, sums)).find(Boolean);
  const numericBut = obstacleOf(figures, numbers, countOf('other'));
  return {
    name: name && replaceInvalid(name),
    ...(unit && { unit: replaceInvalid(unit) }),
    ...{ kind, numbers, nan, infinite, overflow, missing, other },
    first: isNumeric ? firstsOf(figures) : {},
    min: sums && least ? toExtreme(least) : null,
    max: sums && greatest ? toExtreme(greatest) : null,
    mean: sums ? meanOf(sums) : null,
    deviation: sums ? deviationOf(sums) : null,
    ...(values.length > 0 && { values }),
    ...(sentinel && { sentinel }),
    ...(numericBut && { numericBut }),
  };
}

/** `counts` has a number for each `FieldClass`. */
export function kindOfColumn(counts: number[]): Column['kind'] {
  const sumOf = (classes: FieldClass[]): number => classes.reduce((sum, kind) => sum + counts[kind], 0);
  const numeric = sumOf([...CLASSES.numbers, ...CLASSES.nan, ...CLASSES.infinite, ...CLASSES.overflow]);
  const other = sumOf(CLASSES.other);
  if (other > numeric) return counts[FieldClass.Date] * 2 > other + numeric ? 'date' : 'text';
  if (numeric === 0) return 'text';
  const reals = counts[FieldClass.Real] + counts[FieldClass.BareExponent];
  return reals > 0 || counts[FieldClass.Integer] === 0 ? 'real' : 'integer';
}

/** In a fixed order, whichever block had which. */
function firstsOf({ firsts }: ColumnFigures): Column['first'] {
  const entries = EXCEPTIONS.map((exception): [string, Place | undefined] => {
    const places = CLASSES[exception].flatMap((kind) => firsts[kind] ?? []);
    return [exception, places.sort((one, other) => one.offset - other.offset).at(0)];
  });
  return Object.fromEntries(entries.filter(([, place]) => place));
}

function toExtreme({ text, line, offset }: Numeral): Extreme {
  return { text, value: numberValue(text), line, offset };
}

function valuesOf({ values }: ColumnFigures, kind: Column['kind']): NonNullable<Column['values']> {
  return [...(values ?? [])]
    .filter(([, value]) => kind === 'text' || value.kind !== FieldClass.Placeholder)
    .map(([text, { times }]) => ({ text: replaceInvalid(text).replaceAll('""', '"'), count: times }))
    .sort((one, other) => other.count - one.count || (one.text < other.text ? -1 : 1));
}

/** Said also of a column that is mostly numbers, since its figures then lack the very numbers that are large or negative. */
function obstacleOf({ counts }: ColumnFigures, numbers: number, other: number): Column['numericBut'] {
  const isCause = (kind: FieldClass): boolean => counts[kind] > 0 && (other - counts[kind]) * 10 < other + numbers;
  if (isCause(FieldClass.Grouped) && counts[FieldClass.Grouped] >= counts[FieldClass.Lookalike])
    return 'thousands marks';
  return isCause(FieldClass.Lookalike) ? 'lookalike characters' : undefined;
}

function sumsOf({ terms }: ColumnFigures, count: number): Sums {
  const sums = { count: BigInt(count), power: Math.min(0, ...terms.keys()), total: 0n, leading: 0n, squares: 0n };
  for (const [power, { sum, laterDigits, squares }] of terms) {
    const scale = 10n ** BigInt(power - sums.power);
    sums.total += (sum + laterDigits) * scale;
    sums.leading += sum * scale;
    sums.squares += squares * scale * scale;
  }
  return sums;
}

/** Divides in decimal, and leaves the one rounding to the parser. */
function meanOf({ count, power, total }: Sums): number {
  const scaled = total * 10n ** BigInt(DECIDING_DIGITS);
  // A last digit stands for any remainder, so that nothing looks like a tie that is none.
  return Number(`${scaled / count}${scaled % count === 0n ? 0 : 1}e${power - DECIDING_DIGITS - 1}`);
}

function deviationOf({ count, power, leading, squares }: Sums): number | null {
  if (count < 2n) return null;
  const variance = ((count * squares - leading * leading) * 100n ** BigInt(ROOT_DIGITS)) / (count * (count - 1n));
  const deviation = Number(`${squareRoot(variance)}e${power - ROOT_DIGITS}`);
  return Number.isFinite(deviation) ? deviation : null;
}

/** Rounded down, by Newton's method. */
function squareRoot(value: bigint): bigint {
  if (value <= 0n) return 0n;
  let root = 1n << BigInt(2 * value.toString(16).length);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

function sentinelOf({ text, times }: Numeral, sums: Sums): Column['sentinel'] {
  const value = numberValue(text);
  const isSpelled = SENTINEL.test(String(value)) || SENTINEL.test(value.toExponential());
  if (!isSpelled || (times < 2 && value > -999)) return undefined;
  const [, whole, fraction = '', exponent] = /^(-?\d)(?:\.(\d+))?e(.*)$/.exec(value.toExponential()) ?? [];
  const shift = Number(exponent) - fraction.length - sums.power;
  if (shift < 0) return undefined;
  const scaled = BigInt(whole + fraction) * 10n ** BigInt(shift);
  const part = BigInt(times) * scaled;
  const rest = {
    ...sums,
    count: sums.count - BigInt(times),
    total: sums.total - part,
    leading: sums.leading - part,
    squares: sums.squares - part * scaled,
  };
  if (rest.count === 0n) return Math.abs(value) >= 99 ? { text, count: times, meanWithout: null } : undefined;
  const meanWithout = meanOf(rest);
  const isFar = Math.abs(value - meanWithout) > SENTINEL_DISTANCE * (deviationOf(rest) ?? 0);
  return isFar || value <= -999 ? { text, count: times, meanWithout } : undefined;
}
