// Makes a small trace and a histogram of each numeric column, while the tables are being read.
import type { Checked } from '../findings/check';
import { LIMITS } from '../limits';
import { isPlottable } from '../plot/choice';
import { Histogram } from '../plot/histogram';
import { Trace } from '../plot/trace';
import { ColumnTap, type Placement, type RowValues } from '../tables/column-tap';
import type { TableMap } from '../tables/map/table-map';
import { readLayout, type LayoutOptions } from '../tables/read-layout';
import type { Text } from '../words/text';
import type { Sketch } from './model';

const TRACE_SIZE = { rows: 128, strips: 256 };
const HISTOGRAM_BINS = 512;
const MOST_BARS = 48;
const FEWEST_BARS = 10;
/** Columns of all kinds of rows together. A log has thousands of kinds that never become tables. */
const MOST_COLUMNS_FOLLOWED = 2048;

interface KindSketch {
  rows: number;
  columns: { trace: Trace; histogram: Histogram }[];
}

export class Sketcher {
  readonly tap: ColumnTap;
  readonly #kinds = new Map<number, KindSketch>();
  #columns = 0;

  /** With `wanted`, only those kinds are followed, and none is given up. */
  constructor(
    private readonly wanted?: ReadonlySet<number>,
    known?: ReadonlyMap<number, Placement>,
  ) {
    const columns = Array.from({ length: LIMITS.tableColumns }, (_, column) => column);
    this.tap = new ColumnTap(columns, (kind, rows) => this.#take(kind, rows), known);
  }

  /** In place of giving the tap to a reading of the tables. */
  async read(text: Text, options: LayoutOptions): Promise<this> {
    await readLayout(text, { ...options, tap: this.tap, withFigures: false, follow: () => undefined });
    return this;
  }

  /** Undefined unless the tap has given every row of the tables that a report shows. */
  sketchesOf({ map, tables: { tables } }: Checked): Sketch[] | undefined {
    const followed = shownKinds(map).map((kind) => this.#kinds.get(kind));
    if (this.tap.corrections.size > 0 || followed.some((one, at) => one?.rows !== tables[at].rows)) return undefined;
    return (followed as KindSketch[]).flatMap(({ columns }, at) =>
      tables[at].columns.flatMap((figures, column) => {
        if (!isPlottable(figures) || figures.numbers === 0) return [];
        const { trace, histogram } = columns[column];
        const { edges, counts } = histogram.toBars(
          Math.min(MOST_BARS, Math.max(FEWEST_BARS, 4 * Math.cbrt(figures.numbers))),
        );
        return {
          table: tables[at].id,
          column,
          trace: { pieces: trace.pieces, gaps: trace.gaps },
          edges,
          counts: counts[0],
        };
      }),
    );
  }

  #take(kind: number, { firstRow, columns }: RowValues): void {
    const sketch = firstRow === 1 ? this.#open(kind, columns.length) : this.#kinds.get(kind);
    if (!sketch) return;
    sketch.rows += columns[0].length;
    for (let column = 0; column < columns.length; column++) {
      const [values, { trace, histogram }] = [columns[column], sketch.columns[column]];
      trace.addRows(values, firstRow);
      histogram.addAll(0, values);
    }
  }

  #open(kind: number, width: number): KindSketch | undefined {
    if (this.wanted && !this.wanted.has(kind)) return undefined;
    if (!this.wanted && this.#columns + width > MOST_COLUMNS_FOLLOWED) this.#giveUpSmallest();
    const columns = Array.from({ length: width }, () => ({
      trace: new Trace(TRACE_SIZE),
      histogram: new Histogram(1, HISTOGRAM_BINS),
    }));
    const sketch = { rows: 0, columns };
    this.#kinds.set(kind, sketch);
    this.#columns += width;
    return sketch;
  }

  #giveUpSmallest(): void {
    for (const [kind, { columns }] of [...this.#kinds].sort(([, one], [, other]) => one.rows - other.rows)) {
      if (this.#columns <= MOST_COLUMNS_FOLLOWED / 2) return;
      this.#kinds.delete(kind);
      this.#columns -= columns.length;
    }
  }
}

function shownKinds({ tables }: TableMap): number[] {
  return tables.slice(0, LIMITS.reportTables).map(({ kind }) => kind);
}

/** Takes a reading of its own, for a text whose tables were read without a sketcher. */
export async function readSketches(text: Text, checked: Checked, options: LayoutOptions): Promise<Sketch[]> {
  if (!checked.tables.tables.slice(0, LIMITS.reportTables).some(({ columns }) => columns.some(isPlottable))) return [];
  for (const known = new Map<number, Placement>(); ;) {
    const sketcher = await new Sketcher(new Set(shownKinds(checked.map)), known).read(text, options);
    const { tap } = sketcher;
    for (const [offset, placement] of tap.corrections) known.set(offset, placement);
    if (tap.corrections.size === 0) return sketcher.sketchesOf(checked) ?? [];
  }
}
