// The lines above a table's rows, where its title, its names and its size stand.
import type { Dialect } from './dialect';
import type { LineRun, Role } from './line-run';
import { isMessage, patternOf } from './prose';

export interface HeaderLine {
  /** Empty for a row that is not the first of its run. */
  readonly text: string;
  readonly line: number;
  readonly role: Role;
  readonly run: LineRun;
}

/** Lines between `fromLine` and the run at `index`, nearest first. At most `most` of them. */
export function linesAbove(runs: readonly LineRun[], index: number, fromLine: number, most: number): HeaderLine[] {
  const lines: HeaderLine[] = [];
  for (let at = index - 1; at >= 0 && runs[at].line >= fromLine && lines.length < most; at--) {
    const run = runs[at];
    const texts = run.excerptLines;
    const known = run.role === 'gap' ? texts.length : run.count;
    for (let back = 1; back <= known && lines.length < most; back++) {
      const text = run.role === 'gap' ? texts[known - back] : back === known ? texts[0] : '';
      lines.push({ text, line: run.line + run.lines - back, role: run.role, run });
    }
    if (known < run.count) break;
  }
  return lines;
}

export function isComment(line: string, { comments }: Dialect): boolean {
  const [first, second] = line.trimStart();
  return first !== undefined && comments.includes(first) && (first !== '/' || second === '/');
}

/** A line of text or a comment that says something: no rule of dashes, and no message. */
export function isWorded({ text, role }: HeaderLine): boolean {
  return (role === 'gap' || role === 'text') && /\p{L}/u.test(text) && !isMessage(text);
}

/** The pattern of the nearest worded line. */
export function titleOf(lines: readonly HeaderLine[]): string | undefined {
  const title = lines.find(isWorded);
  return title && patternOf(title.text);
}
