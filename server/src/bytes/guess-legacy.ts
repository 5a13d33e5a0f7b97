// Which legacy encoding a text is in. chardet decides; this picks what to show it, and rules out the absurd.
import chardet from 'chardet';
import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';
const LATIN = /^(windows-125[02478]|ISO-8859-[12349])$/;
const SAMPLE_SIZE = 32 * 1024;

/** Where chardet names an encoding that a larger one extends, the larger one is used. */
const SUPERSETS: Record<string, string> = { 'ISO-8859-1': WESTERN, 'ISO-8859-9': 'windows-1254' };

/** chardet needs a few sentences to tell these apart. For less, the first whose everyday characters fit will do. */
const EVERYDAY_CHARACTERS: [string, RegExp][] = [
  ['EUC-KR', /[\xb0-\xc8][\xa1-\xfe]/g],
  ['GB18030', /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g],
  ['Big5', /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g],
  ['Shift_JIS', /[\x81-\x83\x88-\x98][\x40-\xfc]/g],
];
const SURE_ENOUGH = 50;

function countHigh(bytes: string): number {
  return bytes.replace(/[^\x80-\xff]+/g, '').length;
}

/** In Latin scripts high bytes stand alone between letters. Others have clusters, or pairs with an ASCII half. */
function isLatinScript(bytes: string): boolean {
  const clusters =
    bytes.match(/[\x80-\xff]{3,}|(?:[\x81-\xfe][\x40-\xfe]){3,}|(?<![a-z])(?:[\x81-\xfe][\x40-\xfe]){2}(?![a-z])/g) ??
    [];
  const clustered = countHigh(clusters.join(''));
  return clustered < 4 || clustered * 2 <= countHigh(bytes);
}

/** Few invalid bytes, and few capitals or box lines in the middle of words. */
function readsWell(sample: Buffer, name: string): boolean {
  const oddities = iconv.decode(sample, name).match(/\ufffd|(?![a-z])\p{Ll}\p{Lu}|\p{L}[\u2500-\u259f]/gu) ?? [];
  return oddities.length <= sample.length / 200;
}

/** `bytes` is the sample as Latin-1. */
export function guessLegacyName(bytes: string): string {
  const isLatin = isLatinScript(bytes);
  // A handful of high bytes is most likely °, µ or é, and too little for chardet's statistics.
  if (isLatin && countHigh(bytes) < 24) return WESTERN;

  // Columns of numbers would drown the words that tell the encoding, and so would English around another script.
  const telling = isLatin ? /[A-Za-z\x80-\xff]/ : /[\x80-\xff]/;
  const lines = bytes.split(/[\r\n]+/).filter((line) => /[\x80-\xff]/.test(line));
  const words = lines
    .join(' ')
    .split(/[\0-\x2f:-?]+/)
    .filter((word) => telling.test(word))
    .join(' ');
  const sample = Buffer.from(words.slice(0, SAMPLE_SIZE), 'latin1');
  const matches = chardet
    .analyse(sample)
    .map(({ name, confidence }) => ({ name: SUPERSETS[name] ?? name, confidence }))
    .filter(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name) && LATIN.test(name) === isLatin)
    .filter(({ name }) => iconv.encodingExists(name) && readsWell(sample, name));
  const { name = WESTERN, confidence = 0 } = matches.at(0) ?? {};
  if (isLatin) return confidence > (matches.find((match) => match.name === WESTERN)?.confidence ?? 0) ? name : WESTERN;

  // chardet does not know DOS Cyrillic, which has most of its small letters in one row.
  const isDosCyrillic =
    words.replace(/[^\xa0-\xaf]/g, '').length * 2 > countHigh(words) &&
    countHigh(words.replace(/[\x80-\xaf\xe0-\xf1]/g, '')) * 50 < countHigh(words);
  if (isDosCyrillic) return 'cp866';
  const isSingleByte = !/^(EUC|GB|Big5|Shift)/.test(name);
  if (confidence >= SURE_ENOUGH || (isSingleByte && confidence > 0 && words.length > 24)) return name;
  return EVERYDAY_CHARACTERS.find(([, pair]) => countHigh(words.replace(pair, '')) === 0)?.[0] ?? name;
}
