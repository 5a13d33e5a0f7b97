import fs from 'node:fs';

const SAMPLES = 16;
const SAMPLE_SIZE = 4096;

/** Enough of a file to tell later whether it is the same, has only grown, or is something else. */
export interface FileState {
  readonly stat: fs.BigIntStats;
  /** Bytes from places spread over the file, its start and end among them. */
  readonly samples: Buffer;
}

export type FileChange = 'none' | 'appended' | 'truncated' | 'rewritten' | 'replaced';

function readSamples(descriptor: number, length: number): Buffer {
  if (length <= SAMPLES * SAMPLE_SIZE) {
    const whole = Buffer.alloc(length);
    fs.readSync(descriptor, whole, 0, length, 0);
    return whole;
  }
  const samples = Buffer.alloc(SAMPLES * SAMPLE_SIZE);
  for (let index = 0; index < SAMPLES; index++) {
    const position = Math.floor((length - SAMPLE_SIZE) * (index / (SAMPLES - 1)));
    fs.readSync(descriptor, samples, index * SAMPLE_SIZE, SAMPLE_SIZE, position);
  }
  return samples;
}

export function captureState(descriptor: number): FileState {
  const stat = fs.fstatSync(descriptor, { bigint: true });
  return { stat, samples: readSamples(descriptor, Number(stat.size)) };
}

export function isSameFile(one: fs.BigIntStats, other: fs.BigIntStats): boolean {
  return one.dev === other.dev && one.ino === other.ino;
}

/**
 * How the open file differs from an earlier state. A longer file with the same samples counts as appended to:
 * proving that would mean reading it all again at each new line of a log.
 */
export function changeSince(earlier: FileState, descriptor: number): FileChange {
  const before = earlier.stat;
  const now = fs.fstatSync(descriptor, { bigint: true });
  if (!isSameFile(before, now)) return 'replaced';
  if (now.size < before.size) return 'truncated';
  // The samples also catch a rewrite within one tick of the file system's clock.
  if (!readSamples(descriptor, Number(before.size)).equals(earlier.samples)) return 'rewritten';
  if (now.size > before.size) return 'appended';
  // The change time shows a rewrite whose modification time was set back; but a new or lost link moves it too.
  const isUntouched = now.mtimeNs === before.mtimeNs && (now.ctimeNs === before.ctimeNs || now.nlink !== before.nlink);
  if (isUntouched) return 'none';
  // An append sets the times before the size, so it may have been caught in between.
  return fs.fstatSync(descriptor, { bigint: true }).size > before.size ? 'appended' : 'rewritten';
}
