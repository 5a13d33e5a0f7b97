// The last step of an export to text: the clean-ups, or the conversion to words, CSV or TSV.
import { cancelled } from '../errors';
import type { ScanOptions } from '../scan/scan';
import { applyDialect, type Dialect } from '../tables/dialect';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import { writeCells } from './cells';
import { describeChanges, type ChangeCounts } from './changes';
import { streamOf } from './fixed-text';
import { Handover } from './handover';
import type { RebuildOptions } from './options';
import { Output, type Sink } from './output';
import { Rebuilder } from './rebuilder';

export interface Written {
  changes: string[];
  /** What is lost or left out that the options did not ask for. */
  notes: string[];
  invalidBytes: number;
}

export function writesCells({ format }: { format?: string }): boolean {
  return format === 'csv' || format === 'tsv';
}

/** `dialect` is the source's. CSV and TSV need it. */
export async function convert(
  text: Text,
  dialect: Dialect | undefined,
  sink: Sink,
  options: RebuildOptions,
  control: ScanOptions,
): Promise<Written> {
  const counts = await rewrite(text, dialect, sink, options, control);
  return { changes: describeChanges(text, options, counts), notes: [], invalidBytes: counts.invalidBytes };
}

/** The same for the part of a text that `write` picks. That has the text's encoding, and gets its byte-order mark here. */
export async function convertWritten<Outcome extends Omit<Written, 'invalidBytes'>>(
  text: Text,
  dialect: Dialect | undefined,
  write: (sink: Sink) => Promise<Outcome>,
  sink: Sink,
  options: RebuildOptions,
  { signal, chunkSize }: ScanOptions,
): Promise<Outcome & Written> {
  const writeAll = async (target: Sink): Promise<Outcome> => {
    if (text.bomLength > 0) await target(Uint8Array.from(text.encoding.bom));
    return write(target);
  };
  const { trim, collapse, eol, utf8, format } = options;
  if (![trim, collapse, eol, utf8, format].some(Boolean)) return { ...(await writeAll(sink)), invalidBytes: 0 };

  const handover = new Handover<Uint8Array>();
  const writing = writeAll(handover.write);
  const ended = writing.then(
    () => handover.end(),
    (failure: Error) => handover.end(failure),
  );
  try {
    const picked = streamOf({ ...text, name: `${text.name} (the picked lines)` }, handover);
    const converted = await convert(picked, dialect, sink, options, { signal, chunkSize });
    const outcome = await writing;
    return { ...outcome, changes: [...outcome.changes, ...converted.changes], invalidBytes: converted.invalidBytes };
  } finally {
    handover.end(cancelled());
    await ended;
  }
}

function rewrite(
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
