// Finds ragged rows where kinds of rows take turns, as v, vt and vn may: each label is held to its own width.
import { formatCount } from '../wording';
import { offsetOf } from './collector';
import type { Finding } from './model';
import type { Rows } from './records';
import { raggedRow } from './table';
import { Tally } from './tally';

const ROWS_BEFORE = 8;
const ROWS_AFTER = 2;
const MOST_LABELS = 32;
/** A label whose width is odd more often than once in this many rows has no fixed width. */
const ROWS_PER_FAULT = 10;

interface Track {
  readonly width: number;
  readonly texts: number;
  readonly suspects: Tally<Finding>;
  rows: number;
  oddRows: number;
  /** Usual rows since the last odd one. */
  streak: number;
  unconfirmed: Finding | undefined;
}

export class LabelWidths {
  readonly #tracks = new Map<number, Track>();

  /** `isJudged` is false where the rows before have one width, so that Table judges this one. */
  add(row: Rows, line: number, isJudged: boolean): void {
    // Labelled whole numbers are lists, of any length.
    if (row.everReal === 0) return;
    const track = this.#tracks.get(row.firstKey);
    if (!track) {
      const { width, everText: texts } = row;
      if (this.#tracks.size < MOST_LABELS)
        this.#tracks.set(row.firstKey, {
          width,
          texts,
          suspects: new Tally(),
          rows: 1,
          oddRows: 0,
          streak: 1,
          unconfirmed: undefined,
        });
      return;
    }
    track.rows++;
    if (row.width === track.width) {
      if (++track.streak === ROWS_AFTER && track.unconfirmed) track.suspects.add(track.unconfirmed);
      return;
    }
    const isSuspect = isJudged && track.streak >= ROWS_BEFORE && row.everText === track.texts && track.width >= 3;
    const expectation = `the rows around it that start with the same word have ${formatCount(track.width)}`;
    track.unconfirmed = isSuspect ? raggedRow({ ...row, line }, expectation) : undefined;
    track.oddRows++;
    track.streak = 0;
  }

  close(confirmed: Tally<Finding>): void {
    for (const { suspects, rows, oddRows } of this.#tracks.values())
      if (oddRows * ROWS_PER_FAULT <= rows) confirmed.merge(suspects, offsetOf);
  }
}
