// Seeded inputs for the property tests. FUZZ_RUNS multiplies the number of cases, and FUZZ_SEED picks others.
import fc from 'fast-check';
import iconv from 'iconv-lite';

export function holds(arbitraries, runs, predicate) {
  return fc.assert(fc.asyncProperty(fc.record(arbitraries), predicate), {
    seed: Number(process.env.FUZZ_SEED ?? 20261220),
    numRuns: runs * Number(process.env.FUZZ_RUNS ?? 1),
  });
}

const ENCODINGS = [
  'utf-16le',
  'utf-16be',
  'utf-32le',
  'utf-32be',
  'windows-1252',
  'iso-8859-1',
  'koi8-r',
  'shift_jis',
  'gbk',
  'gb18030',
  'euc-kr',
  'euc-jp',
  'big5',
];

const PIECES = [
  ...[' ', ' ', ' ', '\t', '\n', '\n', '\r', '\r\n', '\v', '\f', '\0', ',', '"', '=', '-'],
  ...[
    '\u0085',
    '\u00a0',
    '\u1680',
    '\u2003',
    '\u2028',
    '\u202f',
    '\u205f',
    '\u3000',
    '\u200b',
    '\ufeff',
    '\u2019',
    '\u3001',
  ],
  ...[
    'a',
    'a',
    'ab',
    'A',
    '1',
    '1.5',
    '-1.5',
    'é',
    'ÿ',
    'ж',
    '表',
    'ソ',
    '上',
    '한',
    '丂',
    '𝄞',
    '😀',
    '\ud7ff',
    '\uffff',
  ],
  ...['fifteen-letters', 'sixteen--letters', 'a-word-of-well-over-thirty-two-bytes'],
];

// Cut, overlong and out-of-range sequences, surrogates, and the lead bytes of multi-byte blanks.
const DAMAGE = [
  'c2',
  'e280',
  'e3',
  '80',
  'c080',
  'e08080',
  'eda080',
  'f0808080',
  'f4908080',
  'f09d84',
  'ff',
  '00d8',
  'dc00',
  '81',
  '8130',
  '8f',
];

const repeated = fc
  .tuple(fc.constantFrom(...PIECES, '0 '), fc.integer({ min: 2, max: 300 }))
  .map(([piece, count]) => piece.repeat(count));
export const textPieces = fc.array(
  fc.oneof({ weight: 30, arbitrary: fc.constantFrom(...PIECES) }, { weight: 1, arbitrary: repeated }),
  { maxLength: 120, size: 'max' },
);

const damage = fc.oneof(
  fc.constantFrom(...DAMAGE).map((hex) => Buffer.from(hex, 'hex')),
  fc.uint8Array({ maxLength: 8 }).map((bytes) => Buffer.from(bytes)),
);

function samplesIn(encodings) {
  return fc
    .record({
      encoding: encodings,
      separators: fc.oneof(
        { weight: 3, arbitrary: fc.constant('unicode') },
        fc.constantFrom('ascii', ' \\t,', ',', 'a\u3000\0', ' é😀'),
      ),
      hasBom: fc.boolean(),
      pieces: textPieces,
      faults: fc.oneof(fc.constant([]), fc.array(fc.tuple(fc.nat(), damage), { maxLength: 6 })),
    })
    .map(({ encoding, separators, hasBom, pieces, faults }) => {
      const parts = [...(hasBom && /^(utf|gb18030)/.test(encoding) ? ['\ufeff'] : []), ...pieces].map((piece) =>
        iconv.encode(piece, encoding),
      );
      for (const [place, bytes] of faults) parts.splice(place % (parts.length + 1), 0, bytes);
      const bytes = Buffer.concat(parts);
      // The mark of a gzip archive, which would be read as one.
      if (bytes[0] === 0x1f) bytes[0] = 0x1e;
      return {
        bytes,
        encoding,
        separators,
        toString: () => `${encoding} ${JSON.stringify(separators)} ${bytes.toString('hex')}`,
      };
    });
}

/** Bytes in some encoding, damaged or not, with a separator set. */
export const samples = samplesIn(fc.oneof(fc.constant('utf-8'), fc.constantFrom(...ENCODINGS)));

/** From one byte to more than any sample has, and most often small. */
export const sizes = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 200 }), fc.constant(65536));
