// Keeps the outline of an editor's text, which its symbols and its folding ranges are both made from.
import { readBytes } from '../bytes/byte-source';
import { pacer } from '../scan/pacing';
import { outlineOf, type Part } from '../tables/map/outline';
import type { TableMap } from '../tables/map/table-map';
import type { EditorSnapshot } from './editor-snapshot';
import { SharedWork } from './shared-work';

/** More than is shown of a line. */
const BYTES_OF_A_LINE = 512;

const kept = new WeakMap<TableMap, SharedWork<Part[]>>();

export async function outlineOfSnapshot({ checked, text }: EditorSnapshot, signal: AbortSignal): Promise<Part[]> {
  const { map } = await checked.get({ signal });
  const work =
    kept.get(map) ??
    new SharedWork<Part[]>((waiting) => {
      const pace = pacer(waiting.signal);
      return outlineOf(map, async (line) => {
        await pace();
        const { offset } = await map.find(text, 'line', line);
        return (await readBytes(text.source(), offset, BYTES_OF_A_LINE)).toString().split(/[\r\n]/, 1)[0];
      });
    });
  kept.set(map, work);
  return work.get({ signal });
}
