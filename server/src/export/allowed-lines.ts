// The lines that `lines`, `frames` and `dropBroken` leave to pick from.
import { WordspaceError } from '../errors';
import type { Finding } from '../findings/model';
import { RULES, type RuleName } from '../findings/rule-book';
import type { SuspectLog } from '../findings/suspect-log';
import type { LineRange } from '../rows/portions';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { counted, formatCount } from '../wording';
import { allBut, inBoth, joined, type LineSet } from './line-ranges';
import type { ExportOptions } from './options';

/** Warnings are put in order with a bit for each line, so many lines at a time. */
const LINES_SORTED_AT_ONCE = 2 ** 26;
/** These are about the file or a table as a whole, and no row is the worse for them. */
const NOT_OF_A_ROW: RuleName[] = ['byte-order-mark', 'mixed-endings', 'promised-rows', 'columns-touch'];

export interface AllowedLines {
  readonly lines: LineSet;
  /** What was picked, and what was dropped as broken. */
  readonly changes: string[];
  readonly notes: string[];
}

/** Whether `dropBroken` may drop something for this finding. */
export function breaksRows({ code, severity }: Finding): boolean {
  return severity === 'warning' && code !== 'byte-order-mark' && code !== 'mixed-line-endings';
}

export function linesAllowedBy({ lines }: ExportOptions): AllowedLines {
  const { from = 1, to = Infinity } = lines ?? {};
  const last = to === Infinity ? 'the end' : formatCount(to);
  const changes = lines ? [`picked from line ${formatCount(from)} to ${last}`] : [];
  return { lines: () => [[from, to + 1]], changes, notes: [] };
}

/** `table` is the one that was asked for, if any. `suspects` is given where broken rows are to be dropped. */
export function allowedLines(
  options: ExportOptions,
  map: TableMap,
  table: MappedTable | undefined,
  suspects: SuspectLog | undefined,
): AllowedLines {
  const { lines, changes, notes } = linesAllowedBy(options);
  const sets = [lines];
  // A small table that comes in frames, amid a large one that does not, makes no file of frames.
  const framed = [table, ...(options.frames ? map.tables : map.tables.slice(0, 1))].find((other) => other?.frames);
  if (options.frames) {
    if (!framed?.frames) throw new WordspaceError('usage', 'no frames were found: the layout does not repeat');
    const { from = 1, to = Infinity, step = 1 } = options.frames;
    if (from > framed.frames)
      throw new WordspaceError('usage', `there is no frame ${from}: the file has ${counted(framed.frames, 'frame')}`);
    sets.push(() => joined(frameLines(map, framed, from, to, step)));
    const kept = Math.floor((Math.min(to, framed.frames) - from) / step) + 1;
    changes.push(`${formatCount(kept)} of ${counted(framed.frames, 'frame')} kept`);
  }
  if (suspects) {
    const unplaced = suspects.incomplete.find((rule) => !NOT_OF_A_ROW.includes(rule));
    if (unplaced)
      throw new WordspaceError('limit', `there are too many ${RULES[unplaced].code} warnings to drop them all`);
    const dropped = { frames: 0, lines: 0 };
    const broken = (counts = { ...dropped }): Iterable<LineRange> =>
      joined(withWholeFrames(warnedLines(suspects, map, framed), map, framed, counts));
    for (const ranges = broken(dropped)[Symbol.iterator](); !ranges.next().done;);
    sets.push(() => allBut(broken()));
    const parts = (['frame', 'line'] as const).flatMap((noun) =>
      dropped[`${noun}s`] > 0 ? [counted(dropped[`${noun}s`], noun)] : [],
    );
    if (parts.length > 0) notes.push(`${parts.join(' and ')} with a warning dropped`);
  }
  return { lines: () => sets.map((set) => set()).reduce(inBoth), changes, notes };
}

/** What stands before the first frame is kept, and what stands after the last goes with it. */
function* frameLines(map: TableMap, table: MappedTable, from: number, to: number, step: number): Generator<LineRange> {
  yield [1, table.framesLine];
  for (const { number, line, endLine } of map.framesOf(table, from)) {
    if (number > to) return;
    if ((number - from) % step === 0) yield [line, number === table.frames ? Infinity : endLine];
  }
}

/** In order. A heading stays whatever is wrong in it, since the rows would lose their names. */
function* warnedLines(suspects: SuspectLog, map: TableMap, framed: MappedTable | undefined): Generator<LineRange> {
  const end = map.end.line;
  const headings = map.tables.flatMap(({ names, topLine, frames }) => (names.length > 0 && !frames ? [topLine] : []));
  for (let base = 1; base < end; base += LINES_SORTED_AT_ONCE) {
    const count = Math.min(LINES_SORTED_AT_ONCE, end - base);
    const bits = new Uint8Array(Math.ceil(count / 8));
    for (const { rule, from, to } of suspects.warnings()) {
      if (NOT_OF_A_ROW.includes(rule) || (to === from + 1 && headings.includes(from))) continue;
      // With no frames to drop, a wrong count is no fault of the rows that it counts.
      if (RULES[rule].code === 'row-count' && !framed) continue;
      for (let bit = Math.max(0, from - base); bit < Math.min(count, to - base); bit++)
        bits[bit >> 3] |= 1 << (bit & 7);
    }
    for (let bit = 0; bit < count; bit += bits[bit >> 3] === 0 ? 8 : 1)
      if (bits[bit >> 3] & (1 << (bit & 7))) yield [base + bit, base + bit + 1];
  }
}

/** Widens single lines to the frames that they are in. */
function* withWholeFrames(
  lines: Iterable<LineRange>,
  map: TableMap,
  framed: MappedTable | undefined,
  counts: { frames: number; lines: number },
): Generator<LineRange> {
  let droppedTo = 0;
  for (const [line] of lines) {
    if (line < droppedTo) continue;
    const frame = framed && map.frameAt(framed, line);
    counts[frame ? 'frames' : 'lines']++;
    droppedTo = frame?.endLine ?? line + 1;
    yield [frame?.line ?? line, droppedTo];
  }
}
