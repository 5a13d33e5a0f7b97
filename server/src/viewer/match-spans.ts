// Where patterns match in the rows of a page, for the viewer to highlight.
import { WordspaceError } from '../errors';
import { LineFeed, surroundingsOf } from '../search/line-feed';
import { MatchFinder } from '../search/match-finder';
import type { Pattern, Span } from '../search/model';
import { readWindows, sliceOf, type Decoded } from '../search/passage';
import { stopIfRunaway } from '../search/runaway';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';

const WINDOW_SIZE = 8192;
/** This runs on the thread that answers requests. */
const PATIENCE_MILLISECONDS = 100;

/**
 * For each pattern, the matches that reach into `ranges`, in order and with those that touch joined. A pattern that is
 * not valid or takes too long gets none, since the find or the filter that it belongs to says so.
 */
export async function matchSpans(
  text: Text,
  patterns: readonly Pattern[],
  ranges: readonly Span[],
  longestLine?: number,
): Promise<Span[][]> {
  const cursor = new TextCursor(text.source(), text, WINDOW_SIZE);
  const pages: { range: Span; pieces: Decoded[] }[] = [];
  for (const range of ranges) {
    const { start, end } = await surroundingsOf(cursor, { start: range.start, end: range.end - 1 }, longestLine);
    const windows = await readWindows(cursor, start, end);
    // The first window begins earlier, in the middle of another line.
    const pieces = windows.map((window, index) =>
      sliceOf(window, index === 0 ? window.positionOf(start) : 0, window.text.length),
    );
    pages.push({ range, pieces });
  }
  return patterns.map((pattern) => {
    try {
      const finder = new MatchFinder(pattern, text.separators);
      const spans: Span[] = [];
      const findAll = (): void =>
        pages.forEach(({ range, pieces }) => collect(finder, pieces, range, spans, longestLine));
      if (pattern.isRegex) stopIfRunaway(findAll, PATIENCE_MILLISECONDS);
      else findAll();
      return spans;
    } catch (error) {
      if (error instanceof WordspaceError) return [];
      throw error;
    }
  });
}

function collect(
  finder: MatchFinder,
  pieces: Decoded[],
  range: Span,
  spans: Span[],
  longestLine: number | undefined,
): void {
  const add = (start: number, end: number): void => {
    if (start === end || end <= range.start || start >= range.end) return;
    const last = spans.at(-1);
    if (last && last.end >= start) last.end = Math.max(last.end, end);
    else spans.push({ start, end });
  };
  const feed = new LineFeed(
    {
      visitLines: (text, passage) =>
        finder.inLines(text, (from, to) => add(passage.offsetOf(from), passage.offsetOf(to))),
      visitPart: (part) => finder.inPart(part, (from, to) => add(part.offsetOf(from), part.offsetOf(to))),
      endLongLine() {},
    },
    longestLine,
  );
  for (const piece of pieces) feed.add(piece);
  feed.finish();
}
