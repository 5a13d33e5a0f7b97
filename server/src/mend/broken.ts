// What can be removed to be rid of a finding: its row or its frame, and those of all findings of its kind.
import type { Finding, Findings } from '../findings/model';
import type { Span } from '../search/model';
import type { MappedFrame } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { counted, formatCount } from '../wording';
import type { Text } from '../words/text';
import type { Removal } from './model';

/** Some whole lines. `endLine` is the one after the last. */
type Lines = Pick<MappedFrame, 'line' | 'endLine'>;

export async function removalsFor(
  text: Text,
  map: TableMap,
  { findings, totals }: Findings,
  { code, offset }: Pick<Finding, 'code' | 'offset'>,
): Promise<Removal[]> {
  const alike = findings.filter((other) => other.code === code);
  const finding = alike.find((other) => other.offset === offset);
  if (!finding || code === 'trailing-blanks') return [];
  const which = alike.length < (totals[code] ?? 0) ? 'the first' : 'all';
  const removals: Removal[] = [];
  const offer = async (
    name: string,
    noun: string,
    partOf: (finding: Finding) => Promise<(Span & Lines) | undefined>,
  ): Promise<void> => {
    const own = await partOf(finding);
    if (!own) return;
    const parts = new Map<number, Span>();
    for (const other of alike) {
      const part = await partOf(other);
      if (part) parts.set(part.line, { start: part.start, end: part.end });
    }
    removals.push({ title: `Remove ${name}`, detail: describeLines(own), spans: [{ start: own.start, end: own.end }] });
    if (parts.size > 1)
      removals.push({ title: `Remove ${which} ${counted(parts.size, noun)} with ${code}`, spans: [...parts.values()] });
  };

  const noun = code === 'stray-text' || map.tables.length === 0 ? 'line' : 'row';
  // A wrong count is a fault of the frame, and of none of its rows.
  if (code !== 'row-count') await offer(`this ${noun}`, noun, (other) => rowOf(text, map, other));
  const frame = frameOf(map, finding);
  // Without the stray line, its frame is whole.
  if (frame && code !== 'stray-text') {
    await offer(`frame ${formatCount(frame.number)}`, 'frame', async (other) => {
      const found = frameOf(map, other);
      if (!found) return undefined;
      const [start, end] = [await map.find(text, 'line', found.line), await map.find(text, 'line', found.endLine)];
      return { line: found.line, endLine: found.endLine, start: start.offset, end: end.offset };
    });
  }
  return removals;
}

/** The span is a selection: it touches all of the row's lines, and need not start or end with them. */
async function rowOf(text: Text, map: TableMap, { line, offset }: Finding): Promise<Span & Lines> {
  const hasQuotedBreaks = map.end.record !== map.end.line;
  if (!hasQuotedBreaks) return { line, endLine: line + 1, start: offset, end: offset };
  const start = await map.find(text, 'offset', offset);
  const end = await map.find(text, 'record', start.record + 1);
  return { line: start.line, endLine: end.line, start: start.offset, end: end.offset };
}

function frameOf(map: TableMap, { line, code }: Finding): (Lines & { number: number }) | undefined {
  for (const table of map.tables) {
    const frame = map.frameAt(table, line);
    if (frame) return frame;
  }
  // The file ends in the header of a further frame.
  const frames = map.tables.find((table) => table.frames !== null && table.endLine <= line)?.frames;
  return frames && code === 'row-count' ? { number: frames + 1, line, endLine: map.end.line } : undefined;
}

function describeLines({ line, endLine }: Lines): string {
  return endLine - line > 1 ? `lines ${formatCount(line)} to ${formatCount(endLine - 1)}` : `line ${formatCount(line)}`;
}
