// The `tables` command, and the flags of every command that reads tables.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { checkTableOptions } from '../tables/dialect';
import type { DialectOptions, TableOptions } from '../tables/model';
import { readTables } from '../tables/read-layout';
import { withReadingFlags, withText, type ReadingFlags } from './reading';
import { formatTables } from './table-text';
import { print } from './terminal';

export function withTableFlags(command: Command): Command {
  return command
    .option('--delimiter <delimiter>', 'what divides the fields: blanks, tab, or one character (default: guessed)')
    .addOption(new Option('--decimal <mark>', 'the decimal mark (default: guessed)').choices(['.', ',']))
    .option('--missing <values>', 'further spellings of a missing value, such as -9999,none', parseMissing);
}

function parseMissing(list: string, earlier: string[] = []): string[] {
  const values = list.split(',').map((value) => value.trim());
  if (values.includes(''))
    throw new InvalidArgumentError('Give values with commas between them. An empty cell is always missing.');
  return [...earlier, ...values];
}

/** With `--separators` and no `--delimiter`, fields are words. */
export function tableOptionsOf({
  delimiter,
  decimal,
  missing,
  separators,
}: TableOptions & ReadingFlags): DialectOptions {
  const options = { delimiter, decimal, missing, ...(separators !== undefined && { fieldsAreWords: true }) };
  checkTableOptions(options);
  return options;
}

export function addTablesCommand(program: Command): void {
  const command = program
    .command('tables')
    .description("list a file's tables, with the figures of their columns")
    .argument('<file>', 'a file, or - for standard input')
    .option('--json', 'print one JSON object');
  withReadingFlags(withTableFlags(command)).action(
    (file: string, flags: ReadingFlags & TableOptions & { json?: boolean }) => {
      const tableOptions = tableOptionsOf(flags);
      return withText(file, { ...flags, rereadable: true }, async (text, options, indexed) => {
        const stored = await indexed?.index.checkIfBegun(text, undefined, tableOptions, options);
        const tables = stored?.tables ?? (await readTables(text, { ...options, tableOptions }));
        await print(flags.json ? `${JSON.stringify({ file, ...tables })}\n` : formatTables(tables));
      });
    },
  );
}
