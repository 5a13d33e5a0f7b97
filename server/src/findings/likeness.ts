// Whether rows of another width are damaged rows of a table, or another kind of row. When in doubt, another kind.
import type { Run } from './run';

/** With this many rows on each side, on average, whose labels vary, a label not seen there is one more name, and no keyword. */
const ROWS_FOR_ANY_LABEL = 20;
const ROWS_FOR_LASTING_CHANGE = 8;
/** Arrays are wrapped at five or more values a line. */
export const NARROWEST_WRAP = 5;

/** Between tabs, a cell may be left empty. */
function differsByEmptyCells(one: Run, other: Run): boolean {
  const [narrow, wide] = one.width < other.width ? [one, other] : [other, one];
  return narrow.mostCells === wide.mostCells && wide.mostCells >= wide.width;
}

function hasLikeFields(odd: Run, usual: Run): boolean {
  // Two fields that grow together can make a word that is no number.
  const mostTexts = usual.mostTexts + Number(odd.width < usual.width);
  return (
    odd.hasLabel === usual.hasLabel &&
    usual.width >= 2 + Number(usual.hasLabel) &&
    odd.reals > 0 === usual.reals > 0 &&
    odd.mostTexts >= usual.leastTexts &&
    odd.leastTexts <= mostTexts &&
    odd.markedRows < odd.count &&
    !differsByEmptyCells(odd, usual)
  );
}

/** Lists may have any length: after a keyword, before a closing 0 or -1, or after a first field that counts them. */
function isList(odd: Run, before: Run, after: Run | undefined): boolean {
  const [key] = odd.firstKeys;
  if (odd.reals === 0 && odd.isTerminated && before.isTerminated) return true;
  if (odd.hasLabel) return odd.reals === 0 && (before.hasKey(key) || after?.hasKey(key) === true);
  const surplus = odd.width - key;
  if (surplus === 1 && odd.count > 1 && !odd.keysVary) return true;
  return (
    key > 0 &&
    !odd.keysVary &&
    before.width - before.lastKey === surplus &&
    (!after || after.width - after.firstKeys[0] === surplus)
  );
}

function hasLikeLabel(odd: Run, before: Run, after: Run | undefined): boolean {
  const [key] = odd.firstKeys;
  if (!odd.hasLabel || before.hasKey(key) || after?.hasKey(key)) return true;
  const sides = [before, after ?? odd];
  return (
    Math.abs(odd.width - before.width) === 1 &&
    sides.every(({ keysVary, count }) => keysVary && count >= (after ? ROWS_FOR_LASTING_CHANGE : ROWS_FOR_ANY_LABEL)) &&
    sides[0].count + sides[1].count >= 2 * ROWS_FOR_ANY_LABEL
  );
}

function isDeepInside(odd: Run, before: Run, after: Run): boolean {
  return odd.count === 1 && Math.min(before.count, after.count) >= ROWS_FOR_LASTING_CHANGE;
}

/** Two rows with text in them that have lost the line ending between them. */
function isTwoRows(odd: Run, { width, alwaysText, everReal }: Run): boolean {
  const hasBothTexts = odd.everText === (alwaysText | (alwaysText << width));
  return odd.width === 2 * width && odd.width <= 32 && alwaysText !== 0 && everReal !== 0 && hasBothTexts;
}

/** Indices that have lost the one real number after them, as in a sparse matrix. */
function lacksItsValue(odd: Run, { width, everText, everReal }: Run): boolean {
  const hasOnlyIndices = (odd.everText | odd.everReal | everText) === 0;
  return hasOnlyIndices && odd.width >= 2 && odd.width === width - 1 && everReal === 1 << odd.width;
}

export function isDamagedRow(odd: Run, before: Run, after: Run): boolean {
  if (isDeepInside(odd, before, after) && odd.markedRows === 0) {
    const fits = (usual: Run): boolean => isTwoRows(odd, usual) || lacksItsValue(odd, usual);
    if (fits(before) && fits(after)) return true;
  }
  return hasLikeFields(odd, before) && !isList(odd, before, after) && hasLikeLabel(odd, before, after);
}

/** One row that is one field off, deep in a table of nothing but numbers. */
export function isCertain(odd: Run, before: Run, after: Run): boolean {
  return (
    isDeepInside(odd, before, after) &&
    odd.reals > 0 === before.reals > 0 &&
    Math.abs(odd.width - before.width) === 1 &&
    (before.everText | after.everText) === 0
  );
}

/** `isBare`: the file has had at most a title line, so it has no sections that a header announced. */
export function isLastingChange(changed: Run, before: Run, isBare: boolean): boolean {
  if (Math.min(changed.count, before.count) < ROWS_FOR_LASTING_CHANGE || (before.reals === 0 && !isBare)) return false;
  const columnsChanged =
    Math.abs(changed.leastTexts - before.leastTexts) +
    Math.abs(changed.reals - before.reals) +
    Math.abs(changed.integers - before.integers);
  const onlyGainsOrLoses = columnsChanged <= Math.abs(changed.width - before.width);
  return (
    onlyGainsOrLoses &&
    hasLikeFields(changed, before) &&
    !isList(changed, before, undefined) &&
    hasLikeLabel(changed, before, undefined)
  );
}

/** A short last row is how a wrapped array ends, and also how a cut file does. */
export function isCutRow(
  last: Run,
  before: Run,
  ending: { isBare: boolean; endsFile: boolean; lacksEnding: boolean },
): boolean {
  const startsAlike = (last.everReal & ~before.everReal) === 0 && (last.everText & ~before.everText) === 0;
  if (last.count > 1 || last.width >= before.width || !startsAlike) return false;
  if (
    !hasLikeFields(last, before) ||
    isList(last, before, undefined) ||
    (last.hasLabel && !before.hasKey(last.lastKey))
  )
    return false;
  // A wrapped array has one kind of value, and may repeat one label.
  const hasUnlikeColumns =
    (before.hasLabel ? before.keysVary : before.leastTexts > 0) || (before.reals > 0 && before.integers > 0);
  if (hasUnlikeColumns && before.count >= ROWS_FOR_ANY_LABEL)
    return last.width === before.width - 1 || ending.lacksEnding;
  return ending.endsFile && ending.isBare && (ending.lacksEnding || before.width < NARROWEST_WRAP);
}
