import { COUNTERS, type ColumnPart, type Numeral } from './columns-pass';
import type { Column, Extreme } from './model';

/** No point halfway between two doubles has as many significant digits. */
const DECIDING_DIGITS = 800;

/** One column's figures over the blocks so far. Nothing is rounded until the end. */
export class ColumnTally {
  readonly #counts = { numbers: 0, reals: 0, nan: 0, infinite: 0, overflow: 0 };
  readonly #sumsByPower = new Map<number, bigint>();
  #min: Numeral | undefined;
  #max: Numeral | undefined;

  /** Blocks come in order. */
  add(part: ColumnPart, firstLine: number): void {
    for (const counter of COUNTERS) this.#counts[counter] += part[counter];
    for (const [power, digits] of part.terms)
      this.#sumsByPower.set(power, (this.#sumsByPower.get(power) ?? 0n) + digits);
    const { min, max } = part;
    if (min && (!this.#min || isLess(min, this.#min))) this.#min = { ...min, line: firstLine + min.line };
    if (max && (!this.#max || isLess(this.#max, max))) this.#max = { ...max, line: firstLine + max.line };
  }

  toColumn(name: string | null, rows: number): Column {
    const { numbers, reals, nan, infinite, overflow } = this.#counts;
    const other = rows - numbers - nan - infinite - overflow;
    const kind = other * 2 > rows ? 'text' : reals > 0 || numbers === 0 ? 'real' : 'integer';
    const figures =
      kind !== 'text' && this.#min && this.#max
        ? { min: toExtreme(this.#min), max: toExtreme(this.#max), mean: this.#mean() }
        : { min: null, max: null, mean: null };
    return { name, kind, numbers, nan, infinite, overflow, other, ...figures };
  }

  /** Divides in decimal, and leaves the one rounding to the parser. */
  #mean(): number {
    const lowest = Math.min(0, ...this.#sumsByPower.keys()) - DECIDING_DIGITS;
    let sum = 0n;
    for (const [power, digits] of this.#sumsByPower) sum += digits * 10n ** BigInt(power - lowest);
    const count = BigInt(this.#counts.numbers);
    // A last digit stands for any remainder, so that nothing looks like a tie that is none.
    return Number(`${sum / count}${sum % count === 0n ? 0 : 1}e${lowest - 1}`);
  }
}

function isLess(one: Numeral, other: Numeral): boolean {
  if (one.key !== other.key || one.key === 0n) return one.key < other.key;
  const [digits, otherDigits] = [one, other].map(({ text }) => text.replace(/[de].*|\D/gi, '').replace(/^0+|0+$/g, ''));
  return one.key > 0n ? digits < otherDigits : digits > otherDigits;
}

function toExtreme({ text, line, offset }: Numeral): Extreme {
  return { text, value: Number(text.replace(/d/i, 'e')), line, offset };
}
