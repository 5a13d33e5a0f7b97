// What all commands that read a file have in common.
import fs from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { CutArchiveError } from '../bytes/archives/archive';
import { repeatIfTouched } from '../bytes/file-state';
import { openFile, openStream, type Input, type InputOptions } from '../bytes/input';
import { explain, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import type { Indexed } from '../state/indexing';
import type { Settings } from '../state/model';
import { Entry } from '../store/folder';
import { counted, formatCount } from '../wording';
import { offerShortcuts } from '../words/shortcuts';
import { openAsText, type Text } from '../words/text';
import { clearProgress, progressBar, tell } from './terminal';

export interface ReadingFlags {
  encoding?: string;
  separators?: string;
  jobs?: number;
  binary?: boolean;
  partial?: boolean;
  /** False for --no-index. */
  index?: boolean;
}

export function wholeNumber(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${formatCount(most)}.`);
  };
}

export function withReadingFlags(command: Command): Command {
  return command
    .option('--encoding <name>', 'utf-8, utf-16le, windows-1252, shift_jis, ... (default: detected)')
    .option('--separators <set>', `unicode, ascii, or the characters themselves, such as ' \\t,' (default: unicode)`)
    .option('--jobs <n>', 'threads to use (default: by cores and size)', wholeNumber(1, LIMITS.threads))
    .option('--binary', 'read a file that looks binary all the same')
    .option('--partial', 'read an archive that is cut short as far as it goes')
    .option('--no-index', 'read the file itself, even if it has a stored index');
}

/** Opens FILE, or standard input for `-`, for the time of `work`, which gets its stored index if it has one. */
export async function withText<Result>(
  file: string,
  flags: ReadingFlags & { rereadable?: boolean; indexSettings?: Settings },
  work: (text: Text, options: ScanOptions, indexed?: Indexed) => Promise<Result>,
): Promise<Result> {
  const { encoding, separators, binary, partial, rereadable, indexSettings } = flags;
  const choice = { encoding, separators, binary, partial, rereadable, pipes: !indexSettings };
  let text: Text | undefined;
  let indexed: Indexed | undefined;
  try {
    if (file !== '-' && (indexSettings || (flags.index !== false && Entry.of(file)?.exists))) {
      const { openIndexed } = await import('../state/indexing');
      const found = await openIndexed(file, choice, () => indexSettings ?? {});
      [text, indexed] = [found.text, found];
      indexed.index.offerTo(text, indexed.keeper?.stored);
    } else {
      const open = (options: InputOptions): Promise<Input> =>
        file === '-' ? openStream(file, standardInput(), options) : openFile(file, options);
      text = await openAsText(open, choice);
    }
    if (text.encodingGuessed)
      tell(`${file}: guessed the encoding to be ${text.encoding.name}; use --encoding if it is not`);
    const opened = text;
    const result = await repeatIfTouched(async () => {
      try {
        return await work(opened, { jobs: flags.jobs, onProgress: progressBar(file) }, indexed);
      } finally {
        // Work starts over only if the file may have been rewritten.
        indexed = undefined;
        offerShortcuts(opened, undefined);
      }
    });
    if (text.wasCut?.()) tell(`${file}: the archive is cut short, so this is only the first part of its text`);
    return result;
  } catch (error) {
    const failure = explain(error, file);
    if (failure instanceof CutArchiveError)
      throw new WordspaceError('damaged', `${failure.message} (--partial reads that part)`);
    throw failure.kind === 'binary'
      ? new WordspaceError('binary', `${failure.message} (--binary reads it as it is)`)
      : failure;
  } finally {
    clearProgress();
    await text?.close();
  }
}

function standardInput(): NodeJS.ReadStream {
  // Node reads a folder there as empty.
  if (fs.fstatSync(0).isDirectory()) throw new WordspaceError('io', '-: this is a folder, not a file');
  return process.stdin;
}

export function warnOfInvalidBytes(text: Text, invalidBytes: number): void {
  if (invalidBytes === 0) return;
  const verb = invalidBytes === 1 ? 'is' : 'are';
  tell(
    `${text.name}: ${counted(invalidBytes, 'byte')} ${verb} not valid ${text.encoding.name}; if the file has another encoding, use --encoding`,
  );
}

/** Goes on past a file that fails, as cat and wc do, and makes the exit status 2. */
export async function forEachFile(files: string[], work: (file: string) => Promise<void>): Promise<void> {
  for (const file of files) {
    try {
      await work(file);
    } catch (error) {
      const failure = explain(error, file);
      if (failure.kind === 'usage' || isBrokenPipe(failure)) throw failure;
      tell(failure.message);
      process.exitCode = 2;
    }
  }
}

/** The reader has all it wants, as after `| head`. */
export function isBrokenPipe(error: WordspaceError): boolean {
  return (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}
