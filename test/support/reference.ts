// The definitions, written as plainly as they can be. The engine must agree with this on every input.
import iconv from 'iconv-lite';

const BOMS = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
  'utf-32le': [0xff, 0xfe, 0, 0],
  'utf-32be': [0, 0, 0xfe, 0xff],
  gb18030: [0x84, 0x31, 0x95, 0x33],
};
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function invalidByte(bytes, at) {
  return { text: String.fromCharCode(0xdc00 + bytes[at]), width: 1, invalid: 1 };
}

/** The character at an offset: the shortest sequence that a strict decoder takes. */
export function decodeOne(bytes, at, encoding, start) {
  if (encoding.startsWith('utf-16')) {
    const unit = (offset) =>
      offset + 2 > bytes.length
        ? NaN
        : encoding === 'utf-16le'
          ? bytes.readUInt16LE(offset)
          : bytes.readUInt16BE(offset);
    if (Number.isNaN(unit(at))) return invalidByte(bytes, at);
    const [text] = String.fromCharCode(unit(at), unit(at + 2));
    return { text, width: 2 * text.length, invalid: text.isWellFormed() ? 0 : 2 };
  }
  if (encoding.startsWith('utf-32')) {
    if ((at - start) % 4 !== 0 || at + 4 > bytes.length) return invalidByte(bytes, at);
    const value = encoding === 'utf-32le' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    return value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)
      ? invalidByte(bytes, at)
      : { text: String.fromCodePoint(value), width: 4, invalid: 0 };
  }
  for (let width = 1; width <= 4 && at + width <= bytes.length; width++) {
    const sequence = bytes.subarray(at, at + width);
    if (encoding === 'utf-8') {
      if (sequence[0] < 0x80 || Buffer.from(sequence.toString()).equals(sequence))
        return { text: strictUtf8.decode(sequence), width, invalid: 0 };
    } else {
      const text = iconv.decode(sequence, encoding, { stripBOM: false });
      // iconv-lite also decodes GB18030 sequences that the standard leaves unassigned, which it then cannot write.
      if (text && !text.includes('\ufffd') && (width < 4 || iconv.encode(text, encoding).length > 1)) {
        if (width < 4 || iconv.encode(text, encoding).length === 2 || iconv.encode(text, encoding).equals(sequence))
          return { text, width, invalid: 0 };
      }
    }
  }
  return invalidByte(bytes, at);
}

function isBlank(character, separators) {
  if (separators === 'unicode') return /\p{White_Space}/u.test(character);
  return [...(separators === 'ascii' ? ' \t\v\f' : separators.replaceAll('\\t', '\t'))].includes(character);
}

/** Words, runs and line endings in order, each with its characters and its place. */
export function tokenize(bytes, { encoding = 'utf-8', separators = 'unicode' } = {}) {
  const bom = BOMS[encoding]?.every((byte, index) => bytes[index] === byte) ? BOMS[encoding].length : 0;
  const tokens = [];
  let invalidBytes = 0;
  let line = 1;
  let column = 1;
  for (let at = bom; at < bytes.length;) {
    const { text, width, invalid } = decodeOne(bytes, at, encoding, bom);
    const kind = text === '\n' || text === '\r' ? 'ending' : isBlank(text, separators) ? 'run' : 'word';
    const last = tokens.at(-1);
    const continues = kind === 'ending' ? text === '\n' && last?.text === '\r' : last?.kind === kind;
    const token = continues
      ? last
      : tokens[tokens.push({ kind, text: '', characters: [], offset: at, byteLength: 0, line, column }) - 1];
    token.text += text;
    token.characters.push(...text);
    token.byteLength += width;
    if (kind !== 'ending') column += [...text].length;
    else if (!continues) [line, column] = [line + 1, 1];
    invalidBytes += invalid;
    at += width;
  }
  return { bom, tokens, invalidBytes };
}

/** Each line's tokens, with its ending apart. */
export function linesOf(tokens) {
  const lines = [{ tokens: [], ending: undefined }];
  for (const token of tokens) {
    if (token.kind !== 'ending') lines.at(-1).tokens.push(token);
    else {
      lines.at(-1).ending = token;
      lines.push({ tokens: [], ending: undefined });
    }
  }
  return lines.at(-1).tokens.length > 0 ? lines : lines.slice(0, -1);
}

export function wordsOf(bytes, options) {
  return tokenize(bytes, options).tokens.filter((token) => token.kind === 'word');
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const runLength = (token) => (token?.kind === 'run' ? token.characters.length : 0);

export function statisticsOf(bytes, options) {
  const { bom, tokens, invalidBytes } = tokenize(bytes, options);
  const lines = linesOf(tokens);
  const runs = tokens.filter((token) => token.kind === 'run');
  const blanks = runs.flatMap((run) => run.characters);
  const endings = (text) => tokens.filter((token) => token.text === text && token.kind === 'ending').length;
  const wordsPerLine = {};
  for (const line of lines) {
    const words = line.tokens.filter((token) => token.kind === 'word').length;
    const key = words >= 256 ? '256+' : words;
    wordsPerLine[key] = (wordsPerLine[key] ?? 0) + 1;
  }
  return {
    bom: bom > 0,
    bytes: bytes.length,
    characters: sum(tokens.map((token) => token.characters.length)),
    invalidBytes,
    words: tokens.filter((token) => token.kind === 'word').length,
    lines: lines.length,
    lineEndings: { lf: endings('\n'), crlf: endings('\r\n'), cr: endings('\r') },
    blanks: {
      total: blanks.length,
      spaces: blanks.filter((blank) => blank === ' ').length,
      tabs: blanks.filter((blank) => blank === '\t').length,
      other: blanks.filter((blank) => blank !== ' ' && blank !== '\t').length,
      runs: runs.length,
      longestRun: runs.reduce((longest, run) => Math.max(longest, runLength(run)), 0),
      leading: sum(lines.map((line) => (line.tokens.length > 1 ? runLength(line.tokens[0]) : 0))),
      trailing: sum(lines.map((line) => runLength(line.tokens.at(-1)))),
      trailingLines: lines.filter((line) => runLength(line.tokens.at(-1)) > 0).length,
    },
    wordsPerLine,
  };
}

function byCodePoints(one, other) {
  const index = one.findIndex((character, at) => character !== other[at]);
  if (index < 0) return one.length - other.length;
  return index >= other.length ? 1 : one[index].codePointAt(0) - other[index].codePointAt(0);
}

/** Every word with its count, by count and then by code point. */
export function countsOf(bytes, options) {
  const counts = new Map();
  for (const { text, characters } of wordsOf(bytes, options)) {
    const key = characters.join('\n');
    counts.set(key, { word: text, characters, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts.values()]
    .sort((one, other) => other.count - one.count || byCodePoints(one.characters, other.characters))
    .map(({ word, count }) => ({ word, count }));
}
