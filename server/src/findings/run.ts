import type { Rows } from './records';

/** The kernel keeps this many rows of each width apart, so their keys are known. */
export const KEYS_KNOWN = 3;

function countBits(bits: number): number {
  let count = 0;
  for (; bits !== 0; bits &= bits - 1) count++;
  return count;
}

/** Data rows of one width that follow each other, comments and empty lines aside. */
export class Run {
  readonly width: number;
  readonly hasLabel: boolean;
  readonly offset: number;
  readonly firstKeys: number[] = [];
  lastKey: number;
  count = 0;
  keysVary = false;
  isTerminated = true;
  everText = 0;
  alwaysText = -1;
  everReal = 0;
  tabRows = 0;
  /** The most parts that tabs divide one of its rows into. */
  mostCells = 1;
  /** Rows with a fused word or a foreign character. */
  markedRows = 0;

  /** `followsGap`: a comment or an empty line stands right before it, which may be what starts a section. */
  constructor(
    first: Rows,
    readonly line: number,
    readonly followsGap: boolean,
  ) {
    this.width = first.width;
    this.hasLabel = first.hasLabel;
    this.offset = first.offset;
    this.lastKey = first.firstKey;
  }

  takes(rows: Rows): boolean {
    return rows.width === this.width && rows.hasLabel === this.hasLabel;
  }

  add(rows: Rows): void {
    if (this.count < KEYS_KNOWN) this.firstKeys.push(rows.firstKey);
    this.count += rows.count;
    this.keysVary ||= rows.keysVary || rows.firstKey !== this.lastKey;
    this.lastKey = rows.lastKey;
    this.isTerminated &&= rows.isTerminated;
    this.everText |= rows.everText;
    this.alwaysText &= rows.alwaysText;
    this.everReal |= rows.everReal;
    this.mostCells = Math.max(this.mostCells, rows.mostTabs + 1);
    if (rows.hasTab) this.tabRows += rows.count;
  }

  hasKey(key: number): boolean {
    return this.lastKey === key || this.firstKeys.includes(key);
  }

  // Numbers of columns, among the first 32.

  get leastTexts(): number {
    return countBits(this.alwaysText);
  }

  get mostTexts(): number {
    return countBits(this.everText);
  }

  get reals(): number {
    return countBits(this.everReal & ~this.alwaysText);
  }

  get integers(): number {
    return Math.min(this.width, 32) - countBits(this.everReal | this.alwaysText);
  }
}
