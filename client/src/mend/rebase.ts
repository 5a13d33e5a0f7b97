// Undo reaches back past a save, so changes that were made to the file before it must be restated for the file after.
import type { ByteString, Change, Saved, Span } from '../../../server/src/protocol';
import { groupOverlapping, isInsertion, isSameSpan, type Changes } from './changes';

interface SavedChange extends Change {
  replaced: ByteString | null;
}

/**
 * The changes to the saved file that give what `wanted` would have given of the old one. Undefined if that takes
 * bytes which the save removed and did not keep.
 */
export function rebase(wanted: Changes, saved: Changes, replaced: Saved['replaced']): Changes | undefined {
  const done = saved.map((change, index): SavedChange => ({ ...change, replaced: replaced[index] }));
  const rebased: Change[] = [];
  let growth = 0;
  for (const group of groupOverlapping<Change | SavedChange>([...done, ...wanted])) {
    const made = group.members.filter((member) => 'replaced' in member);
    const toMake = group.members.filter((member) => !('replaced' in member));
    const start = group.start + growth;
    for (const change of made) growth += change.bytes.length - (change.end - change.start);
    const end = group.end + growth;
    const isDone = made.length === 1 && toMake.length === 1 && isSameSpan(made[0], toMake[0]);
    if (isDone && made[0].bytes === toMake[0].bytes) continue;

    const bytes = contentOf(group, toMake, made);
    if (bytes === undefined) return undefined;
    // Neighbouring removals are now insertions at one offset, of which there may be only one.
    const last = rebased.at(-1);
    if (last && isInsertion(last) && isSameSpan(last, { start, end })) last.bytes += bytes;
    else if (start < end || bytes !== '') rebased.push({ start, end, bytes });
  }
  return rebased;
}

/** What some changes make of a span of the old file. All that they leave of it lies in the saved changes. */
function contentOf(span: Span, changes: Changes, saved: readonly SavedChange[]): ByteString | undefined {
  let content = '';
  let [offset, next] = [span.start, 0];
  for (const change of [...changes, { start: span.end, end: span.end, bytes: '' }]) {
    while (offset < change.start) {
      while (saved[next].end <= offset) next++;
      const { start, end, replaced } = saved[next];
      if (replaced === null) return undefined;
      content += replaced.slice(offset - start, change.start - start);
      offset = Math.min(end, change.start);
    }
    content += change.bytes;
    offset = change.end;
  }
  return content;
}
