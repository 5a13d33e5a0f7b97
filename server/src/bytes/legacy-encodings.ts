// Code pages and East Asian encodings, from iconv-lite and chardet. A bundle of its own, loaded only when needed.
import iconv from 'iconv-lite';
import { CodeTable, GB18030_BMP_SEQUENCES, NO_CHARACTER } from '../../kernel/shared/encodings';
import { nameKey, type Encoding } from './encoding';

export { guessLegacyName } from './guess-legacy';

const USUAL_NAMES: [RegExp, string][] = [
  [/^(?:windows|win|cp)?(125\d|874)$/, 'windows-$1'],
  [/^iso8859(\d+)$/, 'iso-8859-$1'],
  [/^(latin1|l1)$/, 'iso-8859-1'],
  [/^(?:ibm|cp)(\d{3})$/, 'cp$1'],
  [/^koi8(\w+)$/, 'koi8-$1'],
  [/^(shiftjis|sjis|mskanji)$/, 'shift_jis'],
  [/^euc(kr|jp)$/, 'euc-$1'],
  [/^big5hkscs$/, 'big5-hkscs'],
];

const known = new Map<string, Encoding>();

/** Undefined for a name that is unknown, or whose encoding shifts between states, as UTF-7 does. */
export function legacyEncoding(givenName: string): Encoding | undefined {
  const key = nameKey(givenName);
  const usual = USUAL_NAMES.find(([pattern]) => pattern.test(key));
  const name = usual ? key.replace(...usual) : key;
  if (!known.has(name)) {
    if (/cesu|utf|ucs|unicode/.test(key) || !iconv.encodingExists(name)) return undefined;
    if (iconv.decode(Buffer.from('a 1\n'), name) !== 'a 1\n') return undefined;
    known.set(name, buildEncoding(name));
  }
  return known.get(name);
}

/** Asks iconv-lite what each sequence means, in one call: a line feed between them continues none. */
function decodeEach(sequences: number[][], name: string): number[] {
  const joined = Buffer.from(sequences.flatMap((sequence) => [...sequence, 0x0a]));
  const replacement = iconv.encode('\ufffd', name).join();
  return iconv
    .decode(joined, name, { stripBOM: false })
    .split('\n', sequences.length)
    .map((text, index) => {
      const isValid =
        !text.includes('\ufffd') || (sequences[index].length > 1 && sequences[index].join() === replacement);
      return isValid && text.length > 0 && text.length <= 2
        ? text.charCodeAt(0) + (text.charCodeAt(1) || 0) * 0x10000
        : NO_CHARACTER;
    });
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function buildEncoding(name: string): Encoding {
  const tables = new Uint32Array(CodeTable.End).fill(NO_CHARACTER);
  const fill = (sequences: number[][], placeOf: (sequence: number[], index: number) => number): boolean => {
    const entries = decodeEach(sequences, name);
    entries.forEach((entry, index) => (tables[placeOf(sequences[index], index)] = entry));
    return entries.some((entry) => entry !== NO_CHARACTER);
  };
  const isOneCharacter = (...bytes: number[]): boolean => /^[^\ufffd]$/.test(iconv.decode(Buffer.from(bytes), name));
  const withTrails = (starts: number[][], first: number): number[][] =>
    starts.flatMap((start) => range(first, 0xfe).map((trail) => [...start, trail]));

  tables[0x0a] = 0x0a;
  fill(
    range(0, 255).flatMap((byte) => (byte === 0x0a ? [] : [[byte]])),
    ([byte]) => byte,
  );
  const keepsAscii = range(0, 127).every((byte) => tables[byte] === byte);
  const leads = range(0x80, 0xff).flatMap((byte) => (tables[byte] === NO_CHARACTER ? [[byte]] : []));
  if (!fill(withTrails(leads, 0x40), ([lead, trail]) => CodeTable.Pairs + lead * 256 + trail)) {
    return { name, family: 'single-byte', unit: 1, keepsAscii, bom: [], tables: tables.slice(0, CodeTable.Pairs) };
  }

  let family: Encoding['family'] = 'double-byte';
  if (isOneCharacter(0x8f, 0xb0, 0xa1)) {
    family = 'euc-jp';
    fill(
      withTrails(withTrails([[0x8f]], 0xa1), 0xa1),
      ([, second, third]) => CodeTable.LongSequences + second * 256 + third,
    );
  } else if (isOneCharacter(0x81, 0x30, 0x81, 0x30)) {
    family = 'gb18030';
    const quads = range(0, GB18030_BMP_SEQUENCES - 1).map((index) => [
      0x81 + Math.floor(index / 12600),
      0x30 + (Math.floor(index / 1260) % 10),
      0x81 + (Math.floor(index / 10) % 126),
      0x30 + (index % 10),
    ]);
    fill(quads, (_, index) => CodeTable.LongSequences + index);
  }
  return { name, family, unit: 1, keepsAscii, bom: family === 'gb18030' ? [0x84, 0x31, 0x95, 0x33] : [], tables };
}

/** Undefined if the encoding lacks one of the characters. */
export function encodeWithoutLoss(text: string, name: string): Buffer | undefined {
  const bytes = iconv.encode(text, name);
  return iconv.decode(bytes, name, { stripBOM: false }) === text ? bytes : undefined;
}
