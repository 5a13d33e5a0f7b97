import { COUNTERS, type ColumnPart, type Numeral } from './columns-pass';
import { ODDITIES, type Column, type Extreme } from './model';

/** No point halfway between two doubles has as many significant digits. */
const DECIDING_DIGITS = 800;

/** One column's figures over the blocks so far. Nothing is rounded until the end. */
export class ColumnTally {
  readonly #counts = { integers: 0, reals: 0, nan: 0, infinite: 0, overflow: 0 };
  readonly #sumsByPower = new Map<number, bigint>();
  readonly #first: Column['first'] = {};
  #min: Numeral | undefined;
  #max: Numeral | undefined;

  /** Blocks come in order. */
  add(part: ColumnPart, firstLine: number): void {
    for (const counter of COUNTERS) this.#counts[counter] += part[counter];
    for (const [power, digits] of part.terms)
      this.#sumsByPower.set(power, (this.#sumsByPower.get(power) ?? 0n) + digits);
    for (const oddity of ODDITIES) {
      const place = part.first[oddity];
      if (place) this.#first[oddity] ??= { ...place, line: firstLine + place.line };
    }
    const { min, max } = part;
    if (min && (!this.#min || isLess(min, this.#min))) this.#min = { ...min, line: firstLine + min.line };
    if (max && (!this.#max || isLess(this.#max, max))) this.#max = { ...max, line: firstLine + max.line };
  }

  toColumn(name: string | null, rows: number): Column {
    const { integers, reals, nan, infinite, overflow } = this.#counts;
    const numbers = integers + reals;
    const other = rows - numbers - nan - infinite - overflow;
    const kind = other * 2 > rows ? 'text' : reals > 0 || numbers === 0 ? 'real' : 'integer';
    const figures =
      kind !== 'text' && this.#min && this.#max
        ? { min: toExtreme(this.#min), max: toExtreme(this.#max), mean: this.#meanOf(BigInt(numbers)) }
        : { min: null, max: null, mean: null };
    // In a fixed order, whichever block had which.
    const found = ODDITIES.filter((oddity) => kind !== 'text' && this.#first[oddity]);
    const first = Object.fromEntries(found.map((oddity) => [oddity, this.#first[oddity]]));
    return { name, kind, numbers, nan, infinite, overflow, other, first, ...figures };
  }

  /** Divides in decimal, and leaves the one rounding to the parser. */
  #meanOf(count: bigint): number {
    const lowest = Math.min(0, ...this.#sumsByPower.keys()) - DECIDING_DIGITS;
    let sum = 0n;
    for (const [power, digits] of this.#sumsByPower) sum += digits * 10n ** BigInt(power - lowest);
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
