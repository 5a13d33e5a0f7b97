// The `stats` command.
import type { Command } from 'commander';
import { analyze, toStatistics } from '../analysis/statistics';
import type { Statistics } from '../analysis/statistics-model';
import { counted, formatCount } from '../wording';
import { makeVisible } from '../words/strings';
import { forEachFile, warnOfInvalidBytes, withReadingFlags, withText, type ReadingFlags } from './reading';
import { print } from './terminal';

const WIDTHS_SHOWN = 5;

export function addStatsCommand(program: Command): void {
  const command = program
    .command('stats', { isDefault: true })
    .description('count the words, blanks and lines of files (the default command)')
    .argument('<file...>', 'a file, or - for standard input')
    .option('--json', 'print one JSON object a line');
  withReadingFlags(command).action((files: string[], flags: ReadingFlags & { json?: boolean }) => {
    let tables = 0;
    return forEachFile(files, (file) =>
      withText(file, flags, async (text, options, indexed) => {
        const statistics = indexed
          ? toStatistics(text, await indexed.index.extend(text, options))
          : await analyze(text, options);
        await print(
          flags.json ? `${JSON.stringify(statistics)}\n` : `${tables++ > 0 ? '\n' : ''}${formatTable(statistics)}`,
        );
        warnOfInvalidBytes(text, statistics.invalidBytes);
      }),
    );
  });
}

function formatTable(statistics: Statistics): string {
  const { blanks, lineEndings } = statistics;
  const endings = Object.entries(lineEndings).filter(([, count]) => count > 0);
  const rows: [label: string, count: number, remark?: string][] = [
    ['Bytes', statistics.bytes, statistics.compression && `unpacked from ${statistics.compression}`],
    [
      'Characters',
      statistics.characters,
      statistics.invalidBytes > 0 ? counted(statistics.invalidBytes, 'invalid byte') : '',
    ],
    ['Words', statistics.words],
    [
      'Lines',
      statistics.lines,
      endings.map(([kind, count]) => `${formatCount(count)} ${kind.toUpperCase()}`).join(', '),
    ],
    ['Blanks', blanks.total],
    ['  spaces', blanks.spaces],
    ['  tabs', blanks.tabs],
    ['  other', blanks.other],
    ['  leading', blanks.leading],
    ['  trailing', blanks.trailing, blanks.trailing > 0 ? `on ${counted(blanks.trailingLines, 'line')}` : ''],
    ['Runs of blanks', blanks.runs, blanks.runs > 0 ? `the longest has ${formatCount(blanks.longestRun)}` : ''],
    ...widthRows(statistics),
  ];
  const labelWidth = Math.max(...rows.map(([label]) => label.length));
  const countWidth = formatCount(statistics.bytes).length;
  const encoding = `${statistics.encoding}${statistics.encodingGuessed ? ', guessed' : ''}${statistics.bom ? ' with BOM' : ''}`;
  const lines = rows.map(([label, count, remark]) =>
    `  ${label.padEnd(labelWidth)}  ${formatCount(count).padStart(countWidth)}  ${remark ?? ''}`.trimEnd(),
  );
  return `${makeVisible(statistics.file)} (${encoding})\n${lines.join('\n')}\n`;
}

/** The commonest numbers of words on a line. */
function widthRows({ wordsPerLine }: Statistics): [string, number][] {
  const widths = Object.entries(wordsPerLine).sort(([, one], [, other]) => other - one);
  const rows = widths
    .slice(0, WIDTHS_SHOWN)
    .map(([words, lines]): [string, number] => [`Lines of ${words} word${words === '1' ? '' : 's'}`, lines]);
  const rest = widths.slice(WIDTHS_SHOWN).reduce((sum, [, lines]) => sum + lines, 0);
  return rest > 0 ? [...rows, ['Other lines', rest]] : rows;
}
