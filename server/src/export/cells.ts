// Writes every line of a delimited text as CSV or TSV, whether it is in a table or not.
import { LineSlot, Syntax } from '../../kernel/shared/tables';
import { FieldReader } from '../rows/field-lines';
import { pacer } from '../scan/pacing';
import type { ScanOptions } from '../scan/scan';
import type { Dialect } from '../tables/dialect';
import { chunkOptionsFor } from '../tables/line-chunks';
import { ChunkReader } from '../words/chunk-reader';
import type { Kernel } from '../words/kernel';
import type { Text } from '../words/text';
import { cellStyleOf, CellWriter } from './cell-writer';
import { noChanges, type ChangeCounts } from './changes';
import type { RebuildOptions } from './options';
import type { Sink } from './output';

export async function writeCells(
  kernel: Kernel,
  text: Text,
  dialect: Dialect,
  sink: Sink,
  options: RebuildOptions,
  control: ScanOptions,
): Promise<ChangeCounts> {
  // Comments, remarks and brackets stay in the cells, so that nothing is lost.
  const cells = { ...dialect, comments: '', syntax: dialect.syntax & Syntax.Quotes };
  const chunk = new ChunkReader(kernel, text.source(), text, chunkOptionsFor(cells));
  const reader = new FieldReader(chunk, cells, undefined, control.chunkSize);
  const writer = new CellWriter(cellStyleOf(text, options));
  const { from = 1, to = Infinity } = options.lines ?? {};
  const counts = noChanges();
  const pace = pacer(control.signal);
  reader.startAt(text.bomLength);
  for (let lines; counts.linesRead < to && (lines = await reader.read());) {
    const { slots } = lines;
    for (let at = 0; at < slots.length && counts.linesRead < to; at += LineSlot.Size) {
      const [first, width] = [slots[at + LineSlot.FirstField], slots[at + LineSlot.Width]];
      if (width > 0 && counts.linesRead + 1 >= from) {
        for (let field = first; field < first + width; field++) writer.addField(lines, field);
        writer.endRow();
        counts.rows++;
      }
      counts.linesRead += 1 + slots[at + LineSlot.Breaks];
    }
    counts.invalidBytes += reader.takeInvalidBytes();
    await sink(writer.output.take());
    control.onProgress?.(text.fractionAt(chunk.end), chunk.end);
    await pace();
  }
  return { ...counts, cellsGuarded: writer.formulasGuarded };
}
