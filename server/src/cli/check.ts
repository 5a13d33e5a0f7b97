// The `check` command, and the options that turn findings on and off.
import { InvalidArgumentError, type Command } from 'commander';
import { check } from '../findings/check';
import { FINDING_CODES, type FindingCode, type Findings, type FindingSwitches } from '../findings/model';
import { LIMITS } from '../limits';
import type { TableOptions } from '../tables/model';
import { formatCount } from '../wording';
import { makeVisible } from '../words/strings';
import { forEachFile, wholeNumber, withReadingFlags, withText, type ReadingFlags } from './reading';
import { tableOptionsOf, withTableFlags } from './tables';
import { print, tell } from './terminal';

export interface SwitchFlags {
  enable?: FindingCode[];
  disable?: FindingCode[];
}

function parseCodes(list: string, earlier: FindingCode[] = []): FindingCode[] {
  const codes = list.split(',').map((name) => FINDING_CODES.find((code) => code === name.trim()));
  if (codes.every((code) => code !== undefined)) return [...earlier, ...codes];
  throw new InvalidArgumentError(`The codes are ${FINDING_CODES.join(', ')}.`);
}

export function withSwitchFlags(command: Command): Command {
  return command
    .option('--disable <codes>', 'turn findings off, such as stray-tab,ragged-row', parseCodes)
    .option('--enable <codes>', 'turn findings on; only trailing-blanks is off by default', parseCodes);
}

export function switchesOf({ enable = [], disable = [] }: SwitchFlags): FindingSwitches {
  return Object.fromEntries([...enable, ...disable].map((code) => [code, !disable.includes(code)]));
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('find what would break a parser; the exit status is 1 if there is a warning')
    .argument('<file...>', 'a file, or - for standard input')
    .option('--json', 'print one JSON object a line')
    .option(
      '--explain <line>',
      'say what a line was taken for, and why it was or was not reported',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    );
  withReadingFlags(withTableFlags(withSwitchFlags(command))).action(
    (files: string[], flags: ReadingFlags & SwitchFlags & TableOptions & { json?: boolean; explain?: number }) =>
      forEachFile(files, (file) =>
        withText(file, flags, async (text, options, indexed) => {
          const request = { ...options, tableOptions: tableOptionsOf(flags), explain: flags.explain };
          const switches = switchesOf(flags);
          const stored = flags.explain
            ? undefined
            : await indexed?.index.checkIfBegun(text, switches, request.tableOptions, options);
          const { findings, totals, explanation } = stored?.verdict ?? (await check(text, switches, request));
          for (const sentence of explanation) tell(`${file}: ${sentence}`);
          if (findings.some(({ severity }) => severity === 'warning')) process.exitCode ||= 1;
          if (flags.json) return print(`${JSON.stringify({ file, findings, totals })}\n`);
          await print(formatFindings(file, findings));
          for (const [code, total] of Object.entries(totals)) {
            if (total > LIMITS.findingsPerCode)
              tell(
                `${file}: listed the first ${formatCount(LIMITS.findingsPerCode)} of ${formatCount(total)} [${code}]`,
              );
          }
        }),
      ),
  );
}

function formatFindings(file: string, findings: Findings['findings']): string {
  return findings
    .map(
      ({ line, column, severity, message, code }) =>
        `${makeVisible(file)}:${line}:${column}: ${severity}: ${message} [${code}]\n`,
    )
    .join('');
}
