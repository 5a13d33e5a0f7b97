// Colours the rows that are changed, signs them in the gutter, and puts a button beside the caret's row.
import type { Row } from '../../../../server/src/protocol';
import { div, icon, iconButton, IS_MAC, place } from '../dom';
import type { Screen } from '../screen';
import type { Viewport } from '../viewport';

/** Between the line numbers and the text. */
const SIGN_ROOM = 22;

export class ChangeMarks {
  readonly #rows = div('');
  readonly #button: HTMLButtonElement;
  /** It lies over the screen, and lets the pointer through. */
  readonly element: HTMLElement;

  constructor(
    private readonly screen: Screen,
    private readonly viewport: Viewport,
    onButton: () => void,
  ) {
    this.#button = iconButton('lightbulb', 'Quick Fix', onButton, IS_MAC ? '⌘.' : 'Ctrl+.');
    this.#button.tabIndex = -1;
    this.element = div('change-marks', this.#rows, this.#button);
    this.#button.hidden = true;
  }

  /** In pixels from the top of the text. Undefined for a row that is not on the screen. */
  topOf(row: Row | undefined): number | undefined {
    const { rows, top, visible } = this.viewport;
    const index = row ? rows.indexOf(row) : -1;
    return index < visible.first || index >= visible.end
      ? undefined
      : Math.round((index - top) * this.screen.metrics.rowHeight);
  }

  /** `offered` is the row for which there is a quick fix. */
  draw(offered: Row | undefined): void {
    const { rows, visible } = this.viewport;
    const changed = rows.slice(visible.first, visible.end).filter((row) => row.change);
    const buttonTop = this.topOf(offered);
    this.#button.hidden = buttonTop === undefined;
    if (changed.length === 0 && buttonTop === undefined) return this.#rows.replaceChildren();

    const [text, whole] = [this.screen.text, this.screen.element].map((part) => part.getBoundingClientRect());
    const left = text.left - whole.left - SIGN_ROOM;
    place(this.element, { top: text.top - whole.top, left, width: text.width + SIGN_ROOM, height: text.height });
    place(this.#button, { top: buttonTop ?? 0 });
    this.#rows.replaceChildren(
      ...changed.map((row) => {
        const [kind, sign] = row.change?.isAdded ? ['added', 'add'] : ['removed', 'remove'];
        return place(div(`change ${kind}`, ...(row === offered ? [] : [icon(sign)])), { top: this.topOf(row) });
      }),
    );
  }
}
