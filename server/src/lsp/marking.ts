// Turns findings into the diagnostics that an editor marks, so that one noisy code does not hide the others.
import { DiagnosticSeverity, type Diagnostic, type Range } from 'vscode-languageserver';
import type { Finding, Findings } from '../protocol';
import type { DocumentBuffer } from '../state/document-buffer';
import { formatCount } from '../wording';

/** For one file and all codes together, VS Code lists this many diagnostics, and draws the first so many of them. */
const MOST_LISTED = 1000;
const MOST_DRAWN = 500;

const TO_LINE_END = new Set<Finding['code']>([
  'ragged-row',
  'row-count',
  'stray-text',
  'spaces-for-tabs',
  'unclosed-quote',
  'trailing-blanks',
]);

export function toDiagnostics({ findings, totals }: Findings, buffer: DocumentBuffer): Diagnostic[] {
  const fairly = inTurns(findings);
  const drawn = new Set(fairly.slice(0, MOST_DRAWN));
  const onlyListed = new Set(fairly.slice(MOST_DRAWN, MOST_LISTED));
  const listed = [drawn, onlyListed].flatMap((part) => findings.filter((finding) => part.has(finding)));
  const counts = new Map<string, number>();
  for (const { code } of listed) counts.set(code, (counts.get(code) ?? 0) + 1);

  return listed.map((finding) => {
    const { code, severity, message } = finding;
    const [count, total] = [counts.get(code) ?? 0, totals[code] ?? 0];
    const cap = count < total ? ` (the first ${formatCount(count)} of ${formatCount(total)} are listed)` : '';
    return {
      range: rangeOf(finding, buffer),
      severity: severity === 'warning' ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information,
      source: 'wordspace',
      code,
      message: message + cap,
    };
  });
}

/** The first finding of every code, then the second of every code, and so on. */
function inTurns(findings: Finding[]): Finding[] {
  const turns: Finding[][] = [];
  const seen = new Map<string, number>();
  for (const finding of findings) {
    const turn = seen.get(finding.code) ?? 0;
    seen.set(finding.code, turn + 1);
    (turns[turn] ??= []).push(finding);
  }
  return turns.flat();
}

/** By line and column, since the offset is the file's, where line endings and encoding may differ from the buffer's. */
function rangeOf({ code, line, column }: Finding, buffer: DocumentBuffer): Range {
  const { start: lineStart, end: lineEnd } = buffer.line(line);
  const start = Math.min(lineEnd, buffer.offsetAfter(lineStart, column - 1));
  const end = TO_LINE_END.has(code) ? lineEnd : Math.min(lineEnd, buffer.offsetAfter(start, 1));
  return buffer.rangesAt([{ start, end }])[0];
}
