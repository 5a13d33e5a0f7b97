// An export from start to end: the fixes first, then the picks, and last the conversion.
import { streamBytes } from '../bytes/byte-source';
import { Spool } from '../bytes/spool';
import { throwIfCancelled } from '../errors';
import { stage } from '../scan/scan';
import { checkTableOptions, type Dialect } from '../tables/dialect';
import { guessDialect } from '../tables/guess-dialect';
import type { Text } from '../words/text';
import { describeSource } from './changes';
import type { ExportControl } from './control';
import { convert, writesCells, type Written } from './convert';
import { withFixes } from './fixed-text';
import type { ExportOptions, ExportResult, RebuildOptions } from './options';
import type { Sink } from './output';
import { exportPicked } from './picked-export';
import { checkPicks, picksAnything } from './picks';

/** Streams a text to a sink, rebuilt from its words and blanks. `changes` ends with the `notes`. */
export async function exportText(
  text: Text,
  sink: Sink,
  options: ExportOptions = {},
  settings: ExportControl = {},
): Promise<ExportResult & Written> {
  const { delimiter, decimal, missing } = { ...settings.tableOptions, ...options };
  const control = { ...settings, tableOptions: { ...settings.tableOptions, delimiter, decimal, missing } };
  checkTableOptions(control.tableOptions);
  checkPicks(options, text.separators);
  let bytes = 0;
  const counting: Sink = (part) => {
    bytes += part.length;
    return part.length > 0 ? sink(part) : Promise.resolve();
  };
  const written = await (options.fix ? writeFixed : write)(text, counting, options, control);
  text.verifyUnchanged();
  return { ...written, bytes, changes: [...describeSource(text), ...written.changes, ...written.notes] };
}

async function write(
  text: Text,
  sink: Sink,
  options: ExportOptions,
  control: ExportControl,
  known?: Dialect,
): Promise<Written> {
  if (picksAnything(options)) return exportPicked(text, sink, options, control);
  const dialect = known ?? (writesCells(options) ? await guessDialect(text, control.tableOptions) : undefined);
  return convert(text, dialect, sink, options as RebuildOptions, control);
}

function writeFixed(text: Text, sink: Sink, options: ExportOptions, control: ExportControl): Promise<Written> {
  return withFixes(text, options, { ...control, ...stage(control, 0, 2) }, async (fixed) => {
    // Picks are made from the mended rows, and mostly take more than one pass.
    const [spool, picks] = [new Spool(), picksAnything(options)];
    try {
      if (picks) {
        for await (const bytes of streamBytes(fixed.text.source())) {
          throwIfCancelled(control.signal);
          spool.append(bytes);
        }
      }
      const source = spool.source();
      const mended = picks ? { ...fixed.text, length: spool.length, source: () => source } : fixed.text;
      const written = await write(mended, sink, fixed.options, { ...control, ...stage(control, 1, 2) }, fixed.dialect);
      const changes = fixed.changes().map((change) => (picks ? `${change} before picking` : change));
      return { ...written, changes: [...written.changes, ...changes] };
    } finally {
      spool.clear();
    }
  });
}
