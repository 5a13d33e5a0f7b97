// The quick fixes of a snapshot's findings, and what they are called.
import { check } from '../findings/check';
import { EditLog, type Edit } from '../findings/edit-log';
import type { FindingCode } from '../findings/model';
import { LIMITS } from '../limits';
import { formatCount } from '../wording';
import { SharedWork, type Waiting } from './shared-work';
import { inServer, PRIORITY, type Snapshot } from './snapshot';

const TITLES: Partial<Record<FindingCode, [one: string, all: string]>> = {
  'fused-fields': ['Put a space between the numbers', 'Split all # fused words'],
  'lookalike-character': ['Write the number in ASCII', 'Write all # numbers with lookalike characters in ASCII'],
  'unusual-space': ['Replace with a plain space', 'Replace all # unusual spaces'],
  'invisible-character': ['Remove the invisible character', 'Remove invisible characters in all # places'],
  'stray-tab': ['Replace the tab with a space', 'Replace the stray tabs in all # rows'],
  'trailing-blanks': ['Remove the trailing blanks', 'Remove trailing blanks from all # lines'],
};

/** For each code, the edits of each of its first findings, and how many findings it has, with a fix or not. */
export type Fixes = Map<FindingCode, { each: Edit[][]; isAll: boolean; total: number }>;

export interface Fix {
  title: string;
  edits: Edit[];
}

/** Kept for as long as the findings that they mend. */
const fixesByFindings = new WeakMap<object, SharedWork<Fixes>>();

export function mayHaveFix(code: FindingCode): boolean {
  return code in TITLES;
}

export function fixesOf(snapshot: Snapshot, waiting: Waiting): Promise<Fixes> {
  const work = fixesByFindings.get(snapshot.checked) ?? new SharedWork((shared) => findFixes(snapshot, shared));
  fixesByFindings.set(snapshot.checked, work);
  return work.get(waiting);
}

/** The fix of the finding at `offset` if it has one, and that of all of its kind if there are more. */
export function fixesAt(fixes: Fixes | undefined, code: FindingCode, offset: number): { one?: Fix; all?: Fix } {
  const { each = [], isAll = true, total = 0 } = fixes?.get(code) ?? {};
  const [one, all] = TITLES[code] ?? ['', ''];
  const edits = each.find(([first]) => first.offset === offset);
  if (!edits) return {};
  const which = !isAll ? 'the first ' : each.length < total ? '' : 'all ';
  const title = all.replace('all #', `${which}${formatCount(each.length)}`);
  return { one: { title: one, edits }, all: each.length > 1 ? { title, edits: each.flat() } : undefined };
}

async function findFixes(snapshot: Snapshot, waiting: Waiting): Promise<Fixes> {
  const log = new EditLog();
  const fixes: Fixes = new Map();
  try {
    const options = { ...inServer(waiting, PRIORITY.asked), tableOptions: snapshot.tableOptions };
    const { totals } = await snapshot.withText((text) => check(text, snapshot.switches, options, log));
    for await (const edits of log.confirmed()) {
      for (const edit of edits) {
        const ofCode = fixes.get(edit.code) ?? { each: [], isAll: true, total: totals[edit.code] ?? 0 };
        fixes.set(edit.code, ofCode);
        if (edit.startsFinding && ofCode.each.length === LIMITS.quickFixes) ofCode.isAll = false;
        if (edit.startsFinding && ofCode.isAll) ofCode.each.push([]);
        if (ofCode.isAll) ofCode.each.at(-1)?.push(edit);
      }
    }
  } finally {
    log.dispose();
  }
  return fixes;
}
