// Frames and tables that have more or fewer rows than they should. These rules go last, so that a row which another
// rule has reported does not count against its frame as well.
import type { Frame } from '../../tables/frames';
import type { Kind } from '../../tables/kind';
import type { AnyLayout } from '../../tables/layout';
import type { ColumnPlace } from '../../tables/line-run';
import { patternOf } from '../../tables/prose';
import { counted, formatCount } from '../../wording';
import type { Docket } from '../docket';
import type { RuleName } from '../rule-book';
import { startOf, type Segment } from '../segment';

/** With no count line, it takes this many equal frames to say what is usual. */
const EQUAL_FRAMES_NEEDED = 3;
const FRAMES_PER_UNEQUAL = 10;

/** `ending` are the text's last segments. Returns the lines of the findings that more text could still mend. */
export function judgeRowCounts(layout: AnyLayout, ending: readonly Segment[], docket: Docket): number[] {
  const unfinished: number[] = [];
  for (const table of layout.tableKinds) {
    const report = (
      rule: RuleName,
      frames: readonly (Frame & { expected: number; why: string })[],
      total: number,
    ): void => {
      const group = docket.open(rule, table);
      for (const frame of frames) {
        const lines = frame.nextLine - frame.line;
        if (docket.hasWarningIn(frame.line - 1, frame.nextLine)) {
          docket.excuse(rule, { line: frame.line, lines }, 'another finding explains the count');
          total--;
          continue;
        }
        const isLast =
          frame.nextLine === table.nextLine && layout.sorter.lines < frame.nextLine + 2 && frame.rows < frame.expected;
        const subject = rule === 'promised-rows' ? 'The table' : `Frame ${formatCount(frame.number)}`;
        const cause = isLast ? '. The file ends early' : '';
        docket.suspect(
          group,
          startOf(frame),
          () => `${subject} has ${counted(frame.rows, 'row')}; ${frame.why}${cause}`,
          lines,
        );
        if (isLast) unfinished.push(frame.line);
      }
      group.total = total;
      docket.decide(group, undefined);
    };
    const { frames, promise } = table;
    const { count } = frames;
    if (count && !count.isCertain && layout.isLog(table)) continue;
    if (count) {
      const miscounts = count.miscounts.listed.map((frame) => ({
        ...frame,
        expected: frame.declared,
        why: says(frame.countLine, frame.declared),
      }));
      report('declared-count', miscounts, count.miscounts.total);
      const cut = cutHeaderOf(table, ending);
      const group = docket.open('cut-header', table);
      const message = `The file ends in the header of frame ${formatCount(frames.current.number + 1)}, before any of its rows`;
      if (cut && !docket.hasWarningIn(table.nextLine, Infinity))
        docket.suspect(group, cut, () => message, frames.headerLines);
      if (cut) unfinished.push(cut.line);
      docket.decide(group, undefined);
    } else if (frames.total(table.rows) !== null) {
      const usual = frames.usualLength;
      const odd = unequalFrames(table, layout);
      const why = `${counted(usual.frames, 'other')} have ${formatCount(usual.rows)}`;
      report(
        'unequal-frame',
        odd.map((frame) => ({ ...frame, expected: usual.rows, why })),
        odd.length,
      );
    } else if (promise && isBroken(promise, table)) {
      const whole = {
        number: 1,
        line: table.firstLine,
        offset: table.firstOffset,
        rows: table.rows,
        nextLine: table.nextLine,
      };
      if (!docket.hasWarningIn(whole.line - 1, whole.nextLine))
        report('promised-rows', [{ ...whole, expected: promise.rows, why: says(promise.line, promise.rows) }], 1);
    }
  }
  return unfinished;
}

function says(line: number, rows: number): string {
  return `line ${formatCount(line)} says ${formatCount(rows)}`;
}

/** A number that may be no count at all is trusted only if it is just a little too large. */
function isBroken(
  { rows: promised, isCertain }: NonNullable<Kind['promise']>,
  { rows, stretches, lines, firstLine, nextLine }: Kind,
): boolean {
  const isInOnePiece = stretches === 1 || nextLine - firstLine < lines + 2;
  if (!isInOnePiece || rows === promised) return false;
  return isCertain || (rows >= 20 && promised > rows && promised - rows <= Math.max(1, promised / 50));
}

function unequalFrames({ frames, rows }: Kind, layout: AnyLayout): Frame[] {
  const usual = frames.usualLength;
  const others = frames.current.number - usual.frames;
  const isRare = others === 1 || others * FRAMES_PER_UNEQUAL <= usual.frames;
  const isMainTable = rows * 2 > layout.sorter.lines;
  if (usual.frames < EQUAL_FRAMES_NEEDED || usual.rows < 3 || !isRare || !isMainTable) return [];
  // A heading that comes back each page leaves the last page short, and the first may start with the header's rows.
  const isJudged = ({ number, rows: own }: Frame): boolean =>
    number === frames.current.number
      ? frames.isNumbered && own < usual.rows
      : (frames.isNumbered && (number > 1 || usual.rows % own !== 0)) || Math.abs(own - usual.rows) === 1;
  return [...frames.lengths].flatMap(([length, { listed }]) => (length === usual.rows ? [] : listed.filter(isJudged)));
}

/** Where a further frame starts, if the lines after the last row are the start of the usual ones between frames. */
function cutHeaderOf({ frames, nextLine }: Kind, ending: readonly Segment[]): ColumnPlace | undefined {
  const after = ending.filter(({ line }) => line >= nextLine);
  if (after.some(({ kind, count }) => kind && count > 3)) return undefined;
  if (after[0]?.line !== nextLine || frames.betweenLines !== frames.between.length) return undefined;
  const lines = after.flatMap(({ first, count }) =>
    Array.from({ length: Math.min(count, frames.betweenLines + 1) }, (_, index) => first.excerptLines[index]),
  );
  const closingLines = frames.betweenLines - frames.headerLines;
  const first = lines.at(closingLines)?.trim();
  if (!first || lines.length > frames.betweenLines || /^0+$/.test(first)) return undefined;
  const segment = after.findLast(({ line }) => line <= nextLine + closingLines);
  return segment && frames.between[frames.headerLines - 1]?.startsWith(patternOf(first))
    ? startOf(segment.first)
    : undefined;
}
