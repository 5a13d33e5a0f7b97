// Tells what has happened to a file since it was looked at, from its size, its times and a few samples.
import fs from 'node:fs';
import { WordspaceError } from '../errors';
import { haveSameNumber, haveSameSizeAndTimes, isNumbered, keepsNumber, statIfPossible } from './file-identity';

const SAMPLES = 16;
const SAMPLE_SIZE = 4096;
/** How often work is tried on a file that keeps being touched. */
const ATTEMPTS = 3;

/** Enough of a file to tell later whether it is the same, has only grown, or is something else. */
export interface FileState {
  readonly path: string;
  /** `ino` is 0 where the file system has no lasting numbers. */
  readonly stat: fs.BigIntStats;
  /** Bytes from places spread over the file, its start and end among them. */
  readonly samples: Buffer;
}

/**
 * `touched` means that only the change time has moved. A chmod or a rename does that, but so does a rewrite whose
 * modification time was set back, and only reading the file again can tell them apart.
 */
export type FileChange = 'none' | 'touched' | 'appended' | 'truncated' | 'rewritten' | 'replaced';

export function readSamples(descriptor: number, length: number): Buffer {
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

export function captureState(path: string, descriptor: number): FileState {
  const stat = fs.fstatSync(descriptor, { bigint: true });
  if (!keepsNumber(stat, statIfPossible(path))) stat.ino = 0n;
  return { path, stat, samples: readSamples(descriptor, Number(stat.size)) };
}

/** Whether two looks at one path found the same file. Without numbers, only the content can say that they did not. */
export function isSameFile(one: fs.BigIntStats, other: fs.BigIntStats): boolean {
  return !isNumbered(one) || !isNumbered(other) || haveSameNumber(one, other) || haveSameSizeAndTimes(one, other);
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
  // A small file's samples are all of it, so its times do not matter.
  if (earlier.samples.length === Number(now.size) || haveSameSizeAndTimes(before, now)) return 'none';
  // An append sets the times before the size, so it may have been caught in between.
  if (fs.fstatSync(descriptor, { bigint: true }).size > before.size) return 'appended';
  return now.mtimeNs === before.mtimeNs ? 'touched' : 'rewritten';
}

/** The file was touched while it was being read, and nothing shows that only its metadata changed. */
export class TouchedError extends WordspaceError {
  constructor(path: string) {
    super('changed', `${path}: the file may have been rewritten while it was being read`);
  }
}

/** Gives a function that fails unless all that was read since `state`, or since it last threw, is of one state. */
export function guardReading(state: FileState, descriptor: number): () => void {
  let hasMoved = false;
  return () => {
    const change = changeSince(state, descriptor);
    if (change === 'none' || change === 'appended') return;
    if (change !== 'touched')
      throw new WordspaceError('changed', `${state.path}: the file was ${change} while it was being read`);

    const before = state.stat;
    const now = fs.fstatSync(descriptor, { bigint: true });
    const atPath = statIfPossible(state.path);
    const hadMoved = hasMoved;
    hasMoved = !atPath || !isSameFile(before, atPath);
    const isExplained =
      hasMoved !== hadMoved || (['mode', 'uid', 'gid', 'nlink'] as const).some((field) => now[field] !== before[field]);
    if (!isNumbered(before)) now.ino = 0n;
    state = { ...state, stat: now };
    if (!isExplained) throw new TouchedError(state.path);
  };
}

/** Starts `work` over if its file was touched meanwhile, as by a chmod to the mode that it had. */
export async function repeatIfTouched<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt === ATTEMPTS || !(error instanceof TouchedError)) throw error;
    }
  }
}
