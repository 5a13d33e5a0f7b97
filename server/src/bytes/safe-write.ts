import fs from 'node:fs';
import path from 'node:path';
import { explain, throwIfCancelled, WordspaceError } from '../errors';
import { isSameFile } from './file-state';

export interface WriteOptions {
  /** Files that the target must not be, under any name or link. */
  sources: readonly fs.BigIntStats[];
  overwrite: boolean;
  /** Writes straight into a pipe or a device, where otherwise it is refused. */
  pipes?: boolean;
  signal?: AbortSignal;
}

type Writer<Result> = (write: (bytes: Uint8Array) => Promise<void>) => Promise<Result>;

const unfinished = new Set<string>();

/** For a process that is about to end: removes the temporary files of writes that are under way. */
export function discardUnfinishedWrites(): void {
  for (const temporary of unfinished) fs.rmSync(temporary, { force: true });
}

/** Writes a temporary file beside the target and renames it, so the target is either as it was or complete. */
export async function writeSafely<Result>(
  target: string,
  options: WriteOptions,
  writer: Writer<Result>,
): Promise<Result> {
  try {
    const existing = inspectTarget(target, options);
    if (existing && !existing.isFile()) return await writeTo(await fs.promises.open(target, 'w'), target, writer);

    // Through a link it is the linked file that is replaced, and the link stays.
    const destination = existing ? fs.realpathSync(target) : target;
    const temporary = path.join(path.dirname(destination), `.wordspace-${crypto.randomUUID().slice(0, 8)}.part`);
    unfinished.add(temporary);
    try {
      const mode = existing ? Number(existing.mode) & 0o777 : 0o666;
      const handle = await fs.promises.open(temporary, 'wx', mode);
      // The umask must not narrow what the replaced file allowed. Some file systems have no modes to set.
      if (existing) await handle.chmod(mode).catch(() => {});
      const result = await writeTo(handle, target, writer);
      throwIfCancelled(options.signal);
      inspectTarget(target, options);
      await fs.promises.rename(temporary, destination);
      return result;
    } finally {
      await fs.promises.rm(temporary, { force: true });
      unfinished.delete(temporary);
    }
  } catch (error) {
    throw explain(error, target);
  }
}

function inspectTarget(target: string, { sources, overwrite, pipes }: WriteOptions): fs.BigIntStats | undefined {
  const existing = fs.statSync(target, { bigint: true, throwIfNoEntry: false });
  if (!existing) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
    throw new WordspaceError('io', `${target}: this is a link to a file that does not exist`);
  }
  if (existing.isDirectory()) throw new WordspaceError('io', `${target}: this is a folder; name a file`);
  if (!existing.isFile()) {
    if (pipes) return existing;
    throw new WordspaceError('io', `${target}: this is a pipe or a device, not a regular file`);
  }
  if (sources.some((source) => isSameFile(source, existing))) {
    throw new WordspaceError('usage', `${target}: this is the source itself; choose another name`);
  }
  if (!overwrite) throw new WordspaceError('usage', `${target}: the file exists; use --force to replace it`);
  // A rename would replace even a file that the user may not write to.
  fs.accessSync(target, fs.constants.W_OK);
  return existing;
}

async function writeTo<Result>(
  handle: fs.promises.FileHandle,
  target: string,
  writer: Writer<Result>,
): Promise<Result> {
  try {
    return await writer(async (bytes) => {
      try {
        for (let written = 0; written < bytes.length;) written += (await handle.write(bytes, written)).bytesWritten;
      } catch (error) {
        throw explain(error, target);
      }
    });
  } finally {
    await handle.close();
  }
}
