// Pending changes to a file, as plain data. They are bytes throughout, so saving them converts nothing.
import type { Span } from '../search/model';

/** Bytes as a string with one character for each, which JSON carries and the extension can cut and join. */
export type ByteString = string;

/** Puts `bytes` in the place of whole lines of the file on disk. Either side may be empty. */
export interface Change extends Span {
  bytes: ByteString;
  /** What the file held at its two ends. A change that undoes a saved one has none. */
  proofs?: Proof[];
}

/** A checksum of the bytes between two offsets. */
export interface Proof extends Span {
  digest: string;
}

/** Tells one state of a file from any other. */
export interface FileStamp {
  size: number;
  /** The times of the last write and of the last change of any kind, in nanoseconds. */
  modified: string;
  changed: string;
  /** Its mode, owner, group and number of links. A change of those explains a new `changed`. */
  attributes: string;
  /** A checksum of bytes from places spread over it. */
  samples: string;
}

/** The changes are in file order and do not overlap. */
export interface Pending {
  file: FileStamp;
  changes: Change[];
}

/** How the file on disk compares with a stamp. */
export type Standing = 'same' | 'grown' | 'changed';

export interface Saved {
  file: FileStamp;
  /** For each change, the bytes that it replaced, or null where they were too many to keep for undo. */
  replaced: (ByteString | null)[];
}

/** A change as the list shows it. */
export interface DescribedChange {
  /** The first line on disk that it replaces or stands before, and how many it replaces. */
  line: number;
  lines: number;
  /** The start of the first of those. */
  was: string;
}

/** What can be done about a finding. */
export interface Remedies {
  /** What its quick fix is called, for it alone and for all of its kind. */
  one?: string;
  all?: string;
  removals: Removal[];
}

/** An offer to remove the lines that some spans touch. */
export interface Removal {
  title: string;
  detail?: string;
  spans: Span[];
}

/** What the offsets of a request mean. */
export interface Basis {
  /** That of the page which they were taken from. */
  epoch: string;
  /** The file that the earlier changes were made to, if there are any. */
  file?: FileStamp;
}

/** A line with its quick fixes applied. */
export interface FixedLine extends Change {
  /** The line as it is on disk. */
  was: ByteString;
}
