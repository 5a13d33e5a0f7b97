// Goes through the matches of a pattern in the lines of a feed. As in VS Code, they do not overlap.
import type { Separators } from '../words/separators';
import type { LinePart } from './line-feed';
import type { Pattern } from './model';
import { compilePattern } from './pattern';

/** Gets the indexes of a match. */
type MatchVisitor = (from: number, to: number) => void;

export class MatchFinder {
  readonly #regex: RegExp;

  constructor(pattern: Pattern, separators: Separators) {
    this.#regex = compilePattern(pattern, separators);
  }

  inLines(text: string, visit: MatchVisitor): void {
    this.inPart({ text, from: 0, to: Infinity }, visit);
  }

  inPart({ text, from, to }: Omit<LinePart, 'offsetOf'>, visit: MatchVisitor): void {
    const regex = this.#regex;
    // It starts in the part before, to skip the rest of a match that began there; but not where ^ would fit.
    regex.lastIndex = from === 0 ? 0 : indexAfter(text, 0);
    for (let match = regex.exec(text); match && match.index < to; match = regex.exec(text)) {
      const { index } = match;
      if (index >= from) visit(index, regex.lastIndex);
      if (regex.lastIndex === index) regex.lastIndex = indexAfter(text, index);
    }
  }
}

function indexAfter(text: string, index: number): number {
  return index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);
}
