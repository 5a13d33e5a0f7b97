// Runs that follow each other and are of one kind, taken together. The rules judge a segment by its neighbours.
import type { Kind } from '../tables/kind';
import type { ColumnPlace, LineRun } from '../tables/line-run';
import { formatCount } from '../wording';
import { makeVisible } from '../words/strings';

const LONGEST_QUOTE = 40;

export interface Segment {
  readonly first: LineRun;
  last: LineRun;
  readonly kind: Kind | undefined;
  readonly line: number;
  /** Rows, or the lines of a gap. */
  count: number;
  lines: number;
  everReal: number;
}

export function segmentOf(run: LineRun): Segment {
  const { kind, line, count, lines, everReal } = run;
  return { first: run, last: run, kind, line, count, lines, everReal };
}

export function startOf({ line, offset }: { line: number; offset: number }): ColumnPlace {
  return { line, column: 1, offset };
}

/** `column 3`, or `column 3 (vx)` if it has a name. */
export function columnName({ heading }: Kind, column: number): string {
  const name = heading?.names[column];
  return `column ${formatCount(column + 1)}${name ? ` (${shortened(name)})` : ''}`;
}

export function quote(text: string): string {
  return `"${shortened(text)}"`;
}

function shortened(text: string): string {
  const characters = Array.from(text.trim().slice(0, 2 * LONGEST_QUOTE + 1));
  const shown = characters.slice(0, LONGEST_QUOTE).join('').replaceAll('\t', ' ');
  return makeVisible(shown) + (characters.length > LONGEST_QUOTE ? '…' : '');
}

export function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}
