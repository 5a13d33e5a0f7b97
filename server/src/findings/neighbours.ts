// Finds the table that a few odd lines stand in or beside, and how they stand to it.
import type { Kind } from '../tables/kind';
import type { AnyLayout } from '../tables/layout';
import type { LineRun } from '../tables/line-run';
import type { Segment } from './segment';

/** Segments that are looked at to each side. */
export const REACH = 3;

export interface Neighbours {
  readonly table: Kind;
  readonly place: 'amid' | 'first' | 'last';
  /** Rows of the table right before and after. */
  readonly rowsBefore: number;
  readonly rowsAfter: number;
  /** The table's nearest runs. */
  readonly beside: readonly LineRun[];
  readonly isBetweenFrames: boolean;
  /** Whether the line after it is a row of another kind. */
  readonly precedesOtherRows: boolean;
  /** Whether only comments and empty lines stand between it and the start or the end of the file. */
  readonly startsFile: boolean;
  readonly endsFile: boolean;
  readonly followsHeading: boolean;
  readonly followsCount: boolean;
  /** Whether the table's own header comes right after it, as when a job was started again. */
  readonly precedesHeader: boolean;
  /** Whether the file is this table and little else. */
  readonly isBare: boolean;
}

function isGap({ first }: Segment): boolean {
  return first.role === 'gap';
}

function isQuiet(segment: Segment): boolean {
  return isGap(segment) && segment.first.textLines === 0;
}

/** The segments to one side, nearest first. */
function sideOf(segments: readonly Segment[], index: number, direction: 1 | -1): Segment[] {
  return direction > 0
    ? segments.slice(index + 1, index + 1 + REACH)
    : segments.slice(Math.max(0, index - REACH), index).reverse();
}

/** The kinds of the rows around, and its own, largest first. */
export function kindsNear(segments: readonly Segment[], index: number): Kind[] {
  const kinds = segments.slice(Math.max(0, index - REACH), index + 1 + REACH).flatMap(({ kind }) => kind ?? []);
  return [...new Set(kinds)].sort((one, other) => other.rows - one.rows);
}

export function neighboursOf(
  segments: readonly Segment[],
  index: number,
  { sorter }: AnyLayout,
): Neighbours | undefined {
  const odd = segments[index];
  const [above, below] = [sideOf(segments, index, -1), sideOf(segments, index, 1)];
  // Where every row is followed by an empty line, those divide nothing.
  const isDoubleSpaced = [above, below].every(
    (side) => side.length === REACH && isQuiet(side[0]) && side[1].count === 1 && isQuiet(side[2]),
  );
  const touching = (side: Segment[]): Segment[] => {
    const end = side.findIndex((segment) => isGap(segment) && !isDoubleSpaced);
    return (end < 0 ? side : side.slice(0, end)).filter(
      ({ kind }) => kind && kind !== odd.kind && kind.rows > odd.count,
    );
  };
  const [left, right] = [touching(above), touching(below)];
  const { label } = odd.first;
  const candidates =
    label > 0
      ? sorter.kinds.filter((kind) => kind.label === label && kind !== odd.kind)
      : [...left, ...right].flatMap(({ kind }) => kind ?? []);
  const isOnBothSides = (kind: Kind): number =>
    Number([left, right].every((side) => side.some((segment) => segment.kind === kind)));
  const [table] = candidates.sort(
    (one, other) => isOnBothSides(other) - isOnBothSides(one) || other.rows - one.rows,
  ) as (Kind | undefined)[];
  if (!table || (odd.kind && odd.kind.rows > table.rows)) return undefined;
  const [before, after] = [left, right].map((side) => side.find(({ kind }) => kind === table));
  const isAmidLabelled = label > 0 && table.firstLine < odd.line && table.nextLine > odd.line;
  const isAmid = (before && after) ?? isAmidLabelled;
  // At a table's edge, only the line that touches it could be one of its rows.
  if (!isAmid && label === 0 && !isDoubleSpaced && (before ? before !== above[0] : after !== below[0]))
    return undefined;
  const resumed = below.find(({ kind }) => kind === table);
  const lineAbove = above.at(0)?.last.excerptLines.at(-1);
  return {
    table,
    place: isAmid ? 'amid' : before || (!after && table.firstLine < odd.line) ? 'last' : 'first',
    rowsBefore: before?.count ?? 0,
    rowsAfter: after?.count ?? 0,
    beside: [before?.last, after?.first].flatMap((run) => run ?? []),
    isBetweenFrames: resumed?.first.startsFrame === true,
    precedesOtherRows: below.length > 0 && !isGap(below[0]) && below[0].kind !== table,
    startsFile:
      above.length < REACH && above.every((segment) => isQuiet(segment) || (isGap(segment) && segment.count === 1)),
    endsFile: below.length < REACH && below.every(isQuiet),
    followsHeading:
      table.heading !== undefined &&
      lineAbove !== undefined &&
      (table.heading.line === odd.line - 1 || lineAbove === table.heading.text),
    followsCount: above.slice(0, 2).some(({ first }) => first.role === 'count'),
    precedesHeader: below.length > 0 && isGap(below[0]) && table.frames.opensWith(below[0].first.excerptLines[0] ?? ''),
    isBare: sorter.textLines <= 1 && sorter.kinds.length <= 3,
  };
}
