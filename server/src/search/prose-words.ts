// Words as a reader sees them: without punctuation and case, and divided by a dictionary in scripts without spaces.
import type { Separators } from '../words/separators';

const UNSPACED = String.raw`[\u3099-\u309a\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ーｰﾞﾟ〆]`;
const LETTER = String.raw`(?:(?!${UNSPACED})[\p{L}\p{M}\p{N}])`;
/** One of these between two letters is part of the word. The last two are the invisible joiners of Persian and Hindi. */
const JOINER = String.raw`(?:['’_]|\u200c|\u200d)`;

const WORD_OR_RUN = new RegExp(`(${UNSPACED}+)|${LETTER}+(?:${JOINER}${LETTER}+)*`, 'gu');
const WITHIN_WORD = new RegExp(`${UNSPACED}|${LETTER}|${JOINER}`, 'u');
const AFTER_LETTER = new RegExp(`(?<=${LETTER}${JOINER}?)`, 'uy');
const BEFORE_LETTER = new RegExp(`${JOINER}?${LETTER}`, 'uy');
const RUN_AROUND = new RegExp(`(?<=(${UNSPACED}*))${UNSPACED}+`, 'uy');
/** Node 20's segmenter takes quadratic time, so a longer run with no punctuation is cut at each multiple of this. */
const SEGMENTED_AT_ONCE = /.{1,1000}/gsu;

export interface ProseWord {
  readonly text: string;
  /** It is in a script without spaces, and so was found by `Intl.Segmenter`. */
  readonly isSegmented: boolean;
}

/** Shows `visit` the index of each occurrence of one word in a text. */
export type ProseWordFinder = (text: string, visit: (index: number) => void) => void;

let segmenter: Intl.Segmenter | undefined;

/**
 * The word at an index of a text without blanks; on punctuation the one before, or else the first. A number is none.
 * `isAlone` says that the rest of the text is only punctuation.
 */
export function proseWordAt(text: string, index: number): (ProseWord & { isAlone: boolean }) | undefined {
  const found = [...text.matchAll(WORD_OR_RUN)];
  const match = found.findLast((match) => match.index <= index) ?? found.at(0);
  if (!match) return undefined;
  const isSegmented = match[1] !== undefined;
  const parts = isSegmented ? [...segmentsOf(match[0])] : [{ segment: match[0], index: 0 }];
  const { segment } = parts.findLast((part) => match.index + part.index <= index) ?? parts[0];
  if (!/^\p{L}/u.test(segment)) return undefined;
  return { text: segment, isSegmented, isAlone: found.length === 1 && parts.length === 1 };
}

export function proseWordFinder(word: ProseWord, separators: Separators): ProseWordFinder {
  const find = word.isSegmented ? segmentFinder(word.text) : spacedFinder(word.text);
  // A blank always ends a word, also where the user has made `_` one.
  const blanks = separators.map((blank) => String.fromCodePoint(blank)).filter((blank) => WITHIN_WORD.test(blank));
  const spaced = (text: string, blank: string): string => text.replaceAll(blank, ' '.repeat(blank.length));
  return (text, visit) => find(blanks.reduce(spaced, text), visit);
}

function spacedFinder(word: string): ProseWordFinder {
  // The edges are tested apart, since their large classes take milliseconds to compile for any case.
  const candidates = new RegExp(word.replace(/['’]/g, "['’]"), 'giu');
  const holdsAt = (regex: RegExp, text: string, index: number): boolean => {
    regex.lastIndex = index;
    return regex.test(text);
  };
  return (text, visit) => {
    candidates.lastIndex = 0;
    for (let match = candidates.exec(text); match; match = candidates.exec(text)) {
      const { index } = match;
      if (!holdsAt(AFTER_LETTER, text, index) && !holdsAt(BEFORE_LETTER, text, candidates.lastIndex)) visit(index);
    }
  };
}

/** Segments only the runs that have the word's characters. */
function segmentFinder(word: string): ProseWordFinder {
  return (text, visit) => {
    for (let at = text.indexOf(word); at >= 0;) {
      RUN_AROUND.lastIndex = at;
      const [rest, before] = RUN_AROUND.exec(text) ?? [word, ''];
      for (const { segment, index } of segmentsOf(before + rest))
        if (segment === word) visit(at - before.length + index);
      at = text.indexOf(word, at + rest.length);
    }
  };
}

function* segmentsOf(run: string): Generator<{ segment: string; index: number }> {
  // Each script has one dictionary whatever the locale. A fixed one keeps the user's from mattering.
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  for (const piece of run.matchAll(SEGMENTED_AT_ONCE))
    for (const { segment, index } of segmenter.segment(piece[0])) yield { segment, index: piece.index + index };
}
