// Parses a condition on rows, such as `vx > 1.5 and (type == 2 or $3 != "C")`, into plain data. Nothing is run as code.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { numberValue } from '../tables/fields';
import { formatCount } from '../wording';
import { makeVisible } from '../words/strings';
import { columnNumbered, findColumn, unknownColumn, type NamedTable } from './columns';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** Columns count from 0. */
export type Condition =
  | { readonly test: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly test: 'not'; readonly part: Condition }
  | { readonly test: 'missing'; readonly column: number }
  | { readonly test: 'number'; readonly column: number; readonly comparison: Comparison; readonly number: string }
  | { readonly test: 'text'; readonly column: number; readonly comparison: Comparison; readonly text: string }
  | { readonly test: 'columns'; readonly column: number; readonly comparison: Comparison; readonly other: number };

type Operand = { column: number } | { number: string } | { text: string };

/** A quoted text, a name in backticks, an operator, a word whose brackets close, or any other character. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|[<>=!]=|<>|&&|\|\||(?:not|and|or)(?=\()|[^\s()<>=!&|"'`](?:[^\s()<>=!&|"`]|\([^\s()<>=!]*\))*|\S/giu;
const NUMBER = /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|inf(?:inity)?)$/i;
const COMPARISONS = new Map<string, Comparison>([
  ...(['==', '!=', '<', '<=', '>', '>='] as const).map((sign) => [sign, sign] as const),
  ['=', '=='],
  ['<>', '!='],
]);
const MIRRORED = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const DEEPEST = 100;

/** Throws an error that is fit to show. With no table, only the syntax is checked. */
export function parseCondition(text: string, table?: NamedTable): Condition {
  if (text.length > LIMITS.patternLength)
    throw new WordspaceError('limit', `a condition has at most ${formatCount(LIMITS.patternLength)} characters`);
  return new Parser(text.match(TOKEN) ?? [], table).parse();
}

/** The value of a number in a condition. */
export function valueOfLiteral(number: string): number {
  return /inf/i.test(number) ? (number.startsWith('-') ? -Infinity : Infinity) : numberValue(number);
}

/** The comparisons and tests that a condition is made of. */
export function leavesOf(condition: Condition): Extract<Condition, { column: number }>[] {
  if ('parts' in condition) return condition.parts.flatMap(leavesOf);
  return 'part' in condition ? leavesOf(condition.part) : [condition];
}

class Parser {
  #next = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly table: NamedTable | undefined,
  ) {}

  parse(): Condition {
    const condition = this.#either(0);
    if (this.#next < this.tokens.length) throw this.#lacks('"and" or "or"');
    return condition;
  }

  #either(depth: number): Condition {
    const parts = [this.#both(depth)];
    while (this.#takes('or', '||')) parts.push(this.#both(depth));
    return parts.length === 1 ? parts[0] : { test: 'or', parts };
  }

  #both(depth: number): Condition {
    const parts = [this.#single(depth)];
    while (this.#takes('and', '&&')) parts.push(this.#single(depth));
    return parts.length === 1 ? parts[0] : { test: 'and', parts };
  }

  #single(depth: number): Condition {
    if (depth > DEEPEST) throw new WordspaceError('limit', 'the condition is too deeply nested');
    if (this.#takes('not', '!')) return { test: 'not', part: this.#single(depth + 1) };
    if (!this.#takes('(')) return this.#comparison();
    const inner = this.#either(depth + 1);
    if (!this.#takes(')')) throw this.#lacks('")"');
    return inner;
  }

  #comparison(): Condition {
    let left = this.#operand();
    if ('column' in left && this.#takes('is')) {
      const isNegated = this.#takes('not');
      if (!this.#takes('missing')) throw this.#lacks('"missing"');
      const part = { test: 'missing', column: left.column } as const;
      return isNegated ? { test: 'not', part } : part;
    }
    // A chain such as 0 < x < 1 asks for each of its links.
    const parts: Condition[] = [];
    for (let sign; (sign = COMPARISONS.get(this.tokens[this.#next]));) {
      this.#next++;
      const right = this.#operand('. A text needs quotes');
      parts.push(compare(left, sign, right));
      left = right;
    }
    if (parts.length === 0) throw this.#lacks('a comparison such as > or ==', '. A name with blanks needs `backticks`');
    return parts.length === 1 ? parts[0] : { test: 'and', parts };
  }

  #operand(advice = ''): Operand {
    const { table } = this;
    const token = this.tokens.at(this.#next);
    if (token !== undefined && /^["'`]$/.test(token))
      throw new WordspaceError('usage', `the condition has a ${token} that is never closed`);
    if (token === undefined || /^[()<>=!&|]/.test(token)) throw this.#lacks('a column, a number or a quoted text');
    this.#next++;
    if (/^["']/.test(token)) return { text: token.slice(1, -1).replace(/\\(["'\\])/g, '$1') };
    if (NUMBER.test(token)) return { number: token };
    if (!table) return { column: 0 };
    if (/^\$\d+$/.test(token)) return { column: columnNumbered(table, Number(token.slice(1))) };
    const name = token.replace(/^`(.*)`$/s, '$1');
    const column = findColumn(table, name);
    if (column !== undefined) return { column };
    const hint = /^[-+]?\d+,\d+$/.test(name) ? '. A number is written with a point' : advice;
    throw unknownColumn(table, `"${makeVisible(name)}"`, hint || '. $1 is the first');
  }

  #takes(...spellings: string[]): boolean {
    const isThere = spellings.includes(this.tokens.at(this.#next)?.toLowerCase() ?? '');
    this.#next += Number(isThere);
    return isThere;
  }

  #lacks(what: string, advice = ''): WordspaceError {
    const token = this.tokens.at(this.#next);
    const place = token === undefined ? 'at its end' : `before "${makeVisible(token)}"`;
    return new WordspaceError('usage', `the condition needs ${what} ${place}${token === undefined ? '' : advice}`);
  }
}

function compare(left: Operand, comparison: Comparison, right: Operand): Condition {
  if (!('column' in left)) {
    if ('column' in right) return compare(right, MIRRORED[comparison], left);
    const advice = 'write its name, in `backticks` if it has blanks, or $1 for the first';
    throw new WordspaceError('usage', `a comparison needs a column: ${advice}`);
  }
  const { column } = left;
  if ('column' in right) return { test: 'columns', column, comparison, other: right.column };
  return 'number' in right
    ? { test: 'number', column, comparison, ...right }
    : { test: 'text', column, comparison, ...right };
}
