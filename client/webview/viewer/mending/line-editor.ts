// The box in which a line is typed, right over its row.
import type { Draft } from '../../../src/mend/messages';
import { bindKeys, div, element, place, setText } from '../dom';
import { call, failureOf, post } from '../host';

export interface Editing {
  epoch: string;
  draft: Draft;
}

export interface LineEditorListener {
  /** The box has opened, closed or changed its size. */
  onChange(): void;
  onType(): void;
  onLeave(): void;
}

export class LineEditor {
  readonly #box = element('textarea', { 'aria-label': 'Line', wrap: 'off', spellcheck: 'false', rows: '1' });
  readonly #problem = element('div', { class: 'pattern-problem', role: 'alert', hidden: '' });
  readonly element = div('line-editor', this.#box, this.#problem);
  /** Undefined while it is closed. */
  editing: Editing | undefined;
  #committing: Promise<boolean> | undefined;

  constructor(private readonly listener: LineEditorListener) {
    const box = this.#box;
    this.element.hidden = true;
    const type = (text: string) => (): boolean => document.execCommand('insertText', false, text);
    bindKeys(box, {
      Enter: () => this.commit(),
      'Shift+Enter': type('\n'),
      Tab: type('\t'),
      Escape: () => this.#close(),
      'Mod+Shift+K': () => this.#remove(),
      'Mod+S': async () => (await this.commit()) && call('mend/run', { command: 'save' }),
      // The viewer's own keys would act on the rows behind the box.
      ...Object.fromEntries(['F3', 'Shift+F3', 'F8', 'Shift+F8'].map((key) => [key, () => {}])),
    });
    box.addEventListener('keydown', ({ key, repeat }) => {
      // Not on a held key, which only meant to empty the line.
      if (key === 'Backspace' && !repeat && box.value === '') void this.#remove();
    });
    box.addEventListener('input', (event) => {
      this.#say('');
      this.#fit();
      listener.onType();
      if (!event.isComposing) void this.#refuseLacking();
    });
    box.addEventListener('compositionend', () => void this.#refuseLacking());
    box.addEventListener('focus', () => post({ type: 'typing', isTyping: true }));
    box.addEventListener('blur', () => {
      // A new line in which nothing was typed is not wanted, unless Enter says so.
      if (box.value === this.editing?.draft.text) this.#close(false);
      else void this.commit(false);
      post({ type: 'typing', isTyping: false });
    });
  }

  /** `selected` are indexes into the draft's text. */
  open(editing: Editing, selected: [from: number, to: number]): void {
    this.editing = editing;
    this.#box.value = editing.draft.text;
    this.element.hidden = false;
    this.#say('');
    this.#fit();
    this.#box.setSelectionRange(...selected);
    this.#box.focus();
  }

  /** False if what was typed is refused. The box then stays open, and says why. */
  commit(leaves = true): Promise<boolean> {
    return (this.#committing ??= this.#write(leaves).finally(() => (this.#committing = undefined)));
  }

  /** In pixels from the top of the text, or undefined where its row is out of sight. */
  moveTo(top: number | undefined, tabSize: number): void {
    // Hiding it would take the focus away.
    place(this.element, { top: top ?? -window.innerHeight * 100 });
    this.element.classList.toggle('low', top !== undefined && top > window.innerHeight / 2);
    this.#box.style.tabSize = String(tabSize);
  }

  #write(leaves: boolean): Promise<boolean> {
    const text = this.#box.value;
    return this.#finish(({ epoch, draft }) => call('mend/write', { epoch, draft: { ...draft, text } }), leaves);
  }

  /** Removes all that the box stands for. */
  #remove(): Promise<boolean> {
    return this.#finish(({ epoch, draft: { span } }) =>
      span.start === span.end ? call('mend/discard', { span }) : call('mend/remove', { epoch, selection: span }),
    );
  }

  async #finish(work: (editing: Editing) => Promise<void>, leaves = true): Promise<boolean> {
    if (!this.editing) return true;
    this.#box.readOnly = true;
    try {
      await work(this.editing);
      this.#close(leaves);
      return true;
    } catch (error) {
      this.#say(`The line was not changed: ${failureOf(error)?.message ?? 'cancelled'}.`);
      return false;
    } finally {
      this.#box.readOnly = false;
    }
  }

  #close(leaves = true): void {
    if (!this.editing) return;
    this.editing = undefined;
    if (leaves) this.listener.onLeave();
    this.element.hidden = true;
    this.listener.onChange();
  }

  async #refuseLacking(): Promise<void> {
    const box = this.#box;
    // Whatever fails here fails again, with a message, when the line is taken.
    const lacking = await call('mend/lacking', { typed: box.value }).catch(() => []);
    if (lacking.length === 0 || !this.editing) return;
    for (const { character } of lacking) {
      for (let at = box.value.indexOf(character); at >= 0; at = box.value.indexOf(character, at))
        box.setRangeText('', at, at + character.length, 'preserve');
    }
    this.#say(`${lacking[0].why}, so it cannot be typed in this file.`);
  }

  #fit(): void {
    this.#box.rows = Math.min(this.#box.value.split('\n').length, 10);
    this.listener.onChange();
  }

  #say(problem: string): void {
    setText(this.#problem, problem);
    this.#problem.hidden = problem === '';
  }
}
