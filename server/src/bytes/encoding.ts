// The encodings that can be read, and how their names are looked up.
import { WordspaceError } from '../errors';

/** Encodings that share a decoder. */
type Family =
  'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'single-byte' | 'double-byte' | 'euc-jp' | 'gb18030';

/** Plain data, so that it can be sent to a worker. */
export interface Encoding {
  readonly name: string;
  readonly family: Family;
  /** Bytes of an ASCII character. */
  readonly unit: 1 | 2 | 4;
  /** Whether bytes that are all below 0x80 are ASCII text. */
  readonly keepsAscii: boolean;
  readonly bom: readonly number[];
  /** For a legacy encoding: the kernel's CODE_TABLES. */
  readonly tables?: Uint32Array;
}

function unicode(family: Encoding['family'], unit: Encoding['unit'], bom: number[]): Encoding {
  return { name: family, family, unit, keepsAscii: unit === 1, bom };
}

export const UTF8 = unicode('utf-8', 1, [0xef, 0xbb, 0xbf]);
export const UTF16LE = unicode('utf-16le', 2, [0xff, 0xfe]);
export const UTF16BE = unicode('utf-16be', 2, [0xfe, 0xff]);
export const UTF32LE = unicode('utf-32le', 4, [0xff, 0xfe, 0, 0]);
export const UTF32BE = unicode('utf-32be', 4, [0, 0, 0xfe, 0xff]);

/** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
export const UNICODE_ENCODINGS = [UTF32LE, UTF32BE, UTF16LE, UTF16BE, UTF8];

export function isBigEndian(encoding: Encoding): boolean {
  return encoding.family === 'utf-16be' || encoding.family === 'utf-32be';
}

export function bomLengthIn(head: Uint8Array, encoding: Encoding): number {
  return encoding.bom.every((byte, index) => head[index] === byte) ? encoding.bom.length : 0;
}

/** The form in which "UTF-8", "utf8" and "Utf_8" are one name. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/:\d{4}$|[^a-z0-9]/g, '');
}

const UNICODE_NAMES = new Map<string, Encoding[]>([
  ...UNICODE_ENCODINGS.map((encoding): [string, Encoding[]] => [nameKey(encoding.name), [encoding]]),
  ['utf8bom', [UTF8]],
  ['utf8sig', [UTF8]],
  ['utf16', [UTF16LE, UTF16BE]],
  ['ucs2', [UTF16LE, UTF16BE]],
  ['utf32', [UTF32LE, UTF32BE]],
  ['ucs4', [UTF32LE, UTF32BE]],
]);

/** What a name of VS Code's or IANA's can mean: two encodings where it leaves the byte order open. */
export async function encodingsNamed(name: string): Promise<Encoding[]> {
  const unicodeEncodings = UNICODE_NAMES.get(nameKey(name));
  if (unicodeEncodings) return unicodeEncodings;
  const legacy = (await import('./legacy-encodings')).legacyEncoding(name);
  if (legacy) return [legacy];
  throw new WordspaceError(
    'usage',
    `unknown encoding "${name}"; try a name like utf-8, utf-16le, windows-1252 or shift_jis`,
  );
}

/** A text as VS Code saves it under that name, which for UTF-16 is with a BOM. Undefined if a character would be lost. */
export async function encodeAs(text: string, name: string): Promise<Buffer | undefined> {
  const [encoding] = await encodingsNamed(name);
  const hasBom = (encoding.unit > 1 || nameKey(name) === 'utf8bom') && !text.startsWith('\ufeff');
  return (await import('./legacy-encodings')).encodeWithoutLoss(hasBom ? `\ufeff${text}` : text, encoding.name);
}

export function encodeAscii(text: string, encoding: Encoding): Buffer {
  const bytes = Buffer.alloc(text.length * encoding.unit);
  const first = isBigEndian(encoding) ? encoding.unit - 1 : 0;
  for (let index = 0; index < text.length; index++) bytes[first + index * encoding.unit] = text.charCodeAt(index);
  return bytes;
}
