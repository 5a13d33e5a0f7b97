import { expect, it, vi } from 'vitest';
import { Flusher } from '../../server/src/bytes/flusher';

const MIB = 1024 * 1024;
const failure = (code) => Object.assign(new Error(code), { code });

it('flushes while a large file is written, one flush at a time, and once more at the end', async () => {
  const sync = vi.fn().mockResolvedValue(undefined);
  const flusher = new Flusher({ sync } as never);
  flusher.noteWritten(MIB);
  expect(sync).toHaveBeenCalledTimes(0);
  for (let times = 0; times < 3; times++) flusher.noteWritten(100 * MIB);
  expect(sync).toHaveBeenCalledTimes(1);
  await flusher.finish();
  expect(sync).toHaveBeenCalledTimes(2);
});

it('fails at the end if an earlier flush failed, unless the file system cannot flush', async () => {
  const finishAfter = (code) => {
    const sync = vi.fn().mockRejectedValueOnce(failure(code)).mockResolvedValue(undefined);
    const flusher = new Flusher({ sync } as never);
    flusher.noteWritten(100 * MIB);
    return flusher.finish();
  };
  await expect(finishAfter('ENOSPC')).rejects.toMatchObject({ code: 'ENOSPC' });
  await expect(finishAfter('ENOTSUP')).resolves.toBeUndefined();
});
