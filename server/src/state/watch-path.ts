// Notices changes of a file by polling. Change events do not cross NFS, where a cluster's files are, and do not
// follow a file that is replaced or reached by a link.
import fs from 'node:fs';
import { haveSameSizeAndTimes, keepsNumber, statIfPossible } from '../bytes/file-identity';

const POLL_MILLISECONDS = 250;

/** Calls back whenever what is at a path changes, and returns a function that stops that. */
export function watchPath(path: string, onChange: () => void): () => void {
  let last = statIfPossible(path);
  let isWatching = true;
  const poll = async (): Promise<void> => {
    const now = await look(path).catch(() => undefined);
    if (!isWatching) return;
    timer.refresh();
    const earlier = last;
    last = now;
    if (earlier && now ? differ(earlier, now) : earlier !== now) onChange();
  };
  const timer = setTimeout(() => void poll(), POLL_MILLISECONDS).unref();
  return () => {
    clearTimeout(timer);
    isWatching = false;
  };
}

function differ(earlier: fs.BigIntStats, now: fs.BigIntStats): boolean {
  return !haveSameSizeAndTimes(earlier, now) || (now.ino !== 0n && now.ino !== earlier.ino);
}

/** NFS answers a stat from its cache for up to a minute, and asks its server only when the file is opened. */
async function look(path: string): Promise<fs.BigIntStats> {
  const cached = await fs.promises.stat(path, { bigint: true });
  // Opening a pipe would wake its writer. On Windows an open file cannot be replaced, and a stat opens it anyway.
  const canOpen = cached.isFile() && process.platform !== 'win32';
  const fresh = await (canOpen ? statOpened(path) : fs.promises.stat(path, { bigint: true }));
  if (!keepsNumber(fresh, cached)) fresh.ino = 0n;
  return fresh;
}

async function statOpened(path: string): Promise<fs.BigIntStats> {
  const handle = await fs.promises.open(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    return await handle.stat({ bigint: true });
  } finally {
    await handle.close();
  }
}
