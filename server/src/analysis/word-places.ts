// Narrows a search for a whole word down to the places that the word index leaves.
import type { ScanOptions } from '../scan/scan';
import { shortcutsOf, type ByteRange, type WantedWord } from '../words/shortcuts';
import type { Text } from '../words/text';

/** Where more than this is left, one scan on all threads is quicker than many small ones. */
const LARGEST_SHARE = 1 / 3;

/**
 * Calls `search` for each place in order, with a text that has no index. Returns false, and has done nothing,
 * if there is no index or the word is common.
 */
export async function searchPlaces(
  text: Text,
  word: WantedWord,
  { from = 0, to = Infinity, signal, onProgress }: ScanOptions & Partial<ByteRange>,
  search: (plain: Text, place: ByteRange) => Promise<void>,
): Promise<boolean> {
  const range = { from, to: Math.min(to, text.length ?? 0) };
  const places = await shortcutsOf(text)?.placesOf(word, range, signal);
  const bytes = places?.reduce((sum, place) => sum + place.to - place.from, 0) ?? 0;
  if (!places || (places.length > 1 && bytes > LARGEST_SHARE * (range.to - range.from))) return false;
  if (bytes === range.to - range.from) return false;
  // The file is checked once for all the places.
  const plain = { ...text, verifyUnchanged() {} };
  for (const place of places) {
    await search(plain, place);
    onProgress?.((place.to - range.from) / (range.to - range.from), place.to);
  }
  text.verifyUnchanged();
  return true;
}
