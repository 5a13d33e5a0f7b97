// The list of pending changes, in file order, and the ways in which it is added to. No list is ever altered.
import type { ByteString, Change, FixedLine, Span } from '../../../server/src/protocol';

export type Changes = readonly Change[];

const LONGEST_CHARACTER = 4;

export function isInsertion({ start, end }: Span): boolean {
  return start === end;
}

export function isSameSpan(one: Span, other: Span): boolean {
  return one.start === other.start && one.end === other.end;
}

/** An insertion overlaps only a span that reaches past it on both sides, or another at the same offset. */
export function overlaps(one: Span, other: Span): boolean {
  return (one.start < other.end && other.start < one.end) || isSameSpan(one, other);
}

export function inFileOrder(one: Span, other: Span): number {
  return one.start - other.start || one.end - other.end;
}

/** Sorts spans into groups of those that overlap, directly or through others. */
export function groupOverlapping<Item extends Span>(items: readonly Item[]): (Span & { members: Item[] })[] {
  const groups: (Span & { members: Item[] })[] = [];
  for (const item of items.toSorted(inFileOrder)) {
    const last = groups.at(-1);
    if (!last || !overlaps(last, item)) groups.push({ start: item.start, end: item.end, members: [item] });
    else {
      last.end = Math.max(last.end, item.end);
      last.members.push(item);
    }
  }
  return groups;
}

export function without(changes: Changes, span: Span): Changes {
  return changes.filter((change) => !isSameSpan(change, span));
}

/** `change` overlaps no other, unless that has the very same span. */
export function withChange(changes: Changes, change: Change): Changes {
  return [...without(changes, change), change].sort(inFileOrder);
}

/** What was typed within the removed lines goes with them. What was inserted before or after them stays. */
export function withRemovals(changes: Changes, removals: Changes): Changes {
  const isNew = new Set(removals);
  return groupOverlapping([...changes, ...removals]).map(({ start, end, members }) => {
    if (members.length === 1) return members[0];
    // New lines are shown below those that they replace, so they stay unless the last of those is selected.
    const ending = members.filter((member) => member.end === end);
    const last = ending.find((member) => isNew.has(member)) ?? ending[0];
    const proofs = [members[0].proofs?.at(0), last.proofs?.at(-1)].filter((proof) => proof !== undefined);
    return { start, end, bytes: last.bytes, proofs: proofs.length === 2 ? proofs : undefined };
  });
}

/** `clashes` counts the lines that are left as they are, since the user has changed the same part of them. */
export function withFixes(changes: Changes, lines: readonly FixedLine[]): { changes: Changes; clashes: number } {
  let clashes = 0;
  const fixed = groupOverlapping<Change | FixedLine>([...changes, ...lines]).flatMap(({ members }): Change[] => {
    const own = members.filter((member) => !('was' in member));
    const fixes = members.filter((member) => 'was' in member);
    if (own.length === 0) return fixes.map(({ start, end, bytes, proofs }) => ({ start, end, bytes, proofs }));
    // A line that is to be removed needs no fix.
    if (fixes.length === 0 || own[0].bytes === '') return own;
    const bytes = isSameSpan(own[0], fixes[0]) ? merge(fixes[0].was, own[0].bytes, fixes[0].bytes) : undefined;
    if (bytes === undefined) clashes += fixes.length;
    return bytes === undefined || bytes === own[0].bytes ? own : [{ ...own[0], bytes }];
  });
  return { changes: fixed, clashes };
}

/** Both edits of a line, if they lie apart. */
function merge(original: ByteString, one: ByteString, other: ByteString): ByteString | undefined {
  if (one === other) return one;
  const [first, second] = [one, other].map((edited) => differenceOf(original, edited)).sort(inFileOrder);
  // Any closer, and both might be in one character.
  if (second.start - first.end < LONGEST_CHARACTER) return undefined;
  const between = original.slice(first.end, second.start);
  return original.slice(0, first.start) + first.bytes + between + second.bytes + original.slice(second.end);
}

function differenceOf(original: ByteString, edited: ByteString): Change {
  const shortest = Math.min(original.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shortest && original[head] === edited[head]) head++;
  while (head + tail < shortest && original.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  return { start: head, end: original.length - tail, bytes: edited.slice(head, edited.length - tail) };
}

/** The offset of the first change that only one of two lists has. */
export function firstDifference(one: Changes, other: Changes): number | undefined {
  for (let index = 0; index < Math.max(one.length, other.length); index++) {
    const [mine, theirs] = [one.at(index), other.at(index)];
    if (!mine || !theirs || !isSameSpan(mine, theirs) || mine.bytes !== theirs.bytes)
      return Math.min(mine?.start ?? Infinity, theirs?.start ?? Infinity);
  }
  return undefined;
}

/** Where a place of the file on disk is once the changes are saved. One in replaced lines goes to the new ones. */
export function offsetAfter(changes: Changes, offset: number): number {
  let growth = 0;
  for (const { start, end, bytes } of changes) {
    if (offset < end) return Math.min(offset, start) + growth;
    growth += bytes.length - (end - start);
  }
  return offset + growth;
}
