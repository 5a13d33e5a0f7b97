// What the status item says. Nothing here needs VS Code.
import type {
  FailureParams,
  FindingTotals,
  SelectionFigures,
  Statistics,
  StatisticsParams,
} from '../../../server/src/protocol';
import { counted, formatCount, formatSize } from '../../../server/src/wording';
import { abbreviated, escapeMarkdown } from '../wording';

/** What is known of one file. */
export interface Figures {
  counted?: StatisticsParams;
  totals?: FindingTotals;
  /** How many tables there are, and their dialect, in words. */
  tables?: string;
  /** Set while a scan is under way. */
  percentage?: number;
  failure?: FailureParams;
  serverFailure?: string;
}

export interface Presentation {
  text: string;
  /** Markdown. */
  tooltip: string;
  /** The way out of a failure, which a click takes. */
  remedy?: string;
}

/** All that a link in the tooltip may run. VS Code keeps commands that start with `_` out of the user's sight. */
export const TOOLTIP_COMMANDS = {
  readAsText: '_wordspace.readAsText',
  readPart: '_wordspace.readPart',
  count: '_wordspace.count',
  startServer: '_wordspace.startServer',
  showLog: '_wordspace.showLog',
  changeDelimiter: 'wordspace.changeDelimiter',
  changeEncoding: 'workbench.action.editor.changeEncoding',
  showProblems: 'workbench.actions.view.problems',
};

/** Shows the report, or for a file that the text editor cannot handle, a choice of the report and the viewer. */
export const STATUS_CLICK_COMMAND = '_wordspace.statusClick';

/** VS Code underlines no more than this in one file. */
const MOST_SQUIGGLES = 500;

export function present(figures: Figures, selection?: SelectionFigures, isDirty = false): Presentation {
  const { counted: result, totals, tables, percentage, failure, serverFailure } = figures;
  if (serverFailure !== undefined) return presentServerFailure(serverFailure);
  if (failure) return presentFailure(failure);

  const progress = percentage === undefined ? '' : ` ${Math.floor(percentage)}%`;
  if (!result) return { text: `$(sync~spin) Counting words${progress}`, tooltip: 'Wordspace is reading the file.' };

  const headline = selection
    ? `${wordsAndBlanks(selection, abbreviated)} selected`
    : wordsAndBlanks({ words: result.statistics.words, blanks: result.statistics.blanks.total }, abbreviated);
  const tooltip = [
    `**Wordspace** · ${origin(result)}${isDirty && result.source === 'disk' ? ', without the unsaved changes' : ''}`,
    progress && '$(sync~spin) Counting again. These figures are from before the change.',
    selection && `Selected: ${wordsAndBlanks(selection, formatCount)}`,
    table(result.statistics),
    ...cautions(result),
    tables && `${escapeMarkdown(tables)} · [Change](command:${TOOLTIP_COMMANDS.changeDelimiter})`,
    totals && findings(totals, result.version !== null),
  ];
  return {
    text: [progress && `$(sync~spin)${progress}`, headline, badge(result, totals)].filter(Boolean).join(' · '),
    tooltip: tooltip.filter(Boolean).join('\n\n'),
  };
}

function presentServerFailure(reason: string): Presentation {
  const { startServer, showLog } = TOOLTIP_COMMANDS;
  return {
    text: '$(error) Wordspace stopped',
    tooltip: `${escapeMarkdown(reason)}\n\n[Start it again](command:${startServer}) · [Show the log](command:${showLog})`,
    remedy: startServer,
  };
}

function presentFailure({ kind, message, isCut, uncountedBytes }: FailureParams): Presentation {
  if (uncountedBytes !== undefined) {
    const [size, remedy] = [formatSize(uncountedBytes), TOOLTIP_COMMANDS.count];
    return {
      text: `$(play) Count words in ${size}`,
      tooltip: `**Wordspace** reads a file of this size only when you ask. That gives its figures, line numbers and findings.\n\n[Count now](command:${remedy})`,
      remedy,
    };
  }
  const tooltip = `**Wordspace** could not count the words.\n\n${escapeMarkdown(message)}`;
  if (isCut) {
    const remedy = TOOLTIP_COMMANDS.readPart;
    return {
      text: '$(warning) Archive cut short',
      tooltip: `${tooltip}\n\n[Read that part](command:${remedy})`,
      remedy,
    };
  }
  if (kind !== 'binary') {
    return { text: `$(warning) ${kind === 'missing' ? 'File not found' : 'Words not counted'}`, tooltip };
  }
  const remedy = TOOLTIP_COMMANDS.readAsText;
  return {
    text: '$(file-binary) Not text',
    tooltip: `${tooltip}\n\n[Read it as text anyway](command:${remedy})`,
    remedy,
  };
}

function wordsAndBlanks({ words, blanks }: SelectionFigures, format: (count: number) => string): string {
  const phrase = (count: number, noun: string): string => `${format(count)} ${noun}${count === 1 ? '' : 's'}`;
  return `${phrase(words, 'word')} · ${phrase(blanks, 'blank')}`;
}

function origin({ source, uri }: StatisticsParams): string {
  if (source === 'disk') return 'from the file on disk';
  return /^(file|untitled):/.test(uri) ? 'from the unsaved text in the editor' : 'from the text in the editor';
}

/** The number of findings, or a bare sign where the figures themselves deserve doubt. */
function badge(result: StatisticsParams, totals: FindingTotals = {}): string {
  const total = sum(totals);
  const notes = (totals['trailing-blanks'] ?? 0) + (totals['not-finite'] ?? 0);
  const warns = total > notes || cautions(result).length > 0;
  if (total === 0) return warns ? '$(warning)' : '';
  return `${warns ? '$(warning)' : '$(info)'} ${abbreviated(total)}`;
}

function table(statistics: Statistics): string {
  const { blanks, lineEndings } = statistics;
  const part = (label: string): string => `&emsp;${label}`;
  const endings = Object.entries(lineEndings).filter(([, count]) => count > 0);
  const rows: [string, number | string][] = [
    ['**Blanks**', `**${formatCount(blanks.total)}**`],
    [part('Spaces'), blanks.spaces],
    [part('Tabs'), blanks.tabs],
    [part('Other'), blanks.other],
    [part('Leading'), blanks.leading],
    [part('Trailing'), blanks.trailing],
    [part('Runs'), blanks.runs],
    [part('Longest run'), blanks.longestRun],
    ['**Lines**', `**${formatCount(statistics.lines)}**`],
    ...endings.map(([kind, count]): [string, number] => [part(`Ending in ${kind.toUpperCase()}`), count]),
    [part('With trailing blanks'), blanks.trailingLines],
    ...commonestWidth(statistics).map(([label, count]): [string, number] => [part(label), count]),
    ['Characters', statistics.characters],
    [statistics.compression ? `Bytes, unpacked from ${statistics.compression}` : 'Bytes', statistics.bytes],
    ['Encoding', encoding(statistics)],
  ];
  return [
    `| Words | ${formatCount(statistics.words)} |`,
    '| :-- | --: |',
    ...rows.map(([label, value]) => `| ${label} | ${typeof value === 'number' ? formatCount(value) : value} |`),
  ].join('\n');
}

function commonestWidth({ wordsPerLine }: Statistics): [string, number][] {
  return Object.entries(wordsPerLine)
    .filter(([width]) => width !== '0')
    .sort(([, a], [, b]) => b - a)
    .slice(0, 1)
    .map(([width, lines]) => [`With ${width} ${width === '1' ? 'word' : 'words'} (commonest)`, lines]);
}

function encoding({ encoding, bom, encodingGuessed }: Statistics): string {
  return `${escapeMarkdown(encoding)}${bom ? ' with BOM' : ''}${encodingGuessed ? ' (a guess)' : ''}`;
}

function cautions({ statistics, looksLike, version }: StatisticsParams): string[] {
  const name = escapeMarkdown(statistics.encoding);
  const notes = [];
  if (statistics.partial)
    notes.push('$(warning) The archive is cut short. These figures are of its text up to the cut.');
  if (statistics.invalidBytes > 0) {
    notes.push(`$(warning) ${counted(statistics.invalidBytes, 'byte')} not valid in ${name}.`);
  }
  if (looksLike !== undefined) {
    const link = version === null ? '' : `  \n[Change the encoding](command:${TOOLTIP_COMMANDS.changeEncoding})`;
    notes.push(`$(warning) Read as ${name}, but the bytes look like ${escapeMarkdown(looksLike)}.${link}`);
  }
  return notes;
}

function findings(totals: FindingTotals, inProblems: boolean): string {
  if (sum(totals) === 0) return 'No findings.';
  const heading = counted(sum(totals), 'finding');
  const kinds = Object.entries(totals).map(([code, count]) => `- ${formatCount(count)} ${escapeMarkdown(code)}`);
  if (!inProblems) return [heading, ...kinds].join('\n');
  const list = [`[${heading}](command:${TOOLTIP_COMMANDS.showProblems})`, ...kinds].join('\n');
  if (sum(totals) <= MOST_SQUIGGLES) return list;
  return `${list}\n\nThese totals are exact, but the editor marks at most ${MOST_SQUIGGLES} findings in a file.`;
}

function sum(totals: FindingTotals): number {
  return Object.values(totals).reduce((total, count) => total + count, 0);
}
