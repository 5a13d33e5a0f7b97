// Numbers gathered in a typed array that grows, and serves again once they have been taken.

export class GrowingList<Items extends Float64Array | Uint8Array> {
  items: Items;
  length = 0;

  constructor(private readonly Kind: new (length: number) => Items) {
    this.items = new Kind(64);
  }

  /** Makes room for so many more, and returns the array to write them into. The caller moves `length` on. */
  reserve(count: number): Items {
    if (this.length + count > this.items.length) {
      const earlier = this.items.subarray(0, this.length);
      this.items = new this.Kind(2 * (this.length + count));
      this.items.set(earlier);
    }
    return this.items;
  }

  add(items: ArrayLike<number>): void {
    this.reserve(items.length).set(items, this.length);
    this.length += items.length;
  }

  /** For a few items, a loop is quicker than making a view of them. */
  addPart(source: Items, from: number, to: number): void {
    if (to - from > 48) return this.add(source.subarray(from, to));
    const items = this.reserve(to - from);
    let { length } = this;
    while (from < to) items[length++] = source[from++];
    this.length = length;
  }

  /** A copy with a buffer of its own. */
  take(): Items {
    const taken = this.items.slice(0, this.length) as Items;
    this.length = 0;
    return taken;
  }
}

export type ByteList = GrowingList<Uint8Array>;
export type NumberList = GrowingList<Float64Array>;

export const byteList = (): ByteList => new GrowingList<Uint8Array>(Uint8Array);
export const numberList = (): NumberList => new GrowingList<Float64Array>(Float64Array);
