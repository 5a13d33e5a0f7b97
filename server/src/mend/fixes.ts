// Turns the edits of quick fixes into changes of whole lines.
import { readBytes } from '../bytes/byte-source';
import type { Edit } from '../findings/edit-log';
import { LIMITS } from '../limits';
import { pacer } from '../scan/pacing';
import type { Text } from '../words/text';
import { LineFinder } from './lines';
import type { FixedLine } from './model';
import { changeOf } from './stamp';
import { encodeCharacter } from './typing';

/** `edits` are in file order. `tooLong` counts the lines that are left alone for their length. */
export async function fixLines(
  text: Text,
  edits: readonly Edit[],
  signal?: AbortSignal,
): Promise<{ lines: FixedLine[]; tooLong: number }> {
  const finder = new LineFinder(text);
  const pace = pacer(signal);
  const lines: FixedLine[] = [];
  let tooLong = 0;
  for (let next = 0; next < edits.length;) {
    const line = await finder.around({ start: edits[next].offset, end: edits[next].offset });
    const own = [edits[next++]];
    while (next < edits.length && edits[next].offset < line.end) own.push(edits[next++]);
    if (line.end - line.start > LIMITS.editedLine) {
      tooLong++;
      continue;
    }
    const was = (await readBytes(text.source(), line.start, line.end - line.start)).toString('latin1');
    let bytes = was;
    for (const { offset, byteLength, text: character } of own.reverse()) {
      const added = (character && (await encodeCharacter(character, text.encoding))?.toString('latin1')) ?? '';
      bytes = bytes.slice(0, offset - line.start) + added + bytes.slice(offset - line.start + byteLength);
    }
    lines.push({ ...(await changeOf(text, line, bytes, line.textEnd < line.end)), was });
    await pace();
  }
  return { lines, tooLong };
}
