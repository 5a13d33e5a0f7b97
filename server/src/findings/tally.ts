import { LIMITS } from '../limits';

/** An exact count, with the first of what was counted. */
export class Tally<Item> {
  total = 0;
  readonly listed: Item[] = [];

  get hasRoom(): boolean {
    return this.listed.length < LIMITS.findingsPerCode;
  }

  add(item: Item | undefined, count = 1): void {
    this.total += count;
    if (item !== undefined && this.hasRoom) this.listed.push(item);
  }

  /** For tallies that take turns in the file: keeps the first of both. */
  merge(other: Tally<Item>, offsetOf: (item: Item) => number): void {
    const last = this.listed.at(-1);
    const isLater = last === undefined || other.listed.length === 0 || offsetOf(other.listed[0]) > offsetOf(last);
    this.total += other.total;
    if (isLater && !this.hasRoom) return;
    this.listed.push(...other.listed);
    if (!isLater) this.listed.sort((one, another) => offsetOf(one) - offsetOf(another));
    this.listed.length = Math.min(this.listed.length, LIMITS.findingsPerCode);
  }
}
