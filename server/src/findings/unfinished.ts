// Tells the findings that the rest of a file may still mend, if the file is being written.
import { LIMITS } from '../limits';
import type { AnyLayout } from '../tables/layout';
import type { LineRun } from '../tables/line-run';
import type { Finding } from './model';

const CAUSED_BY_A_CUT = new Set<Finding['code']>([
  'ragged-row',
  'not-a-number',
  'unclosed-quote',
  'invalid-bytes',
  'spaces-for-tabs',
]);

export interface TextEnd {
  readonly lastRun: LineRun | undefined;
  /** The lines of the findings about a last frame that is short. */
  readonly shortFrameLines: readonly number[];
  /** The line that ends in the first half of a CRLF, if the last one does. */
  readonly halfEndedLine: number | undefined;
}

export function unfinishedAmong(findings: readonly Finding[], layout: AnyLayout, end: TextEnd): Finding[] {
  const cutLine = Math.min(unendedLine(end.lastRun), openCellLine(findings, layout));
  return findings.filter(({ code, line }) => {
    if (code === 'row-count') return end.shortFrameLines.includes(line);
    if (code === 'mixed-line-endings') return line === end.halfEndedLine;
    return line >= cutLine && CAUSED_BY_A_CUT.has(code);
  });
}

/** A row with no line ending is a run of its own, which has several lines if its cells have line breaks. */
function unendedLine(run: LineRun | undefined): number {
  if (!run?.isUnended) return Infinity;
  return run.role === 'gap' ? run.line + run.lines - 1 : run.line;
}

/** Where cells have line breaks, the last quote may yet be closed, and the lines after it are then part of its cell. */
function openCellLine(findings: readonly Finding[], { sorter, end }: AnyLayout): number {
  const quote = findings.findLast(({ code }) => code === 'unclosed-quote');
  const mayBeClosed = quote && end - quote.offset <= LIMITS.longestBrokenCell;
  return mayBeClosed && sorter.kinds.some(({ lines, rows }) => lines > rows) ? quote.line : Infinity;
}
