// Decides which lines meet a list of criteria. It leaps from match to match, and never looks at the lines between.
import type { Separators } from '../words/separators';
import type { LinePart } from './line-feed';
import type { Criterion } from './model';
import { compilePattern } from './pattern';

/** How one criterion is tested, before it is negated. Each kind of criterion has one of these. */
interface LineTest {
  /** An index on the first line that passes, from the line that starts at `from` on; or Infinity. */
  next(lines: string, from: number): number;
  /** A long line passes if any of its parts does. */
  passes(part: LinePart): boolean;
}

function testOf({ pattern }: Criterion, separators: Separators): LineTest {
  // The error is to be about the pattern as it was written.
  compilePattern(pattern, separators);
  // A leading .* changes nothing about whether a line matches, but makes the time grow with the square of its length.
  const text = pattern.isRegex && !pattern.wholeWord ? pattern.text.replace(/^\.\*\??/, '') || '^' : pattern.text;
  const regex = compilePattern({ ...pattern, text }, separators);
  return {
    next(lines, from) {
      regex.lastIndex = from;
      // The match's end is on its line too, and `test` makes no object.
      return regex.test(lines) ? regex.lastIndex : Infinity;
    },
    passes({ text, from, to }) {
      regex.lastIndex = from;
      return (regex.exec(text)?.index ?? Infinity) < to;
    },
  };
}

/** Throws a clear error for one that makes no sense. */
export function checkCriterion(criterion: Criterion, separators: Separators): void {
  testOf(criterion, separators);
}

interface Check {
  readonly test: LineTest;
  /** What `test.next` last gave. It holds until the picker has passed it. */
  hit: number;
  /** Of the long line under way. */
  hasPassed: boolean;
}

export class LinePicker {
  readonly #wanted: Check[];
  readonly #unwanted: Check[];
  readonly #all: Check[];

  /** Throws for a criterion that makes no sense. With none, every line is picked. */
  constructor(criteria: readonly Criterion[], separators: Separators) {
    this.#all = criteria.map((criterion) => ({ test: testOf(criterion, separators), hit: -1, hasPassed: false }));
    this.#wanted = this.#all.filter((_, index) => !criteria[index].negated);
    this.#unwanted = this.#all.filter((_, index) => criteria[index].negated);
  }

  /** Shows `visit` the picked lines in order, one or more at a time, by their indexes and with their endings. */
  pick(lines: string, visit: (from: number, to: number) => void): void {
    for (const check of this.#all) check.hit = -1;
    for (let at = 0; at < lines.length;) {
      let furthest = at;
      for (const check of this.#wanted) {
        furthest = Math.max(furthest, hitOf(check, lines, at));
        if (furthest === Infinity) return;
      }
      const start = lineStartAt(lines, furthest, at);
      // The other tests may have passed on an earlier line.
      const isAgreed = start === at || this.#wanted.length === 1;
      at = start;
      if (!isAgreed) continue;
      const end = this.#wanted.length > 0 ? lineEndAt(lines, furthest) : lines.length;
      let refused = Infinity;
      for (const check of this.#unwanted) refused = Math.min(refused, hitOf(check, lines, at));
      // A hit at the very end is on a last line that has no ending.
      const isRefused = refused < end || (refused === end && lines[end - 1] !== '\n');
      const pickedEnd = isRefused ? lineStartAt(lines, refused, at) : end;
      if (pickedEnd > at) visit(at, pickedEnd);
      at = isRefused ? lineEndAt(lines, refused) : end;
    }
  }

  visitPart(part: LinePart): void {
    for (const check of this.#all) check.hasPassed ||= check.test.passes(part);
  }

  /** Whether the line whose parts it has been shown is picked. */
  endLongLine(): boolean {
    const isPicked = this.#wanted.every((check) => check.hasPassed) && !this.#unwanted.some((check) => check.hasPassed);
    for (const check of this.#all) check.hasPassed = false;
    return isPicked;
  }
}

function hitOf(check: Check, lines: string, from: number): number {
  return check.hit < from ? (check.hit = check.test.next(lines, from)) : check.hit;
}

function lineStartAt(lines: string, index: number, earliest: number): number {
  while (index > earliest && lines.charCodeAt(index - 1) !== 0x0a) index--;
  return index;
}

function lineEndAt(lines: string, index: number): number {
  return lines.indexOf('\n', index) + 1 || lines.length;
}
