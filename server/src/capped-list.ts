// An exact count of things, with the first of them.
import { LIMITS } from './limits';

export class CappedList<Item> {
  total = 0;
  readonly listed: Item[] = [];

  get hasRoom(): boolean {
    return this.listed.length < LIMITS.findingsPerCode;
  }

  /** With no item, it only counts. */
  add(item: Item | undefined, count = 1): void {
    this.total += count;
    if (item !== undefined && this.hasRoom) this.listed.push(item);
  }
}
