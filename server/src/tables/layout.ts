// The model of one text while it is being read: takes the blocks' descriptions in order, and ends in its tables.
import { MOST_COLUMNS } from '../../kernel/shared/tables';
import { placementOf, type ColumnTap, type Placement } from './column-tap';
import { describeColumn } from './columns';
import { copyOf } from './copy-of';
import { delimiterName, type Dialect } from './dialect';
import { FigureBook, type Reread } from './figure-book';
import { Joiner, type JoinListener } from './joiner';
import type { Kind } from './kind';
import { countBits, type LineRun } from './line-run';
import { TableMap } from './map/table-map';
import type { MapWriter } from './map/writer';
import type { Table, Tables } from './model';
import type { BlockDescription } from './pass';
import { Sorter } from './sorter';

/** Rows that must follow each other to be a table in a file that is mostly something else. */
const FEWEST_ROWS = { numbers: 3, withWords: 8 };
/** A data file has a few kinds of rows, and a program's output has many. */
const KINDS_OF_A_LOG = 8;

/**
 * Hears of every run once it has been sorted, and of every mark. A layout is copied so that it can go on after an
 * append, and its follower with it: see copy-of.ts for what that asks of a class.
 */
export interface Follower extends Omit<JoinListener, 'takeRun'> {
  takeRun(run: LineRun, layout: AnyLayout): void;
}

export type AnyLayout = Layout<Follower | undefined>;

export class Layout<Following extends Follower | undefined> implements JoinListener {
  readonly sorter: Sorter;
  private readonly joiner = new Joiner();
  private readonly book: FigureBook | undefined;

  constructor(
    readonly dialect: Dialect,
    withFigures: boolean,
    readonly follower: Following,
    /** Where the next block starts. */
    public end: number,
    private readonly mapWriter?: MapWriter,
  ) {
    this.sorter = new Sorter(dialect);
    this.book = withFigures ? new FigureBook() : undefined;
  }

  add(block: BlockDescription, reread: Reread, tap?: ColumnTap): Promise<void> | undefined {
    const origin = { line: this.joiner.line, offset: this.end };
    const shares = this.joiner.add(block, this.end, this.listenerWith(tap), this.book !== undefined);
    this.end = block.end;
    this.mapWriter?.takeBlock(block);
    tap?.relieve(() => this.forecast());
    this.book?.add({ origin, end: block.end, shares, figures: block.figures });
    return this.book?.settle(this.sorter.sortedTo, reread);
  }

  /** After the last block. Nothing can be added then. */
  async finish(reread: Reread, tap?: ColumnTap): Promise<void> {
    this.joiner.finish(this.end, this.listenerWith(tap));
    this.takeRun(undefined, tap);
    for (const kind of this.sorter.kinds) kind.frames.closeFrame();
    await this.book?.settle(Infinity, reread);
  }

  takeRun(run: LineRun | undefined, tap?: ColumnTap): void {
    this.sorter.add(run, (sorted) => {
      this.mapWriter?.takeRun(sorted, this);
      tap?.takeSorted(sorted);
      this.follower?.takeRun(sorted, this);
    });
  }

  takeMark(mark: Parameters<JoinListener['takeMark']>[0]): void {
    this.follower?.takeMark(mark);
  }

  endChunk(counts: Uint32Array, end: number): void {
    this.follower?.endChunk(counts, end);
  }

  /** A tap cannot be copied, and so is no part of the layout. */
  private listenerWith(tap: ColumnTap | undefined): JoinListener {
    if (!tap) return this;
    return {
      takeRun: (run) => this.takeRun(run, tap),
      takePart: (run, chunk, at) => tap.takePart(run, chunk, at),
      takeMark: (mark) => this.takeMark(mark),
      endChunk: (counts, end) => this.endChunk(counts, end),
    };
  }

  /** How the runs that still wait would be sorted if the text ended here, by their offsets. */
  private forecast(): Map<number, Placement> {
    const { joiner, sorter } = copyOf({ joiner: this.joiner, sorter: this.sorter });
    const placements = new Map<number, Placement>();
    const takeRun = (run?: LineRun): void =>
      sorter.add(run, (sorted) => placements.set(sorted.offset, placementOf(sorted)));
    joiner.finish(this.end, { takeRun, takeMark() {}, endChunk() {} });
    takeRun();
    return placements;
  }

  /** The share that a kind has of the lines that are neither empty nor comments. */
  shareOf({ rows }: Kind): number {
    const { lines, emptyLines, comments } = this.sorter;
    return rows / (lines - emptyLines - comments);
  }

  /** Whether a kind is a table, and not just lines that happen to have numbers. */
  isTable(kind: Kind): boolean {
    const { rows, longest, heading, usual, width, label } = kind;
    const share = this.shareOf(kind);
    if (heading && share >= 0.3) return rows > 1 || this.sorter.kinds.length === 1;
    if (rows > 1 && share >= 0.5 && longest > 1) return true;
    const isWordy = usual.texts * 3 >= width && countBits(kind.everReal) < 2 && !heading && label === 0;
    if (longest >= (isWordy || width === 1 ? FEWEST_ROWS.withWords : FEWEST_ROWS.numbers)) return true;
    // Kinds that take turns.
    const isAmongRows = this.sorter.textLines * 2 < this.sorter.lines || kind.everReal !== 0;
    return rows >= 4 && isAmongRows && (label > 0 ? share >= 0.02 : share >= 0.15 && width > 1 && !isWordy);
  }

  /** Whether a table is one of many in a text that is largely something else, as in a program's log. */
  isLog(kind: Kind): boolean {
    const { kinds, textLines, lines } = this.sorter;
    return this.shareOf(kind) < 0.5 && kinds.length >= KINDS_OF_A_LOG && textLines * 10 > lines;
  }

  /** The kinds that are tables, in the order of their numbers. */
  get tableKinds(): Kind[] {
    return this.sorter.kinds.filter((kind) => this.isTable(kind)).sort((one, other) => other.rows - one.rows);
  }

  /** For a finished layout that was read with a map. */
  toMap(): TableMap {
    if (!this.mapWriter) throw new Error('The layout was read without a map');
    return new TableMap(this.mapWriter.finish(this));
  }

  /** For a finished layout with figures. */
  toTables(): Tables {
    const { lines, emptyLines, comments, textLines, headingLines, isIncomplete } = this.sorter;
    const text = textLines + headingLines;
    const tables = this.tableKinds.map((kind, index) => this.toTable(kind, index + 1));
    const other = lines - emptyLines - comments - text - this.tableKinds.reduce((sum, kind) => sum + kind.lines, 0);
    return { tables, leftOut: { emptyLines, comments, text, other }, incomplete: isIncomplete };
  }

  private toTable(kind: Kind, id: number): Table {
    const { dialect } = this;
    const { rows, width, heading } = kind;
    return {
      id,
      delimiter: delimiterName(dialect.delimiter),
      decimal: dialect.decimal,
      guessed: dialect.isGuessed,
      rows,
      width,
      label: dialect.labels[kind.label - 1] ?? null,
      firstLine: kind.firstLine,
      lastLine: kind.nextLine - 1,
      headingLine: heading?.line ?? null,
      frames: kind.frames.total(rows),
      columns: kind.figures
        .slice(0, MOST_COLUMNS)
        .map((figures, column) => describeColumn(figures, heading?.names[column] || null, heading?.units?.[column])),
    };
  }
}
