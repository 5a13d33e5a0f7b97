// Cuts a table's rows into portions that a worker can read without knowing anything else of the text.
import { lastIndexWhere } from '../binary-search';
import type { LineStart, MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';

/** The lines from the first up to, and without, the second. They count from 1. */
export type LineRange = readonly [from: number, to: number];

/** Which of a table's rows are wanted. A row has to meet all that is given. */
export interface RowRange {
  /** The offsets between which it starts. */
  from?: number;
  to?: number;
  /** Counted from 1, both included. */
  fromRow?: number;
  toRow?: number;
  /** In rising order and apart. All the lines of a row must lie in one. */
  lines?: Iterable<LineRange>;
}

/** Rows that follow each other. The line, the row and the frame are those of the first. */
export enum PortionSlot {
  Offset,
  End,
  Line,
  Row,
  Frame,
  Size,
}

/** As many portions as are sent to the workers at once, and the pairs of line numbers that concern them. */
export interface PortionBatch {
  readonly portions: Float64Array;
  readonly lines: Float64Array;
}

const MOST_NUMBERS = 256 * 1024;

export function* portionsOf(map: TableMap, table: MappedTable, range: RowRange): Generator<PortionBatch> {
  const { from = 0, to = Infinity, fromRow = 1, toRow = Infinity } = range;
  const ranges = (range.lines ?? [[1, Infinity] as const])[Symbol.iterator]();
  const nextRange = (): LineRange | undefined => ranges.next().value as LineRange | undefined;
  let wanted = nextRange();
  let [portions, lines]: number[][] = [[], []];
  const take = (): PortionBatch => {
    const batch = { portions: Float64Array.from(portions), lines: Float64Array.from(lines) };
    [portions, lines] = [[], []];
    return batch;
  };
  const stretches = from > 0 ? map.stretchesFrom('offset', from) : map.stretchesOf(table, { row: fromRow });
  stretches: for (const { kind, start, end, rowsBefore, frame } of stretches) {
    if (start.offset >= to) break;
    if (kind !== table.kind) continue;
    for (const [first, next] of cutAtCheckpoints(map.checkpoints, start, end)) {
      const row = rowsBefore + 1 + first.record - start.record;
      while (wanted && wanted[1] <= first.line) wanted = nextRange();
      if (!wanted || first.offset >= to || row > toRow) break stretches;
      if (wanted[0] >= next.line || next.offset <= from || row + next.record - first.record <= fromRow) continue;
      portions.push(first.offset, Math.min(next.offset, to), first.line, row, table.frames === null ? 1 : frame);
      for (; wanted && wanted[0] < next.line; wanted = nextRange()) {
        if (lines.at(-1) !== wanted[1]) lines.push(...wanted);
        if (wanted[1] > next.line) break;
      }
      if (portions.length + lines.length >= MOST_NUMBERS) yield take();
    }
  }
  if (portions.length > 0) yield take();
}

function cutAtCheckpoints(checkpoints: readonly LineStart[], start: LineStart, end: LineStart): LineStart[][] {
  const parts: LineStart[][] = [];
  let next = lastIndexWhere(checkpoints.length, (at) => checkpoints[at].offset <= start.offset) + 1;
  for (; next < checkpoints.length && checkpoints[next].offset < end.offset; start = checkpoints[next++])
    parts.push([start, checkpoints[next]]);
  parts.push([start, end]);
  return parts;
}
