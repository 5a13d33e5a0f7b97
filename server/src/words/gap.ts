// Describes the blanks and line endings between two words.
import { LIMITS } from '../limits';
import type { Gap, GapPart } from './reader-model';
import type { TextWindow } from './text-window';
import type { ChunkPosition } from './units';

const KINDS = new Map<string, GapPart['kind']>([
  [' ', 'space'],
  ['\t', 'tab'],
  ['\n', 'lf'],
  ['\r\n', 'crlf'],
  ['\r', 'cr'],
]);

export function emptyGap(): Gap {
  return { blanks: 0, lineEndings: 0, parts: [], truncated: false };
}

export function extendGap(gap: Gap, window: TextWindow, from: ChunkPosition, to: ChunkPosition): void {
  const bytes = window.text;
  for (let at = from; at < to;) {
    const lead = bytes[at];
    const endingWidth = window.endingWidthAt(at);
    const width = endingWidth || (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
    const text = width === 1 ? String.fromCharCode(lead) : bytes.toString('utf8', at, at + width);
    let count = 1;
    at += width;
    if (width === 1 && lead !== 0x0d) for (; at < to && bytes[at] === lead; at++) count++;

    if (endingWidth > 0) gap.lineEndings += count;
    else gap.blanks += count;
    if (gap.truncated) continue;
    const last = gap.parts.at(-1);
    if (last?.text === text) last.count += count;
    else if (gap.parts.length < LIMITS.readerGapParts)
      gap.parts.push({ kind: KINDS.get(text) ?? 'other', text, count });
    else gap.truncated = true;
  }
}
