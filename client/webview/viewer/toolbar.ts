import type { Page, Span } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { button, div, element, iconButton, IS_MAC, setText } from './dom';
import { indexAt } from './row-text';
import { indexIn, lineOf } from './viewport';

export type ToolbarActions = Record<'goTo' | 'encoding' | 'blanks' | 'follow' | 'find', () => void>;

export interface ToolbarState {
  page: Page;
  caret: number;
  selection: Span;
  showsBlanks: boolean;
  follows: boolean;
}

/** Where the caret is, how the file is read, and the switches. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #position: HTMLElement;
  readonly #encoding: HTMLElement;
  readonly #blanks: HTMLElement;
  readonly #follow: HTMLElement;
  readonly #activity = element('div', { class: 'activity', role: 'status' });
  /** The caret's line and column stay known after its row has left the page. */
  #known = { key: '', text: '' };

  constructor(actions: ToolbarActions, findings: HTMLElement) {
    this.#position = button('tool position', actions.goTo);
    this.#position.title = 'Go to Line, Percentage or Byte Offset (Ctrl+G)';
    this.#encoding = button('tool encoding', actions.encoding, 'Encoding');
    this.#encoding.title = 'Select Encoding';
    this.#blanks = iconButton('whitespace', 'Show Blanks', actions.blanks);
    this.#follow = iconButton('fold-down', 'Follow the End of the File', actions.follow);
    this.element = element(
      'div',
      { class: 'toolbar', role: 'group', 'aria-label': 'Viewer' },
      this.#position,
      this.#activity,
      div('spacer'),
      findings,
      this.#encoding,
      this.#blanks,
      this.#follow,
      iconButton('search', 'Find', actions.find, IS_MAC ? '⌘F' : 'Ctrl+F'),
    );
  }

  /** What the user is waiting for, or nothing. */
  set activity(text: string) {
    setText(this.#activity, text);
  }

  show({ page, caret, selection, showsBlanks, follows }: ToolbarState): void {
    const { length, encoding, encodingGuessed, bomLength, compression } = page.file;
    const selected = selection.end - selection.start;
    const position = [
      this.#lineAndColumn(page, caret),
      `Byte ${formatCount(caret)} of ${formatCount(length)}`,
      selected > 0 && `${counted(selected, 'byte')} selected`,
    ];
    setText(this.#position, position.filter(Boolean).join(' · '));
    const name = `${encoding.toUpperCase()}${bomLength > 0 ? ' with BOM' : ''}${encodingGuessed ? ' (guessed)' : ''}`;
    setText(this.#encoding, compression ? `${compression} · ${name}` : name);
    this.#blanks.ariaPressed = String(showsBlanks);
    this.#follow.ariaPressed = String(follows);
  }

  #lineAndColumn(page: Page, caret: number): string {
    const key = `${page.file.epoch} ${caret}`;
    const index = indexIn(page, caret);
    const row = page.rows[index ?? -1];
    const line = row && lineOf(page, index ?? 0);
    if (line === undefined) return this.#known.key === key ? this.#known.text : '';
    // In a folded line the column would take a count from the line's start.
    const column = row.continues
      ? ''
      : `, Col ${formatCount(Array.from(row.text.slice(0, indexAt(row, caret))).length + 1)}`;
    this.#known = { key, text: `Ln ${formatCount(line)}${column}` };
    return this.#known.text;
  }
}
