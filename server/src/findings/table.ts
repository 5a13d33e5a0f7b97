// Finds ragged rows among data rows that no line of text divides.
import { counted, formatCount } from '../wording';
import { finding, offsetOf } from './collector';
import type { FileShape } from './file-shape';
import { isCertain, isCutRow, isDamagedRow, isLastingChange, NARROWEST_WRAP } from './likeness';
import type { Finding } from './model';
import { KEYS_KNOWN, type Run } from './run';
import { Tally } from './tally';

/** More runs of other widths than this in a row are a header, or a table that is ragged by nature. */
const MOST_ODD_RUNS = 3;
const ROWS_TO_SET_A_WIDTH = 4;
const MOST_WIDTHS_FOLLOWED = 64;
const MID_FILE = { isBare: false, endsFile: false, lacksEnding: false };

/** The times that a table left one width for another and came back. */
interface Departures {
  readonly suspects: RaggedRows;
  readonly usual: Run;
  readonly odd: Run;
  times: number;
  /** How often it was after as many rows as the first time. */
  timesInStep: number;
  closesTable: boolean;
}

export interface TableEnd {
  endsFile: boolean;
  lacksEnding: boolean;
}

/** Ragged rows, and those of them that are beyond doubt even in a log. */
export class RaggedRows {
  readonly all = new Tally<Finding>();
  readonly certain = new Tally<Finding>();

  merge(other: RaggedRows): void {
    this.all.merge(other.all, offsetOf);
    this.certain.merge(other.certain, offsetOf);
  }
}

export class Table {
  /** The latest run that is long enough to say what is usual. */
  #usual: Run | undefined;
  /** The runs since. */
  #odd: Run[] = [];
  #departures: Map<string, Departures> | undefined;
  #rows = 0;
  #runs = 0;
  #hasReals = false;

  constructor(private readonly file: FileShape) {}

  get rows(): number {
    return this.#rows;
  }

  add(run: Run): void {
    this.#rows += run.count;
    this.#runs++;
    this.#hasReals ||= run.everReal !== 0;
    if (this.#runs <= MOST_ODD_RUNS && !this.#usual && run.count === 1) this.file.addHeader(run);
    this.#place(run);
  }

  #place(run: Run): void {
    const usual = this.#usual;
    if (usual?.width === run.width && usual.hasLabel === run.hasLabel) {
      this.#cameBack(usual, run);
    } else if (
      usual &&
      this.#odd.length < MOST_ODD_RUNS &&
      (usual.count >= ROWS_TO_SET_A_WIDTH || run.count <= usual.count)
    ) {
      this.#odd.push(run);
    } else if (usual && this.#odd.some(({ count }) => count >= ROWS_TO_SET_A_WIDTH)) {
      this.#moveOn(usual);
      this.#place(run);
    } else {
      this.#usual = run.count > 1 ? run : undefined;
      this.#odd = [];
    }
  }

  /** Hands over the suspects that the table as a whole does not explain. */
  close(end: TableEnd, confirmed: RaggedRows): void {
    while (this.#usual && this.#odd.some(({ count }) => count >= ROWS_TO_SET_A_WIDTH)) this.#moveOn(this.#usual);
    const usual = this.#usual;
    const [last] = this.#odd;
    if (usual && last && usual.count >= ROWS_TO_SET_A_WIDTH) {
      const departures = this.#depart(usual, last);
      const isAlone = this.#odd.length === 1;
      const ending = {
        isBare: this.file.isBare && this.#runs === 2,
        endsFile: end.endsFile && isAlone,
        lacksEnding: end.lacksEnding && isAlone,
      };
      if (departures) departures.closesTable = true;
      if (!last.followsGap && isCutRow(last, usual, ending)) departures?.suspects.all.add(cutRow(last, usual));
    }
    if (!this.#departures || this.#isRaggedByNature([...this.#departures.values()])) return;
    for (const departures of this.#departures.values())
      if (!this.#isStructure(departures)) confirmed.merge(departures.suspects);
  }

  #cameBack(before: Run, after: Run): void {
    const odd = this.#odd;
    this.#usual = after;
    this.#odd = [];
    // Where labelled rows take turns, each label has its own width, and LabelWidths judges them.
    if (before.count < (before.hasLabel ? KEYS_KNOWN + 1 : 2) || before.count + after.count < 2 * KEYS_KNOWN) return;
    const departures = this.#depart(before, odd[0]);
    if (!departures || odd[0].followsGap) return;
    if (after.followsGap || odd.some((run) => run.followsGap)) {
      if (isCutRow(odd[0], before, MID_FILE)) departures.suspects.all.add(cutRow(odd[0], before));
      return;
    }
    // The second half of a row that a line ending has broken in two is no further fault.
    const isBroken = odd.length === 2 && odd[0].width + odd[1].width === before.width;
    const suspects = isBroken ? odd.slice(0, 1) : odd;
    const isDamaged = (run: Run): boolean =>
      run.count <= KEYS_KNOWN ? isDamagedRow(run, before, after) : isLastingChange(run, before, this.file.isBare);
    if (!suspects.every(isDamaged)) return;
    for (const run of suspects) {
      const others = run.count === 1 ? 'it' : 'them';
      const { all, certain } = departures.suspects;
      const found = certain.hasRoom
        ? raggedRow(run, `the rows around ${others} have ${formatCount(before.width)}`)
        : undefined;
      all.add(found);
      if (odd.length === 1 && isCertain(run, before, after)) certain.add(found);
    }
  }

  /** The first long run among the odd ones becomes the usual one. */
  #moveOn(before: Run): void {
    const [first] = this.#odd;
    const departures = this.#depart(before, first);
    if (!first.followsGap && isLastingChange(first, before, this.file.isBare)) {
      departures?.suspects.all.add(raggedRow(first, `the rows before them have ${formatCount(before.width)}`));
    }
    const later = this.#odd.splice(this.#odd.findIndex(({ count }) => count >= ROWS_TO_SET_A_WIDTH));
    this.#usual = later.shift();
    this.#odd = [];
    for (const run of later) this.#place(run);
  }

  #depart(usual: Run, odd: Run): Departures | undefined {
    const all = (this.#departures ??= new Map<string, Departures>());
    const key = `${usual.width} ${odd.width}`;
    if (!all.has(key) && all.size < MOST_WIDTHS_FOLLOWED)
      all.set(key, { suspects: new RaggedRows(), usual, odd, times: 0, timesInStep: 0, closesTable: false });
    const departures = all.get(key);
    if (!departures) return undefined;
    departures.times++;
    if (usual.count === departures.usual.count) departures.timesInStep++;
    return departures;
  }

  /** Adjacency lists, mixed polygons, triangular matrices. */
  #isRaggedByNature(all: Departures[]): boolean {
    const times = all.reduce((sum, departures) => sum + departures.times, 0);
    const areAllShort = all.every(({ odd, usual }) => odd.width < usual.width);
    const changesOften = this.#runs > 7 && this.#runs * 3 > this.#rows;
    return (
      changesOften ||
      all.length >= MOST_WIDTHS_FOLLOWED ||
      (all.length >= 3 && (this.#hasReals ? areAllShort && times >= 20 : times >= 6))
    );
  }

  /** Frames that each start or end with a row of another width. */
  #isStructure({ usual, odd, times, timesInStep, closesTable }: Departures): boolean {
    const isHeader =
      this.file.hasHeaderOf(odd.width) && (odd.reals === 0 || Math.abs(odd.width - usual.width) > 1 || odd.width === 1);
    // A wrapped array that is still being written ends anywhere. One field short is likelier a fault.
    const isCutWrap = times >= 10 && usual.width >= NARROWEST_WRAP && usual.width - odd.width > 1;
    const keepsStep = timesInStep >= 2 && timesInStep * 2 > times;
    return (isHeader && odd.count === 1) || (keepsStep && (closesTable || odd.count > 1 || isCutWrap));
  }
}

function cutRow(last: Run, before: Run): Finding {
  return raggedRow(last, `the rows before it have ${formatCount(before.width)}`);
}

export function raggedRow(run: Pick<Run, 'width' | 'count' | 'line' | 'offset'>, expectation: string): Finding {
  const extent = run.count > 1 ? ` in ${counted(run.count, 'row')} from here` : '';
  return finding(
    'ragged-row',
    { line: run.line, column: 1, offset: run.offset },
    `${counted(run.width, 'field')}${extent}; ${expectation}`,
  );
}
