import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportText } from '../export/export';
import type { ExportOptions } from '../export/options';
import { switchesOf, withSwitchFlags, type SwitchFlags } from './check';
import { warnOfInvalidBytes, withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { withTarget, withTargetFlags, type TargetFlags } from './target';
import { tell } from './terminal';

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('rebuild a file from its words and blanks: byte for byte, or cleaned')
    .argument('<file>', 'a file, or - for standard input');
  withTargetFlags(command, 'the file to write, or - for standard output')
    .option('--trim', 'drop trailing blanks')
    .option('--collapse', "join each line's words with one space")
    .addOption(new Option('--eol <ending>', 'rewrite every line ending').choices(['lf', 'crlf']))
    .option('--utf8', 'write UTF-8 with no byte-order mark')
    .option('--lines <a:b>', 'only lines A to B, counted from 1; either may be left out', parseLines)
    .addOption(new Option('--format <format>', 'one word a line, or one row a line').choices(['words', 'tsv', 'csv']))
    .option('--no-formula-guard', "in CSV and TSV, put no ' before what a spreadsheet would run")
    .option('--fix', 'apply the fixes of check that cannot change a value');
  withReadingFlags(withTableFlags(withSwitchFlags(command))).action(
    (file: string, flags: ReadingFlags & TargetFlags & SwitchFlags & ExportOptions) =>
      withText(file, { ...flags, rereadable: flags.fix }, async (text, options) => {
        const result = await withTarget(text, flags, (write) =>
          exportText(text, write, flags, {
            ...options,
            switches: switchesOf(flags),
            tableOptions: tableOptionsOf(flags),
          }),
        );
        if (result.changes.length > 0 && process.stderr.isTTY) tell(result.changes.join('; '));
        warnOfInvalidBytes(text, result.invalidBytes);
      }),
  );
}

function parseLines(value: string): ExportOptions['lines'] {
  const [, first, last] = /^(\d*):(\d*)$/.exec(value) ?? [];
  const from = first ? Number(first) : 1;
  const to = last ? Number(last) : undefined;
  if (first !== undefined && from >= 1 && (to ?? from) >= from) return { from, to };
  throw new InvalidArgumentError('Give A:B, A: or :B, with lines counted from 1 and A no later than B.');
}
