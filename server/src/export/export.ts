import { WordspaceError } from '../errors';
import type { FindingSwitches } from '../findings/model';
import { stage, type ScanOptions } from '../scan/scan';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import { describeChanges } from './changes';
import { withFixes } from './fixed-text';
import type { ExportOptions, ExportResult } from './options';
import { Output, type Sink } from './output';
import { Rebuilder } from './rebuilder';

type Outcome = ExportResult & { invalidBytes: number };

/** Streams a text to a sink, rebuilt from its words and blanks. `switches` say which findings `fix` mends. */
export async function exportText(
  text: Text,
  sink: Sink,
  options: ExportOptions = {},
  control: ScanOptions & { switches?: FindingSwitches } = {},
): Promise<Outcome> {
  const { from = 1, to = Infinity } = options.lines ?? {};
  if (from < 1 || to < from)
    throw new WordspaceError('usage', 'lines count from 1, and the first comes before the last');
  if (!options.fix) return rebuild(text, sink, options, control);

  return withFixes(text, options, { ...control, ...stage(control, 0, 2) }, async (fixed) => {
    const outcome = await rebuild(fixed.text, sink, fixed.options, stage(control, 1, 2));
    return { ...outcome, changes: [...outcome.changes, ...fixed.changes()] };
  });
}

function rebuild(text: Text, sink: Sink, options: ExportOptions, control: ScanOptions): Promise<Outcome> {
  return withKernel('small', async (kernel) => {
    const output = new Output(kernel, sink);
    try {
      const tally = await new Rebuilder(kernel, text, output, options, control).run();
      await output.flush();
      text.verifyUnchanged();
      return {
        bytes: output.written,
        changes: describeChanges(text, options, tally),
        invalidBytes: tally.invalidBytes,
      };
    } finally {
      await output.settle();
    }
  });
}
