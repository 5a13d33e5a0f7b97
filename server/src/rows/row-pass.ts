// The parallel pass over one table's rows. What becomes of the rows that are picked is up to a `RowTaker`.
import { LineSlot } from '../../kernel/shared/tables';
import { lastIndexWhere } from '../binary-search';
import { WordspaceError } from '../errors';
import type { Block, Pass, Visitor } from '../scan/pass';
import { scan, type ScanOptions } from '../scan/scan';
import type { Criterion } from '../search/model';
import { stopIfRunaway } from '../search/runaway';
import type { Dialect } from '../tables/dialect';
import { chunkOptionsFor } from '../tables/line-chunks';
import type { MappedTable } from '../tables/map/model';
import type { TableMap } from '../tables/map/table-map';
import type { ChunkReader } from '../words/chunk-reader';
import type { Text } from '../words/text';
import { leavesOf, type Condition } from './condition';
import { FieldReader, rawIndexOf, type FieldLines } from './field-lines';
import { PickedRows } from './picked-rows';
import { PortionSlot, portionsOf, type PortionBatch, type RowRange } from './portions';
import { conditionTest, patternTest, undecidedCounter, type RowTest } from './row-tests';

/** Portions that lie this close together are read as one. */
const BRIDGED_BYTES = 16 * 1024;

export interface RowQuery extends RowRange, ScanOptions {
  where?: Condition;
  /** A row has to meet all of these too. */
  patterns?: readonly Criterion[];
}

/** One thread's side. `take` gives what it has made of a block's rows, as plain data. */
export interface RowTaker<Part> extends Pick<Visitor<Part>, 'take' | 'arraysOf'> {
  /** The columns whose classes and values it needs. */
  readonly columns: readonly number[];
  add(rows: PickedRows): void;
}

export interface RowCounts {
  picked: number;
  /** Rows that failed the condition, and have no number in a column that it compares with one. */
  undecided: number;
}

interface RowParams<Own> extends PortionBatch, Pick<RowQuery, 'where' | 'patterns' | 'chunkSize'> {
  readonly dialect: Dialect;
  readonly width: number;
  readonly bounds: { from: number; fromRow: number; toRow: number };
  readonly own: Own;
}

export type RowPass<Own, Part> = Pass<RowParams<Own>, RowCounts & { part: Part }>;

/** Each such pass is listed in worker.ts. */
export function rowPass<Own, Part>(name: string, start: (own: Own) => RowTaker<Part>): RowPass<Own, Part> {
  return {
    name,
    kernel: 'small',
    bytesPerThread: 16 * 1024 * 1024,
    blockSize: 2 * 1024 * 1024,
    hasLargeParts: true,
    reading: ({ dialect }) => chunkOptionsFor(dialect),
    start: (_, params) => new RowVisitor(params, start(params.own)),
  };
}

/** Reads only the parts of the text that have wanted rows. `consume` gets the parts that have any, in order. */
export async function scanRows<Own, Part>(
  text: Text,
  map: TableMap,
  table: MappedTable,
  work: { pass: RowPass<Own, Part>; params: Own; consume: (part: Part) => unknown },
  query: RowQuery = {},
): Promise<RowCounts> {
  const { where, patterns, chunkSize, from = 0, fromRow = 1, toRow = Infinity, onProgress } = query;
  const shared = { where, patterns, chunkSize, dialect: map.dialect, width: table.width, own: work.params };
  const counts = { picked: 0, undecided: 0 };
  // An archive is unpacked anew for each source, so one serves all batches.
  const source = text.source();
  for (const batch of portionsOf(map, table, query)) {
    await scan({ ...text, source: () => source }, work.pass, {
      ...query,
      params: { ...shared, ...batch, bounds: { from, fromRow, toRow } },
      from: batch.portions[PortionSlot.Offset],
      to: batch.portions[batch.portions.length - PortionSlot.Size + PortionSlot.Offset] + 1,
      // The lines are read in chunks of their own choosing.
      chunkSize: undefined,
      mayStall: patterns?.some(({ pattern }) => pattern.isRegex),
      onProgress: onProgress && ((_, bytes) => onProgress(bytes / map.end.offset, bytes)),
      consume({ picked, undecided, part }) {
        counts.picked += picked;
        counts.undecided += undecided;
        return picked > 0 ? work.consume(part) : undefined;
      },
    });
  }
  return counts;
}

/** A block has the portions that start in it. */
class RowVisitor<Part> implements Visitor<RowCounts & { part: Part }> {
  readonly #rows = new PickedRows();
  readonly #condition: RowTest | undefined;
  readonly #countUndecided: ReturnType<typeof undecidedCounter> | undefined;
  #patterns: RowTest | undefined;
  #reader: FieldReader | undefined;
  #counts = { picked: 0, undecided: 0 };
  // Where the reading stands: the index of the portion and of the line range, and the numbers of the next row.
  #portion = 0;
  #range = 0;
  #line = 0;
  #row = 0;

  constructor(
    private readonly params: RowParams<unknown>,
    private readonly taker: RowTaker<Part>,
  ) {
    this.#condition = params.where && conditionTest(params.where);
    this.#countUndecided = params.where && undecidedCounter(params.where);
  }

  async readBlock(
    chunk: ChunkReader,
    from: number,
    limit: number,
    betweenChunks: () => Promise<void> | undefined,
  ): Promise<Block> {
    const { portions, lines } = this.params;
    const reader = (this.#reader ??= this.#prepare(chunk));
    const firstFrom = (offset: number): number =>
      PortionSlot.Size *
      (lastIndexWhere(portions.length / PortionSlot.Size, (at) => portions[at * PortionSlot.Size] < offset) + 1);
    for (let at = firstFrom(from), end = firstFrom(limit); at < end;) {
      this.#enter(at);
      this.#range = 2 * (lastIndexWhere(lines.length / 2, (pair) => lines[2 * pair + 1] <= this.#line) + 1);
      reader.startAt(portions[at + PortionSlot.Offset]);
      do at += PortionSlot.Size;
      while (at < end && portions[at] - portions[at - PortionSlot.Size + PortionSlot.End] <= BRIDGED_BYTES);
      for (let read; (read = await reader.read(portions[at - PortionSlot.Size + PortionSlot.End]));) {
        this.#list(read);
        this.#pick();
        await betweenChunks();
      }
    }
    return { start: from, end: limit, invalidBytes: 0 };
  }

  take(): RowCounts & { part: Part } {
    const counts = this.#counts;
    this.#counts = { picked: 0, undecided: 0 };
    return { ...counts, part: this.taker.take() };
  }

  arraysOf({ part }: { part: Part }): ArrayBufferView[] {
    return this.taker.arraysOf?.(part) ?? [];
  }

  #prepare(chunk: ChunkReader): FieldReader {
    const { where, patterns = [], dialect, width, chunkSize } = this.params;
    if (patterns.length > 0) this.#patterns = patternTest(patterns, chunk.coding.separators);
    const compared = (where ? leavesOf(where) : []).flatMap((leaf) =>
      leaf.test === 'text' ? [] : leaf.test === 'columns' ? [leaf.column, leaf.other] : [leaf.column],
    );
    const columns = [...new Set([...compared, ...this.taker.columns])];
    // A field costs about twice as much alone as in the loop over all.
    return new FieldReader(chunk, dialect, 2 * columns.length < width ? columns : undefined, chunkSize);
  }

  #enter(portion: number): void {
    this.#portion = portion;
    this.#line = this.params.portions[portion + PortionSlot.Line];
    this.#row = this.params.portions[portion + PortionSlot.Row];
  }

  /** Lists the lines that are rows in range. */
  #list(read: FieldLines): void {
    const { portions, lines, width, bounds } = this.params;
    const { slots } = read;
    const rows = this.#rows;
    rows.startOver(read);
    const { slotAt, firstField, line: lineOf, row: rowOf, frame: frameOf } = rows;
    let count = 0;
    for (let at = 0; at < slots.length;) {
      const first = read.offset + rawIndexOf(read, slots[at + LineSlot.Start]);
      if (first >= portions[this.#portion + PortionSlot.End]) this.#enter(this.#portion + PortionSlot.Size);
      if (first < portions[this.#portion + PortionSlot.Offset]) {
        at += LineSlot.Size;
        continue;
      }
      const [end, frame] = [portions[this.#portion + PortionSlot.End], portions[this.#portion + PortionSlot.Frame]];
      let [line, row, range] = [this.#line, this.#row, this.#range];
      for (; at < slots.length; line += 1 + slots[at + LineSlot.Breaks], row++, at += LineSlot.Size) {
        const offset = read.offset + rawIndexOf(read, slots[at + LineSlot.Start]);
        if (offset >= end) break;
        if (slots[at + LineSlot.Width] < width) throw changedUnderway(line);
        while (range < lines.length && lines[range + 1] <= line) range += 2;
        if (range === lines.length || line < lines[range]) continue;
        if (line + slots[at + LineSlot.Breaks] >= lines[range + 1]) continue;
        if (offset < bounds.from || row < bounds.fromRow || row > bounds.toRow) continue;
        slotAt[count] = at;
        firstField[count] = slots[at + LineSlot.FirstField];
        lineOf[count] = line;
        rowOf[count] = row;
        frameOf[count++] = frame;
      }
      [this.#line, this.#row, this.#range] = [line, row, range];
    }
    rows.count = count;
  }

  #pick(): void {
    const rows = this.#rows;
    const patterns = this.#patterns;
    if (patterns && rows.count > 0) stopIfRunaway(() => rows.keep(patterns(rows)));
    if (this.#condition) {
      const marks = this.#condition(rows);
      this.#counts.undecided += this.#countUndecided?.(rows, marks) ?? 0;
      rows.keep(marks);
    }
    this.#counts.picked += rows.count;
    if (rows.count > 0) this.taker.add(rows);
  }
}

function changedUnderway(line: number): WordspaceError {
  return new WordspaceError('changed', `line ${line} changed while the file was being read`);
}
