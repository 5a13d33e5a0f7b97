// The strip above the text.
import type { Page, Span } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { button, div, element, iconButton, IS_MAC, setText } from './dom';
import { indexIn, lineOf, nearestIn } from './page';
import { textOf } from './row-text';

type Switch = 'align' | 'blanks' | 'wrap' | 'follow' | 'filter';

export type ToolbarActions = Record<'goTo' | 'encoding' | 'find' | Switch, () => void>;

export interface ToolbarState {
  page: Page;
  caret: number;
  selection: Span;
  switches: Record<Switch, boolean>;
  hasTables: boolean;
}

/** Where the caret is, how the file is read, and the switches. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #position: HTMLElement;
  readonly #encoding: HTMLElement;
  readonly #switches: Record<Switch, HTMLElement>;
  readonly #activity = element('div', { class: 'activity', role: 'status' });
  /** The caret's line and column stay known after its row has left the page. */
  #known = { key: '', text: '' };

  constructor(actions: ToolbarActions, whereabouts: HTMLElement, findings: HTMLElement) {
    this.#position = button('tool position', actions.goTo);
    this.#position.title = 'Go to Line, Percentage, Byte Offset or Frame (Ctrl+G)';
    this.#encoding = button('tool encoding', actions.encoding, 'Encoding');
    this.#encoding.title = 'Select Encoding';
    this.#switches = {
      align: iconButton('table', 'Align Columns', actions.align, IS_MAC ? '⌥A' : 'Alt+A'),
      blanks: iconButton('whitespace', 'Show Blanks', actions.blanks),
      wrap: iconButton('word-wrap', 'Word Wrap', actions.wrap, IS_MAC ? '⌥Z' : 'Alt+Z'),
      follow: iconButton('fold-down', 'Follow the End of the File', actions.follow),
      filter: iconButton('filter', 'Filter Lines', actions.filter, IS_MAC ? '⌘L' : 'Ctrl+L'),
    };
    this.element = element(
      'div',
      { class: 'toolbar', role: 'group', 'aria-label': 'Viewer' },
      this.#position,
      this.#activity,
      div('spacer'),
      findings,
      // Counted from the right, so that its buttons stay under the pointer as the position changes.
      whereabouts,
      this.#encoding,
      ...Object.values(this.#switches),
      iconButton('search', 'Find', actions.find, IS_MAC ? '⌘F' : 'Ctrl+F'),
    );
  }

  /** What the user is waiting for, or nothing. */
  set activity(text: string) {
    setText(this.#activity, text);
  }

  show({ page, caret, selection, switches, hasTables }: ToolbarState): void {
    const { length, encoding, encodingGuessed, bomLength, compression } = page.file;
    const bytes = counted(selection.end - selection.start, 'byte');
    // The lines that a filter hides lie within the selection, but are not copied.
    const selected = page.filtered ? `selection spans ${bytes} of the file` : `${bytes} selected`;
    const position = [
      this.#lineAndColumn(page, caret),
      `Byte ${formatCount(caret)} of ${formatCount(length)}`,
      selection.end > selection.start && selected,
    ];
    setText(this.#position, position.filter(Boolean).join(' · '));
    const name = `${encoding.toUpperCase()}${bomLength > 0 ? ' with BOM' : ''}${encodingGuessed ? ' (guessed)' : ''}`;
    setText(this.#encoding, compression ? `${compression} · ${name}` : name);
    this.#switches.align.hidden = !hasTables;
    for (const [name, isOn] of Object.entries(switches)) this.#switches[name as Switch].ariaPressed = String(isOn);
  }

  #lineAndColumn(page: Page, caret: number): string {
    const key = `${page.file.epoch} ${caret}`;
    const index = indexIn(page, caret);
    if (index === undefined && page.filtered && nearestIn(page, caret) !== undefined) return 'In a hidden line';
    const line = index === undefined ? undefined : lineOf(page, index);
    if (line === undefined) return this.#known.key === key ? this.#known.text : '';
    // The start of a very long line is not in the page.
    const start = page.rows.findLast((row) => row.offset <= caret && !row.continues)?.offset;
    const before = start === undefined ? undefined : textOf(page.rows, { start, end: caret });
    const column = before === undefined ? '' : `, Col ${formatCount(Array.from(before).length + 1)}`;
    this.#known = { key, text: `Ln ${formatCount(line)}${column}` };
    return this.#known.text;
  }
}
