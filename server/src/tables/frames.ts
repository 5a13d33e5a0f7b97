// Follows the frames of one kind of row. A frame starts where the lines above the kind's first row come back.
import { CappedList } from '../capped-list';
import { titleOf, type HeaderLine } from './header';
import { countBits, type LineRun } from './line-run';
import { isMessage, patternOf } from './prose';

/** A frame's header is looked for in this many lines above its rows. */
export const HEADER_LINES = 12;
/** A count line may be this much further up than usual, above a damaged row or a message. */
const SLACK = 2;
const MOST_COUNTS = 8;
const MOST_LENGTHS = 8;
const FRAMES_TO_GIVE_UP = 4;
/** In a PDB file it ends a part of a molecule, and no frame. */
const CHAIN_END = /^TER/;
const WHOLE_NUMBER = /(?<![\w.+-])\d{1,15}(?![\w.])/g;

export interface Frame {
  /** Counted from 1. */
  readonly number: number;
  /** Of its first row. */
  readonly line: number;
  readonly offset: number;
  rows: number;
  /** The line after its last row. */
  nextLine: number;
}

export interface Miscount extends Frame {
  readonly declared: number;
  readonly countLine: number;
}

/** A whole number in the header, which may prove to be the count of each frame's rows. */
export interface Count {
  /** Lines above the first row, and the number's place among those of its line. */
  readonly distance: number;
  readonly index: number;
  readonly pattern: string;
  readonly isAlone: boolean;
  /** What the open frame's header says, and in which line. */
  value: number | undefined;
  line: number;
  /** Whether the format is known to give the count there. */
  isCertain: boolean;
  matches: number;
  readonly miscounts: CappedList<Miscount>;
}

export class Frames {
  /** The open frame. Its number is how many there have been. */
  current: Frame = { number: 0, line: 0, offset: 0, rows: 0, nextLine: 0 };
  /** The closed frames by their rows, for the first few different lengths. */
  readonly lengths = new Map<number, CappedList<Frame>>();
  /** The patterns of the lines between the first two frames, nearest to the rows first, and how many lines those are. */
  between: string[] = [];
  betweenLines = 0;
  /** How many of those start a frame. The others close the frame before. */
  headerLines = 0;
  /** Whether frames start at a header of their own, and not just after a line that divides them. */
  hasHeaders = false;
  /** The patterns of the lines above the first frame's rows, nearest first. */
  opening: string[] = [];
  private counts: Count[] = [];
  private opensWithReals = false;
  private title: string | undefined = undefined;
  private divider: string | undefined = undefined;

  /** At the kind's first row. `lines` are those above it, nearest first. */
  open(run: LineRun, lines: readonly HeaderLine[], promiseLine: number | undefined): void {
    this.opening = lines.map(({ text }) => patternOf(text));
    this.opensWithReals = (lines.at(0)?.run.everReal ?? 0) !== 0;
    this.title = titleOf(lines);
    for (const { text, line, role, run: above } of lines) {
      const numbers =
        role === 'rows' && (text.includes('.') || above.label > 0) ? [] : [...text.matchAll(WHOLE_NUMBER)].slice(0, 4);
      numbers.forEach(([digits], index) => {
        if (this.counts.length === MOST_COUNTS) return;
        const [isAlone, isCertain] = [role === 'count', line === promiseLine && numbers.length === 1];
        const place = { distance: run.line - line, index, pattern: patternOf(text), isAlone, isCertain };
        this.counts.push({ ...place, value: Number(digits), line, matches: 0, miscounts: new CappedList() });
      });
    }
    this.startFrame(run);
  }

  /** Whether a line is like one of those above the first frame. */
  opensWith(line: string): boolean {
    return /\p{L}/u.test(line) && this.opening.includes(patternOf(line));
  }

  get hasCountLines(): boolean {
    return this.counts.some(({ isAlone }) => isAlone);
  }

  /** Whether the lines have a count where this kind's frames have theirs. */
  hasCountIn(lines: readonly HeaderLine[], run: LineRun): boolean {
    return this.counts.some((count) => count.isAlone && findCount(count, lines, run) !== undefined);
  }

  /** At a row that does not follow the kind's last one. True if it starts a frame. */
  resume(run: LineRun, lines: readonly HeaderLine[]): boolean {
    const hasHeader = this.hasCountIn(lines, run) || this.repeatsOpening(lines);
    if (!hasHeader && !this.isDivider(lines)) return false;
    if (this.current.number === 1 || (hasHeader && !this.hasHeaders)) this.learnLayout(run, lines, hasHeader);
    this.closeFrame();
    for (const count of this.counts) {
      const found = findCount(count, lines, run);
      count.value = found && Number([...found.text.matchAll(WHOLE_NUMBER)][count.index]?.[0]);
      count.line = found?.line ?? 0;
    }
    this.startFrame(run);
    return true;
  }

  add(run: LineRun): void {
    this.current.rows += run.count;
    this.current.nextLine = run.line + run.lines;
  }

  /** Closes the last frame too, at the end of the text. */
  closeFrame(): void {
    const frame = this.current;
    if (!this.lengths.has(frame.rows) && this.lengths.size < MOST_LENGTHS)
      this.lengths.set(frame.rows, new CappedList());
    this.lengths.get(frame.rows)?.add(frame);
    for (const count of this.counts) {
      if (count.value === frame.rows) count.matches++;
      else if (count.value !== undefined)
        count.miscounts.add({ ...frame, declared: count.value, countLine: count.line });
    }
    if (frame.number !== FRAMES_TO_GIVE_UP) return;
    // A line of its own stays, since it marks the frames even if it counts nothing.
    this.counts = this.counts.filter(({ matches, isAlone }) => matches > 0 || isAlone);
  }

  /** The number that has proved to count each frame's rows. */
  get count(): Count | undefined {
    const frames = this.current.number;
    const isProved = ({ matches, miscounts, isAlone, isCertain }: Count): boolean =>
      isCertain ||
      (matches * 3 >= frames * 2 && matches > 1) ||
      (isAlone && matches * 2 >= frames && miscounts.total < 3);
    return frames < 2 ? undefined : this.counts.filter(isProved).sort((one, other) => other.matches - one.matches)[0];
  }

  /** The commonest number of rows, and how many frames have it. */
  get usualLength(): { rows: number; frames: number } {
    const [[rows, { total }]] = [...this.lengths].sort(([, one], [, other]) => other.total - one.total);
    return { rows, frames: total };
  }

  /** Whether the header has a number, such as a step or a time, and so is more than a heading that is repeated. */
  get isNumbered(): boolean {
    return this.hasHeaders && this.between.some((pattern) => /(?<![\p{L}_[])0|[=:]0|[A-Za-z]{4}0$/u.test(pattern));
  }

  /** For closed frames: how many there are, or null if the layout does not repeat. */
  total(rows: number): number | null {
    const frames = this.current.number;
    if (frames < 2) return null;
    if (this.count) return frames;
    // Mostly single rows take turns with other lines, and are no frames.
    if (this.usualLength.rows === 1) return null;
    const isRegular = this.usualLength.frames > Math.max(1, frames / 2);
    const isDividedByChance = !this.hasHeaders && frames === 2 && this.divider !== '';
    return rows > frames && !isDividedByChance && (isRegular || (this.isNumbered && frames > 2)) ? frames : null;
  }

  private startFrame({ line, offset }: LineRun): void {
    this.current = { number: this.current.number + 1, line, offset, rows: 0, nextLine: line };
  }

  private repeatsOpening(lines: readonly HeaderLine[]): boolean {
    if (this.title !== undefined && titleOf(lines) === this.title) return true;
    const nearest = lines[0];
    if (nearest?.role !== 'rows' || nearest.run.count > 1 || patternOf(nearest.text) !== this.opening[0]) return false;
    // A short row of reals is not the size line come back.
    return (
      this.opensWithReals ||
      nearest.run.everReal === 0 ||
      countBits(nearest.run.everReal) < nearest.run.width ||
      nearest.run.width === 1
    );
  }

  /** Frames with no header are divided by the same lines each time: empty ones, a comment, or a word such as END. */
  private isDivider(lines: readonly HeaderLine[]): boolean {
    if (this.hasHeaders || lines.length > 4 || this.hasCountLines) return false;
    if (lines.some(({ role, text }) => role === 'rows' || isMessage(text))) return false;
    const divider = lines.map(({ text }) => patternOf(text)).join('');
    if (CHAIN_END.test(divider) && !divider.includes('END')) return false;
    return (this.divider ??= divider) === divider;
  }

  private learnLayout(run: LineRun, lines: readonly HeaderLine[], hasHeader: boolean): void {
    this.hasHeaders = hasHeader;
    this.between = lines.map(({ text }) => patternOf(text));
    this.betweenLines = run.line - this.current.nextLine;
    // The header reaches up to the farthest line that the first frame has too. A title above a count may differ.
    const farthest = this.between.findLastIndex((pattern, index) => pattern !== '' && pattern === this.opening[index]);
    const isAllOfOpening = this.opening.length <= this.between.length && this.opening.length === farthest + 2;
    this.headerLines = hasHeader ? farthest + 1 + Number(isAllOfOpening) : 0;
  }
}

function findCount(
  { distance, pattern, isAlone }: Count,
  lines: readonly HeaderLine[],
  run: LineRun,
): HeaderLine | undefined {
  return lines.find(({ text, line, role }) => {
    const extra = run.line - line - distance;
    return (
      extra >= 0 &&
      extra <= SLACK &&
      (role === 'count') === isAlone &&
      (isAlone && pattern === '0' ? !/\d\s+\d/.test(text) : patternOf(text) === pattern)
    );
  });
}
