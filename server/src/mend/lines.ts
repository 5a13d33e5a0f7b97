// Finds the whole lines at some offsets. It needs no index, so a line can be mended before the file has been scanned.
import { readBytes } from '../bytes/byte-source';
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { pacer } from '../scan/pacing';
import type { Span } from '../search/model';
import { formatCount } from '../wording';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { Change } from './model';
import { changeOf } from './stamp';

const WINDOW_SIZE = 8192;

export interface WholeLines extends Span {
  /** Where the last line's ending starts. That is `end` if it has none. */
  textEnd: number;
}

export class LineFinder {
  readonly #cursor: TextCursor;

  constructor(private readonly text: Text) {
    this.#cursor = new TextCursor(text.source(), text, WINDOW_SIZE);
  }

  /** The lines that a selection touches. One that ends at the start of a line has nothing of that line. */
  async around(selection: Span): Promise<WholeLines> {
    const cursor = this.#cursor;
    const { bomLength, length = 0 } = this.text;
    if (length <= bomLength) return { start: length, end: length, textEnd: length };
    await cursor.moveTo(Math.min(selection.start, length - 1));
    await cursor.backward('line');
    const start = cursor.offset;
    await cursor.moveTo(Math.min(Math.max(selection.start, selection.end - 1), length - 1));
    await cursor.forward('line');
    const textEnd = cursor.offset;
    const window = await cursor.ahead();
    if (window) cursor.position += window.endingWidthAt(cursor.position);
    return { start, end: cursor.offset, textEnd };
  }

  /** The bytes that end the line before an offset, or else the first line. Undefined if the text has no line ending. */
  async endingNear(offset: number): Promise<Buffer | undefined> {
    for (const at of [Math.max(0, offset - 1), 0]) {
      const { textEnd, end } = await this.around({ start: at, end: at });
      if (textEnd < end) return readBytes(this.text.source(), textEnd, end - textEnd);
    }
    return undefined;
  }
}

/** The changes that remove the lines which some selections touch. The selections are in file order. */
export async function removalsOf(
  text: Text,
  selections: Iterable<Span> | AsyncIterable<Span>,
  signal?: AbortSignal,
): Promise<Change[]> {
  const finder = new LineFinder(text);
  const pace = pacer(signal);
  const removals: Change[] = [];
  for await (const selection of selections) {
    const { start, end, textEnd } = await finder.around(selection);
    const from = Math.max(start, removals.at(-1)?.end ?? 0);
    if (from < end) removals.push(await changeOf(text, { start: from, end }, '', textEnd < end));
    checkNumberOfChanges(removals.length);
    await pace();
  }
  return removals;
}

export function checkNumberOfChanges(count: number): void {
  if (count > LIMITS.pendingChanges)
    throw new WordspaceError('limit', `at most ${formatCount(LIMITS.pendingChanges)} changes can wait to be saved`);
}
