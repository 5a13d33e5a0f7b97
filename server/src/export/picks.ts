// What an export's options ask of the picking, and whether they make sense.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { parseCondition } from '../rows/condition';
import { checkCriterion } from '../search/line-picker';
import type { Criterion } from '../search/model';
import type { Separators } from '../words/separators';
import type { ExportOptions } from './options';

/** Whether only the rows of one table are written. */
export function picksRows({ table, columns, where, format }: ExportOptions): boolean {
  return (table ?? columns ?? where) !== undefined || format === 'npy' || format === 'parquet';
}

export function readsTables(options: ExportOptions): boolean {
  return picksRows(options) || options.frames !== undefined || options.dropBroken === true;
}

/** `lines` alone is left to the last step of an export. */
export function picksAnything(options: ExportOptions): boolean {
  return readsTables(options) || criteriaOf(options).length > 0;
}

/** Whether the picking needs more than one pass over the text. */
export function picksInPasses(options: ExportOptions): boolean {
  return readsTables(options) || (picksAnything(options) && (Boolean(options.context) || options.lines !== undefined));
}

export function criteriaOf({
  match = [],
  exclude = [],
  patterns = [],
  ignoreCase,
  literal,
}: ExportOptions): Criterion[] {
  const patternOf = (text: string): Criterion['pattern'] => ({
    text,
    matchCase: !ignoreCase,
    isRegex: !literal && /[\\^$.*+?()[\]{}|]/.test(text),
  });
  return [
    ...match.map((text) => ({ pattern: patternOf(text) })),
    ...exclude.map((text) => ({ pattern: patternOf(text), negated: true })),
    ...patterns.map(({ negated, ...pattern }) => ({ pattern, negated })),
  ].map((criterion) => ({ kind: 'pattern', ...criterion }));
}

/** Throws for what can be told to be wrong before anything is read. */
export function checkPicks(options: ExportOptions, separators: Separators): void {
  const refuse = (message: string): never => {
    throw new WordspaceError('usage', message);
  };
  for (const name of ['lines', 'frames'] as const) {
    const { from = 1, to = Infinity } = options[name] ?? {};
    if (from < 1 || to < from) refuse(`${name} count from 1, and the first comes before the last`);
  }
  const { frames, context = 0, where, ignoreCase, literal } = options;
  const criteria = criteriaOf(options);
  if (frames?.step === 0) refuse('the step from frame to frame is at least 1');
  if (context > LIMITS.contextLines)
    throw new WordspaceError('limit', `there can be at most ${LIMITS.contextLines} lines of context`);
  if (criteria.length === 0 && (ignoreCase || literal)) refuse('ignoring case and literal text apply only to patterns');
  if (criteria.length === 0 && where === undefined && context > 0) refuse('context needs a pattern or a condition');
  for (const criterion of criteria) checkCriterion(criterion, separators);
  if (where !== undefined) parseCondition(where);
}
