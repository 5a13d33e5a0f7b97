// Records of a few numbers each, of which there can be more than fit in memory.
import { Spool } from './spool';

const RECORDS_IN_A_PAGE = 4096;

export class NumberLog {
  readonly #spool = new Spool(0);
  readonly #page: Float64Array;
  #length = 0;

  /** `size` is the count of numbers in a record. */
  constructor(size: number) {
    this.#page = new Float64Array(size * RECORDS_IN_A_PAGE);
  }

  add(...record: number[]): void {
    for (const number of record) this.#page[this.#length++] = number;
    if (this.#length < this.#page.length) return;
    this.#spool.append(new Uint8Array(this.#page.buffer));
    this.#length = 0;
  }

  /** Each page has whole records. */
  *pages(): Generator<Float64Array> {
    const { byteLength } = this.#page;
    for (let position = 0; position < this.#spool.length; position += byteLength)
      yield new Float64Array(new Uint8Array(this.#spool.read(position, byteLength)).buffer);
    yield this.#page.subarray(0, this.#length);
  }

  clear(): void {
    this.#spool.clear();
    this.#length = 0;
  }
}
