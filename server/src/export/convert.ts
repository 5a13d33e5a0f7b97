// The last step of an export to text: the clean-ups, or the conversion to words, CSV or TSV.
import type { ScanOptions } from '../scan/scan';
import { applyDialect, type Dialect } from '../tables/dialect';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import { writeCells } from './cells';
import type { ChangeCounts } from './changes';
import type { RebuildOptions } from './options';
import { Output, type Sink } from './output';
import { Rebuilder } from './rebuilder';

export function writesCells({ format }: { format?: string }): boolean {
  return format === 'csv' || format === 'tsv';
}

/** `dialect` is the source's. CSV and TSV need it. */
export function convert(
  text: Text,
  dialect: Dialect | undefined,
  sink: Sink,
  options: RebuildOptions,
  control: ScanOptions,
): Promise<ChangeCounts> {
  return withKernel('small', async (kernel) => {
    if (dialect?.delimiter && writesCells(options)) return writeCells(kernel, text, dialect, sink, options, control);
    // A number is no formula, and the decimal mark says what a number is.
    if (dialect) applyDialect(kernel, dialect);
    const output = new Output(kernel, sink);
    try {
      const counts = await new Rebuilder(kernel, text, output, options, control).run();
      await output.flush();
      return counts;
    } finally {
      await output.settle();
    }
  });
}
