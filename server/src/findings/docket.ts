// Holds the suspects until the whole text has been seen, since only that shows which of them are faults.
// Suspects that stand or fall together are one group, so that no more than the first of them need be kept.
import { CappedList } from '../capped-list';
import { LIMITS } from '../limits';
import type { Kind } from '../tables/kind';
import type { ColumnPlace } from '../tables/line-run';
import { FINDING_CODES, isEnabled, type Finding, type Findings, type FindingSwitches } from './model';
import { RULES, type Rule, type RuleName } from './rule-book';
import type { SuspectLog } from './suspect-log';

export class Suspects extends CappedList<Finding> {
  /** Whether one of them is in the line that is being explained. */
  isWatched = false;

  constructor(
    readonly id: number,
    readonly rule: RuleName,
    /** The table that they would be faults of. */
    readonly table: Kind | undefined,
  ) {
    super();
  }
}

export class Docket {
  /** What was made of the watched line, a sentence each. */
  readonly notes: string[] = [];
  readonly confirmed: Suspects[] = [];
  private groups = 0;

  constructor(
    private readonly switches: FindingSwitches,
    readonly watchedLine: number | undefined,
    readonly log?: SuspectLog,
  ) {}

  isOn(rule: RuleName): boolean {
    return isEnabled(RULES[rule].code, this.switches);
  }

  open(rule: RuleName, table?: Kind): Suspects {
    return new Suspects(this.groups++, rule, table);
  }

  /** The group that a rule keeps under a key. Undefined once there are too many groups for a new one. */
  groupIn<Group>(groups: Map<string, Group>, key: string, create: () => Group): Group | undefined {
    if (!groups.has(key) && groups.size < LIMITS.suspectGroups) groups.set(key, create());
    return groups.get(key);
  }

  /** `lines` is how many lines the suspect covers. The message is made only if it will be kept. */
  suspect(group: Suspects, { line, column, offset }: ColumnPlace, message: () => string, lines = 1): void {
    const { code, severity = 'warning' }: Rule = RULES[group.rule];
    group.add(group.hasRoom ? Object.freeze({ code, severity, line, column, offset, message: message() }) : undefined);
    group.isWatched ||= this.watches(line, lines);
    this.log?.note(group, line, lines);
  }

  /** The same suspects under another rule, which the whole text has shown to fit better. */
  refile(group: Suspects, rule: RuleName): Suspects {
    const { code, severity = 'warning' }: Rule = RULES[rule];
    const listed = group.listed.map((finding) => Object.freeze({ ...finding, code, severity }));
    return Object.assign(this.open(rule, group.table), { listed, total: group.total, isWatched: group.isWatched });
  }

  watches(line: number, lines = 1): boolean {
    return this.watchedLine !== undefined && this.watchedLine >= line && this.watchedLine < line + lines;
  }

  /** For lines that a rule passes over at once. */
  excuse(rule: RuleName, { line, lines }: { line: number; lines: number }, excuse: string): void {
    if (this.watches(line, lines)) this.notes.push(`Rule ${rule} does not report it: ${excuse}.`);
  }

  /** With no excuse, the suspects are faults. */
  decide(group: Suspects, excuse: string | undefined): void {
    const { rule } = group;
    const why = this.isOn(rule) ? excuse : `${RULES[rule].code} is turned off`;
    if (why === undefined && group.total > 0) this.confirmed.push(group);
    if (group.isWatched)
      this.notes.push(
        why ? `Rule ${rule} does not report it: ${why}.` : `Rule ${rule} reports it: ${RULES[rule].reason}.`,
      );
  }

  /** Whether a warning has been confirmed in these lines, both included. */
  hasWarningIn(from: number, to: number): boolean {
    return this.confirmed.some(({ listed }) =>
      listed.some(
        ({ line, code, severity }) => line >= from && line <= to && severity === 'warning' && LOSES_ROWS.has(code),
      ),
    );
  }

  result(): Findings {
    const byCode = FINDING_CODES.map((code) => ({
      code,
      groups: this.confirmed.filter(({ rule }) => RULES[rule].code === code),
    })).filter(({ groups }) => groups.length > 0);
    const inOrder = (findings: Finding[]): Finding[] => findings.sort((one, other) => one.offset - other.offset);
    const listed = byCode.flatMap(({ groups }) =>
      inOrder(groups.flatMap((group) => group.listed)).slice(0, LIMITS.findingsPerCode),
    );
    return {
      findings: inOrder(listed),
      totals: Object.fromEntries(
        byCode.map(({ code, groups }) => [code, groups.reduce((sum, { total }) => sum + total, 0)]),
      ),
    };
  }
}

/** The faults that can keep a line from being counted as a row, and so explain a short frame. */
const LOSES_ROWS = new Set<Finding['code']>([
  'ragged-row',
  'fused-fields',
  'not-a-number',
  'stray-text',
  'spaces-for-tabs',
  'unclosed-quote',
  'unusual-space',
  'invisible-character',
]);
