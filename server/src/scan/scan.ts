// Runs a pass over a text in blocks, on as many threads as are worthwhile, and hands the results on in order.
import { throwIfCancelled } from '../errors';
import { borrowKernel, type Kernel } from '../words/kernel';
import type { Text } from '../words/text';
import type { Seat } from './convoy';
import type { Block, Pass } from './pass';
import { Reading } from './reading';

export const BLOCK_SIZE = 4 * 1024 * 1024;

export interface ScanOptions {
  /** Threads to use. By default, what the cores and the size of the text make worthwhile. */
  jobs?: number;
  /** Leaves a large file to the workers alone, so that this thread can answer requests. */
  keepCallerFree?: boolean;
  /** The pass may not yield for seconds, so with `keepCallerFree` even a small file goes to a worker. */
  mayStall?: boolean;
  /** Higher goes first; the default is 0. */
  priority?: number;
  signal?: AbortSignal;
  /** `fraction` is undefined where the size is not known. */
  onProgress?: (fraction: number | undefined, bytes: number) => void;
  /** Shares the reading with the other work of a convoy. */
  seat?: Seat;
  /** No result depends on these two. */
  blockSize?: number;
  chunkSize?: number;
}

/** The options for one of several passes, whose progress is shown as one. `index` counts from 0. */
export function stage(options: ScanOptions, index: number, stages: number): ScanOptions {
  const { onProgress } = options;
  return {
    ...options,
    onProgress:
      onProgress &&
      ((fraction, bytes) => onProgress(fraction === undefined ? undefined : (index + fraction) / stages, bytes)),
  };
}

export interface ScanRequest<Params, Part> extends ScanOptions {
  params: Params;
  /**
   * Gets the blocks' parts in order, and leftovers, which have no block, as they come.
   * If it returns a promise for a block, the next block and the end of the scan wait for that.
   */
  consume(part: Part, block: Block | undefined): unknown;
  /** Offsets of a seekable text; by default all of it. */
  from?: number;
  to?: number;
  /** In a convoy, the blocks are cut where they would be for this scan alone. At most one scan may ask for that. */
  hasOwnBlocks?: boolean;
  /** The kernel for this thread's share, where the caller wants what it holds afterwards. */
  kernel?: Kernel;
}

/** One call of `scan`. */
export interface Errand {
  readonly text: Text;
  readonly pass: Pass<unknown, unknown>;
  readonly request: ScanRequest<unknown, unknown>;
}

/** Runs a pass over a text, and returns the stretch that it covered. */
export async function scan<Params, Part>(
  text: Text,
  pass: Pass<Params, Part>,
  request: ScanRequest<Params, Part>,
): Promise<Block> {
  const { from = 0, to = Infinity, seat, signal } = request;
  throwIfCancelled(signal);
  const errand = { text, pass, request };
  const isEmpty = from >= Math.min(to, text.length ?? Infinity);
  return seat && !isEmpty ? seat.ride(errand) : scanTogether([errand])[0];
}

/** Runs errands on the same text in one reading. The first one's options say how. */
export function scanTogether(errands: readonly Errand[]): Promise<Block>[] {
  const reading = read(errands);
  return errands.map(async ({ text, request }, index) => {
    const { covered, isDropped } = (await reading)[index];
    if (isDropped) throwIfCancelled(request.signal);
    text.verifyUnchanged();
    return covered;
  });
}

async function read(errands: readonly Errand[]): ReturnType<Reading['finish']> {
  const loans: { kernel: Kernel; giveBack?: () => void }[] = [];
  try {
    for (const { pass, request } of errands)
      loans.push(request.kernel ? { kernel: request.kernel } : borrowKernel(pass.kernel));
    return await new Reading(
      errands.map((errand, at) => ({ ...errand, kernel: loans[at].kernel })),
      BLOCK_SIZE,
    ).finish();
  } finally {
    for (const loan of loans) loan.giveBack?.();
  }
}
