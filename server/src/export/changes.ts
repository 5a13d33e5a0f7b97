// Counts what an export changes, and words it.
import { counted, formatCount } from '../wording';
import type { Text } from '../words/text';
import type { RebuildOptions } from './options';

const ZEROS = {
  blanksTrimmed: 0,
  blanksCollapsed: 0,
  blanksReplaced: 0,
  endingsRewritten: 0,
  words: 0,
  rows: 0,
  wordsGuarded: 0,
  cellsGuarded: 0,
  invalidBytes: 0,
  /** Known only where lines were picked. */
  linesRead: 0,
};

export type ChangeCounts = typeof ZEROS;

export function noChanges(): ChangeCounts {
  return { ...ZEROS };
}

export function describeSource(text: Text): string[] {
  return [
    text.compression && `unpacked from ${text.compression}`,
    text.wasCut?.() && 'only the first part, since the archive is cut short',
  ].filter((change) => typeof change === 'string');
}

export function describeChanges(text: Text, options: RebuildOptions, counts: ChangeCounts): string[] {
  const { format, lines, eol = 'lf' } = options;
  const isUtf8 = options.utf8 === true || format !== undefined;
  const changes = [
    lines && describeLines(lines.from ?? 1, Math.min(lines.to ?? Infinity, counts.linesRead)),
    counts.blanksTrimmed > 0 && `${counted(counts.blanksTrimmed, 'trailing blank')} removed`,
    counts.blanksCollapsed > 0 && `${counted(counts.blanksCollapsed, 'blank')} removed`,
    counts.blanksReplaced > 0 && `${counted(counts.blanksReplaced, 'blank')} replaced by a space`,
    counts.endingsRewritten > 0 && `${counted(counts.endingsRewritten, 'line ending')} changed to ${eol.toUpperCase()}`,
    format === 'words' && `${counted(counts.words, 'word')} written, one a line`,
    (format === 'csv' || format === 'tsv') && `${counted(counts.rows, 'row')} written as ${format.toUpperCase()}`,
    counts.wordsGuarded > 0 && `${counted(counts.wordsGuarded, 'word')} marked with ' as no formula`,
    counts.cellsGuarded > 0 && `${counted(counts.cellsGuarded, 'cell')} marked with ' as no formula`,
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
