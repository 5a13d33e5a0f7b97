// Takes whole lines from places spread over a text, for the guess of its dialect.
import { LONGEST_PIECE } from '../../kernel/shared/tables';
import { MemorySource, readBytes } from '../bytes/byte-source';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import { decodeText } from '../words/strings';
import type { Text } from '../words/text';

const HEAD_BYTES = 24 * 1024;
const WINDOW_BYTES = 6 * 1024;
const WINDOWS = 7;
/** A stream cannot be read again, so its windows lie within this much of its start. */
const STREAM_BYTES = 1024 * 1024;
/** A window is made larger until it has this many lines. */
const FEWEST_LINES = 4;

/** The first window is the text's start. */
export async function sampleOf(text: Text): Promise<string[]> {
  const whole = text.source();
  const source = whole.length === undefined ? new MemorySource(await readBytes(whole, 0, STREAM_BYTES)) : whole;
  const length = source.length ?? 0;
  const isAll = whole.length !== undefined || length < STREAM_BYTES;
  const { unit } = text.encoding;
  return withKernel('small', async (kernel) => {
    const chunk = new ChunkReader(kernel, source, text, { tokenize: false, chunkSize: LONGEST_PIECE });
    const readWindow = async (start: number, size: number): Promise<string> => {
      chunk.resumeAt(start);
      if (!(await chunk.read(start + size))) return '';
      const content = decodeText(chunk.text, 0, chunk.length);
      const lines = content.split(/(?<=\n|\r(?!\n))/);
      if (lines.length <= FEWEST_LINES + 1 && !chunk.isLast && size < LONGEST_PIECE) return readWindow(start, size * 4);
      const isCut = !(chunk.isLast && isAll) && lines.length > 1;
      return lines.slice(start > text.bomLength ? 1 : 0, isCut ? -1 : undefined).join('');
    };
    const isSmall = length <= unit * (HEAD_BYTES + WINDOWS * WINDOW_BYTES);
    const windows = [await readWindow(text.bomLength, isSmall ? LONGEST_PIECE : unit * HEAD_BYTES)];
    // The places move only when the length doubles, so that a growing file keeps its sample.
    const span = 2 ** Math.ceil(Math.log2(length));
    for (let index = 1; index <= 2 * WINDOWS && !isSmall; index++) {
      const start = Math.floor((span * index) / (2 * WINDOWS + 1));
      if (start < chunk.end || start >= length) continue;
      windows.push(await readWindow(await chunk.seek(start), unit * WINDOW_BYTES));
    }
    return windows;
  });
}
