// Sets of lines, as ranges in rising order that neither overlap nor touch.
import { NumberLog } from '../bytes/number-log';
import type { LineRange } from '../rows/portions';

/** Each call goes through the ranges anew, and none holds them all. */
export type LineSet = () => Iterable<LineRange>;

/** Joins ranges whose starts rise. */
export function* joined(ranges: Iterable<LineRange>): Generator<LineRange> {
  let [start, end] = [0, 0];
  for (const [from, to] of ranges) {
    if (from >= to) continue;
    if (from > end && end > 0) yield [start, end];
    if (from > end) start = from;
    end = Math.max(end, to);
  }
  if (end > 0) yield [start, end];
}

export function* allBut(ranges: Iterable<LineRange>): Generator<LineRange> {
  let start = 1;
  for (const [from, to] of ranges) {
    if (from > start) yield [start, from];
    start = to;
  }
  if (start < Infinity) yield [start, Infinity];
}

export function* inBoth(one: Iterable<LineRange>, other: Iterable<LineRange>): Generator<LineRange> {
  const others = other[Symbol.iterator]();
  let next = others.next();
  for (const [from, to] of one) {
    for (; !next.done && next.value[0] < to; next = others.next()) {
      if (next.value[1] > from) yield [Math.max(from, next.value[0]), Math.min(to, next.value[1])];
      if (next.value[1] > to) break;
    }
    if (next.done) return;
  }
}

/** Ranges in rising order, which come back with so many lines of context to each side. */
export class RangeLog {
  readonly #log = new NumberLog(2);

  constructor(private readonly context: number) {}

  add(from: number, to: number): void {
    this.#log.add(Math.max(1, from - this.context), to + this.context);
  }

  ranges(): Iterable<LineRange> {
    return joined(this.#read());
  }

  dispose(): void {
    this.#log.clear();
  }

  *#read(): Generator<LineRange> {
    for (const page of this.#log.pages()) for (let at = 0; at < page.length; at += 2) yield [page[at], page[at + 1]];
  }
}
