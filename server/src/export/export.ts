import { WordspaceError } from '../errors';
import type { ScanOptions } from '../scan/scan';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import { describeChanges } from './changes';
import type { ExportOptions, ExportResult } from './options';
import { Output, type Sink } from './output';
import { Rebuilder } from './rebuilder';

/** Streams a text to a sink, rebuilt from its words and blanks. */
export async function exportText(
  text: Text,
  sink: Sink,
  options: ExportOptions = {},
  control: ScanOptions = {},
): Promise<ExportResult & { invalidBytes: number }> {
  const { from = 1, to = Infinity } = options.lines ?? {};
  if (from < 1 || to < from)
    throw new WordspaceError('usage', 'lines count from 1, and the first comes before the last');

  return await withKernel('small', async (kernel) => {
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
