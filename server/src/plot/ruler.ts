// Divides an axis into equal bins before its range is known. The bins widen as values come, and always nest,
// so the outcome does not depend on the order of the values, and a file that grows needs no second reading.

/** A bin's number stays below this, so that it is exact. */
const LARGEST_INDEX = 2 ** 48;
const NARROWEST_BIN = 1e-300;

export class Ruler {
  /** The numbers of the first and the last bin in use. Bin N starts at N times the width. */
  low = Infinity;
  high = -Infinity;
  private power = 0;
  /** The width, or its inverse if that is the larger: only those powers of ten are exact. */
  private factor = 1;

  /** A width is a power of `base`. At most `capacity` bins are in use. */
  constructor(
    private readonly base: 2 | 10,
    private readonly capacity: number,
  ) {
    this.setPower(Math.ceil(Math.log(NARROWEST_BIN) / Math.log(base)));
  }

  get width(): number {
    return this.edgeOf(1);
  }

  edgeOf(index: number): number {
    return this.power < 0 ? index / this.factor : index * this.factor;
  }

  /** 0.3 belongs to the bin that starts at 0.3, although 0.3 / 0.1 is less than 3. */
  indexOf(value: number): number {
    const near = Math.floor((this.power < 0 ? value * this.factor : value / this.factor) + 0.5);
    return this.edgeOf(near) <= value ? near : near - 1;
  }

  covers(index: number): boolean {
    return index >= this.low && index <= this.high;
  }

  /** Makes room for a finite value. Returns how many of the former bins make one now. */
  include(value: number): number {
    // The first value would otherwise take up to a thousand steps.
    const fitting = Math.floor(Math.log(Math.abs(value) / LARGEST_INDEX) / Math.log(this.base)) - 1;
    if (this.low > this.high && fitting > this.power) this.setPower(fitting);
    for (let merged = 1; ; merged *= this.base) {
      const index = this.indexOf(value);
      const [low, high] = [Math.min(this.low, index), Math.max(this.high, index)];
      if (high - low < this.capacity && Math.abs(index) < LARGEST_INDEX) {
        [this.low, this.high] = [low, high];
        return Math.min(merged, Number.MAX_VALUE);
      }
      this.setPower(this.power + 1);
      this.low = Math.floor(this.low / this.base);
      this.high = Math.floor(this.high / this.base);
    }
  }

  private setPower(power: number): void {
    this.power = power;
    this.factor = this.base === 2 ? 2 ** Math.abs(power) : Number(`1e${Math.abs(power)}`);
  }
}

/** Where a value lies along its axis. It is not finite for a value that the axis cannot show. */
export function along(value: number, isLog: boolean): number {
  return isLog ? Math.log10(value) : value;
}
