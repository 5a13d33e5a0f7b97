// Copies a text's bytes line by line. A row whose quoted cells have line breaks is one line here.
import { LineEnding, LineFlag, LineSlot } from '../../kernel/shared/tables';
import { lastIndexWhere } from '../binary-search';
import { encodeAscii } from '../bytes/encoding';
import { endOfLine } from '../rows/field-lines';
import { byteList } from '../rows/growing-list';
import type { LineRange } from '../rows/portions';
import { pacer } from '../scan/pacing';
import type { ScanOptions } from '../scan/scan';
import type { Dialect } from '../tables/dialect';
import { chunkOptionsFor, LineChunks } from '../tables/line-chunks';
import type { TableMap } from '../tables/map/table-map';
import { ChunkReader } from '../words/chunk-reader';
import { borrowKernel } from '../words/kernel';
import type { Text } from '../words/text';
import type { Sink } from './output';

const WRITE_BYTES = 512 * 1024;

/** The lines of one chunk, and the file's own bytes between two of its positions. */
interface ChunkLines {
  readonly lines: LineChunks;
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
    while (await lines.read()) yield { lines, slots: lines.slots, bytesOf };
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

/** Makes each line one cell, which is the quickest way for the kernel to find the lines. */
function wholeLinesOf({ separators }: Text): Dialect {
  const lists = { missing: [], labels: [], textColumns: [] };
  return {
    delimiter: '\n',
    isGuessed: false,
    separators,
    decimal: '.',
    syntax: 0,
    comments: '',
    usualWidth: 0,
    isProse: false,
    ...lists,
  };
}

/** Returns how many lines it wrote. With a map it skips what is not wanted, and keeps a row only if all of it is. */
export async function copyLines(
  text: Text,
  ranges: Iterable<LineRange>,
  sink: Sink,
  { map, signal, onProgress, chunkSize }: ScanOptions & { map?: TableMap },
): Promise<number> {
  const dialect = map && map.end.record < map.end.line ? map.dialect : wholeLinesOf(text);
  const checkpoints = map?.checkpoints ?? [];
  const wanted = ranges[Symbol.iterator]();
  const nextRange = (): LineRange => (wanted.next().value as LineRange | undefined) ?? [Infinity, Infinity];
  const [output, pace] = [byteList(), pacer(signal)];
  let [from, to] = nextRange();
  let [line, written, isKept] = [1, 0, false];
  for await (const { lines, slots, bytesOf } of chunksOf(text, dialect, chunkSize)) {
    let runStart = isKept ? 0 : -1;
    for (let at = 0; at < slots.length; at += LineSlot.Size) {
      const count = slots[at + LineSlot.Breaks] + Number(!(slots[at + LineSlot.Flags] & LineFlag.Unfinished));
      while (to <= line) [from, to] = nextRange();
      if (!(slots[at + LineSlot.Flags] & LineFlag.Continued)) isKept = line >= from && line + count <= to;
      if (isKept && runStart < 0) runStart = slots[at + LineSlot.Start];
      if (!isKept && runStart >= 0) output.add(bytesOf(runStart, slots[at + LineSlot.Start]));
      if (isKept) written += count;
      else runStart = -1;
      line += count;
    }
    const last = slots.length - LineSlot.Size;
    if (runStart >= 0) output.add(bytesOf(runStart, endOfLine(slots, last)));
    if (output.length >= WRITE_BYTES) await sink(output.take());
    if (from === Infinity && !isKept) break;
    const ahead = checkpoints[lastIndexWhere(checkpoints.length, (index) => checkpoints[index].line <= from)];
    if (ahead?.line > line) {
      lines.startAt(ahead.offset);
      line = ahead.line;
    }
    onProgress?.(text.fractionAt(lines.end), lines.end);
    await pace();
  }
  await sink(output.take());
  return written;
}
