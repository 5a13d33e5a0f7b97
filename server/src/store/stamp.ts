// Tells whether something that was stored about a file is still true of it.
import { crc32 } from '../bytes/crc32';
import { readSamples, type FileState } from '../bytes/file-state';
import type { Input } from '../bytes/input';

const SECOND = 1_000_000_000n;
/** FAT and some network drives keep times to one or two seconds. */
const COARSE_TICK = 2n * SECOND;

/** The state of a file when it was read. */
export interface Stamp {
  readonly size: bigint;
  readonly ino: bigint;
  readonly birthtimeNs: bigint;
  readonly mtimeNs: bigint;
  readonly ctimeNs: bigint;
  /** The checksum of bytes from places spread over the file. */
  readonly samples: number;
}

export type Freshness = 'same' | 'grown' | 'stale';

export function stampOf({ stat: { size, ino, birthtimeNs, mtimeNs, ctimeNs }, samples }: FileState): Stamp {
  return { size, ino, birthtimeNs, mtimeNs, ctimeNs, samples: crc32(samples) };
}

/** Whether the file could be rewritten right now, and keep the times that it has. */
export function isWithinTick({ stat: { ctimeNs } }: FileState): boolean {
  return ctimeNs % SECOND === 0n && BigInt(Date.now()) * 1_000_000n - ctimeNs < COARSE_TICK;
}

/** A program can set the time of modification back, but not the time of change. */
export function hasStampedTimes(stamp: Stamp, stat: FileState['stat']): boolean {
  return stat.size === stamp.size && stat.mtimeNs === stamp.mtimeNs && stat.ctimeNs === stamp.ctimeNs;
}

export function freshnessOf(stamp: Stamp, { file, compression }: Input): Freshness {
  if (!file) return 'stale';
  const { stat, samples } = file.state;
  if (stat.ino !== stamp.ino) return 'stale';
  if (hasStampedTimes(stamp, stat)) return crc32(samples) === stamp.samples ? 'same' : 'stale';
  // A new file may get a deleted one's number. Where the system has no time of birth, Node gives that of change.
  const isBornAlike =
    stat.birthtimeNs === stamp.birthtimeNs ||
    (stat.birthtimeNs === stat.ctimeNs && stamp.birthtimeNs === stamp.ctimeNs);
  const mayHaveGrown = !compression && isBornAlike && stat.size > stamp.size && stat.mtimeNs >= stamp.mtimeNs;
  return mayHaveGrown && crc32(readSamples(file.descriptor, Number(stamp.size))) === stamp.samples ? 'grown' : 'stale';
}
