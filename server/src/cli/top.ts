// The `top` command.
import type { Command } from 'commander';
import { commonestWords, fitForJson, type Vocabulary } from '../analysis/vocabulary';
import { LIMITS } from '../limits';
import { counted, formatCount, formatLimit, formatShare } from '../wording';
import { makeVisible } from '../words/strings';
import { warnOfInvalidBytes, wholeNumber, withReadingFlags, withText, type ReadingFlags } from './reading';
import { print, tell } from './terminal';

export function addTopCommand(program: Command): void {
  const command = program
    .command('top')
    .description('list the commonest words')
    .argument('<file>', 'a file, or - for standard input')
    .option('-n <count>', 'how many to list', wholeNumber(0, LIMITS.topWords), 20)
    .option('--json', 'print one JSON object');
  withReadingFlags(command).action((file: string, flags: ReadingFlags & { n: number; json?: boolean }) =>
    withText(file, { ...flags, rereadable: true }, async (text, options, indexed) => {
      const vocabulary =
        indexed?.index.commonWords.first(text, flags.n) ?? (await commonestWords(text, flags.n, options));
      await print(flags.json ? formatJson(vocabulary) : formatTable(vocabulary));
      const { certainAbove, overlongWords } = vocabulary;
      if (certainAbove > 0) {
        tell(
          `${file}: too many different words to keep; the counts are exact, but words that occur up to ${counted(certainAbove, 'time')} may be missing`,
        );
      }
      if (overlongWords > 0)
        tell(
          `${file}: left out of the list: ${counted(overlongWords, 'word')} of over ${formatLimit(LIMITS.longestWord)}`,
        );
      warnOfInvalidBytes(text, vocabulary.invalidBytes);
    }),
  );
}

function formatJson({ words, distinct, distinctExact, top, certainAbove, overlongWords }: Vocabulary): string {
  const caveats = { ...(certainAbove > 0 && { certainAbove }), ...(overlongWords > 0 && { overlongWords }) };
  return `${JSON.stringify({ words, distinct, distinctExact, top: top.map(fitForJson), ...caveats })}\n`;
}

function formatTable({ words, distinct, distinctExact, top }: Vocabulary): string {
  const width = formatCount(top[0]?.count ?? 0).length;
  const rows = top.map(
    ({ word, count }) =>
      `${formatCount(count).padStart(width)}  ${formatShare(count, words).padStart(9)}  ${makeVisible(word)}\n`,
  );
  const different = distinctExact
    ? `${formatCount(distinct)} different`
    : `about ${formatCount(distinct)} different (an estimate)`;
  return `${counted(words, 'word')}, ${different}\n${rows.join('')}`;
}
