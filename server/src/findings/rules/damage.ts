// What is a fault wherever it stands: invalid bytes, NULs, mixed line endings, and trailing blanks if asked for.
import { Described, LineEnding, MarkKind } from '../../../kernel/shared/tables';
import { CappedList } from '../../capped-list';
import type { Mark } from '../../tables/joiner';
import { counted } from '../../wording';
import { hex } from '../../words/strings';
import type { Docket, Suspects } from '../docket';
import type { EditLog } from '../edit-log';

const ENDING_NAMES = { [LineEnding.None]: '', [LineEnding.Lf]: 'LF', [LineEnding.Crlf]: 'CRLF', [LineEnding.Cr]: 'CR' };

export type Ending = 'lf' | 'crlf' | 'cr';

/** A stretch of invalid bytes or of NULs, which may go on in the next piece of a long line. */
interface Damage {
  readonly group: Suspects;
  open: Mark | undefined;
  /** The offset at which the last chunk ended in such a stretch. */
  reachedEnd: number;
}

export class DamageRules {
  private readonly invalid: Damage;
  private readonly nuls: Damage;
  private readonly trailing: Suspects;
  private openBlanks: Mark | undefined = undefined;
  /** In the order of their first appearance, which settles a tie. */
  private readonly endings = new Map<LineEnding, { lines: number; starts: CappedList<Mark & { lines: number }> }>();
  private ending: (Mark & { lines: number }) | undefined = undefined;

  constructor(
    private readonly docket: Docket,
    private readonly encoding: { name: string; unit: number },
    private readonly edits: EditLog | undefined,
  ) {
    this.invalid = { group: docket.open('invalid-bytes'), open: undefined, reachedEnd: -1 };
    this.nuls = { group: docket.open('nuls'), open: undefined, reachedEnd: -1 };
    this.trailing = docket.open('trailing-blanks');
  }

  take(mark: Mark): void {
    if (mark.kind === MarkKind.Ending) return this.takeEnding(mark);
    if (mark.kind === MarkKind.TrailingBlanks) return this.takeBlanks(mark);
    const damage = mark.kind === MarkKind.Nuls ? this.nuls : this.invalid;
    if (mark.offset !== damage.reachedEnd) {
      this.close(damage);
      damage.open = mark;
    } else if (damage.open && damage.open.offset + damage.open.bytes === mark.offset) {
      damage.open.bytes += mark.bytes;
    }
  }

  endChunk(counts: Uint32Array, end: number): void {
    this.invalid.group.total += counts[Described.UnlistedInvalid];
    this.nuls.group.total += counts[Described.UnlistedNuls];
    this.invalid.reachedEnd = counts[Described.EndsInInvalid] ? end : -1;
    this.nuls.reachedEnd = counts[Described.EndsInNul] ? end : -1;
  }

  /** Returns the usual line ending, if there are others. `endedLines` have a line ending. */
  finish(endedLines: number): Ending | undefined {
    for (const damage of [this.invalid, this.nuls]) {
      this.close(damage);
      this.docket.decide(damage.group, undefined);
    }
    this.docket.decide(this.trailing, undefined);
    this.closeEnding(endedLines + 1);
    if (this.endings.size < 2 || !this.docket.isOn('mixed-endings')) return undefined;
    const [[usual], ...others] = [...this.endings].sort(([, one], [, other]) => other.lines - one.lines);
    for (const [ending, { starts }] of others) {
      const group = this.docket.open('mixed-endings');
      for (const start of starts.listed) {
        const subject = start.lines === 1 ? 'This line ends' : `${counted(start.lines, 'line')} from here end`;
        const message = `${subject} in ${ENDING_NAMES[ending]}; the file's usual ending is ${ENDING_NAMES[usual]}`;
        this.docket.suspect(group, start, () => message, start.lines);
      }
      group.total = starts.total;
      this.docket.decide(group, undefined);
    }
    return ENDING_NAMES[usual].toLowerCase() as Ending;
  }

  /** `lastLine`, if it ends in a CR alone and the line before it does not. */
  lastLineInCr(lastLine: number): number | undefined {
    return this.ending?.line === lastLine && this.ending.detail === Number(LineEnding.Cr) ? lastLine : undefined;
  }

  private close(damage: Damage): void {
    const { open: mark, group } = damage;
    damage.open = undefined;
    if (mark)
      this.docket.suspect(group, mark, () =>
        damage === this.nuls ? this.describeNuls(mark) : this.describeInvalid(mark),
      );
  }

  private describeNuls({ bytes }: Mark): string {
    const count = bytes / this.encoding.unit;
    return count === 1
      ? 'Invisible NUL (U+0000); a parser takes it as part of the field, or as the end of the line'
      : `${counted(count, 'NUL')} (U+0000) in a row; a crash or a full disk leaves them where data was never written`;
  }

  private describeInvalid({ detail }: Mark): string {
    const subject =
      detail >> 8 === 0xdc && this.encoding.unit === 1
        ? `Byte 0x${hex(detail & 0xff, 2)}`
        : `Lone surrogate U+${hex(detail, 4)}`;
    return `${subject} is not valid ${this.encoding.name}`;
  }

  /** Each piece of a long line has a mark, which is empty if the piece does not end in blanks. */
  private takeBlanks(mark: Mark): void {
    const earlier = this.openBlanks;
    const isJoined = earlier && earlier.offset + earlier.bytes === mark.offset;
    const blanks = isJoined
      ? { ...earlier, bytes: earlier.bytes + mark.bytes, detail: earlier.detail + mark.detail }
      : mark;
    this.openBlanks = mark.isInUnfinishedPiece ? blanks : undefined;
    if (mark.isInUnfinishedPiece || blanks.bytes === 0) return;
    this.docket.suspect(this.trailing, blanks, () => `${counted(blanks.detail, 'blank')} at the end of the line`);
    this.edits?.proposeEarly(this.trailing, {
      line: blanks.line,
      offset: blanks.offset,
      byteLength: blanks.bytes,
      text: '',
    });
  }

  private takeEnding(mark: Mark): void {
    if (mark.detail === this.ending?.detail) return;
    this.closeEnding(mark.line);
    this.ending = { ...mark, lines: 0 };
    if (!this.endings.has(mark.detail)) this.endings.set(mark.detail, { lines: 0, starts: new CappedList() });
    this.endings.get(mark.detail)?.starts.add(this.ending);
  }

  private closeEnding(nextLine: number): void {
    const kind = this.ending && this.endings.get(this.ending.detail);
    if (!this.ending || !kind) return;
    this.ending.lines = nextLine - this.ending.line;
    kind.lines += this.ending.lines;
  }
}
