// What the commands that write a file have in common.
import fs from 'node:fs';
import type { Command } from 'commander';
import { isSameFile } from '../bytes/file-state';
import { discardUnfinishedWrites, writeSafely } from '../bytes/safe-write';
import { WordspaceError } from '../errors';
import type { Sink } from '../export/output';
import type { Text } from '../words/text';
import { clearProgress, print } from './terminal';

export interface TargetFlags {
  output: string;
  force?: boolean;
}

export function withTargetFlags(command: Command, description: string): Command {
  return command.requiredOption('-o, --output <out>', description).option('--force', 'replace OUT if it exists');
}

export function withTarget<Result>(
  text: Text,
  { output, force }: TargetFlags,
  writer: (write: Sink) => Promise<Result>,
): Promise<Result> {
  // Standard input may be a redirected file.
  const source = text.name === '-' ? fs.fstatSync(0, { bigint: true }) : text.file?.state.stat;
  const sources = source?.isFile() ? [source] : [];
  if (output === '-' || output === '/dev/stdout') {
    if (sources.some((file) => isSameFile(file, fs.fstatSync(1, { bigint: true })))) {
      throw new WordspaceError('usage', `${text.name}: standard output is the source itself`);
    }
    return writer(print);
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      clearProgress();
      discardUnfinishedWrites();
      // With the handler gone, this ends the process the way the shell expects.
      process.kill(process.pid, signal);
    });
  }
  return writeSafely(output, { sources, overwrite: force === true, pipes: true }, writer);
}
