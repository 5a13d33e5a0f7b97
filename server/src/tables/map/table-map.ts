// Answers where a text's tables, frames and rows are. Only `find` and those that call it read the text.
import { LRUCache } from 'lru-cache';
import { lastIndexWhere } from '../../binary-search';
import type { Text } from '../../words/text';
import type { Dialect } from '../dialect';
import { walkTo, type Measure } from './line-walk';
import type { LineStart, MappedFrame, MappedTable, RowStretch, TableMapData } from './model';
import { bytesOf, unpack, type UnpackedPage } from './pages';

const PAGES_KEPT_UNPACKED = 4;

export class TableMap {
  /** Those with the most rows first, so that table N is at N - 1. */
  readonly tables: readonly MappedTable[];
  readonly dialect: Dialect;
  readonly #data: TableMapData;
  readonly #byKind: Map<number, MappedTable>;
  readonly #unpacked: LRUCache<number, UnpackedPage>;

  constructor(data: TableMapData) {
    this.#data = data;
    this.tables = data.tables;
    this.dialect = data.dialect;
    this.#byKind = new Map(data.tables.map((table) => [table.kind, table]));
    this.#unpacked = new LRUCache({ max: PAGES_KEPT_UNPACKED, memoMethod: (index) => unpack(data.pages[index]) });
  }

  /** The end of the text. Its line is the one after the last. */
  get end(): LineStart {
    return this.#data.checkpoints[this.#data.checkpoints.length - 1];
  }

  /** Places that are known without reading, about a block apart. */
  get checkpoints(): readonly LineStart[] {
    return this.#data.checkpoints;
  }

  /** With every page in memory, so that it can be stored or sent to a worker. */
  toData(): TableMapData {
    return { ...this.#data, pages: this.#data.pages.map((page) => ({ start: page.start, packed: bytesOf(page) })) };
  }

  tableOf({ kind }: RowStretch): MappedTable {
    return this.#byKind.get(kind) as MappedTable;
  }

  /** The rows of all tables in file order, from the stretch that holds or follows the place. */
  *stretchesFrom(measure: Measure, value: number): Generator<RowStretch> {
    const { pages } = this.#data;
    const first = lastIndexWhere(pages.length, (index) => pages[index].start[measure] <= value);
    for (let page = Math.max(0, first); page < pages.length; page++) {
      const { stretches } = this.#unpacked.memo(page);
      const passed = lastIndexWhere(stretches.length, (index) => stretches[index].end[measure] <= value);
      for (let index = passed + 1; index < stretches.length; index++)
        if (this.#byKind.has(stretches[index].kind)) yield stretches[index];
    }
  }

  /** Undefined unless the place is in a row of a table. */
  stretchAt(measure: Measure, value: number): RowStretch | undefined {
    const stretch = this.#lastStretchStartingBy(measure, value);
    return stretch && value < stretch.end[measure] && this.#byKind.has(stretch.kind) ? stretch : undefined;
  }

  /** The table that the line is a row of, or else the largest that has it in its header or between its rows. */
  tableAt(line: number): MappedTable | undefined {
    const stretch = this.stretchAt('line', line);
    return stretch
      ? this.tableOf(stretch)
      : this.tables.find(({ topLine, endLine }) => topLine <= line && line < endLine);
  }

  /** A table's stretches, from the one that has its row `row`, or the first row of its frame `frame`. Both count from 1. */
  *stretchesOf(table: MappedTable, { row = 1, frame = 1 } = {}): Generator<RowStretch> {
    const { pages } = this.#data;
    if (row > table.rows || frame > (table.frames ?? 1)) return;
    const isBefore = (index: number): boolean => {
      if (pages[index].start.line <= table.firstRow.line) return true;
      const { rows = 0, frames = 0 } = this.#unpacked.memo(index).totals.get(table.kind) ?? {};
      return rows < row || frames < frame;
    };
    for (let page = lastIndexWhere(pages.length, isBefore); page < pages.length; page++) {
      for (const stretch of this.#unpacked.memo(page).stretches) {
        if (stretch.kind !== table.kind || stretch.rowsBefore + stretch.rows < row || stretch.frame < frame) continue;
        yield stretch;
        if (stretch.rowsBefore + stretch.rows === table.rows) return;
      }
    }
  }

  /** A table's frames from number `from` on. A table with no frames gives none. */
  *framesOf(table: MappedTable, from = 1): Generator<MappedFrame> {
    if (table.frames === null) return;
    let open: { first: RowStretch; line: number } | undefined;
    const closed = ({ first, line }: NonNullable<typeof open>, endLine: number, rowsTo: number): MappedFrame => {
      const { frame, start, rowsBefore } = first;
      return { number: frame, line, endLine, firstRow: start, rows: rowsTo - rowsBefore, rowsBefore };
    };
    for (const stretch of this.stretchesOf(table, { frame: from })) {
      if (stretch.headerLines === undefined) continue;
      const line = stretch.frame === 1 ? table.framesLine : stretch.start.line - stretch.headerLines;
      if (open) yield closed(open, line, stretch.rowsBefore);
      open = { first: stretch, line };
    }
    if (open) yield closed(open, table.endLine, table.rows);
  }

  /** Undefined if the table has no such frame. */
  frame(table: MappedTable, number: number): MappedFrame | undefined {
    for (const frame of this.framesOf(table, number)) return frame.number === number ? frame : undefined;
    return undefined;
  }

  /** The table's frame that has the line in its header, its rows or what closes it. */
  frameAt(table: MappedTable, line: number): MappedFrame | undefined {
    if (table.frames === null || line < table.framesLine || line >= table.endLine) return undefined;
    const { pages } = this.#data;
    const page = this.#unpacked.memo(lastIndexWhere(pages.length, (index) => pages[index].start.line <= line));
    const above = page.stretches.findLast(({ kind, start }) => kind === table.kind && start.line <= line);
    for (const frame of this.framesOf(table, above?.frame ?? page.totals.get(table.kind)?.frames))
      if (line < frame.endLine) return frame;
    return undefined;
  }

  /** The number of `frameAt`. It is many times as quick, since it looks only as far as the table's next row. */
  frameNumberAt(table: MappedTable, line: number): number | undefined {
    if (table.frames === null || line < table.framesLine || line >= table.endLine) return undefined;
    for (const { kind, start, frame, headerLines } of this.stretchesFrom('line', line)) {
      if (start.line >= table.endLine) break;
      if (kind !== table.kind) continue;
      return frame > 1 && headerLines !== undefined && line < start.line - headerLines ? frame - 1 : frame;
    }
    return table.frames;
  }

  /**
   * The start of the line that holds a place, or the text's end for a place past it. For a place in a row with quoted
   * line breaks, that is the row's start. It reads from the nearest known place above, a block at most.
   */
  async find(text: Text, measure: Measure, value: number): Promise<LineStart> {
    const { checkpoints } = this.#data;
    const index = lastIndexWhere(checkpoints.length, (at) => checkpoints[at][measure] <= value);
    const stretch = this.#lastStretchStartingBy(measure, value);
    let known = checkpoints[Math.max(0, index)];
    for (const place of stretch ? [stretch.start, stretch.end] : [])
      if (place[measure] <= value && place.offset > known.offset) known = place;
    if (known[measure] >= value || known.offset === this.end.offset) return known;
    return walkTo(text, this.dialect, known, measure, value);
  }

  /** Where a table's row starts. `row` counts from 1. */
  async findRow(text: Text, table: MappedTable, row: number): Promise<LineStart | undefined> {
    for (const { start, rowsBefore } of this.stretchesOf(table, { row }))
      return this.find(text, 'record', start.record + row - 1 - rowsBefore);
    return undefined;
  }

  /** The frame's bytes. */
  async spanOf(text: Text, { line, endLine }: MappedFrame): Promise<{ start: number; end: number }> {
    return {
      start: (await this.find(text, 'line', line)).offset,
      end: (await this.find(text, 'line', endLine)).offset,
    };
  }

  /** Of any kind of row, table or not. Undefined if the page that holds the place has none so early. */
  #lastStretchStartingBy(measure: Measure, value: number): RowStretch | undefined {
    const { pages } = this.#data;
    const page = lastIndexWhere(pages.length, (index) => pages[index].start[measure] <= value);
    const stretches = page < 0 ? [] : this.#unpacked.memo(page).stretches;
    return stretches[lastIndexWhere(stretches.length, (index) => stretches[index].start[measure] <= value)];
  }
}
