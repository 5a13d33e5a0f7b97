import { counted, formatCount } from '../wording';
import type { Text } from '../words/text';
import type { ExportOptions } from './options';

const ZEROS = {
  blanksTrimmed: 0,
  blanksCollapsed: 0,
  blanksReplaced: 0,
  endingsRewritten: 0,
  words: 0,
  rows: 0,
  formulasGuarded: 0,
  invalidBytes: 0,
  /** Known only where lines were picked. */
  linesRead: 0,
};

/** What a rebuild did. */
export type Tally = typeof ZEROS;

export function emptyTally(): Tally {
  return { ...ZEROS };
}

export function describeChanges(text: Text, options: ExportOptions, tally: Tally): string[] {
  const { format, lines, eol = 'lf' } = options;
  const isUtf8 = options.utf8 === true || format !== undefined;
  const changes = [
    text.compression && `unpacked from ${text.compression}`,
    text.wasCut?.() && 'only the first part, since the archive is cut short',
    lines && describeLines(lines.from ?? 1, Math.min(lines.to ?? Infinity, tally.linesRead)),
    tally.blanksTrimmed > 0 && `${counted(tally.blanksTrimmed, 'trailing blank')} removed`,
    tally.blanksCollapsed > 0 && `${counted(tally.blanksCollapsed, 'blank')} removed`,
    tally.blanksReplaced > 0 && `${counted(tally.blanksReplaced, 'blank')} replaced by a space`,
    tally.endingsRewritten > 0 && `${counted(tally.endingsRewritten, 'line ending')} changed to ${eol.toUpperCase()}`,
    format === 'words' && `${counted(tally.words, 'word')} written, one a line`,
    format !== undefined && format !== 'words' && `${counted(tally.rows, 'row')} written as ${format.toUpperCase()}`,
    tally.formulasGuarded > 0 && `${counted(tally.formulasGuarded, 'word')} marked with ' as no formula`,
    isUtf8 && text.encoding.family !== 'utf-8' && `converted from ${text.encoding.name} to UTF-8`,
    isUtf8 && text.bomLength > 0 && 'byte-order mark removed',
  ];
  return changes.filter((change) => typeof change === 'string');
}

function describeLines(first: number, last: number): string {
  if (first > last) return `no lines kept: the file has only ${counted(last, 'line')}`;
  return first === last
    ? `only line ${formatCount(first)} kept`
    : `only lines ${formatCount(first)} to ${formatCount(last)} kept`;
}
