// Tells a text's encoding from its byte-order mark, or else from samples of its bytes.
import { isAscii, isUtf8 } from 'node:buffer';
import { LIMITS } from '../limits';
import { readBytes, type ByteSource } from './byte-source';
import { bomLengthIn, encodingsNamed, isBigEndian, UNICODE_ENCODINGS, UTF8, type Encoding } from './encoding';

/** As much of a file's start as it takes to tell its format. */
export const HEAD_SIZE = 16 * 1024;
const WINDOWS = 32;

export interface Reading {
  readonly encoding: Encoding;
  readonly encodingGuessed: boolean;
  readonly bomLength: number;
}

/** `head` is the start of `source`. A name is obeyed; only the byte order that it leaves open is looked for. */
export async function detectEncoding(source: ByteSource, head: Buffer, name?: string): Promise<Reading> {
  const candidates = name === undefined ? UNICODE_ENCODINGS : await encodingsNamed(name);
  const marked = candidates.find((encoding) => bomLengthIn(head, encoding) > 0);
  if (marked) return { encoding: marked, encodingGuessed: false, bomLength: marked.bom.length };

  const wide = candidates.find((encoding) => encoding.unit > 1 && looksWide(head, encoding));
  if (name !== undefined) return { encoding: wide ?? candidates[0], encodingGuessed: false, bomLength: 0 };
  const encoding = wide ?? (await guessNarrow(await sampleWindows(source)));
  return { encoding, encodingGuessed: encoding !== UTF8, bomLength: 0 };
}

/** What the bytes look like, where there is a sign that `chosen` is wrong. It never suggests one code page in place of another. */
export async function likelierEncoding(
  source: ByteSource,
  chosen: Encoding,
  hasInvalidBytes: boolean,
): Promise<Encoding | undefined> {
  const { encoding } = await detectEncoding(source, await readBytes(source, 0, HEAD_SIZE));
  if (encoding.name === chosen.name || (encoding.tables && !hasInvalidBytes)) return undefined;
  const readsTheSame =
    encoding === UTF8 && chosen.keepsAscii && (await sampleWindows(source)).every((window) => isAscii(window));
  return readsTheSame ? undefined : encoding;
}

/** Controls, private use, unassigned code points and lone surrogates; a run of NULs counts once. */
const NO_TEXT = /\0+|(?![\t-\r\x1b])[\p{Cc}\p{Co}\p{Cn}\p{Cs}]/gu; // eslint-disable-line no-control-regex

/**
 * Text in any script has spaces, digits or line endings, and in UTF-16 or UTF-32 those have zero bytes at fixed
 * places. Read in the wrong width or byte order, it has hardly any of them, and binary data has many non-characters.
 */
function looksWide(sample: Buffer, encoding: Encoding): boolean {
  if (!sample.includes(0)) return false;
  const { unit } = encoding;
  const values: number[] = [];
  let ascii = 0;
  let swappedAscii = 0;
  const isAsciiText = (value: number): boolean => (value >= 0x20 && value < 0x7f) || (value >= 9 && value <= 13);
  for (let at = 0; at + unit <= sample.length; at += unit) {
    const both = [sample.readUIntLE(at, unit), sample.readUIntBE(at, unit)];
    const [value, swapped] = isBigEndian(encoding) ? both.reverse() : both;
    if (value > 0x10ffff) return false;
    values.push(value);
    if (isAsciiText(value)) ascii++;
    // U+3000 and U+4E00, both common, are "0" and "N" when swapped.
    else if (isAsciiText(swapped) && value !== 0x3000 && value !== 0x4e00) swappedAscii++;
  }
  const text = String.fromCodePoint(...values);
  const units = text.replaceAll('\0', '').length;
  if (ascii <= 2 * swappedAscii || (text.match(NO_TEXT)?.length ?? 0) * 50 > units) return false;
  // It may also be one-byte text with a stray NUL. Most of its spaces and line endings then have no zero byte beside them.
  const narrowGaps = sample.reduce((count, byte) => count + Number(byte === 0x20 || byte === 0x0a), 0);
  return ascii * 2 > units || (ascii >= 2 && ascii * 200 > units && narrowGaps < ascii + units / 25 && !isUtf8(sample));
}

/** The whole of a small source, windows spread over a large one, and the start of a stream. */
async function sampleWindows(source: ByteSource): Promise<Buffer[]> {
  const { length } = source;
  if (length !== undefined && length <= LIMITS.encodingSample) return [await readBytes(source, 0, length)];
  const size = length === undefined ? LIMITS.encodingSample : LIMITS.encodingSample / WINDOWS;
  const windows = [];
  for (let index = 0; index < LIMITS.encodingSample / size; index++) {
    const position = length === undefined ? 0 : Math.floor((length - size) * (index / (WINDOWS - 1)));
    const window = await readBytes(source, position, size);
    windows.push(window.length < size ? window : withoutCutCharacters(window));
  }
  return windows;
}

function withoutCutCharacters(window: Buffer): Buffer {
  const start = window.findIndex((byte) => byte < 0x40);
  if (start >= 0) return window.subarray(start, window.findLastIndex((byte) => byte < 0x40) + 1);
  const startsCharacter = (byte: number): boolean => (byte & 0xc0) !== 0x80;
  const first = window.findIndex(startsCharacter);
  return first < 0 ? window : window.subarray(first, window.findLastIndex(startsCharacter));
}

const VALID_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Bytes that Western text hardly has, and a character cut off by the end of the file. */
const DAMAGE = /[\xfe\xff\x81\x8d\x8f\x90\x9d]|[\xe0-\xf4][\x80-\xbf]{1,2}$|[\xc2\xc3\xe2]$/;

async function guessNarrow(windows: Buffer[]): Promise<Encoding> {
  if (windows.every((window) => isUtf8(window))) return UTF8;
  const bytes = Buffer.concat(windows.filter((window) => !isAscii(window))).toString('latin1');
  const valid = bytes.match(VALID_SEQUENCE)?.length ?? 0;
  const invalid = bytes.replace(VALID_SEQUENCE, '').replace(/[^\x80-\xff]+/g, '').length;
  // Legacy text forms valid sequences only by chance, and far fewer than invalid bytes.
  if (valid * 2 >= invalid && (valid >= invalid || invalid <= 4)) return UTF8;
  // Erased flash memory and bad sectors leave stretches of FF.
  if ((invalid <= 8 && DAMAGE.test(bytes)) || /\xff{8}/.test(bytes)) return UTF8;

  const { guessLegacyName } = await import('./legacy-encodings');
  return (await encodingsNamed(guessLegacyName(bytes)))[0];
}
