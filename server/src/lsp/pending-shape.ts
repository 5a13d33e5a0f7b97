// What the viewer's unsaved changes must look like in a request.
import type { Change, FileStamp, Pending } from '../protocol';
import { COUNT, STRING, type Shape } from './params';

export const SPAN = { start: COUNT, end: COUNT };
export const STAMP: Shape<FileStamp> = {
  size: COUNT,
  modified: STRING,
  changed: STRING,
  attributes: STRING,
  samples: STRING,
};
const CHANGE: Shape<Change> = { ...SPAN, bytes: STRING, 'proofs?': [{ ...SPAN, digest: STRING }] };
export const PENDING: Shape<Pending> = { file: STAMP, changes: [CHANGE] };
