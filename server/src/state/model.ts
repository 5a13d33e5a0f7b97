// The plain data of this layer, which the protocol carries as it is.
import type { FindingSwitches } from '../findings/model';
import type { TableSettings } from '../tables/model';

/** Where a snapshot's text comes from: the file, or the editor's buffer. */
export type Origin = 'disk' | 'buffer';

export interface Settings {
  separators?: string;
  /** Turns single codes on or off. */
  findings?: FindingSwitches;
  /** Overrules the guess of how lines divide into fields. */
  tables?: TableSettings;
}
