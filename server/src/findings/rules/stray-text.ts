// Lines of text amid a table's rows: a message, a merge marker, a heading that is repeated.
import { fieldsOf } from '../../tables/fields';
import type { Kind } from '../../tables/kind';
import type { AnyLayout } from '../../tables/layout';
import { isMergeMarker, isMessage, isSentence, patternOf } from '../../tables/prose';
import { formatCount } from '../../wording';
import type { Docket, Suspects } from '../docket';
import type { Neighbours } from '../neighbours';
import { quote, startOf, type Segment } from '../segment';
import { intruderIn } from './row-width';

/** A line that comes this often is a habit of the program. */
const TIMES_OF_A_HABIT = 3;
/** More lines of text than this between rows are a section of their own, unless they are messages. */
const MOST_LINES = 3;

interface Group {
  readonly suspects: Suspects;
  readonly table: Kind;
  readonly isBetweenFrames: boolean;
  /** A message or a merge marker, which no format has amid its rows. */
  readonly isAlarm: boolean;
}

export class StrayTextRules {
  private readonly groups = new Map<string, Group>();
  /** How often each table has text amid its rows. */
  private readonly times = new Map<Kind, number>();
  /** The line of the last merge marker that opened a conflict, which is one fault with its other markers. */
  private isInConflict = false;

  constructor(private readonly docket: Docket) {}

  /** `text` is the first line of text among `odd`, which has the table's rows to both sides. */
  examine(odd: Segment, text: string, { table, isBetweenFrames }: Neighbours, { dialect }: AnyLayout): void {
    const wasInConflict = this.isInConflict;
    if (isMergeMarker(text)) this.isInConflict = text.startsWith('<') || (wasInConflict && !text.startsWith('>'));
    if (isMergeMarker(text) && wasInConflict)
      return this.docket.excuse('text-amid-rows', odd, 'the start of this conflict is reported');
    const isAlarm = isMessage(text);
    const excuse = isAlarm ? undefined : explain(odd, text, table);
    if (excuse) return this.docket.excuse('text-amid-rows', odd, excuse);

    const intruder = intruderIn(text, fieldsOf(text, dialect), table);
    const pattern = patternOf(text.trim().split(/\s+/).slice(0, 3).join(' '));
    const group = this.docket.groupIn(this.groups, `${table.id} ${isBetweenFrames} ${pattern}`, () => ({
      suspects: this.docket.open('text-amid-rows', table),
      ...{ table, isBetweenFrames, isAlarm: isAlarm || intruder !== undefined },
    }));
    this.times.set(table, (this.times.get(table) ?? 0) + 1);
    const what = isMergeMarker(text)
      ? 'A merge marker'
      : text === table.heading?.text
        ? 'The heading again'
        : intruder
          ? 'A row cut short by other text'
          : 'Text';
    const message = (): string =>
      `${what} amid the rows of a table: ${quote(text)}; a reader expects a row of ${formatCount(table.width)}`;
    if (group) this.docket.suspect(group.suspects, startOf(odd.first), message, odd.lines);
  }

  finish(layout: AnyLayout): void {
    const withHabit = new Set<Kind>();
    for (const group of this.groups.values()) {
      const { suspects, table } = group;
      const excuse = excuseFor(group, this.times.get(table) ?? 0, layout);
      if (
        excuse !== undefined ||
        suspects.total < TIMES_OF_A_HABIT ||
        suspects.listed[0].message.startsWith('A merge')
      ) {
        this.docket.decide(suspects, excuse);
        continue;
      }
      const habit = this.docket.open('habitual-text', table);
      const [first] = suspects.listed;
      this.docket.suspect(
        habit,
        first,
        () => `${first.message}. Such a line comes ${formatCount(suspects.total)} times`,
      );
      habit.isWatched = suspects.isWatched;
      this.docket.decide(habit, withHabit.has(table) ? 'another habit of this table is reported' : undefined);
      withHabit.add(table);
    }
  }
}

function explain({ first }: Segment, text: string, table: Kind): string | undefined {
  if (first.line === table.firstLine + 1 && !table.heading) return 'it may belong to the header';
  if (first.role === 'gap' && (first.emptyLines > 0 || first.textLines > MOST_LINES))
    return 'it is set apart, as a new section is';
  if (!/[\p{L}\d]/u.test(text)) return 'it is a rule or a bracket, which divides sections';
  if (/^\s*(?:>(?!>)|[A-Z_]+ ?=|(?:[A-Za-z-]+|\w+:)\s*$)/.test(text) && table.width > 1)
    return 'it marks or names the next part of the table';
  const hasKeywords = table.label > 0 || (!table.firstWordVaries && (table.textMask & 1) === 1);
  return hasKeywords && !isSentence(text) ? 'in this file each line starts with a keyword of its own' : undefined;
}

function excuseFor(
  { table, suspects, isBetweenFrames, isAlarm }: Group,
  times: number,
  layout: AnyLayout,
): string | undefined {
  if (!layout.isTable(table) || table.rows < 6) return 'the rows around it are no table';
  const isHeading = suspects.listed[0].message.startsWith('The heading');
  if (isBetweenFrames && table.frames.total(table.rows) !== null && !(isHeading && suspects.total < TIMES_OF_A_HABIT))
    return 'it divides two frames';
  if (isAlarm && table.rows >= 10) return undefined;
  if (times > 2 && times * 6 > table.rows) return 'text and rows take turns here';
  if (suspects.total < TIMES_OF_A_HABIT && times - suspects.total > 2)
    return 'the table has many such lines, which name its parts';
  return layout.isLog(table) || layout.shareOf(table) < 0.5 ? 'the file has much other text' : undefined;
}
