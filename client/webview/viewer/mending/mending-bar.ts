// The strip that shows while editing is on or changes are unsaved.
import { counted } from '../../../../server/src/wording';
import type { MendingState } from '../../../src/mend/messages';
import { button, div, element, icon, IS_MAC, setText } from '../dom';

export type BarActions = Record<'list' | 'save' | 'saveAs' | 'revert', () => void>;

const MOD = IS_MAC ? '⌘' : 'Ctrl+';
const NOTES = {
  keys: `Enter edits the line, ${MOD}Enter inserts one, Delete removes the selected lines, ${MOD}. fixes a finding.`,
  typing: 'Enter takes the line, Shift+Enter splits it, Escape leaves it as it was.',
  unsaved: 'Line numbers, counts, find and findings describe the file on disk until you save.',
  saving: 'Saving…',
  stale: 'The file on disk is not the one that these changes were made to, so they are not applied to it.',
};

export class MendingBar {
  readonly #count: HTMLElement;
  readonly #note = element('div', { class: 'note', role: 'status' });
  readonly #warning = icon('warning');
  readonly #buttons: Record<'save' | 'saveAs' | 'revert', HTMLButtonElement>;
  readonly element: HTMLElement;

  constructor(actions: BarActions) {
    this.#count = button('tool count', actions.list);
    this.#count.title = 'Show Unsaved Changes';
    this.#buttons = {
      save: button('link', actions.save, 'Save'),
      saveAs: button('link', actions.saveAs, 'Save As…'),
      revert: button('link secondary', actions.revert, 'Discard All'),
    };
    this.element = div('mending', this.#warning, this.#count, this.#note, ...Object.values(this.#buttons));
    this.element.hidden = true;
  }

  show({ count, isSaving, isStale, mayCopy }: MendingState, isOn: boolean, isTyping: boolean): void {
    this.element.hidden = !isOn && count === 0;
    this.element.classList.toggle('stale', isStale);
    this.#warning.hidden = !isStale;
    this.#count.hidden = count === 0;
    setText(this.#count, counted(count, 'unsaved change'));
    const resting = isStale ? NOTES.stale : count > 0 ? NOTES.unsaved : NOTES.keys;
    setText(this.#note, isSaving ? NOTES.saving : isTyping ? NOTES.typing : resting);
    this.#note.title = `${this.#note.textContent}${resting === NOTES.unsaved ? `\n${NOTES.keys}` : ''}`;
    const { save, saveAs, revert } = this.#buttons;
    save.hidden = count === 0 || isStale;
    save.disabled = isSaving;
    saveAs.hidden = !isStale || !mayCopy;
    revert.hidden = !isStale;
  }
}
