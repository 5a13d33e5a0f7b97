// The line numbers beside the rows.
import type { Page, Row } from '../../../server/src/protocol';
import { div, element, place } from './dom';
import { lineOf } from './page';

export class Gutter {
  readonly element = element('div', { class: 'gutter', 'aria-hidden': 'true' });
  #digits = 3;
  #epoch: string | undefined;

  /** `rows` are those of the page from the index `first` on, and `topOf` places each. */
  draw(
    page: Page,
    { rows, first, topOf }: { rows: readonly Row[]; first: number; topOf: (index: number) => number },
    caretRow: Row | undefined,
    cellWidth: number,
  ): void {
    let line = lineOf(page, first);
    const labels = rows.map((row, index) => {
      line = row.line ?? line;
      // A folded line's number stays in sight at the top.
      const isNumbered = row.continues ? index === 0 && line !== undefined : !row.change?.isAdded;
      const label = div('number', isNumbered ? String(line ?? '·') : '');
      label.classList.toggle('continued', row.continues === true);
      label.classList.toggle('active', row === caretRow);
      if (line !== undefined && row.ending) line++;
      return place(label, { top: topOf(index) });
    });
    // Within one text it only widens, so that the rows do not jump about.
    if (page.file.epoch !== this.#epoch) [this.#epoch, this.#digits] = [page.file.epoch, 3];
    this.#digits = Math.max(this.#digits, String(line ?? '').length);
    place(this.element, { width: Math.ceil((this.#digits + 2) * cellWidth) + 26 }).replaceChildren(...labels);
  }
}
