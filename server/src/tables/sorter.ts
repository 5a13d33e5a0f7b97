// Sorts the runs of a text into kinds of rows, in file order. It looks a fixed number of runs ahead and behind, so its
// choices do not depend on how the text was cut up.
import { LineFlag } from '../../kernel/shared/tables';
import { LIMITS } from '../limits';
import type { Dialect } from './dialect';
import { formatNamed } from './formats';
import { HEADER_LINES } from './frames';
import { isComment, isWorded, linesAbove, type HeaderLine } from './header';
import { findHeading, type Heading } from './heading';
import { isAlike, Kind } from './kind';
import { firstColumns, type LineRun } from './line-run';
import { isSentence, patternOf } from './prose';
import { CountLines, rowsAfter, type Surroundings } from './roles';

const RUNS_AROUND = 24;
const LINES_SEARCHED_FOR_NAMES = 600;
/** Single lines of numbers that a header may have between its title and the rows. */
const NUMBER_LINES_IN_A_HEADER = 4;
const ROWS_OF_A_SECTION = 8;
const HEADERS_REMEMBERED = 64;

export class Sorter {
  readonly kinds: Kind[] = [];
  /** Whether rows were left unsorted for want of room. */
  isIncomplete = false;
  lines = 0;
  emptyLines = 0;
  comments = 0;
  /** Lines of gaps that are text. */
  textLines = 0;
  /** Lines that have the shape of rows, but are headings or titles. */
  headingLines = 0;
  private readonly runs: LineRun[] = [];
  private next = 0;
  private readonly countLines = new CountLines();
  private kindsMade = 0;
  /** The kind of the last rows that followed each other, and of the very last row. */
  private settled: Kind | undefined = undefined;
  private last: Kind | undefined = undefined;
  /** The pattern of the line that introduced the current section. */
  private title = '';
  /** By the text of the gap right above the rows, which comes back with each frame. */
  private readonly kindsByHeader = new Map<string, Kind>();

  constructor(readonly dialect: Dialect) {
    this.countLines.expectsSizes = formatNamed(dialect.format)?.startsWithSizes === true;
  }

  /** The line of the first run that has not been sorted, which may be one still to come. */
  get sortedTo(): number {
    return this.lines + 1;
  }

  /** With no run, the text has ended. `onSorted` gets each run once, in order. */
  add(run: LineRun | undefined, onSorted: (run: LineRun) => void): void {
    if (run) this.runs.push(run);
    while (this.runs.length - this.next > (run ? RUNS_AROUND : 0)) {
      this.sort(this.next);
      onSorted(this.runs[this.next++]);
      if (this.next > RUNS_AROUND) {
        this.runs.shift();
        this.next--;
      }
    }
  }

  private sort(index: number): void {
    const { runs, dialect } = this;
    const run = runs[index];
    this.lines += run.lines;
    if (run.role === 'gap') {
      this.emptyLines += run.emptyLines;
      this.comments += run.comments;
      this.textLines += run.textLines;
      if (run.textLines > 0) this.last = undefined;
      return;
    }
    const around = { runs, index, end: runs.length, dialect };
    run.role = this.countLines.roleOf(around);
    if (run.role === 'text') this.headingLines += run.lines;
    const kind = run.role === 'rows' && run.width <= LIMITS.tableWidth ? this.kindOf(around) : undefined;
    if (kind) this.place(kind, index);
    this.last = kind;
  }

  private place(kind: Kind, index: number): void {
    const run = this.runs[index];
    run.kind = kind;
    if (kind.rows === 0 || kind.nextLine !== run.line) kind.stretches++;
    if (kind.rows > 0 && kind.nextLine !== run.line) {
      const lines = linesAbove(this.runs, index, kind.nextLine, HEADER_LINES);
      const followsRowsOnly = lines.every(({ role }) => role === 'rows');
      run.startsFrame = (!followsRowsOnly || lines.length === 1) && kind.frames.resume(run, lines);
      if (followsRowsOnly && !run.startsFrame) kind.interruptions++;
    }
    if (this.last !== kind) kind.streak = 0;
    kind.add(run);
    kind.frames.add(run);
    if (kind.streak > 1) this.settled = kind;
    if (kind.label === 0) this.title = kind.title;
  }

  private fits(kind: Kind, run: LineRun): boolean {
    return isAlike(kind, run, this.dialect.delimiter !== '');
  }

  private kindOf(around: Surroundings): Kind | undefined {
    const { runs, index } = around;
    const run = runs[index];
    const before = runs[index - 1] as LineRun | undefined;
    if (before?.kind && this.continues(before.kind, run)) return before.kind;
    const remembered = before?.role === 'gap' ? this.kindsByHeader.get(before.text) : undefined;
    if (remembered && this.fits(remembered, run)) return remembered;

    const model = rowsAfter(around, index).model ?? run;
    const alike = this.kinds.filter(
      (kind) => this.fits(kind, model) && !isOtherNumbers(kind, model) && !isStray(kind, model),
    );
    if (run.label > 0 && alike.length > 0) return alike[0];
    const start = this.headerStart(index);
    const near = linesAbove(runs, index, start, HEADER_LINES);
    const framed = alike.findLast((kind) => isNextFrameOf(kind, near, run));
    if (framed) return framed;

    const lines = near.length < HEADER_LINES ? near : linesAbove(runs, index, start, LINES_SEARCHED_FOR_NAMES);
    const hasText = lines.some(({ role }) => role === 'gap' || role === 'text');
    const heading = hasText ? findHeading(lines, model, this.dialect) : undefined;
    const titleLine = lines.find(isWorded);
    const title = titleLine ? patternOf(titleLine.text) : this.title;
    const kind =
      this.resumedKind(alike, near, heading, title) ??
      alike.findLast((other) => (heading ? isNamed(other, heading) : other.title === title)) ??
      this.newKind(around, model, title, heading, lines);
    if (kind && titleLine?.run === before && before?.role === 'gap' && before.count <= HEADER_LINES) {
      if (this.kindsByHeader.size === HEADERS_REMEMBERED) this.kindsByHeader.clear();
      if (kind.title === title) this.kindsByHeader.set(before.text, kind);
    }
    return kind;
  }

  /** Whether a run goes on with the rows right above it. */
  private continues(kind: Kind, run: LineRun): boolean {
    if (!this.fits(kind, run)) return this.dialect.delimiter === '' && isRowWithRemark(kind, run);
    if (run.label > 0 || run.everReal !== 0 || kind.everReal === 0) return true;
    // Faces may follow their vertices with no line between them, and with as many numbers.
    const wasAllReal = kind.realRows === kind.rows && kind.everReal === firstColumns(kind.width) && kind.width > 2;
    return (
      kind.rows !== kind.promise?.rows &&
      !(
        wasAllReal &&
        Math.min(kind.rows, run.count) >= ROWS_OF_A_SECTION &&
        run.everNumber === kind.everReal &&
        /[1-9]/.test(run.text)
      )
    );
  }

  /** The line after the last rows that belong to no header. */
  private headerStart(index: number): number {
    let singles = 0;
    for (let at = index - 1; at >= 0; at--) {
      const { kind, count, line, lines } = this.runs[at];
      const isBody = kind && (count > 1 || kind.longest > 1 || kind.label > 0 || ++singles > NUMBER_LINES_IN_A_HEADER);
      if (isBody) return line + lines;
    }
    return 0;
  }

  /** The kind of the rows above, if what stands between only interrupts them. */
  private resumedKind(
    alike: Kind[],
    between: HeaderLine[],
    heading: Heading | undefined,
    title: string,
  ): Kind | undefined {
    const kind = alike.find((other) => other === this.last) ?? alike.find((other) => other === this.settled);
    if (!kind || between.length === HEADER_LINES) return undefined;
    if (heading && (kind.heading ?? heading.isDeclared)) return isNamed(kind, heading) ? kind : undefined;
    const worded = between.filter(isWorded);
    if (worded.length === 0 || kind.title === title) return kind;
    const isSetApart = between.some(({ text, role }) => role === 'count' || (role === 'gap' && text.trim() === ''));
    if (worded.every(({ text }) => isComment(text, this.dialect)))
      return isSetApart && kind.title !== '' && this.dialect.delimiter === '' ? undefined : kind;
    // Where a keyword introduced the rows above, another one introduces others.
    const hadKeyword = kind.title !== '' && !kind.heading && !isComment(kind.title, this.dialect);
    return isSetApart || (hadKeyword && !worded.every(({ text }) => isSentence(text))) ? undefined : kind;
  }

  private newKind(
    { runs, index }: Surroundings,
    model: LineRun,
    title: string,
    heading: Heading | undefined,
    lines: HeaderLine[],
  ): Kind | undefined {
    if (this.kinds.length === LIMITS.kindsOfRows && !this.forgetWeakKinds()) {
      this.isIncomplete = true;
      return undefined;
    }
    const run = runs[index];
    const kind = new Kind(this.kindsMade++, run, model, title);
    kind.heading = heading;
    kind.isAmidOthers = runs[index - 1]?.kind !== undefined;
    // A frame's header may have a small table in it, as that of a simulation's box.
    const above = linesAbove(runs, index, 0, HEADER_LINES);
    kind.promise = promiseOf(lines.length > above.length ? lines : above, lines.length, model, this.dialect);
    kind.frames.open(run, above, kind.promise?.isCertain ? kind.promise.line : undefined);
    this.kinds.push(kind);
    return kind;
  }

  /** Makes room by dropping kinds that have long been no more than stray lines. */
  private forgetWeakKinds(): boolean {
    const isWeak = (kind: Kind): boolean =>
      kind.longest < 3 && kind.rows < ROWS_OF_A_SECTION && kind.nextLine < this.runs[0].line;
    const kept = this.kinds.filter((kind) => !isWeak(kind));
    this.kindsByHeader.clear();
    return this.kinds.splice(0, this.kinds.length, ...kept).length > kept.length;
  }
}

/** A long run of whole numbers is no part of a table that has had reals in every row, nor the other way round. */
function isOtherNumbers(kind: Kind, model: LineRun): boolean {
  if (model.count < 3 || kind.rows < 3 || model.label > 0) return false;
  return model.everReal === 0
    ? kind.realRows === kind.rows && kind.everReal === kind.everNumber
    : kind.everReal === 0 && model.has(LineFlag.HasReal) && model.everReal === model.everNumber;
}

/** An odd row amid another table is not the start of a table that has its width by chance. */
function isStray(kind: Kind, model: LineRun): boolean {
  const isFar = model.line - kind.nextLine > RUNS_AROUND;
  return isFar && kind.isAmidOthers && kind.rows < 3 && model.count >= ROWS_OF_A_SECTION && model.label === 0;
}

function isNamed({ heading }: Kind, { names }: Heading): boolean {
  return heading !== undefined && heading.names.every((name, column) => name === names[column]);
}

/** With a count line above them, rows are the next frame whatever its title says. */
function isNextFrameOf(kind: Kind, near: HeaderLine[], run: LineRun): boolean {
  const hasFreeTitle = kind.textMask !== 0 || (near[1]?.role === 'count' && !kind.heading);
  return hasFreeTitle && !kind.heading?.isDeclared && kind.frames.hasCountIn(near, run);
}

/** Words after the last number, with no mark before them: the name of a point, say. */
function isRowWithRemark(kind: Kind, run: LineRun): boolean {
  const own = firstColumns(kind.width);
  const endsInNumber = (kind.textMask >> (kind.width - 1)) % 2 === 0;
  const hasOnlyWordsMore =
    run.texts === kind.usual.texts + run.width - kind.width && (run.textMask & own) === kind.textMask;
  const isLike = run.label === kind.label && (run.everReal !== 0) === (kind.everReal !== 0) && run.suspects === 0;
  return (
    kind.streak > 1 &&
    kind.width > 1 &&
    run.width > kind.width &&
    run.width < 32 &&
    endsInNumber &&
    hasOnlyWordsMore &&
    isLike
  );
}

/** `lines` are above the first row, nearest first, and the first `own` of them belong to no other table. */
function promiseOf(lines: HeaderLine[], own: number, model: LineRun, dialect: Dialect): Kind['promise'] {
  const header = lines
    .map(({ text }) => text)
    .toReversed()
    .join('\n');
  const match = formatNamed(dialect.format)?.promise?.exec(header);
  const start = match?.indices?.[1]?.[0];
  if (match && start !== undefined && !lines.slice(0, 1).some(({ role }) => role === 'rows'))
    return { rows: Number(match[1]), line: lines[header.slice(start).split('\n').length - 1].line, isCertain: true };
  // In any format: a line that gives just the rows, or the rows and the width.
  const size = own > 0 ? lines[0] : undefined;
  const [, rows, width] = /^\s*(\d+)(?:\s+(\d+))?\s*$/.exec(size?.text ?? '') ?? [];
  const numbers = model.width - (model.textMask & 1);
  const isSize =
    size && rows !== undefined && (width === undefined ? size.role === 'count' : Number(width) === numbers);
  return isSize ? { rows: Number(rows), line: size.line, isCertain: false } : undefined;
}
