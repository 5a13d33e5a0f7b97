// Cuts a text into rows. Whether a row starts at an offset depends only on the bytes near it, so rows can be found
// from anywhere with no index, and are the same wherever the search began.
import { LIMITS } from '../limits';
import type { Span } from '../search/model';
import { Passage, readWindows } from '../search/passage';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { TextWindow } from '../words/text-window';
import type { Row } from './model';

const ENDINGS = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' } as const;
const USUAL_ROW_BYTES = 64;
/** Small, since a filter's page reads a few lines each at hundreds of places. */
const WINDOW_SIZES = { least: 1024, most: 32 * 1024 };

export interface RowRange {
  /** A byte of the row to start from. Past the end of the text it means the last row. */
  offset: number;
  /** Rows wanted before and after that one. */
  before: number;
  after: number;
}

/** Fewer rows than wanted come only at the ends of `within`, which holds whole lines and is by default the text. */
export async function readRows(
  text: Text,
  range: RowRange,
  { start = text.bomLength, end = text.length ?? 0, fold = LIMITS.viewerFold }: Partial<Span & { fold: number }> = {},
): Promise<Row[]> {
  if (end <= start) return [];
  const offset = Math.max(start, Math.min(range.offset, end - 1));
  const windowSize = Math.max(WINDOW_SIZES.least, Math.min(end - start, WINDOW_SIZES.most));
  const cursor = new TextCursor(text.source(), text, windowSize);
  let back = 3 * fold + range.before * USUAL_ROW_BYTES;
  let ahead = 2 * fold + range.after * USUAL_ROW_BYTES;
  while (true) {
    const windows = await readWindows(cursor, Math.max(start, offset - back), Math.min(end, offset + ahead));
    const passage = new Passage(windows);
    const cuts = cutsIn(passage, { start, end }, text, fold);
    const held = cuts.findLastIndex((cut) => passage.offsetOf(cut) <= offset);
    const following = cuts.length - held - 2;
    const hasBefore = held >= range.before || passage.start <= start;
    const hasAfter = following >= range.after || passage.end >= end;
    if (hasBefore && hasAfter) {
      const wanted = cuts.slice(Math.max(0, held - range.before), held + range.after + 2);
      return wanted.slice(1).map((to, index) => rowOf(passage, windows, wanted[index], to));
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
function cutsIn(passage: Passage, within: Span, text: Text, fold: number): number[] {
  const [first, last] = [passage.indexOf(within.start), passage.indexOf(within.end)];
  const cuts = passage.start <= within.start ? [first] : [];
  const endings = /\r\n?|\n/g;
  endings.lastIndex = first;
  for (let lineStart = first; lineStart < last;) {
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

function rowOf(passage: Passage, windows: TextWindow[], from: number, to: number): Row {
  const whole = passage.text.slice(from, to);
  const ending = (['\r\n', '\n', '\r'] as const).find((candidate) => whole.endsWith(candidate));
  const text = whole.slice(0, whole.length - (ending?.length ?? 0));
  const continues = from > 0 && !'\r\n'.includes(passage.text[from - 1]);
  const widths = passage.isPlain ? '' : passage.widthsOf(from, from + text.length).join('');
  return {
    offset: passage.offsetOf(from),
    end: passage.offsetOf(to),
    text,
    widths: /[^1]/.test(widths) ? widths : undefined,
    words: wordsIn(windows, passage.offsetOf(from), passage.offsetOf(from + text.length)),
    ending: ending && ENDINGS[ending],
    continues: continues || undefined,
  };
}

/** See `Row.words`. */
function wordsIn(windows: TextWindow[], start: number, end: number): number[] {
  const edges: number[] = [];
  for (const window of windows) {
    if (window.end <= start || window.start >= end) continue;
    const last = window.positionOf(Math.min(end, window.end));
    let at = window.skip('gap', window.positionOf(Math.max(start, window.start)));
    while (at < last) {
      const [wordStart, wordEnd] = [at, Math.min(last, window.skip('word', at))];
      // A word may go on from the window before.
      if (edges.at(-1) === window.offsetOf(wordStart) - start) edges.pop();
      else edges.push(window.offsetOf(wordStart) - start);
      edges.push(window.offsetOf(wordEnd) - start);
      at = wordEnd < last ? window.skip('gap', wordEnd) : last;
    }
  }
  return edges;
}
