// Reads the user's choice of which characters are blanks.
import { WordspaceError } from '../errors';

/** The code points that are blanks. */
export type Separators = readonly number[];

const ASCII: Separators = [0x09, 0x0b, 0x0c, 0x20];
const EN_QUAD_TO_HAIR_SPACE = Array.from({ length: 11 }, (_, index) => 0x2000 + index);
const UNICODE: Separators = [
  ...ASCII,
  0x85,
  0xa0,
  0x1680,
  ...EN_QUAD_TO_HAIR_SPACE,
  0x2028,
  0x2029,
  0x202f,
  0x205f,
  0x3000,
];

/** Takes `unicode`, `ascii`, or the characters themselves, with `\t` for a tab. */
export function parseSeparators(set = 'unicode'): Separators {
  if (set === 'unicode') return UNICODE;
  if (set === 'ascii') return ASCII;
  if (set === '')
    throw new WordspaceError('usage', 'the separator set is empty; use unicode, ascii, or list the characters');
  if (/\p{Surrogate}/u.test(set)) throw new WordspaceError('usage', 'the separator set holds half a character');
  // CR and LF end a word in any set, and are never blanks.
  const characters = set.replaceAll('\\t', '\t').replace(/[\r\n]/g, '');
  return [...new Set(Array.from(characters, (character) => character.codePointAt(0) ?? 0))];
}
