// Copies a text's bytes line by line. A row whose quoted cells have line breaks is one line here.
import { LineEnding, LineFlag, LineSlot } from '../../kernel/shared/tables';
import { encodeAscii } from '../bytes/encoding';
import { endOfLine } from '../rows/field-lines';
import { byteList } from '../rows/growing-list';
import type { Dialect } from '../tables/dialect';
import { chunkOptionsFor, LineChunks } from '../tables/line-chunks';
import { ChunkReader } from '../words/chunk-reader';
import { borrowKernel } from '../words/kernel';
import type { Text } from '../words/text';

/** The lines of one chunk, and the file's own bytes between two of its positions. */
interface ChunkLines {
  readonly slots: Uint32Array;
  readonly bytesOf: (from: number, to: number) => Uint8Array;
}

async function* chunksOf(text: Text, dialect: Dialect, chunkSize: number | undefined): AsyncGenerator<ChunkLines> {
  const { kernel, giveBack } = borrowKernel('small');
  try {
    const chunk = new ChunkReader(kernel, text.source(), text, chunkOptionsFor(dialect));
    const lines = new LineChunks(chunk, dialect, chunkSize);
    const rawAt = (position: number): number => kernel.exports.RAW.value + chunk.offsetOf(position) - chunk.start;
    const bytesOf = (from: number, to: number): Uint8Array => kernel.memory.subarray(rawAt(from), rawAt(to));
    lines.startAt(text.bomLength);
    while (await lines.read()) yield { slots: lines.slots, bytesOf };
  } finally {
    giveBack();
  }
}

/** The text with one kind of line ending after its rows. A line break in a cell is part of the value, and stays. */
export async function* withRowEndings(
  text: Text,
  dialect: Dialect,
  eol: 'lf' | 'crlf',
  onRewritten: (line: number) => void,
  chunkSize?: number,
): AsyncGenerator<Uint8Array> {
  const wanted = eol === 'lf' ? LineEnding.Lf : LineEnding.Crlf;
  const wantedBytes = encodeAscii(eol === 'lf' ? '\n' : '\r\n', text.encoding);
  const output = byteList();
  let line = 0;
  if (text.bomLength > 0) yield Uint8Array.from(text.encoding.bom);
  for await (const { slots, bytesOf } of chunksOf(text, dialect, chunkSize)) {
    let copiedTo = 0;
    for (let at = 0; at < slots.length; at += LineSlot.Size) {
      const ending: LineEnding = slots[at + LineSlot.Ending];
      line += slots[at + LineSlot.Breaks] + Number(!(slots[at + LineSlot.Flags] & LineFlag.Unfinished));
      if (ending === wanted || ending === LineEnding.None) continue;
      output.add(bytesOf(copiedTo, slots[at + LineSlot.End]));
      output.add(wantedBytes);
      copiedTo = endOfLine(slots, at);
      onRewritten(line);
    }
    output.add(bytesOf(copiedTo, endOfLine(slots, slots.length - LineSlot.Size)));
    yield output.take();
  }
}
