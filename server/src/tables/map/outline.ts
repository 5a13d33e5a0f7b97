// Divides a text into the parts that an editor lists, folds and keeps in sight: tables, and the frames in them.
import { LIMITS } from '../../limits';
import { counted, formatCount } from '../../wording';
import { makeVisible } from '../../words/strings';
import { HEADER_LINES } from '../frames';
import type { MappedFrame, MappedTable } from './model';
import type { TableMap } from './table-map';

const LONGEST_DETAIL = 80;

export interface Part {
  readonly kind: 'table' | 'frame';
  readonly name: string;
  readonly detail: string;
  /** From its first line to the one after its last. */
  readonly line: number;
  endLine: number;
  /** The line that says most about it, such as a table's heading or the line with a frame's time. */
  readonly keyLine: number;
  readonly children: Part[];
}

/** Gives the start of a line's text. */
export type LineReader = (line: number) => Promise<string>;

/** Parts never overlap, unless one holds the other. */
export async function outlineOf(map: TableMap, readLine: LineReader): Promise<Part[]> {
  const framed = map.tables.filter(
    (table) => table.frames !== null && !map.tables.some((other) => other.id < table.id && overlap(table, other)),
  );
  const sections = await sectionsOf(map, framed, readLine);
  const parts = [...sections.values()].flat();
  for (const table of map.tables) {
    const { line } = table.firstRow;
    if (framed.includes(table)) parts.push(...(await partsOfFrames(map, table, framed.length, readLine)));
    // Its rows are strewn among those of others, so only their start is marked.
    else if (!sections.has(table)) parts.push(tablePart(table, line, line + 1, line));
  }
  return nested(parts);
}

function overlap(one: MappedTable, other: MappedTable): boolean {
  return one.topLine < other.endLine && other.topLine < one.endLine;
}

function tablePart(table: MappedTable, line: number, endLine: number, keyLine: number, suffix = ''): Part {
  const { id, label, names, rows, width } = table;
  const name = `Table ${id}${label === null ? '' : ` (${makeVisible(label)})`}${suffix}`;
  const size = `${counted(rows, 'row')} of ${counted(width, 'field')}`;
  const detail = names.some(Boolean) ? `${size}: ${shortened(names.filter(Boolean).join(', '))}` : size;
  return { kind: 'table', name, detail: suffix ? '' : detail, line, endLine, keyLine, children: [] };
}

/** A section ends where another table's rows come. There are none if the tables take turns too often. */
async function sectionsOf(
  map: TableMap,
  framed: readonly MappedTable[],
  readLine: LineReader,
): Promise<Map<MappedTable, Part[]>> {
  const sections = new Map<MappedTable, Part[]>();
  let open: { table: MappedTable; part: Part } | undefined;
  let [count, freeFrom] = [0, 1];
  for (const stretch of map.stretchesFrom('line', 1)) {
    const [table, line, endLine] = [map.tableOf(stretch), stretch.start.line, stretch.end.line];
    const around = framed.find((other) => other.topLine < endLine && line < other.endLine);
    if (around) {
      [open, freeFrom] = [undefined, around.endLine];
      continue;
    }
    if (open?.table === table) {
      open.part.endLine = endLine;
    } else {
      if (++count > LIMITS.outlineParts / 10) return new Map();
      const earlier = sections.get(table) ?? [];
      const hasHeading = table.topLine < line && table.topLine >= freeFrom;
      const top = hasHeading ? table.topLine : await titleLineAbove(line, freeFrom, readLine);
      open = { table, part: tablePart(table, top, endLine, top, earlier.length > 0 ? ', continued' : '') };
      sections.set(table, [...earlier, open.part]);
    }
    freeFrom = endLine;
  }
  return sections;
}

/** The nearest line with a word, within two above the rows. Without one, the first row has to stand for them. */
async function titleLineAbove(firstRow: number, freeFrom: number, readLine: LineReader): Promise<number> {
  for (let line = firstRow - 1; line >= Math.max(freeFrom, firstRow - 2); line--)
    if (hasWord(await readLine(line))) return line;
  return firstRow;
}

/** The table and its frames. Very many frames are taken ten, a hundred or more at a time. */
async function partsOfFrames(map: TableMap, table: MappedTable, tables: number, readLine: LineReader): Promise<Part[]> {
  const total = table.frames ?? 0;
  const step = 10 ** Math.max(0, Math.ceil(Math.log10((total * tables) / LIMITS.outlineParts)));
  const { changing, steady } = await compareHeaders(map, table, readLine);
  const parts: Part[] = [];
  for (const frame of map.framesOf(table)) {
    const { number, line, endLine } = frame;
    if ((number - 1) % step > 0) {
      parts[parts.length - 1].endLine = endLine;
      continue;
    }
    const last = Math.min(total, number + step - 1);
    const name = last > number ? `Frames ${formatCount(number)}–${formatCount(last)}` : `Frame ${formatCount(number)}`;
    const changingLine = changing === undefined || line + changing >= frame.firstRow.line ? undefined : line + changing;
    const caption = changingLine === undefined ? '' : await captionAt(changingLine, frame, readLine);
    const detail = last > number ? caption && `from ${caption}` : caption || counted(frame.rows, 'row');
    const keyLine = last > number ? line + (steady ?? 0) : (changingLine ?? line);
    parts.push({ kind: 'frame', name, detail, line, endLine, keyLine, children: [] });
  }
  // An editor keeps the table's key line in sight over every frame, so it must be true of them all.
  const heading = table.headingLine === table.framesLine + (changing ?? NaN) ? null : table.headingLine;
  const keyLine = heading ?? (steady === undefined ? undefined : table.framesLine + steady);
  return keyLine === undefined ? parts : [tablePart(table, table.topLine, table.endLine, keyLine), ...parts];
}

/** Counted from a frame's first line: the line that tells the first two frames apart, and one that they share. */
async function compareHeaders(
  map: TableMap,
  table: MappedTable,
  readLine: LineReader,
): Promise<{ changing?: number; steady?: number }> {
  const [first, second] = map.framesOf(table);
  const length = Math.min(HEADER_LINES, ...[first, second].map(({ line, firstRow }) => firstRow.line - line));
  const found: { changing?: number; steady?: number; worded?: number } = {};
  for (let index = 0; index < length; index++) {
    const [one, other] = [await readLine(first.line + index), await readLine(second.line + index)];
    const isCount = one.trim() === String(first.rows) && other.trim() === String(second.rows);
    if (one === other && one.trim() !== '') found.steady ??= index;
    if (one === other || isCount) continue;
    found.changing ??= index;
    if (hasWord(one)) found.worded ??= index;
  }
  return { changing: found.worded ?? found.changing, steady: found.steady };
}

/** A bare number is named by the line above it, as a step is by `ITEM: TIMESTEP`. */
async function captionAt(line: number, frame: MappedFrame, readLine: LineReader): Promise<string> {
  const text = await readLine(line);
  const above = line > frame.line && !hasWord(text) ? await readLine(line - 1) : '';
  return shortened(hasWord(above) ? `${above} ${text}` : text);
}

/** The `e` of a number's exponent is none. */
function hasWord(text: string): boolean {
  return /(?<![\d.])\p{L}/u.test(text);
}

function shortened(text: string): string {
  const characters = Array.from(text.replace(/\s+/g, ' ').trim());
  return makeVisible(characters.slice(0, LONGEST_DETAIL).join('')) + (characters.length > LONGEST_DETAIL ? '…' : '');
}

function nested(parts: Part[]): Part[] {
  const top: Part[] = [];
  const open: Part[] = [];
  for (const part of parts.sort((one, other) => one.line - other.line || other.endLine - one.endLine)) {
    while (open.length > 0 && open[open.length - 1].endLine <= part.line) open.pop();
    const parent = open.at(-1);
    part.endLine = Math.min(part.endLine, parent?.endLine ?? Infinity);
    (parent?.children ?? top).push(part);
    open.push(part);
  }
  return top;
}
