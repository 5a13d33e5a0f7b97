// An export from start to end: the fixes first, and then the conversion.
import { WordspaceError } from '../errors';
import type { FindingSwitches } from '../findings/model';
import { stage, type ScanOptions } from '../scan/scan';
import { checkTableOptions, type Dialect } from '../tables/dialect';
import { guessDialect } from '../tables/guess-dialect';
import type { DialectOptions } from '../tables/model';
import type { Text } from '../words/text';
import { describeChanges } from './changes';
import { convert, writesCells } from './convert';
import { withFixes } from './fixed-text';
import type { ExportOptions, ExportResult } from './options';
import type { Sink } from './output';

export interface ExportControl extends ScanOptions {
  /** Which findings `fix` mends. */
  switches?: FindingSwitches;
  /** The settings in force, which the export's own options overrule. */
  tableOptions?: DialectOptions;
}

type Outcome = ExportResult & { invalidBytes: number };

/** Streams a text to a sink, rebuilt from its words and blanks. */
export async function exportText(
  text: Text,
  sink: Sink,
  options: ExportOptions = {},
  settings: ExportControl = {},
): Promise<Outcome> {
  const { from = 1, to = Infinity } = options.lines ?? {};
  if (from < 1 || to < from)
    throw new WordspaceError('usage', 'lines count from 1, and the first comes before the last');
  const { delimiter, decimal, missing } = { ...settings.tableOptions, ...options };
  const control = { ...settings, tableOptions: { ...settings.tableOptions, delimiter, decimal, missing } };
  checkTableOptions(control.tableOptions);
  if (!options.fix) return write(text, sink, options, control);

  return withFixes(text, options, { ...control, ...stage(control, 0, 2) }, async (fixed) => {
    const outcome = await write(
      fixed.text,
      sink,
      fixed.options,
      { ...control, ...stage(control, 1, 2) },
      fixed.dialect,
    );
    return { ...outcome, changes: [...outcome.changes, ...fixed.changes()] };
  });
}

async function write(
  text: Text,
  sink: Sink,
  options: ExportOptions,
  control: ExportControl,
  known?: Dialect,
): Promise<Outcome> {
  let bytes = 0;
  const counting: Sink = (part) => ((bytes += part.length), sink(part));
  const dialect = known ?? (writesCells(options) ? await guessDialect(text, control.tableOptions) : undefined);
  const counts = await convert(text, dialect, counting, options, control);
  text.verifyUnchanged();
  return { bytes, changes: describeChanges(text, options, counts), invalidBytes: counts.invalidBytes };
}
