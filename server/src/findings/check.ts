// Checks a text: reads its layout with a judge in tow.
import type { Layout } from '../tables/layout';
import type { TableMap } from '../tables/map/table-map';
import type { Tables } from '../tables/model';
import { readLayout, type LayoutOptions } from '../tables/read-layout';
import type { Text } from '../words/text';
import type { EditLog } from './edit-log';
import { Judge, type Verdict } from './judge';
import { isEnabled, type Findings, type FindingSwitches } from './model';

export interface CheckOptions extends LayoutOptions<Judge> {
  /** A line to explain: what it was taken for, and why it was or was not reported. */
  explain?: number;
}

/** All that one reading tells of a text's tables. */
export interface Checked {
  readonly verdict: Verdict;
  readonly tables: Tables;
  readonly map: TableMap;
  readonly layout: Layout<Judge>;
}

/** Finds what would break a parser. `edits`, if given, is filled with the fixes that cannot change a value. */
export async function check(
  text: Text,
  switches: FindingSwitches = {},
  options: CheckOptions = {},
  edits?: EditLog,
): Promise<Verdict> {
  const layout = await readJudged(text, switches, { ...options, withFigures: false }, edits);
  return layout.follower.finish(layout);
}

/** Works out the figures of the columns in the same reading. The text must be rereadable. */
export async function checkTables(
  text: Text,
  switches: FindingSwitches = {},
  options: CheckOptions = {},
): Promise<Checked> {
  const layout = await readJudged(text, switches, { ...options, withFigures: true, withMap: true });
  return { verdict: layout.follower.finish(layout), tables: layout.toTables(), map: layout.toMap(), layout };
}

function readJudged(
  text: Text,
  switches: FindingSwitches,
  options: CheckOptions & { withFigures: boolean; withMap?: boolean },
  edits?: EditLog,
): Promise<Layout<Judge>> {
  return readLayout(text, {
    ...options,
    marksTrailingBlanks: isEnabled('trailing-blanks', switches),
    follow: () => new Judge(text, switches, edits, options.explain),
  });
}

/** Leaves out the findings that only say that the last row or frame has not been written to its end. */
export function withoutUnfinished({ findings, totals, unfinished }: Verdict): Findings {
  const left = Object.entries(totals).map(
    ([code, total]) => [code, total - unfinished.filter((finding) => finding.code === code).length] as const,
  );
  return {
    findings: findings.filter((finding) => !unfinished.includes(finding)),
    totals: Object.fromEntries(left.filter(([, total]) => total > 0)),
  };
}
