#!/usr/bin/env node
import './head-start';
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { assetPath } from '../assets';
import { explain } from '../errors';
import { runWithinLimits } from '../relaunch';
import { addCheckCommand } from './check';
import { addCountCommand } from './count';
import { addExportCommand } from './export';
import { addPlotCommand } from './plot';
import { addIndexCommand } from './index-command';
import { isBrokenPipe } from './reading';
import { addReportCommand } from './report';
import { addStatsCommand } from './stats';
import { addTablesCommand } from './tables';
import { tell } from './terminal';
import { addTopCommand } from './top';

const program = new Command('wordspace')
  .description('Exact word counts, blank statistics and byte-exact export for text data of any size.')
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError: (message) =>
      tell(
        message
          .trim()
          .replace(/^error: /, '')
          .replace(/\n/g, ' '),
      ),
  });

addStatsCommand(program);
addCountCommand(program);
addTopCommand(program);
addTablesCommand(program);
addExportCommand(program);
addCheckCommand(program);
addReportCommand(program);
addPlotCommand(program);
addIndexCommand(program);
program
  .command('lsp')
  .description('run the language server')
  .option('--stdio', 'talk over standard input and output (the default)')
  .option('--clientProcessId <id>', 'end when this process does')
  // A bundle of its own, which the other commands need not load.
  .action(() => void createRequire(__filename)(assetPath('server.js')));

runWithinLimits(() => {
  program.parseAsync(process.argv.length > 2 ? process.argv : [...process.argv, '--help']).catch(endWithFailure);
});

function endWithFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 && process.argv.length > 2 ? 0 : 2;
  } else if (!isBrokenPipe(explain(error))) {
    tell(explain(error).message);
    process.exitCode = 2;
  }
}
