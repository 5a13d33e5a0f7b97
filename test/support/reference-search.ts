// The naive version of server/src/search: each line is matched on its own, by the pattern as the user wrote it.
import fc from 'fast-check';
import { parseSeparators } from '../../server/src/words/separators';
import { decodeOne, linesOf, tokenize } from './reference';

const TEXTS = ['a', 'A', 'ab', 'aa', '1', '1.5', '-', 'É', 'Ж', '表', '😀', ' ', 'a a', ',', '\n', 'letters'];
const EXPRESSIONS =
  String.raw`^ $ ^$ . .+ a* ^a a$ \s \S+ \s+$ ^\s* \D\W [^a] [^-a]+ [^] [\s\S]{2} \p{L}+ \P{L} \d\.?\d*
  a(?!\s) (?<!\s)a (?<=\s)\S \b \B (.)\1 (?<x>.)\k<x> a|\r \n \x0a?a [\0-z]{3} \u{1F600} \p{Cs} ^.{0,3}$ .* .*a .*?\s$`.split(
    /\s+/,
  );
/** None of these matches more than 16 bytes, or looks further. */
const SHORT_EXPRESSIONS = String.raw`^ $ ^$ . ^a a$ \s [^a] a(?!\s) (?<=\s)\S \b \d\.\d`.split(' ');

const patternsOf = (texts, expressions) =>
  fc
    .tuple(
      fc.oneof(
        fc.record({ text: fc.constantFrom(...texts) }),
        fc.record({ text: fc.constantFrom(...expressions), isRegex: fc.constant(true) }),
      ),
      fc.record({ matchCase: fc.boolean(), wholeWord: fc.constantFrom(false, false, true) }),
    )
    .map(([text, switches]) => ({ ...text, ...switches }));

function searchesOf(pattern, longestLine) {
  const criterion = fc.record({ kind: fc.constant('pattern'), pattern, negated: fc.boolean() });
  return fc.record({ pattern, criteria: fc.array(criterion, { maxLength: 3 }), longestLine });
}

/** A pattern and criteria. With a small `longestLine`, most lines are searched in parts. */
export const searches = fc.oneof(
  searchesOf(patternsOf(TEXTS, EXPRESSIONS), fc.constant(undefined)),
  searchesOf(patternsOf(['a', 'ab', '1.5', 'É', '😀'], SHORT_EXPRESSIONS), fc.constantFrom(64, 100)),
);

/** The lines of a sample, each with its span, its number and the matches of any pattern. */
export function searchableLines(sample) {
  const blanks = parseSeparators(sample.separators).map((blank) => `\\u{${blank.toString(16)}}`);
  const regexOf = ({ text, isRegex, matchCase, wholeWord }) => {
    const source = isRegex ? text : Array.from(text, (part) => `\\u{${part.codePointAt(0).toString(16)}}`).join('');
    const inWord = `[^${blanks.join('')}]`;
    return new RegExp(wholeWord ? `(?<!${inWord})(?:${source})(?!${inWord})` : source, matchCase ? 'gsu' : 'gisu');
  };
  const { bom, tokens: all } = tokenize(sample.bytes, sample);
  /** One for each UTF-16 unit, but none for the second of a pair. */
  const offsetsIn = ({ offset, byteLength }) => {
    const offsets = [];
    for (let at = offset; at < offset + byteLength;) {
      const { text, width } = decodeOne(sample.bytes, at, sample.encoding, bom);
      offsets.push(at, ...Array(text.length - 1));
      at += width;
    }
    return offsets;
  };
  return linesOf(all).map(({ tokens, ending }, index) => {
    const last = ending ?? tokens.at(-1);
    const end = last.offset + last.byteLength;
    const text = tokens.map((token) => token.text).join('');
    const offsets = [...tokens.flatMap(offsetsIn), ending?.offset ?? end];
    const matches = (pattern) =>
      Array.from(text.matchAll(regexOf(pattern)), ({ index, 0: match }) => [index, index + match.length])
        // V8 finds an empty match inside a surrogate pair, where there is no place in the file.
        .filter(([from]) => offsets[from] !== undefined)
        .map(([from, to]) => ({ start: offsets[from], end: offsets[to] }));
    const meets = (criteria) => criteria.every(({ pattern, negated }) => matches(pattern).length > 0 === !negated);
    return { start: offsets[0], end, line: index + 1, text, matches, meets };
  });
}

/** Joins spans that touch. */
export function joined(spans) {
  const runs = [];
  for (const { start, end } of spans) {
    if (runs.at(-1)?.end === start) runs.at(-1).end = end;
    else runs.push({ start, end });
  }
  return runs;
}
