// What the calling thread and the workers say to each other.
import type { SharedFile } from '../bytes/file-source';
import type { ErrorKind } from '../errors';
import type { Grid, Plan } from './block-scanner';
import type { BlockResult } from './pass';

export interface Job {
  readonly id: number;
  readonly grid: Grid;
  readonly passes: readonly { readonly name: string; readonly plan: Plan<unknown> }[];
  readonly file: SharedFile;
  readonly ledger: SharedArrayBuffer;
  /** A worker takes its next block from the job with the highest. */
  readonly priority: number;
  /** Whether the calling thread has requests to answer, which should not wait for a core. */
  readonly yieldsToCaller: boolean;
}

/** `results` and `pass` go by the order of the job's passes. */
export type Report =
  | { readonly type: 'block'; readonly index: number; readonly results: (BlockResult<unknown> | undefined)[] }
  | { readonly type: 'leftover'; readonly pass: number; readonly part: unknown }
  | { readonly type: 'done'; readonly failure?: { kind: ErrorKind; message: string } };

export interface Reply {
  readonly id: number;
  readonly report: Report;
}
