// Chooses the passes that an export's picks need, and runs them.
import { SuspectLog } from '../findings/suspect-log';
import { resolveColumns, tableNumbered } from '../rows/columns';
import { parseCondition } from '../rows/condition';
import { readRows } from '../rows/read-rows';
import type { RowCounts, RowQuery } from '../rows/row-pass';
import { stage } from '../scan/scan';
import { pickLines, runsOf } from '../search/pick-lines';
import type { Dialect } from '../tables/dialect';
import { guessDialect } from '../tables/guess-dialect';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import { counted, formatCount } from '../wording';
import type { Text } from '../words/text';
import { allowedLines, linesAllowedBy, type AllowedLines } from './allowed-lines';
import type { ExportControl } from './control';
import { convertWritten, writesCells, type Written } from './convert';
import { copyLines } from './line-copies';
import { inBoth, RangeLog, type LineSet } from './line-ranges';
import { copyMatchingLines } from './matching-lines';
import { writeNpy } from './npy';
import type { ExportOptions, RebuildOptions } from './options';
import type { Sink } from './output';
import { writeParquet } from './parquet';
import { criteriaOf, picksInPasses, picksRows, readsTables } from './picks';
import { survey, type Survey } from './survey';
import type { TableOutcome, TableSource } from './table-source';
import { copyTableRows, writeHeading, writeTableCells } from './table-text';

/** Unless it picks by patterns alone, the text must be rereadable. */
export async function exportPicked(
  text: Text,
  sink: Sink,
  options: ExportOptions,
  control: ExportControl,
): Promise<Written> {
  const picking = new Picking(text, sink, options, control);
  try {
    return await picking.run();
  } finally {
    picking.dispose();
  }
}

class Picking {
  readonly #criteria;
  readonly #suspects: SuspectLog | undefined;
  readonly #found: RangeLog;
  /** For the last pass, which follows the one that reads the tables. */
  readonly #later: ExportControl;

  constructor(
    private readonly text: Text,
    private readonly sink: Sink,
    private readonly options: ExportOptions,
    private readonly control: ExportControl,
  ) {
    this.#criteria = criteriaOf(options);
    this.#suspects = options.dropBroken ? new SuspectLog() : undefined;
    this.#found = new RangeLog(options.context ?? 0);
    this.#later = picksInPasses(options) ? stage(control, 1, 2) : control;
  }

  async run(): Promise<Written> {
    const { text, options, control } = this;
    if (!readsTables(options)) {
      const dialect = writesCells(options) ? await guessDialect(text, control.tableOptions) : undefined;
      if (picksInPasses(options)) return this.#writeLines(linesAllowedBy(options), dialect);
      return this.#convert(dialect, async (sink) =>
        linesKept(await copyMatchingLines(text, this.#criteria, sink, control)),
      );
    }
    const surveyed = await survey(text, { ...control, ...stage(control, 0, 2) }, this.#suspects);
    const { map } = surveyed;
    const table = picksRows(options) ? tableNumbered(map.tables, options.table ?? 1) : undefined;
    const allowed = allowedLines(options, map, table, this.#suspects);
    return table ? this.#writeTable(allowed, surveyed, table) : this.#writeLines(allowed, map.dialect, map);
  }

  dispose(): void {
    this.#suspects?.dispose();
    this.#found.dispose();
  }

  async #writeLines(allowed: AllowedLines, dialect: Dialect | undefined, map?: TableMap): Promise<Written> {
    const lines = this.#criteria.length > 0 ? await this.#findLines(allowed.lines, map) : allowed.lines;
    const written = await this.#convert(dialect, async (sink) =>
      linesKept(await copyLines(this.text, lines(), sink, { ...this.#later, map })),
    );
    return { ...written, changes: [...allowed.changes, ...written.changes], notes: allowed.notes };
  }

  async #findLines(allowed: LineSet, map: TableMap | undefined): Promise<LineSet> {
    const matches = new RangeLog(0);
    let line = 1;
    try {
      await pickLines(
        this.text,
        this.#criteria,
        ({ lines, runs = new Float64Array() }) => {
          for (const run of runsOf(runs)) matches.add(line + run.linesBefore, line + run.linesBefore + run.lines);
          line += lines;
        },
        { ...this.control, onProgress: map ? undefined : stage(this.control, 0, 2).onProgress, numbered: true },
      );
      for (const [from, to] of inBoth(matches.ranges(), allowed())) this.#found.add(from, to);
    } finally {
      matches.dispose();
    }
    return () => inBoth(this.#found.ranges(), allowed());
  }

  async #writeTable(allowed: AllowedLines, surveyed: Survey, table: MappedTable): Promise<Written> {
    const { text, options } = this;
    const { map } = surveyed;
    const columns = options.columns && resolveColumns(table, options.columns);
    const where = options.where === undefined ? undefined : parseCondition(options.where, table);
    const tests = { where, patterns: this.#criteria };
    let query = (): RowQuery => ({ ...this.#later, ...tests, lines: allowed.lines() });
    const isFiltered =
      Boolean(where ?? options.lines ?? options.frames ?? options.dropBroken) || this.#criteria.length > 0;
    let found: RowCounts | undefined;
    if (options.context) {
      const request = { ...query(), onProgress: undefined, places: ['lines', 'lineCounts'] as const };
      found = await readRows(text, map, table, request, ({ lines, lineCounts }) =>
        lines.forEach((line, at) => this.#found.add(line, line + lineCounts[at])),
      );
      query = () => ({ ...this.#later, lines: inBoth(this.#found.ranges(), allowed.lines()) });
    }
    const written = await this.#writeRows({ text, map, table, columns, query, isFiltered });
    const { picked, undecided } = found ?? written;
    const subject = counted(undecided, 'row', 'rows');
    return {
      invalidBytes: written.invalidBytes,
      changes: [
        ...allowed.changes,
        `${picked < table.rows ? `${formatCount(picked)} of ` : ''}${counted(table.rows, 'row')} of table ${table.id} kept`,
        ...(columns ? [`${formatCount(columns.length)} of ${counted(table.width, 'column')} kept`] : []),
        ...written.changes,
      ],
      notes: [
        ...allowed.notes,
        ...surveyed.describeLeftOut(table, options.table === undefined),
        ...(undecided > 0 ? [`${subject} left out with no number to compare`] : []),
        ...written.notes,
      ],
    };
  }

  async #writeRows(source: TableSource): Promise<TableOutcome & Written> {
    const { text, sink, options } = this;
    const { format } = options;
    if (format === 'npy') return { ...(await writeNpy(source, sink)), invalidBytes: 0 };
    if (format === 'parquet') return { ...(await writeParquet(source, sink)), invalidBytes: 0 };
    if (writesCells(options))
      return { ...(await writeTableCells(source, sink, { ...options, format })), invalidBytes: 0 };
    return this.#convert(undefined, async (sink) => {
      if (format !== 'words') await writeHeading(source, sink);
      // The context of whole rows is any lines, as the viewer shows them.
      if (!options.context || source.columns) return copyTableRows(source, sink);
      const lines = await copyLines(text, source.query().lines ?? [], sink, { ...this.#later, map: source.map });
      return { picked: 0, undecided: 0, ...linesKept(lines) };
    });
  }

  #convert<Outcome extends { changes: string[]; notes: string[] }>(
    dialect: Dialect | undefined,
    write: (sink: Sink) => Promise<Outcome>,
  ): Promise<Outcome & Written> {
    const options = { ...this.options, lines: undefined } as RebuildOptions;
    return convertWritten(this.text, dialect, write, this.sink, options, this.control);
  }
}

function linesKept(lines: number): { changes: string[]; notes: string[] } {
  return { changes: [`${counted(lines, 'line')} kept`], notes: [] };
}
