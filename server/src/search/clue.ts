// Finds a plain text that every match of a pattern has in it. The kernel looks for that far quicker than V8 matches.
import type { Pattern } from './model';
import { TOKEN } from './pattern';

export interface Clue {
  /** Printable ASCII. */
  readonly text: string;
  readonly matchCase: boolean;
  /** Whether every line that has it matches. */
  readonly isAll: boolean;
}

export function clueOf({ text, matchCase = false, wholeWord, isRegex }: Pattern, longest: number): Clue | undefined {
  const runs = isRegex ? literalRuns(text) : text.split(/[^ -~]/);
  const clue = runs.reduce((best, run) => (run.length > best.length ? run : best), '').slice(0, longest);
  return clue === '' ? undefined : { text: clue, matchCase, isAll: clue === text && !isRegex && !wholeWord };
}

/** Those outside all groups. The expression must be valid. */
function literalRuns(source: string): string[] {
  const runs = [''];
  let [depth, isInBraces] = [0, false];
  for (const [token] of source.matchAll(TOKEN)) {
    // The digits after a back-reference's first are no text.
    if ((token === '|' && depth === 0) || /^\\\d/.test(token)) return [];
    depth += Number(token.startsWith('(')) - Number(token === ')');
    isInBraces = token === '{' || (isInBraces && token !== '}');
    const character = /^(?:\\([^\w])|([^\\^$.*+?()[\]{}|]))$/.exec(token)?.slice(1).join('');
    if (depth === 0 && !isInBraces && character && /[ -~]/.test(character)) {
      runs[runs.length - 1] += character;
      continue;
    }
    if (/^[*?{]$/.test(token)) runs[runs.length - 1] = runs[runs.length - 1].slice(0, -1);
    runs.push('');
  }
  return runs;
}
