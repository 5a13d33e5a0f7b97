// Adds the neighbouring lines to those that were picked.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { Span } from './model';

/** Most context lies close by. */
const WINDOW_SIZE = 4096;

/**
 * Widens runs of whole lines of a seekable text by `context` lines to each side, and joins those that then touch.
 * `linesBefore` says how many lines it put before the first run of each.
 */
export async function* withContext<Run extends Span>(
  text: Text,
  runs: Iterable<Run> | AsyncIterable<Run>,
  context: number,
): AsyncGenerator<Span & { first: Run; linesBefore: number }> {
  if (context > LIMITS.contextLines)
    throw new WordspaceError('limit', `there can be at most ${LIMITS.contextLines} lines of context`);
  const cursor = new TextCursor(text.source(), text, WINDOW_SIZE);
  let open: (Span & { first: Run; linesBefore: number }) | undefined;
  for await (const run of runs) {
    const { start, linesBefore } = await linesBack(cursor, run.start, context, open?.end ?? text.bomLength);
    if (!open || start > open.end) {
      if (open) yield open;
      open = { start, end: run.end, first: run, linesBefore };
    }
    open.end = await linesOn(cursor, run.end, context);
  }
  if (open) yield open;
}

async function linesBack(
  cursor: TextCursor,
  start: number,
  lines: number,
  earliest: number,
): Promise<{ start: number; linesBefore: number }> {
  let linesBefore = 0;
  for (; linesBefore < lines && start > earliest; linesBefore++) {
    // That is before the whole line ending, also for a CRLF.
    await cursor.moveTo(start - 1);
    await cursor.backward('line');
    start = cursor.offset;
  }
  return { start, linesBefore };
}

async function linesOn(cursor: TextCursor, end: number, lines: number): Promise<number> {
  if (lines === 0) return end;
  await cursor.moveTo(end);
  for (let left = lines; left > 0; left--) {
    await cursor.forward('line');
    const window = await cursor.ahead();
    if (!window) break;
    cursor.position += window.endingWidthAt(cursor.position);
  }
  return cursor.offset;
}
