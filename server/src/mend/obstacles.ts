// What speaks against putting a new file in the place of the old one.
import fs from 'node:fs';
import path from 'node:path';
import { WordspaceError } from '../errors';
import { formatCount } from '../wording';

const WRITABLE_BY_ANYONE = 0o222;
const WRITABLE_BY_OWNER = 0o200;

export function refusal(reason: string): WordspaceError {
  return new WordspaceError('io', reason);
}

export async function checkReplaceable(file: string): Promise<void> {
  const real = await fs.promises.realpath(file);
  const { mode, nlink } = await fs.promises.stat(real);
  // The mode is looked at too, since root may write to anything.
  if ((mode & WRITABLE_BY_ANYONE) === 0 || !(await mayWrite(real))) throw refusal('it is read-only');
  if (!(await mayWrite(path.dirname(real)))) throw refusal('its folder is read-only, and the new file is built there');
  if (nlink > 1) throw refusal('it has other hard links, which would keep the old content');
  const writer = await findWriter(real);
  if (writer !== undefined) throw refusal(`it is still being written: process ${writer} has it open for writing`);
}

/** A file system that does not tell its room is given the benefit of the doubt: a failed write loses nothing. */
export async function checkRoom(target: string, bytes: number): Promise<void> {
  const folder = path.dirname(await fs.promises.realpath(target).catch(() => target));
  const room = await fs.promises.statfs(folder).catch(() => undefined);
  if (!room || room.blocks === 0) return;
  const free = (process.geteuid?.() === 0 ? room.bfree : room.bavail) * room.bsize;
  if (free < bytes)
    throw refusal(`the new file needs ${formatCount(bytes)} bytes, and the disk has only ${formatCount(free)} free`);
}

function mayWrite(file: string): Promise<boolean> {
  return fs.promises.access(file, fs.constants.W_OK).then(
    () => true,
    () => false,
  );
}

/**
 * A process that has the file open for writing. It may write seldom, and all that it wrote after a rename would be
 * lost. Only Linux tells, and only of the processes that the user may look at. On Windows the rename itself fails.
 */
async function findWriter(real: string): Promise<string | undefined> {
  if (process.platform !== 'linux') return undefined;
  const list = (folder: string): Promise<string[]> => fs.promises.readdir(folder).catch(() => []);
  // The link is only read and never followed, so a network drive that hangs does not hold this up.
  const isWriting = async (link: string): Promise<boolean> =>
    (await fs.promises.readlink(link)) === real && ((await fs.promises.lstat(link)).mode & WRITABLE_BY_OWNER) !== 0;
  for (const id of (await list('/proc')).filter((name) => /^\d+$/.test(name))) {
    const links = (await list(`/proc/${id}/fd`)).map((descriptor) => `/proc/${id}/fd/${descriptor}`);
    if ((await Promise.all(links.map((link) => isWriting(link).catch(() => false)))).includes(true)) return id;
  }
  return undefined;
}
