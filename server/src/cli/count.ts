// The `count` command.
import type { Command } from 'commander';
import { search, whyNoWord } from '../analysis/search';
import { warnOfInvalidBytes, withReadingFlags, withText, type ReadingFlags } from './reading';
import { print, tell } from './terminal';

export function addCountCommand(program: Command): void {
  const command = program
    .command('count')
    .description('count the occurrences of one word')
    .argument('<word>', 'matched exactly; put -- before one that starts with a minus')
    .argument('<file>', 'a file, or - for standard input');
  withReadingFlags(command).action((word: string, file: string, flags: ReadingFlags) =>
    withText(file, flags, async (text, options, indexed) => {
      const objection = whyNoWord(word, text);
      if (objection) {
        tell(`${objection}, so this occurs nowhere as a word`);
        return print('0\n');
      }
      const { count, invalidBytes } = await search(text, { text: word, wholeWord: true }, options);
      await print(`${count}\n`);
      // A word index has seen the parts that were not read now.
      warnOfInvalidBytes(text, Math.max(invalidBytes, indexed?.keeper?.stored.invalidBytesOf(text) ?? 0));
    }),
  );
}
