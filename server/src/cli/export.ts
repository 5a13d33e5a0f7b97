// The `export` command.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { WordspaceError } from '../errors';
import { exportText } from '../export/export';
import type { ExportOptions } from '../export/options';
import { picksInPasses } from '../export/picks';
import { LIMITS } from '../limits';
import { splitColumnList } from '../rows/columns';
import { parseFrameRange } from '../wording';
import { switchesOf, withSwitchFlags, type SwitchFlags } from './check';
import { warnOfInvalidBytes, wholeNumber, withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { withTarget, withTargetFlags, type TargetFlags } from './target';
import { tell } from './terminal';

const FORMATS = ['words', 'tsv', 'csv', 'npy', 'parquet'];

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('rebuild a file from its words and blanks: byte for byte, cleaned, or the part that you pick')
    .argument('<file>', 'a file, or - for standard input');
  withTargetFlags(command, 'the file to write, or - for standard output')
    .option('--trim', 'drop trailing blanks')
    .option('--collapse', "join each line's words with one space")
    .addOption(new Option('--eol <ending>', 'rewrite every line ending').choices(['lf', 'crlf']))
    .option('--utf8', 'write UTF-8 with no byte-order mark')
    .option('--lines <a:b>', 'only lines A to B, counted from 1; either may be left out', parseLines)
    .addOption(
      new Option('--format <format>', 'one word a line, one row a line, or a table for NumPy or as Parquet').choices(
        FORMATS,
      ),
    )
    .option('--no-formula-guard', "in CSV and TSV, put no ' before what a spreadsheet would run")
    .option('--fix', 'apply the fixes of check that cannot change a value');
  withReadingFlags(withTableFlags(withSwitchFlags(withPickFlags(command)))).action(runExport);
}

function withPickFlags(command: Command): Command {
  const gather = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command
    .option('--match <pattern>', 'only lines that match this regular expression; may be repeated', gather)
    .option('--exclude <pattern>', 'no lines that match this one; may be repeated', gather)
    .option('--ignore-case', 'in patterns, let case not matter')
    .option('--literal', 'take patterns as plain text')
    .option('--context <n>', 'also N lines to each side of a picked one', wholeNumber(0, LIMITS.contextLines))
    .option('--table <n>', "only that table's rows", wholeNumber(1, LIMITS.kindsOfRows))
    .option('--columns <list>', 'only those fields, by name or number: x,y,6-8', parseColumns)
    .option('--where <condition>', `only rows for which it holds: 'vx > 1.5 and $3 != "C"'`, joinConditions)
    .option('--frames <a:b:step>', 'only those frames, counted from 1; any part may be left out', parseFrames)
    .option('--drop-broken', 'drop the rows that have a warning, or the frames that have one');
}

function runExport(file: string, flags: ReadingFlags & TargetFlags & SwitchFlags & ExportOptions): Promise<void> {
  const settings = { switches: switchesOf(flags), tableOptions: tableOptionsOf(flags) };
  if ((flags.format === 'npy' || flags.format === 'parquet') && flags.output === '-' && process.stdout.isTTY)
    throw new WordspaceError('usage', `${flags.format} is binary, and is not written to a terminal`);
  return withText(file, { ...flags, rereadable: flags.fix || picksInPasses(flags) }, async (text, options) => {
    const result = await withTarget(text, flags, (write) =>
      exportText(text, write, flags, { ...options, ...settings }),
    );
    const said = process.stderr.isTTY ? result.changes : result.notes;
    if (said.length > 0) tell(said.join('; '));
    warnOfInvalidBytes(text, result.invalidBytes);
  });
}

function parseColumns(list: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitColumnList(list)];
}

function joinConditions(condition: string, earlier?: string): string {
  return earlier === undefined ? condition : `(${earlier}) and (${condition})`;
}

function parseFrames(value: string): ExportOptions['frames'] {
  const frames = parseFrameRange(value);
  if (frames) return frames;
  throw new InvalidArgumentError(
    'Give N, A:B or A:B:STEP, such as ::10, with frames counted from 1 and A no later than B.',
  );
}

function parseLines(value: string): ExportOptions['lines'] {
  const [, first, last] = /^(\d*):(\d*)$/.exec(value) ?? [];
  const from = first ? Number(first) : 1;
  const to = last ? Number(last) : undefined;
  if (first !== undefined && from >= 1 && (to ?? from) >= from) return { from, to };
  throw new InvalidArgumentError('Give A:B, A: or :B, with lines counted from 1 and A no later than B.');
}
