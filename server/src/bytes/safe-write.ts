// Writes a file so that the target is either as it was or complete, even after a crash or a power cut.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { explain, throwIfCancelled, WordspaceError } from '../errors';
import { isSource, type FoundFile } from './file-identity';
import { Flusher } from './flusher';

export interface WriteOptions {
  /** Files that the target must not be, under any name or link. */
  sources: readonly FoundFile[];
  overwrite: boolean;
  /** Writes straight into a pipe or a device, where otherwise it is refused. */
  pipes?: boolean;
  signal?: AbortSignal;
  /** The permissions of a file that is new, before the umask. */
  mode?: number;
  /** Gives the new file the owner, the group and all mode bits of the one that it replaces, or fails. */
  keepsOwner?: boolean;
  /** A last check, once the new file is complete. If it throws, that file is removed. */
  beforeRename?: (finished: fs.BigIntStats) => Promise<void>;
  /** How long to wait for another program to let go of the target. */
  patienceMilliseconds?: number;
}

type Writer<Result> = (write: (bytes: Uint8Array) => Promise<void>) => Promise<Result>;

const PATIENCE_MILLISECONDS = 10_000;
/** What a rename fails with while a virus scanner or a reader has either file open. Linux has EBUSY on SMB shares. */
const BLOCKED = process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY'] : ['EBUSY'];

const unfinished = new Set<string>();

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** For a process that is about to end: removes the temporary files of writes that are under way. */
export function discardUnfinishedWrites(): void {
  for (const temporary of unfinished) discard(temporary);
}

/** Writes a temporary file beside the target and renames it. If only the rename fails, the error says where it is. */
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
    const id = crypto.randomUUID().slice(0, 8);
    const temporary = path.join(path.dirname(destination), `.wordspace-${id}.part`);
    const result = await writeTemporary(temporary, existing, target, options, writer);
    try {
      await renamePatiently(temporary, destination, options, () => inspectTarget(target, options));
    } catch (error) {
      const { kind, message } = explain(error, target);
      if (kind === 'cancelled') {
        discard(temporary);
        throw error;
      }
      const { dir, name, ext } = path.parse(destination);
      const kept = await rescue(temporary, path.join(dir, `${name}.new-${id}${ext}`));
      throw kept ? new WordspaceError(kind, `${message}; the finished file is ${kept}`, { cause: error }) : error;
    }
    await flushFolder(path.dirname(destination));
    return result;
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
  if (sources.some((source) => isSource({ path: target, stat: existing }, source))) {
    throw new WordspaceError('usage', `${target}: this is the source itself; choose another name`);
  }
  if (!overwrite) throw new WordspaceError('usage', `${target}: the file exists; use --force to replace it`);
  // A rename would replace even a file that the user may not write to.
  fs.accessSync(target, fs.constants.W_OK);
  return existing;
}

/** Afterwards the file is complete and on the disk, or gone. */
async function writeTemporary<Result>(
  temporary: string,
  replaced: fs.BigIntStats | undefined,
  target: string,
  { keepsOwner, beforeRename, mode: newMode = 0o666 }: WriteOptions,
  writer: Writer<Result>,
): Promise<Result> {
  unfinished.add(temporary);
  try {
    const mode = replaced ? Number(replaced.mode) & 0o777 : newMode;
    const handle = await fs.promises.open(temporary, 'wx', mode);
    // The umask must not narrow what the replaced file allowed. Some file systems have no modes to set.
    if (replaced) await handle.chmod(mode).catch(() => {});
    const written = await writeTo(handle, target, async (write) => {
      if (replaced && keepsOwner) await copyOwner(replaced, handle, target);
      const flusher = new Flusher(handle);
      const result = await writer((bytes) => write(bytes).then(() => flusher.noteWritten(bytes.length)));
      // A write clears the set-id bits.
      if (replaced && keepsOwner) await handle.chmod(Number(replaced.mode) & 0o7777).catch(() => {});
      // NFS may report a full disk or quota only now.
      await flusher.finish();
      return result;
    });
    await beforeRename?.(await fs.promises.stat(temporary, { bigint: true }));
    return written;
  } catch (error) {
    discard(temporary);
    throw error;
  } finally {
    unfinished.delete(temporary);
  }
}

async function copyOwner({ uid, gid }: fs.BigIntStats, handle: fs.promises.FileHandle, target: string): Promise<void> {
  const own = await handle.stat({ bigint: true });
  if (own.uid === uid && own.gid === gid) return;
  await handle.chown(Number(uid), Number(gid)).catch((cause: unknown) => {
    throw new WordspaceError('io', `${target}: its owner or group cannot be given to a new file`, { cause });
  });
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

/** `inspect` runs before each try, since the target may have become something else meanwhile. */
async function renamePatiently(from: string, to: string, options: WriteOptions, inspect: () => void): Promise<void> {
  const deadline = Date.now() + (options.patienceMilliseconds ?? PATIENCE_MILLISECONDS);
  for (let pause = 10; ; pause = Math.min(2 * pause, 200)) {
    throwIfCancelled(options.signal);
    try {
      inspect();
      return await fs.promises.rename(from, to);
    } catch (error) {
      if (!BLOCKED.includes(codeOf(error))) throw error;
      if (Date.now() >= deadline)
        throw new WordspaceError('io', `${to}: the file cannot be replaced; another program may have it open`, {
          cause: error,
        });
    }
    await setTimeout(pause);
  }
}

/** Gives a finished file a name that the user can see, if that can be done, and returns where it is. */
async function rescue(temporary: string, visible: string): Promise<string | undefined> {
  try {
    await fs.promises.rename(temporary, visible);
    return visible;
  } catch {
    return fs.existsSync(temporary) ? temporary : undefined;
  }
}

/** Makes the rename itself last. Windows and some network drives cannot, and the file is complete all the same. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await fs.promises.open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close().catch(() => {});
}

/** A failure here must not hide the failure that led to it. */
function discard(temporary: string): void {
  try {
    fs.rmSync(temporary, { force: true });
  } catch {
    // It stays, under a name that says it is a part.
  }
}
