// The `index` command, which builds and removes stored indexes.
import { InvalidArgumentError, type Command } from 'commander';
import { explain, WordspaceError } from '../errors';
import { clearIndexes, DEFAULT_BUDGET, Entry, indexFolder } from '../store/folder';
import type { TableOptions } from '../tables/model';
import { describeIndex, formatSize } from '../wording';
import { makeVisible } from '../words/strings';
import { switchesOf, withSwitchFlags, type SwitchFlags } from './check';
import { withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { clearProgress, print } from './terminal';

type IndexFlags = ReadingFlags & SwitchFlags & TableOptions & { remove?: boolean; clear?: boolean; budget: number };

export function addIndexCommand(program: Command): void {
  const command = program
    .command('index')
    .description("store a file's figures and a word index, which later commands and the editor use")
    .argument('[file]', 'a regular file')
    .option('--remove', "remove the file's index")
    .option('--clear', 'remove the indexes of all files')
    .option('--budget <gb>', 'what all indexes may take together', parseBudget, DEFAULT_BUDGET);
  withReadingFlags(withTableFlags(withSwitchFlags(command))).action((file: string | undefined, flags: IndexFlags) => {
    if ((file === undefined) !== (flags.clear === true))
      throw new WordspaceError('usage', 'give either a file or --clear');
    if (file === undefined) return remove(clearIndexes);
    if (file === '-') throw new WordspaceError('usage', '-: only a regular file can be indexed');
    return flags.remove ? remove(() => Entry.of(file)?.remove() ?? 0) : build(file, flags);
  });
}

function parseBudget(value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new InvalidArgumentError('Give a number of gigabytes.');
}

async function remove(removing: () => number): Promise<void> {
  try {
    const bytes = removing();
    await print(bytes === 0 ? 'There was no index.\n' : `Removed ${formatSize(bytes)}.\n`);
  } catch (error) {
    throw explain(error, indexFolder());
  }
}

/** The first interrupt lets it keep what is done, and a second ends it at once. */
async function build(file: string, flags: IndexFlags): Promise<void> {
  const { fillIndex } = await import('../state/indexing');
  const settings = { index: { budget: flags.budget } };
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => stop.abort(signal));
  const request = { settings, switches: switchesOf(flags), tableOptions: tableOptionsOf(flags), signal: stop.signal };
  try {
    const result = await withText(file, { ...flags, indexSettings: settings }, (text, options, indexed) => {
      if (!indexed)
        throw new WordspaceError('changed', `${file}: the file may have been rewritten while it was being read`);
      return fillIndex(text, indexed, { ...options, ...request });
    });
    await print(`${makeVisible(file)}: ${describeIndex(result)}\n`);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    clearProgress();
    // With the handler gone, this ends the process the way the shell expects.
    process.kill(process.pid, stop.signal.reason as NodeJS.Signals);
  }
}
