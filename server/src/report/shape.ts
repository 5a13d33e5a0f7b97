// The pass that measures the lengths of words, blanks and lines along the text.
import type { Statistics } from '../analysis/statistics-model';
import { LIMITS } from '../limits';
import { scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { Shape, Stretch } from './model';
import { LONGEST_LENGTH, shapePass } from './shape-pass';

/** Only a text of unknown length needs its statistics before it is read. */
export async function measureShape(
  text: Text,
  counting: Statistics | Promise<Statistics>,
  options: ScanOptions = {},
): Promise<Shape> {
  const length = text.length ?? (await (options.seat?.stepAside(Promise.resolve(counting)) ?? counting)).bytes;
  const totals = { lines: 0, comments: 0, blankBytes: 0, longestWord: 0 };
  const [wordLengths, runLengths, rowWidths]: number[][] = [[], [], []];
  const stretches = new Map<number, Stretch>();
  await scan(text, shapePass, {
    ...options,
    params: { stretchBytes: Math.max(1, Math.ceil(length / LIMITS.reportStretches)) },
    consume(part) {
      for (const [index, stretch] of part.stretches) {
        for (const row of [stretch.first, stretch.narrowest, stretch.widest]) row.line += totals.lines + 1;
        stretches.set(index, join(stretches.get(index), stretch));
      }
      totals.lines += part.lines;
      totals.comments += part.comments;
      totals.blankBytes += part.blankBytes;
      totals.longestWord = Math.max(totals.longestWord, part.longestWord);
      addCounts(wordLengths, part.wordLengths);
      addCounts(runLengths, part.runLengths);
      addCounts(rowWidths, part.rowWidths);
    },
  });
  return {
    bytes: bytesByKind(text, await counting, totals.blankBytes),
    wordLengths: byLength(wordLengths),
    runLengths: byLength(runLengths),
    longestWord: totals.longestWord,
    rows: rowWidths.reduce((sum, rows) => sum + rows, 0),
    comments: totals.comments,
    commonestWidth: commonestOf(rowWidths),
    stretches: [...stretches.values()],
  };
}

function join(earlier: Stretch | undefined, later: Stretch): Stretch {
  if (!earlier) return later;
  return {
    rows: earlier.rows + later.rows,
    words: earlier.words + later.words,
    first: earlier.first,
    narrowest: (later.narrowest.width < earlier.narrowest.width ? later : earlier).narrowest,
    widest: (later.widest.width > earlier.widest.width ? later : earlier).widest,
  };
}

function addCounts(sums: number[], counts: number[]): void {
  counts.forEach((count, index) => (sums[index] = (sums[index] ?? 0) + count));
}

function byLength(counts: number[]): Record<string, number> {
  const entries = counts.map((count, length) => [`${length}${length === LONGEST_LENGTH ? '+' : ''}`, count] as const);
  return Object.fromEntries(entries.slice(1).filter(([, count]) => count > 0));
}

function commonestOf(rowWidths: number[]): Shape['commonestWidth'] {
  const rows = rowWidths.reduce((most, count) => Math.max(most, count), 0);
  const width = rowWidths.lastIndexOf(rows);
  return rows === 0 || width > LIMITS.tableWidth ? null : { width, rows };
}

/** In every encoding a space, a tab, a CR and an LF take one unit each. */
function bytesByKind(
  { encoding: { unit }, bomLength }: Text,
  statistics: Statistics,
  blankBytes: number,
): Shape['bytes'] {
  const { lf, crlf, cr } = statistics.lineEndings;
  const spaces = unit * statistics.blanks.spaces;
  const tabs = unit * statistics.blanks.tabs;
  const lineEndings = unit * (lf + 2 * crlf + cr);
  const words = statistics.bytes - blankBytes - lineEndings - bomLength;
  return { words, spaces, tabs, otherBlanks: blankBytes - spaces - tabs, lineEndings, bom: bomLength };
}
