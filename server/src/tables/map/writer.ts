// Writes down where each kind's rows and frames are, as the runs of a text are sorted.
import { RunSlot } from '../../../kernel/shared/tables';
import { HEADER_LINES } from '../frames';
import { linesAbove } from '../header';
import type { Kind } from '../kind';
import type { AnyLayout } from '../layout';
import type { LineRun } from '../line-run';
import type { BlockDescription } from '../pass';
import { measureHeader, withLinesBeyond } from './frame-header';
import type { LineStart, MappedTable, TableMapData } from './model';
import { moved, PageWriter } from './pages';

/** At this many, every other one is dropped. Of 16 GB, at most 4 MiB are then read to find a line. */
const MOST_CHECKPOINTS = 8192;

interface KindNotes {
  /** The line after its last row so far. */
  nextLine: number;
  /** The lines of its first frame's header, and the fewest that have closed a frame. Known from the second frame on. */
  firstHeader: number | undefined;
  closingLines: number;
}

/** It is copied with its layout: see copy-of.ts. */
export class MapWriter {
  private readonly pages: PageWriter;
  private checkpoints: LineStart[];
  private spacing = 64 * 1024;
  /** Of the blocks that were added, and of the runs that have been sorted. */
  private blocksEnd: LineStart;
  private runsEnd: LineStart;
  private readonly recent: LineRun[] = [];
  private notes = new Map<number, KindNotes>();

  constructor(textStart: number) {
    this.blocksEnd = this.runsEnd = Object.freeze({ line: 1, offset: textStart, record: 1 });
    this.checkpoints = [this.blocksEnd];
    this.pages = new PageWriter(this.runsEnd);
  }

  takeBlock({ chunks, lines, end }: BlockDescription): void {
    let breaks = 0;
    for (const { runs } of chunks)
      for (let at = 0; at < runs.length; at += RunSlot.Size) breaks += runs[at + RunSlot.Breaks];
    this.blocksEnd = Object.freeze(moved(this.blocksEnd, lines, breaks, end - this.blocksEnd.offset));
    if (end - this.checkpoints[this.checkpoints.length - 1].offset < this.spacing) return;
    if (this.checkpoints.push(this.blocksEnd) < MOST_CHECKPOINTS) return;
    this.checkpoints = this.checkpoints.filter((_, index) => index % 2 === 0);
    this.spacing = end / this.checkpoints.length;
  }

  takeRun(run: LineRun, { sorter }: AnyLayout): void {
    const { kind } = run;
    const start = this.runsEnd;
    this.runsEnd = moved(start, run.lines, run.lines - run.count, run.end - start.offset);
    if (kind) {
      if (this.pages.isPageFull) this.turnPage(sorter.kinds.map(({ id }) => id));
      this.pages.add({ kind: kind.id, start, end: this.runsEnd, headerLines: this.headerLinesOf(run, kind) });
    }
    if (this.recent.push(run) > HEADER_LINES) this.recent.shift();
  }

  /** For a finished layout. */
  finish(layout: AnyLayout): TableMapData {
    return {
      dialect: layout.dialect,
      tables: layout.tableKinds.map((kind, index) => this.tableOf(kind, index + 1, layout)),
      pages: this.pages.allPages(),
      checkpoints: [...this.checkpoints.filter(({ offset }) => offset < this.runsEnd.offset), this.runsEnd],
    };
  }

  private turnPage(liveKinds: number[]): void {
    this.pages.turnPage(liveKinds);
    this.notes = new Map([...this.notes].filter(([kind]) => liveKinds.includes(kind)));
  }

  /** Undefined unless the run starts a frame. */
  private headerLinesOf(run: LineRun, kind: Kind): number | undefined {
    const notes = this.notes.get(kind.id);
    const nextLine = run.line + run.lines;
    if (!notes) {
      this.notes.set(kind.id, { nextLine, firstHeader: undefined, closingLines: Infinity });
      return 0;
    }
    const fromLine = notes.nextLine;
    notes.nextLine = nextLine;
    if (!run.startsFrame) return undefined;
    const lines = kind.frames.hasHeaders ? linesAbove(this.recent, this.recent.length, fromLine, HEADER_LINES) : [];
    const between = run.line - fromLine;
    const { usual, stray } = withLinesBeyond(measureHeader(kind.frames.opening, lines), kind.firstLine - 1, between);
    notes.firstHeader ??= usual;
    notes.closingLines = Math.min(notes.closingLines, between - usual - stray);
    return usual + stray;
  }

  private tableOf(kind: Kind, id: number, { dialect }: AnyLayout): MappedTable {
    const { rows, width, heading, firstLine, nextLine } = kind;
    const frames = kind.frames.total(rows);
    const notes = frames === null ? undefined : this.notes.get(kind.id);
    const framesLine = firstLine - (notes?.firstHeader ?? 0);
    const endLine = notes ? nextLine + notes.closingLines + rowsLackedByLastFrame(kind) : nextLine;
    return {
      ...{ id, kind: kind.id, rows, width, frames, framesLine },
      label: dialect.labels[kind.label - 1] ?? null,
      names: heading?.names ?? [],
      headingLine: heading?.line ?? null,
      topLine: Math.min(heading?.line ?? Infinity, framesLine),
      firstRow: { line: firstLine, offset: kind.firstOffset },
      endLine: Math.min(endLine, this.runsEnd.line),
    };
  }
}

/** Those are the damaged lines, such as a row that was cut, which stand after its last good row. */
function rowsLackedByLastFrame({ frames }: Kind): number {
  const usual = frames.usualLength;
  const expected = frames.count?.value ?? (usual.frames >= frames.current.number - 1 ? usual.rows : 0);
  return Math.max(0, expected - frames.current.rows);
}
