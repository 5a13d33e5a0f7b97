// Scans a text for its statistics, and gives them the form that users see.
import { WIDEST_LINE } from '../../kernel/shared/summary';
import type { Input } from '../bytes/input';
import { scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { ByteOffset } from '../words/units';
import type { Statistics } from './statistics-model';
import { append, closed, emptySummary, summaryPass, type Summary } from './summary';

export async function analyze(text: Text, options: ScanOptions = {}): Promise<Statistics> {
  return toStatistics(text, await summarizeRange(text, 0, Infinity, options));
}

export async function summarizeRange(
  text: Text,
  from: ByteOffset,
  to: ByteOffset,
  options: ScanOptions = {},
): Promise<Summary> {
  const summary = emptySummary();
  await scan(text, summaryPass, { ...options, params: undefined, from, to, consume: (part) => append(summary, part) });
  return summary;
}

export function toStatistics(input: Input, summary: Summary): Statistics {
  const whole = closed(summary);
  const { spaces, tabs, runs, longestRun, leading, trailing, trailingLines } = whole;
  const widths = whole.wordsPerLine.map((lines, words): [string, number] => [
    words === WIDEST_LINE ? `${words}+` : `${words}`,
    lines,
  ]);
  return {
    file: input.name,
    encoding: input.encoding.name,
    encodingGuessed: input.encodingGuessed,
    bom: input.bomLength > 0,
    ...(input.compression && { compression: input.compression }),
    ...(input.wasCut?.() && { partial: true }),
    bytes: input.bomLength + whole.bytes,
    characters: whole.characters,
    invalidBytes: whole.invalidBytes,
    words: whole.words,
    lines: whole.lines,
    lineEndings: { lf: whole.lf, crlf: whole.crlf, cr: whole.cr },
    blanks: {
      total: whole.blanks,
      spaces,
      tabs,
      other: whole.blanks - spaces - tabs,
      runs,
      longestRun,
      leading,
      trailing,
      trailingLines,
    },
    wordsPerLine: Object.fromEntries(widths.filter(([, lines]) => lines > 0)),
  };
}
