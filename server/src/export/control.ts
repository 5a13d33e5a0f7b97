// What an export takes from its surroundings, and not from its options.
import type { FindingSwitches } from '../findings/model';
import type { LineScanOptions } from '../search/line-pass';
import type { DialectOptions } from '../tables/model';

export interface ExportControl extends LineScanOptions {
  /** Which findings `fix` mends and `dropBroken` heeds. */
  switches?: FindingSwitches;
  /** The settings in force, which the export's own options overrule. */
  tableOptions?: DialectOptions;
}
