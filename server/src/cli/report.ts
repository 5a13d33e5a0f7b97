// The `report` command.
import type { Command } from 'commander';
import type { TableOptions } from '../tables/model';
import { switchesOf, withSwitchFlags, type SwitchFlags } from './check';
import { warnOfInvalidBytes, withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { withTarget, withTargetFlags, type TargetFlags } from './target';

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('describe the shape of a file, as one HTML page, as a PDF or as JSON')
    .argument('<file>', 'a file, or - for standard input');
  withTargetFlags(command, 'the file to write, ending in .html, .pdf or .json, or - for JSON on standard output');
  withReadingFlags(withTableFlags(withSwitchFlags(command))).action(
    async (file: string, flags: ReadingFlags & TargetFlags & SwitchFlags & TableOptions) => {
      const { formatOf, formatReport } = await import('../report/formats');
      const { buildReport, sourcesOf } = await import('../report/build');
      const format = flags.output === '-' ? 'json' : formatOf(flags.output);
      await withText(file, { ...flags, rereadable: true }, (text, options) =>
        // The target comes first, so that one that cannot be written is known before the wait.
        withTarget(text, flags, async (write) => {
          const report = await buildReport(
            sourcesOf(text, switchesOf(flags), tableOptionsOf(flags), format !== 'json'),
            options,
          );
          await write(await formatReport(report, format));
          warnOfInvalidBytes(text, report.statistics.invalidBytes);
        }),
      );
    },
  );
}
