// Counts lines forwards from a known place, with the field iterator, so that a quoted line break ends no row.
import { LineFlag, LineSlot } from '../../../kernel/shared/tables';
import { ChunkReader } from '../../words/chunk-reader';
import { withKernel } from '../../words/kernel';
import type { Text } from '../../words/text';
import type { Dialect } from '../dialect';
import { chunkOptionsFor, LineChunks } from '../line-chunks';
import type { LineStart } from './model';
import { moved } from './pages';

/** Most walks are short, so the first read is small and each one after it larger. */
const FIRST_READ = 2048;

/** What a place is given in. */
export type Measure = keyof LineStart;

/** The last start of a line, from `from` on, whose measure is at most `value`. */
export function walkTo(
  text: Text,
  dialect: Dialect,
  from: LineStart,
  measure: Measure,
  value: number,
): Promise<LineStart> {
  return withKernel('small', async (kernel) => {
    const chunk = new ChunkReader(kernel, text.source(), text, chunkOptionsFor(dialect));
    const lines = new LineChunks(chunk, dialect);
    let [place, breaks] = [from, 0];
    lines.startAt(from.offset);
    for (let size = FIRST_READ; await lines.read(lines.end + size); size *= 4) {
      const { slots } = lines;
      for (let at = 0; at < slots.length; at += LineSlot.Size) {
        breaks += slots[at + LineSlot.Breaks];
        if (slots[at + LineSlot.Flags] & LineFlag.Unfinished) continue;
        const next = at + LineSlot.Size;
        const end = next < slots.length ? chunk.offsetOf(slots[next + LineSlot.Start]) : lines.end;
        const after = moved(place, breaks + 1, breaks, end - place.offset);
        if (after[measure] > value) return place;
        [place, breaks] = [after, 0];
      }
    }
    return place;
  });
}
