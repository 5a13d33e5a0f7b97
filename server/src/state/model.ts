// The plain data of this layer, which the protocol carries as it is.
import type { FindingSwitches } from '../findings/model';
import type { TableSettings } from '../tables/model';

/** Where a snapshot's text comes from: the file, or the editor's buffer. */
export type Origin = 'disk' | 'buffer';

export interface IndexResult {
  /** Of all that is stored about the file. */
  bytes: number;
  fileBytes: number;
  /** An archive gets no word index. */
  hasWords: boolean;
}

export interface Settings {
  /** The stored indexes of large files. `budget` is in GB. */
  index?: { enabled?: boolean; budget?: number };
  /** In GB. More than this is read only when the user asks for it. */
  countUpTo?: number;
  separators?: string;
  /** Turns single codes on or off. */
  findings?: FindingSwitches;
  /** Overrules the guess of how lines divide into fields. */
  tables?: TableSettings;
}
