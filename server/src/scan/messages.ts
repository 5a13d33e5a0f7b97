// What the calling thread and the workers say to each other.
import type { SharedFile } from '../bytes/file-source';
import type { ErrorKind } from '../errors';
import type { Plan } from './block-scanner';
import type { BlockResult } from './pass';

export interface Job {
  readonly id: number;
  readonly pass: string;
  readonly plan: Plan<unknown>;
  readonly file: SharedFile;
  readonly ledger: SharedArrayBuffer;
  /** A worker takes its next block from the job with the highest. */
  readonly priority: number;
  /** Whether the calling thread has requests to answer, which should not wait for a core. */
  readonly yieldsToCaller: boolean;
}

export type Report<Part = unknown> =
  | { readonly type: 'block'; readonly result: BlockResult<Part> }
  | { readonly type: 'leftover'; readonly part: Part }
  | { readonly type: 'done'; readonly failure?: { kind: ErrorKind; message: string } };

export interface Reply {
  readonly id: number;
  readonly report: Report;
}
