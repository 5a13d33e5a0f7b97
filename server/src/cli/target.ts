// What the commands that write a file have in common.
import fs from 'node:fs';
import type { Command } from 'commander';
import { isSource, statIfPossible } from '../bytes/file-identity';
import { TouchedError } from '../bytes/file-state';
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
  const source = text.name === '-' ? { stat: fs.fstatSync(0, { bigint: true }) } : text.file?.state;
  const sources = source?.stat.isFile() ? [source] : [];
  if (output === '-' || output === '/dev/stdout') {
    const stat = fs.fstatSync(1, { bigint: true });
    if (stat.isFile() && sources.some((file) => isSource({ stat }, file))) {
      throw new WordspaceError('usage', `${text.name}: standard output is the source itself`);
    }
    return writer(print).catch(forbidRepeating);
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      clearProgress();
      discardUnfinishedWrites();
      // With the handler gone, this ends the process the way the shell expects.
      process.kill(process.pid, signal);
    });
  }
  const writing = writeSafely(output, { sources, overwrite: force === true, pipes: true }, writer);
  return statIfPossible(output)?.isFile() === false ? writing.catch(forbidRepeating) : writing;
}

/** What has gone down a pipe cannot be taken back, so the work must not start over. */
function forbidRepeating(error: unknown): never {
  throw error instanceof TouchedError ? new WordspaceError('changed', error.message) : error;
}
