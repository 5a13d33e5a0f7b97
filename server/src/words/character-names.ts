// Names the blanks and easily mistaken characters that hovers and findings speak of.
import { hex } from './strings';

const NAMES = new Map<number, string>([
  [0x00, 'NUL'],
  [0x09, 'tab'],
  [0x0b, 'vertical tab'],
  [0x0c, 'form feed'],
  [0x1a, 'end-of-file mark'],
  [0x1b, 'escape'],
  [0x20, 'space'],
  [0x7f, 'delete'],
  [0x85, 'next line'],
  [0xa0, 'no-break space'],
  [0xad, 'soft hyphen'],
  [0x1680, 'Ogham space mark'],
  [0x2000, 'en quad'],
  [0x2001, 'em quad'],
  [0x2002, 'en space'],
  [0x2003, 'em space'],
  [0x2004, 'three-per-em space'],
  [0x2005, 'four-per-em space'],
  [0x2006, 'six-per-em space'],
  [0x2007, 'figure space'],
  [0x2008, 'punctuation space'],
  [0x2009, 'thin space'],
  [0x200a, 'hair space'],
  [0x200b, 'zero-width space'],
  [0x200c, 'zero-width non-joiner'],
  [0x200d, 'zero-width joiner'],
  [0x200e, 'left-to-right mark'],
  [0x200f, 'right-to-left mark'],
  [0x2010, 'hyphen'],
  [0x2011, 'non-breaking hyphen'],
  [0x2012, 'figure dash'],
  [0x2013, 'en dash'],
  [0x2014, 'em dash'],
  [0x2028, 'line separator'],
  [0x2029, 'paragraph separator'],
  [0x202f, 'narrow no-break space'],
  [0x205f, 'medium mathematical space'],
  [0x2060, 'word joiner'],
  [0x2212, 'Unicode minus sign'],
  [0x3000, 'ideographic space'],
  [0xfeff, 'byte-order mark'],
]);

/** "tab", "no-break space (U+00A0)", or for a character with no name here, "character U+002C". */
export function nameOf(codePoint: number): string {
  const isFullWidth = codePoint > 0xff00 && codePoint < 0xff5f;
  const name = isFullWidth ? `full-width "${String.fromCharCode(codePoint - 0xfee0)}"` : NAMES.get(codePoint);
  if (name !== undefined && (codePoint === 0x20 || codePoint === 0x09)) return name;
  return name === undefined ? `character U+${hex(codePoint, 4)}` : `${name} (U+${hex(codePoint, 4)})`;
}
