// The text of a selection, for the clipboard or an editor.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { Span } from '../search/model';
import { Passage, readWindows } from '../search/passage';
import { formatCount, formatLimit } from '../wording';
import { replaceInvalid } from '../words/strings';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';

const WINDOW_SIZE = 8192;

/** The text of `selection`, or of what `shown` has of it. An invalid byte becomes U+FFFD. */
export async function readExcerpt(text: Text, selection: Span, shown?: AsyncIterable<Span>): Promise<string> {
  const cursor = new TextCursor(text.source(), text, WINDOW_SIZE);
  const parts = [];
  let size = 0;
  for await (const span of shown ?? [selection]) {
    const [from, to] = [Math.max(span.start, selection.start), Math.min(span.end, selection.end, text.length ?? 0)];
    if (from >= to) continue;
    if ((size += to - from) > LIMITS.viewerExcerpt) {
      const cause = shown ? 'the selection has too many bytes' : `the selection has ${formatCount(size)} bytes`;
      throw new WordspaceError('limit', `${cause}, and the limit is ${formatLimit(LIMITS.viewerExcerpt)}`);
    }
    const passage = new Passage(await readWindows(cursor, from, to));
    // A copy, since a slice would keep its whole passage in memory.
    parts.push(Buffer.from(replaceInvalid(passage.text.slice(passage.indexOf(from), passage.indexOf(to)))));
  }
  return Buffer.concat(parts).toString();
}
