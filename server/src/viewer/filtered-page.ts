// The rows of a page while a filter hides some of the lines.
import { lastIndexWhere } from '../binary-search';
import { LIMITS } from '../limits';
import { withContext } from '../search/context';
import type { LineScanOptions } from '../search/line-pass';
import type { Span } from '../search/model';
import type { Text } from '../words/text';
import type { FilteredLines, PickedRun } from './filtered-lines';
import { LineIndex } from './lines';
import type { Page, Row } from './model';
import { readRows, type RowRange } from './rows';

/** A filter at work on one text. */
export interface Filtering {
  readonly text: Text;
  readonly lines: FilteredLines;
  readonly context: number;
  readonly options: LineScanOptions;
}

/** Lines that are shown and follow each other. `line` is the number of the first. */
type Group = Span & { line: number };

/** Around the row that holds `range.offset`. If that is hidden, around the next that is shown, or else the last. */
export async function readFilteredPage(
  filtering: Filtering,
  range: RowRange,
  index: LineIndex,
): Promise<Omit<Page, 'file'>> {
  const { text, lines, context, options } = filtering;
  const { length = 0 } = text;
  const { searched } = lines;
  const earlier = await take(lines.runsFrom(text, range.offset, true, options), range.before);
  const later = await take(lines.runsFrom(text, range.offset, false, options), range.after);
  const runs = [...earlier.runs.reverse(), ...later.runs];
  const groups: Group[] = [];
  for await (const { start, end, first, linesBefore } of withContext(text, runs, context))
    groups.push({ start, end, line: first.line - linesBefore });

  const rows = await rowsAround(text, groups, range);
  const line = rows.length > 0 ? await lineOfRow(text, rows[0], groups, index) : 1;
  for (const row of rows) {
    const run = runs[lastIndexWhere(runs.length, (at) => runs[at].start <= row.offset)];
    if (!run || row.offset >= run.end) row.isContext = true;
  }
  const nearest = runs.findLast((run) => run.line <= line) ?? runs.at(0);
  const filtered = {
    picked: lines.picked,
    pickedBefore: nearest ? nearest.pickedBefore + Math.max(0, Math.min(line - nearest.line, nearest.lines)) : 0,
    searched: Math.min(searched, length),
    start: earlier.isAll ? (groups[0]?.start ?? 0) : text.bomLength,
    end: later.isAll ? (groups.at(-1)?.end ?? 0) : length,
  };
  return { rows, line, filtered };
}

/** All that is shown between two offsets, and perhaps a little more. It ends early after `most` bytes. */
export function shownBetween(
  { text, lines, context, options }: Filtering,
  { start, end }: Span,
  most: number = LIMITS.viewerExcerpt,
): AsyncIterable<Span> {
  async function* runs(): AsyncGenerator<Span> {
    let bytes = 0;
    // A run on either side may reach in with its context.
    for await (const run of lines.runsFrom(text, start, true, options)) {
      yield run;
      break;
    }
    for await (const run of lines.runsFrom(text, start, false, options)) {
      yield run;
      bytes += run.end - Math.max(start, run.start);
      if (run.end >= end || bytes > most) return;
    }
  }
  return withContext(text, runs(), context);
}

/** Enough runs for so many rows. The first does not count, since the place may be at its far end. */
async function take(source: AsyncIterable<PickedRun>, rows: number): Promise<{ runs: PickedRun[]; isAll: boolean }> {
  const runs = [];
  let lines = 0;
  for await (const run of source) {
    if (lines > rows) return { runs, isAll: false };
    if (runs.push(run) > 1) lines += run.lines;
  }
  return { runs, isAll: true };
}

async function rowsAround(text: Text, groups: Group[], { offset, before, after }: RowRange): Promise<Row[]> {
  if (groups.length === 0) return [];
  const read = async (group: Group, range: RowRange): Promise<Row[]> => {
    const rows = await readRows(text, range, group);
    if (rows[0]?.offset === group.start) rows[0].line = group.line;
    return rows;
  };
  const held = Math.min(groups.length - 1, lastIndexWhere(groups.length, (at) => groups[at].end <= offset) + 1);
  const rows = await read(groups[held], { offset, before, after });
  let above = Math.max(
    0,
    lastIndexWhere(rows.length, (at) => rows[at].offset <= offset),
  );
  const wanted = (): number => above + 1 + after - rows.length;
  for (let at = held + 1; at < groups.length && wanted() > 0; at++)
    rows.push(...(await read(groups[at], { offset: 0, before: 0, after: wanted() - 1 })));
  for (let at = held - 1; at >= 0 && above < before; at--) {
    const more = await read(groups[at], { offset: Infinity, before: before - above - 1, after: 0 });
    rows.unshift(...more);
    above += more.length;
  }
  return rows;
}

/** The file's own index may not have come this far. */
function lineOfRow(text: Text, { offset, line }: Row, groups: Group[], index: LineIndex): Promise<number> | number {
  if (line !== undefined) return line;
  const known = groups.map((group) => ({ offset: group.start, lineEndings: group.line - 1 }));
  return (index.reachesOffset(offset) ? index : new LineIndex(known)).lineAt(text, offset);
}
