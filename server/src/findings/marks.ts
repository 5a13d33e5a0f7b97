// Marks wait here until their run is complete, since only that shows which of them are faults.
import { counted } from '../wording';
import { nameOf } from '../words/character-names';
import { hex } from '../words/strings';
import { finding, offsetOf, type Collector } from './collector';
import { FINDING_CODES, type Finding } from './model';
import type { Mark } from './records';
import type { Run } from './run';
import { Tally } from './tally';

const ROWS_OF_A_TABLE = 3;
/** Where kinds of rows take turns no run is long, but after so many data rows it is a table all the same. */
const ROWS_OF_A_MIXED_TABLE = 8;
const CLEAN_ROWS_NEEDED = 2;
const ROWS_PER_STRAY_TAB = 10;

/** Marks of one code and strength are confirmed together; this numbers those groups. */
export function groupOf({ code, isStrong }: Pick<Mark, 'code' | 'isStrong'>): number {
  return 2 * FINDING_CODES.indexOf(code) + Number(isStrong);
}

/** Whether a mark is a fault wherever it stands. The kernel's `mark` in row-records.ts names the same codes. */
export function needsNoContext({ code }: Mark): boolean {
  return code === 'invalid-bytes' || code === 'trailing-blanks';
}

function isFault({ code, isStrong }: Mark, found: number, run: Run, rowsBefore: number): boolean {
  const cleanRows = run.count - run.markedRows;
  if (code === 'stray-tab')
    return found === run.tabRows && run.count >= (found === 1 ? 2 * CLEAN_ROWS_NEEDED + 1 : found * ROWS_PER_STRAY_TAB);
  if (isStrong && rowsBefore >= ROWS_OF_A_MIXED_TABLE && run.reals >= 2) return true;
  if (isStrong) return run.count >= ROWS_OF_A_TABLE || (run.everText === 0 && run.reals >= 2);
  // A fixed-width table may have most of its rows fused; text that has a no-break space on purpose has it often.
  return cleanRows >= CLEAN_ROWS_NEEDED && (code === 'fused-fields' || cleanRows >= 3 * run.markedRows);
}

export function describeMark(mark: Mark, line: number, encoding: string): Finding {
  const { code, codePoint, replacement } = mark;
  const say = (message: string): Finding =>
    finding(code, { ...mark, line }, message[0].toUpperCase() + message.slice(1));
  switch (code) {
    case 'fused-fields':
      return say(
        `Numbers have grown together ${codePoint === 0x2e ? 'before this second point' : 'at this sign'}; the rows around it have a blank between them`,
      );
    case 'lookalike-character':
      return say(`${nameOf(codePoint)} in a number; a parser expects "${String.fromCharCode(replacement)}"`);
    case 'unusual-space':
      return say(`${nameOf(codePoint)} in a data row; a parser expects a plain space`);
    case 'invisible-character':
      return say(`Invisible ${nameOf(codePoint)} in a data row; a parser takes it as part of the field`);
    case 'stray-tab':
      return say('Tab in this row; the rows around it use only spaces');
    case 'invalid-bytes':
      return say(
        `${mark.byteLength === 1 ? `Byte 0x${hex(codePoint & 0xff, 2)}` : `Lone surrogate U+${hex(codePoint, 4)}`} is not valid ${encoding}`,
      );
    case 'trailing-blanks':
      return say(`${counted(codePoint, 'blank')} at the end of the line`);
  }
}

interface PlacedMark {
  mark: Mark;
  line: number;
}

/** Marks by group, each with a first one that stands for all. */
export class PendingMarks {
  readonly #groups = new Map<number, { sample: Mark; marks: Tally<PlacedMark> }>();

  get isEmpty(): boolean {
    return this.#groups.size === 0;
  }

  /** Whether it has anything but a tab, which leaves a row's fields as they should be. */
  get marksFields(): boolean {
    for (const { sample } of this.#groups.values()) if (sample.code !== 'stray-tab') return true;
    return false;
  }

  add(mark: Mark, line: number): void {
    const marks = this.#groupLike(mark);
    const isListed = mark.hasPlace && mark.findings > 0 && marks.hasRoom;
    marks.add(isListed ? { mark, line } : undefined, mark.findings);
  }

  moveTo(other: PendingMarks): void {
    for (const { sample, marks } of this.#groups.values())
      other.#groupLike(sample).merge(marks, ({ mark }) => mark.offset);
    this.#groups.clear();
  }

  /** Empties it, and returns a bit for each group that is confirmed. With no run, none is. `rowsBefore` are its table's. */
  judge(run: Run | undefined, collector: Collector, encoding: string, rowsBefore = 0): number {
    let confirmedGroups = 0;
    for (const [group, { sample, marks }] of this.#groups) {
      const confirmed = collector.tallyOf(sample.code);
      if (!run || !confirmed || !isFault(sample, marks.total, run, rowsBefore)) continue;
      const findings = new Tally<Finding>();
      const matters =
        confirmed.hasRoom || (marks.listed[0]?.mark.offset ?? Infinity) < (confirmed.listed.at(-1)?.offset ?? 0);
      if (matters) for (const { mark, line } of marks.listed) findings.add(describeMark(mark, line, encoding));
      findings.total = marks.total;
      confirmed.merge(findings, offsetOf);
      confirmedGroups |= 1 << group;
    }
    this.#groups.clear();
    return confirmedGroups;
  }

  #groupLike(mark: Mark): Tally<PlacedMark> {
    const group = this.#groups.get(groupOf(mark)) ?? { sample: mark, marks: new Tally<PlacedMark>() };
    this.#groups.set(groupOf(mark), group);
    return group.marks;
  }
}
