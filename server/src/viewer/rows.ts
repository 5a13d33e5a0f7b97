// Cuts a text into rows. Whether a row starts at an offset depends only on the bytes near it, so rows can be found
// from anywhere with no index, and are the same wherever the search began.
import { LIMITS } from '../limits';
import type { Text } from '../words/text';
import type { Row } from './model';
import { Passage } from './passage';

const ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' } as const;
const USUAL_ROW_BYTES = 64;

export interface RowRange {
  /** A byte of the row to start from. Past the end of the text it means the last row. */
  offset: number;
  /** Rows wanted before and after that one. */
  before: number;
  after: number;
}

/** Fewer rows than wanted come only at the ends of the text. */
export async function readRows(text: Text, range: RowRange, fold: number = LIMITS.viewerFold): Promise<Row[]> {
  const { bomLength, length = 0 } = text;
  if (length <= bomLength) return [];
  const offset = Math.max(bomLength, Math.min(range.offset, length - 1));
  let back = 3 * fold + range.before * USUAL_ROW_BYTES;
  let ahead = 2 * fold + range.after * USUAL_ROW_BYTES;
  while (true) {
    const passage = await Passage.read(text, offset - back, offset + ahead);
    const cuts = cutsIn(passage, text, fold);
    const held = cuts.findLastIndex((cut) => passage.offsetOf(cut) <= offset);
    const following = cuts.length - held - 2;
    const hasBefore = held >= range.before || passage.start === bomLength;
    const hasAfter = following >= range.after || passage.end === length;
    if (hasBefore && hasAfter) {
      const wanted = cuts.slice(Math.max(0, held - range.before), held + range.after + 2);
      return wanted.slice(1).map((end, index) => rowOf(passage, wanted[index], end));
    }
    const rowBytes = (passage.end - passage.start) / Math.max(1, cuts.length);
    const widened = (bytes: number, missing: number): number =>
      Math.ceil(1.1 * bytes + (missing + 1) * Math.min(rowBytes, fold));
    if (!hasBefore) back = widened(offset - passage.start, range.before - held);
    if (!hasAfter) ahead = widened(passage.end - offset, range.after - following);
  }
}

/**
 * The indexes at which a row is known to start or end. A line is folded at each multiple of `fold` that has as many
 * bytes of the line before it, so a row is at most about twice that long.
 */
function cutsIn(passage: Passage, text: Text, fold: number): number[] {
  const cuts = passage.start === text.bomLength ? [0] : [];
  const endings = /\r\n?|\n/g;
  for (let lineStart = 0; lineStart < passage.text.length;) {
    const ending = endings.exec(passage.text);
    const lineEnd = passage.offsetOf(ending?.index ?? passage.text.length);
    for (let grid = (Math.ceil(passage.offsetOf(lineStart) / fold) + 1) * fold; grid < lineEnd; grid += fold)
      cuts.push(foldBefore(passage, grid, fold, text));
    lineStart = ending ? endings.lastIndex : passage.text.length;
    if (ending || passage.end === text.length) cuts.push(lineStart);
  }
  return cuts;
}

/** The start of the word at `grid` if that is near, and otherwise of the character there. */
function foldBefore(passage: Passage, grid: number, fold: number, { separators }: Text): number {
  const character = passage.indexOf(grid);
  const earliest = grid - fold / 16;
  for (let index = character; passage.offsetOf(index) > earliest;) {
    const previous = passage.indexOf(passage.offsetOf(index) - 1);
    if (separators.includes(passage.text.codePointAt(previous) ?? 0)) return index;
    index = previous;
  }
  return character;
}

function rowOf(passage: Passage, from: number, to: number): Row {
  const whole = passage.text.slice(from, to);
  const ending = (['\r\n', '\n', '\r'] as const).find((candidate) => whole.endsWith(candidate));
  const text = whole.slice(0, whole.length - (ending?.length ?? 0));
  const continues = from > 0 && !'\r\n'.includes(passage.text[from - 1]);
  return {
    offset: passage.offsetOf(from),
    end: passage.offsetOf(to),
    text,
    widths: passage.widthsOf(from, from + text.length),
    ending: ending && ENDINGS[ending],
    continues: continues || undefined,
  };
}
