import type { Rows } from './records';
import type { Run } from './run';

const MOST_HEADER_WIDTHS = 64;
// A data file repeats a few keywords and widths. A program's output has many of both.
const OPENINGS_OF_A_LOG = 20;
const WIDTHS_OF_A_LOG = 6;

/** What the file as a whole says about its tables. */
export class FileShape {
  #textRows = 0;
  #dataRows = 0;
  #isInText = false;
  /** The first words of stretches of text. */
  readonly #openings = new Set<number>();
  readonly #widths = new Set<number>();
  readonly #headerWidths = new Set<number>();

  add(rows: Rows): void {
    if (rows.role === 'text') {
      if (!this.#isInText && this.#openings.size < OPENINGS_OF_A_LOG) this.#openings.add(rows.firstKey);
      this.#textRows += rows.count;
    } else if (rows.role === 'data') {
      if (this.#widths.size < WIDTHS_OF_A_LOG) this.#widths.add(rows.width);
      this.#dataRows += rows.count;
    }
    this.#isInText = rows.role === 'text';
  }

  /** Remembers a single row that came before a table's first long run, as a count line does. */
  addHeader({ width }: Run): void {
    if (this.#headerWidths.size < MOST_HEADER_WIDTHS) this.#headerWidths.add(width);
  }

  hasHeaderOf(width: number): boolean {
    return this.#headerWidths.has(width);
  }

  /** So far it has at most a title, and so no sections that a header announced. */
  get isBare(): boolean {
    return this.#textRows <= 1;
  }

  get isNumeric(): boolean {
    return this.#dataRows > 2 * this.#textRows;
  }

  /** Its tables are laid out for the eye, with cells left empty and labels of several words. */
  get isLog(): boolean {
    return this.#openings.size === OPENINGS_OF_A_LOG && this.#widths.size === WIDTHS_OF_A_LOG;
  }
}
