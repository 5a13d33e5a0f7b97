// What an index of a text offers to the work that would otherwise read all of it.
import type { Text } from './text';

export interface ByteRange {
  from: number;
  to: number;
}

export interface WantedWord {
  readonly text: string;
  /** Only for a word in ASCII. */
  readonly ignoresCase?: boolean;
}

export interface Shortcuts {
  /** The start of `line`, or of an earlier one where the index does not reach so far. */
  lineStart(line: number): Promise<{ line: number; offset: number }>;
  /** The parts of `range` where a whole word may start, in order. Undefined if there is no word index. */
  placesOf(word: WantedWord, range: ByteRange, signal?: AbortSignal): Promise<ByteRange[] | undefined>;
}

// Not a property of the text, so that a text made from it, whose bytes may differ, has none.
const offered = new WeakMap<Text, Shortcuts>();

export function offerShortcuts(text: Text, shortcuts: Shortcuts | undefined): void {
  if (shortcuts) offered.set(text, shortcuts);
  else offered.delete(text);
}

export function shortcutsOf(text: Text): Shortcuts | undefined {
  return offered.get(text);
}
