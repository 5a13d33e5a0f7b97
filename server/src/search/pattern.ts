// Turns a pattern into a regular expression that finds, in many lines at once, what the pattern finds in each alone.
// One call for 64 KiB is several times as quick as one for each line.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { formatCount } from '../wording';
import type { Separators } from '../words/separators';
import type { Pattern } from './model';

/** The parts of a valid expression: an escape, a class, the opening of a named group, or one character. */
export const TOKEN = /\\(?:[pPu]\{[^}]*\}|u....|x..|c.|k<[^>]*>|.)|\[(?:\\.|[^\]\\])*\]|\(\?<[^=!][^>]*>|./gsu;
/** JavaScript takes U+2028 and U+2029 for line endings, which to us they are not. */
const WITHIN_LINE = new Map([
  ['.', String.raw`[^\r\n]`],
  ['^', String.raw`^(?<![\u2028\u2029])`],
  ['$', String.raw`$(?![\u2028\u2029])`],
  [String.raw`\s`, String.raw`[^\S\r\n]`],
  [String.raw`\D`, String.raw`[^\d\r\n]`],
  [String.raw`\W`, String.raw`[^\w\r\n]`],
]);
/** An empty match would also fit inside a CRLF, after the last line, and in V8 inside a surrogate pair. */
const ON_A_LINE = String.raw`(?<!\r)(?!(?<=\n)(?![^]))(?=[^]|$)`;

/** For text in which every line ending is an LF or a CRLF. Throws a clear error for a pattern that makes no sense. */
export function compilePattern(pattern: Pattern, separators: Separators): RegExp {
  const { text, matchCase, wholeWord, isRegex } = pattern;
  if (text === '') throw new WordspaceError('usage', 'the pattern is empty');
  if (text.length > LIMITS.patternLength)
    throw new WordspaceError('limit', `a pattern has at most ${formatCount(LIMITS.patternLength)} characters`);
  if (isRegex) checkSyntax(text);
  let source = (isRegex ? text : text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).replace(TOKEN, keepWithinLine);
  if (isRegex) source = `(?:${source})${ON_A_LINE}`;
  if (wholeWord) {
    const inWord = `[^\\r\\n${separators.map((blank) => `\\u{${blank.toString(16)}}`).join('')}]`;
    source = `(?<!${inWord})${source}(?!${inWord})`;
  }
  return new RegExp(source, matchCase ? 'gmu' : 'gimu');
}

function checkSyntax(source: string): void {
  try {
    new RegExp(source, 'u');
  } catch (error) {
    // The engine's message repeats the whole pattern before its cause.
    const cause = (error as Error).message.replace(/^[^]*: /, '').toLowerCase();
    throw new WordspaceError('usage', `the regular expression is not valid: ${cause}`);
  }
}

function keepWithinLine(token: string): string {
  const known = WITHIN_LINE.get(token);
  if (known) return known;
  const takesCharacter = /^(\\[^bBk1-9]|[[\r\n])/.test(token);
  if (!takesCharacter || !new RegExp(token, 'u').test('\r\n')) return token;
  // A class is quicker than a look-ahead. A hyphen at its start must not become a range.
  if (token.startsWith('[^')) return `[^\\r\\n${token.slice(2).replace(/^-/, '\\-')}`;
  return `(?:(?![\\r\\n])${token})`;
}
