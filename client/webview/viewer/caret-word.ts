// What follows the caret: the word whose occurrences are marked, and the row that a screen reader hears.
import type { Page, Pattern } from '../../../server/src/protocol';
import { element, setText } from './dom';
import { indexIn } from './page';
import { wordAt } from './row-text';
import type { Selection } from './selection';

const SPOKEN_CHARACTERS = 400;

export class CaretWord {
  readonly element = element('div', { class: 'spoken', 'aria-live': 'polite' });
  pattern: Pattern | undefined;
  #move: { byKey: boolean } | undefined;

  noteMove(byKey: boolean): void {
    this.#move = { byKey };
  }

  /** Does nothing until the caret's row is in the page. */
  update(page: Page, { caret, span }: Selection): void {
    const row = page.rows[indexIn(page, caret) ?? -1];
    if (!row || !this.#move) return;
    if (this.#move.byKey) setText(this.element, row.text.slice(0, SPOKEN_CHARACTERS) || 'blank');
    this.#move = undefined;
    const word = wordAt(page.rows, caret);
    const holdsSelection = word && word.start <= span.start && span.end <= word.end;
    this.pattern = holdsSelection ? { text: word.text, matchCase: true, wholeWord: true } : undefined;
  }
}
