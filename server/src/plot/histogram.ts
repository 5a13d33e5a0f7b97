// Counts values in narrow bins with round decimal edges, and joins those into bars at the end.
import { Ruler } from './ruler';

export interface Bars {
  /** One more than there are bars. A bar holds its lower edge. */
  edges: number[];
  /** For each series. */
  counts: number[][];
}

/** The last round edge may lie beyond the largest double. */
export function finite(edge: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, edge));
}

/** Several series share their bars. */
export class Histogram {
  private readonly ruler: Ruler;
  private counts: Float64Array[];

  /** `capacity` is a power of two, and well over ten times the bars that will be asked for. */
  constructor(
    series: number,
    private readonly capacity: number,
  ) {
    this.ruler = new Ruler(10, capacity);
    this.counts = Array.from({ length: series }, () => this.emptyBins());
  }

  /** Passes over what is NaN. */
  addAll(series: number, values: Float64Array): void {
    const { ruler } = this;
    const mask = this.capacity - 1;
    let bins = this.counts[series];
    for (let at = 0; at < values.length; at++) {
      let index = ruler.indexOf(values[at]);
      if (!ruler.covers(index)) {
        if (Number.isNaN(values[at])) continue;
        index = this.makeRoom(values[at]);
        bins = this.counts[series];
      }
      bins[index & mask]++;
    }
  }

  toBars(most: number): Bars {
    const { ruler } = this;
    const { low, high } = ruler;
    if (low > high) return { edges: [], counts: this.counts.map(() => []) };
    const step = this.binsInABar(most);
    const first = Math.floor(low / step);
    const bars = Math.floor(high / step) - first + 1;
    const counts = this.counts.map((bins) => {
      const joined = new Array<number>(bars).fill(0);
      for (let index = low; index <= high; index++)
        joined[Math.floor(index / step) - first] += bins[index & (this.capacity - 1)];
      return joined;
    });
    const edge = (bar: number): number => finite(Number(ruler.edgeOf((first + bar) * step).toPrecision(15)));
    return { edges: Array.from({ length: bars + 1 }, (_, bar) => edge(bar)), counts };
  }

  private binsInABar(most: number): number {
    const { low, high, width } = this.ruler;
    const used: number[] = [];
    for (let index = low; index <= high; index++)
      if (this.counts.some((bins) => bins[index & (this.capacity - 1)] > 0)) used.push(index);
    // Bars that are narrower than the values' last digit would look like a comb.
    let least = 1;
    while (least * width < 0.5 && used.every((index) => index % (least * 10) === 0)) least *= 10;
    for (; ; least *= 10) {
      const step = [least, 2 * least, 5 * least].find(
        (bins) => Math.floor(high / bins) - Math.floor(low / bins) < most,
      );
      if (step) return step;
    }
  }

  private makeRoom(value: number): number {
    const { low, high } = this.ruler;
    const mask = this.capacity - 1;
    const merged = this.ruler.include(value);
    if (merged > 1) {
      this.counts = this.counts.map((former) => {
        const bins = this.emptyBins();
        for (let index = low; index <= high; index++) bins[Math.floor(index / merged) & mask] += former[index & mask];
        return bins;
      });
    }
    return this.ruler.indexOf(value);
  }

  private emptyBins(): Float64Array {
    return new Float64Array(this.capacity);
  }
}
