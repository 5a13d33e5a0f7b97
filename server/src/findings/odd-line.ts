// Looks through a line that the kernel has flagged, for characters in disguise and for numbers grown together.
import { Disguise, FULL_WIDTH_SHIFT } from '../../kernel/shared/characters';
import { FieldClass } from '../../kernel/shared/tables';
import type { Dialect } from '../tables/dialect';
import { disguisesIn, fieldsOf, isNumber } from '../tables/fields';

/** One finding's worth of what is odd. */
export interface Oddity {
  readonly rule: 'lookalike' | 'unusual-space' | 'invisible' | 'stray-tab' | 'fused-numbers';
  /** In the line's text. */
  readonly index: number;
  readonly character: string;
  /** Whether it spoils a number, and so is wrong in any table. */
  readonly isInNumber: boolean;
  /** Empty where no fix is sure to keep the value. */
  readonly changes: { index: number; length: number; text: string }[];
}

export interface OddLine {
  readonly oddities: Oddity[];
  /** The line as it looks, and as it was most likely meant. */
  readonly meant: string;
}

/** Some programs take these for line endings. */
const ENDS_LINES = /[\x85\u2028\u2029]/;
/** The long dashes also stand for "none" and "ditto". */
const LONG_DASH = /[\u2014\u2015]/;
const NOT_PLAIN = /[^ -~]/g;
const SIGNED_PART = /[-+]?[\d.]+(?:[eEdD][-+]?\d+)?/gy;

export function examineLine(line: string, dialect: Dialect): OddLine {
  const { delimiter, separators } = dialect;
  const disguises = disguisesIn(line);
  const plainAt = (index: number): string => {
    const disguise = disguises.get(index);
    if (disguise === undefined) return line[index];
    if (disguise === Disguise.FullWidth) return String.fromCharCode(line.charCodeAt(index) - FULL_WIDTH_SHIFT);
    return disguise === Disguise.Space ? ' ' : disguise === Disguise.Minus ? '-' : '';
  };
  // Split as it looks, with one character for each of the line's, so that the places agree.
  const looks = line.replace(NOT_PLAIN, (character, index: number) =>
    disguises.get(index) === Disguise.Space ? ' ' : character,
  );
  const words = fieldsOf(looks, dialect).map((field) => {
    const { text, index } = field;
    const plain = text.replace(NOT_PLAIN, (_, at: number) => plainAt(index + at));
    // In a script, a number may follow a name and an equals sign.
    const bare = plain.replace(/^[\w.]+=|^[([]|[,;)\]]+$/g, '');
    const value = bare === text ? field : fieldsOf(bare, { ...dialect, delimiter: '\n', comments: '' }).at(0);
    return { index, end: index + text.length, text, plain, isNumber: !!value && isNumber(value), kind: value?.kind };
  });
  const hasSpace = separators.includes(0x20) || delimiter !== '';
  const oddities: Oddity[] = [];
  const lostBlanks = new Set<number>();
  const add = (
    rule: Oddity['rule'],
    indexes: number[],
    isInNumber: boolean,
    fixOf: (index: number) => string | undefined,
  ): void => {
    if (indexes.length === 0) return;
    const fixes = indexes.map((index) => ({ index, length: Number(rule !== 'fused-numbers'), text: fixOf(index) }));
    const changes =
      fixes[0].text === undefined
        ? []
        : fixes.flatMap(({ text, ...rest }) => (text === undefined ? [] : [{ ...rest, text }]));
    oddities.push({ rule, index: indexes[0], character: line[indexes[0]], isInNumber, changes });
  };
  /** The indexes in a stretch of the line at which such a disguise stands. */
  const among = ({ index: from, end }: { index: number; end: number }, ...kinds: Disguise[]): number[] => {
    const indexes: number[] = [];
    for (let index = from; index < end; index++)
      if (kinds.includes(disguises.get(index) ?? Disguise.None)) indexes.push(index);
    return indexes;
  };

  const tabs: number[] = [];
  for (let number = 0; number <= words.length; number++) {
    const [before, word] = [words[number - 1], words[number]] as ((typeof words)[0] | undefined)[];
    const from = before?.end ?? 0;
    const to = word?.index ?? from + (/^[\s,;|]*/.exec(looks.slice(from))?.[0].length ?? 0);
    const gap = { index: from, end: to };
    const mayBeThousands =
      delimiter === '' && /^[-+]?\d{1,3}$/.test(before?.plain ?? '') && /^\d{3}(?!\d)/.test(word?.plain ?? '');
    const isAtNumber = delimiter === '' ? before?.isNumber && word?.isNumber : before?.isNumber || word?.isNumber;
    if (delimiter === '' || isAtNumber) {
      add('unusual-space', among(gap, Disguise.Space), isAtNumber === true && !mayBeThousands, (index) =>
        hasSpace && !mayBeThousands && !ENDS_LINES.test(line[index]) ? ' ' : undefined,
      );
    }
    if (!word) break;
    if (delimiter === '' && separators.includes(0x09))
      for (let index = from; index < to; index++) if (line[index] === '\t') tabs.push(index);
    // In real text, joiners and dashes belong.
    if (/[^ -~]/.test(word.plain) || (delimiter !== '' && !word.isNumber)) continue;
    const hidden = among(word, Disguise.ZeroWidth, Disguise.Control);
    add('invisible', hidden, word.isNumber || word.plain === '', (index) =>
      disguises.get(index) === Disguise.ZeroWidth ? '' : undefined,
    );
    if (word.isNumber)
      add('lookalike', among(word, Disguise.Minus, Disguise.FullWidth), true, (index) =>
        LONG_DASH.test(line[index]) ? undefined : plainAt(index),
      );
    if (delimiter !== '' || word.plain !== word.text || word.kind !== FieldClass.Malformed) continue;
    const signs = signsBetweenNumbers(word.text, dialect).map((at) => word.index + at);
    add('fused-numbers', signs, true, () => (hasSpace ? ' ' : undefined));
    for (const index of signs) lostBlanks.add(index);
  }
  add('stray-tab', tabs, false, () => (hasSpace ? ' ' : undefined));
  const meant = line.replace(/[^ -~]|[-+]/g, (_, index: number) => (lostBlanks.has(index) ? ' ' : '') + plainAt(index));
  return { oddities, meant };
}

/** 2.50-3.75. Each later number must have a point: 2024-01-31 is a date, and 1.5-100 is Fortran for 1.5E-100. */
function signsBetweenNumbers(word: string, dialect: Dialect): number[] {
  const parts = [...word.replaceAll(dialect.decimal, '.').matchAll(SIGNED_PART)];
  const isWhole = parts.reduce((length, [part]) => length + part.length, 0) === word.length;
  const areNumbers = parts.every(
    ([part], index) => Number.isFinite(Number(part.replace(/d/i, 'e'))) && (index === 0 || /^[-+].*\./.test(part)),
  );
  return isWhole && areNumbers ? parts.slice(1).map(({ index }) => index) : [];
}
