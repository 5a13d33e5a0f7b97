// Describes what is at an offset of a text: a word or a run of blanks.
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import { Excerpt } from '../words/excerpt';
import { emptyGap, extendGap } from '../words/gap';
import type { Gap } from '../words/reader-model';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { ByteOffset } from '../words/units';
import { summarizeRange } from './statistics';

interface Extent {
  start: ByteOffset;
  end: ByteOffset;
  /** False if it goes on beyond the reach, so that its figures are lower bounds. */
  isWhole: boolean;
}

export interface WordAt extends Extent {
  kind: 'word';
  text: string;
  /** False for a word over the length limit, of which `text` is only a part. */
  isCountable: boolean;
  characters: number;
  /** Which word of its line it is, from 1, and how many that has; each undefined beyond the reach. */
  field: number | undefined;
  fields: number | undefined;
}

export interface RunAt extends Extent {
  kind: 'run';
  blanks: Gap;
  role: 'leading' | 'trailing' | 'between';
}

/** Reads about `reach` bytes to each side at most. At the end of a line it gives the word that ends there. */
export async function describePlace(
  text: Text,
  offset: ByteOffset,
  reach: number,
  options: ScanOptions = {},
): Promise<WordAt | RunAt | undefined> {
  const cursor = new TextCursor(text.source(), text, 4096);
  await cursor.moveTo(offset);
  const isAt = async (kind: 'word' | 'blanks'): Promise<boolean> =>
    ((await cursor.ahead())?.skip(kind, cursor.position) ?? 0) > cursor.position;
  const isAfterWord = async (): Promise<boolean> =>
    ((await cursor.behind())?.skipBack('word', cursor.position) ?? 0) < cursor.position;

  if (await isAt('blanks')) {
    const hasStart = await cursor.backward('blanks', offset - reach);
    const startsLine = hasStart && !(await isAfterWord());
    const start = cursor.offset;
    const blanks = emptyGap();
    const hasEnd = await cursor.forward(
      'blanks',
      (window, from, to) => extendGap(blanks, window, from, to),
      offset + reach,
    );
    const role = hasEnd && !(await isAt('word')) ? 'trailing' : startsLine ? 'leading' : 'between';
    return { kind: 'run', start, end: cursor.offset, isWhole: hasStart && hasEnd, blanks, role };
  }
  if (!(await isAt('word')) && !(await isAfterWord())) return undefined;

  const hasStart = await cursor.backward('word', offset - reach);
  const start = cursor.offset;
  const excerpt = new Excerpt(LIMITS.longestWord);
  const isWhole = (await cursor.forward('word', excerpt.add, offset + reach)) && hasStart;
  const end = cursor.offset;
  const word = {
    start,
    end,
    isWhole,
    text: excerpt.text,
    isCountable: isWhole && !excerpt.truncated,
    characters: excerpt.characters,
  };

  const lineCursor = new TextCursor(text.source(), text);
  const wordsBetween = async (from: ByteOffset, to: ByteOffset): Promise<number> =>
    (await summarizeRange(text, from, to, options)).words;
  await lineCursor.moveTo(start);
  const field = (await lineCursor.backward('line', offset - reach))
    ? (await wordsBetween(lineCursor.offset, start)) + 1
    : undefined;
  await lineCursor.moveTo(end);
  const hasLineEnd = field !== undefined && isWhole && (await lineCursor.forward('line', undefined, offset + reach));
  return {
    kind: 'word',
    ...word,
    field,
    fields: hasLineEnd ? field + (await wordsBetween(end, lineCursor.offset)) : undefined,
  };
}
