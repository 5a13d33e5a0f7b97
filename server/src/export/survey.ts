// The first pass of an export that picks by tables: where the rows are, and what is not among them.
import { Judge } from '../findings/judge';
import type { FindingSwitches } from '../findings/model';
import type { SuspectLog } from '../findings/suspect-log';
import type { Kind } from '../tables/kind';
import type { Follower } from '../tables/layout';
import type { LineRun } from '../tables/line-run';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { readLayout, type LayoutOptions } from '../tables/read-layout';
import { counted } from '../wording';
import type { Text } from '../words/text';

export interface Survey {
  readonly map: TableMap;
  /** A phrase for the lines that a user might expect among a table's rows, if there are any. */
  describeLeftOut(table: MappedTable, mentionsOtherTables: boolean): string[];
}

/** `suspects`, if given, is filled with the places of the warnings. */
export async function survey(
  text: Text,
  options: Omit<LayoutOptions, 'memory'> & { switches?: FindingSwitches },
  suspects?: SuspectLog,
): Promise<Survey> {
  const judge = suspects && new Judge(text, options.switches ?? {}, undefined, undefined, suspects);
  const counter = new LineCounter(judge);
  const layout = await readLayout(text, { ...options, withFigures: false, withMap: true, follow: () => counter });
  judge?.finish(layout);
  const map = layout.toMap();
  const describeLeftOut = (table: MappedTable, mentionsOtherTables: boolean): string[] => {
    const inTables = map.tables.reduce((sum, { rows }) => sum + rows, 0);
    const { first = 0, last = 0 } = counter.textAbove.get(layout.tableKinds[table.id - 1]) ?? {};
    // A delimited row that was cut before its first delimiter is text.
    const textEnd = map.dialect.delimiter !== '' && map.tables.length === 1 ? counter.text : last;
    const loneInTables = layout.tableKinds.reduce((sum, kind) => sum + (counter.loneOfKind.get(kind) ?? 0), 0);
    const unfit = counter.rows - inTables - (table.frames ? counter.lone - loneInTables : 0);
    const parts = [
      unfit > 0 && `${counted(unfit, 'row that fits', 'rows that fit')} no table`,
      !table.frames && textEnd > first && `${counted(textEnd - first, 'line')} of text among the rows`,
      mentionsOtherTables &&
        map.tables.length > 1 &&
        `${counted(inTables - table.rows, 'row')} of ${counted(map.tables.length - 1, 'other table')}`,
    ].filter(Boolean);
    return parts.length > 0 ? [`left out, as no part of table ${table.id}: ${parts.join(', ')}`] : [];
  };
  return { map, describeLeftOut };
}

class LineCounter implements Follower {
  rows = 0;
  text = 0;
  /** The lines of text above a kind's first row, and above its last. */
  readonly textAbove = new WeakMap<Kind, { first: number; last: number }>();
  /** Single values under a line of text. Between frames they are part of a header, as a time step is, and no rows. */
  lone = 0;
  readonly loneOfKind = new WeakMap<Kind, number>();
  #isUnderText = false;

  constructor(private readonly judge: Judge | undefined) {}

  takeRun(...[run, layout]: Parameters<Follower['takeRun']>): void {
    this.judge?.takeRun(run, layout);
    if (run.role === 'rows') this.#countRows(run);
    else if (run.role !== 'count') this.text += run.role === 'gap' ? run.textLines : run.count;
    this.#isUnderText = run.role !== 'rows' && run.role !== 'count';
  }

  takeMark(...mark: Parameters<Follower['takeMark']>): void {
    this.judge?.takeMark(...mark);
  }

  endChunk(counts: Uint32Array, end: number): void {
    this.judge?.endChunk(counts, end);
  }

  #countRows({ count, width, kind }: LineRun): void {
    this.rows += count;
    if (count === 1 && width === 1 && this.#isUnderText) {
      this.lone++;
      if (kind) this.loneOfKind.set(kind, (this.loneOfKind.get(kind) ?? 0) + 1);
    }
    const known = kind && this.textAbove.get(kind);
    if (known) known.last = this.text;
    else if (kind) this.textAbove.set(kind, { first: this.text, last: this.text });
  }
}
