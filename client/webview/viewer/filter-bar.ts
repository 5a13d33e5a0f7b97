// The bar in which the user says which lines to show. What it says is carried out in filter-search.ts.
import type { Criterion, Filter, Page, Pattern } from '../../../server/src/protocol';
import { bindKeys, button, clamp, div, element, iconButton } from './dom';
import { FilterSearch, type FilterSearchListener } from './filter-search';
import { save, saved } from './host';
import { PatternInput } from './pattern-input';

const MOST_CRITERIA = 8;
/** The server's limit. */
const MOST_CONTEXT = 100;

export interface FilterListener extends Pick<FilterSearchListener, 'onFilter' | 'onMore'> {
  /** The focus should go back to the text. */
  onLeave(): void;
}

/** One line of the bar. */
class CriterionEditor {
  readonly input: PatternInput;
  readonly element: HTMLElement;
  readonly #sense: HTMLElement;
  #negated: boolean;

  constructor(criterion: Criterion, onChange: (delay: number) => void, onRemove: () => void) {
    this.#negated = criterion.negated ?? false;
    this.input = new PatternInput('Filter', criterion.pattern, onChange);
    this.#sense = button('tool sense', () => {
      this.#negated = !this.#negated;
      this.#label();
      this.input.input.focus();
      onChange(0);
    });
    this.#sense.title = 'Switch Between Lines With and Without a Match';
    this.#label();
    this.element = div('criterion', this.#sense, this.input.element, iconButton('remove', 'Remove Pattern', onRemove));
  }

  get criterion(): Criterion {
    return { kind: 'pattern', pattern: this.input.pattern, negated: this.#negated };
  }

  #label(): void {
    this.#sense.textContent = this.#negated ? 'Lines without' : 'Lines with';
  }
}

export class FilterBar {
  readonly #list = div('criteria');
  readonly #add = iconButton('add', 'Add Pattern', () => this.#addEditor({ text: '' }).input.focus());
  readonly #context = element('input', { type: 'number', min: '0', max: String(MOST_CONTEXT) });
  readonly #search: FilterSearch;
  readonly element: HTMLElement;
  #editors: CriterionEditor[] = [];
  #typing: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly listener: FilterListener) {
    this.#search = new FilterSearch({ ...listener, onProblem: (...problem) => this.#blame(...problem) });
    const context = element('label', { title: 'Lines to Show Before and After Each Match' }, 'Context', this.#context);
    const close = iconButton('close', 'Close Filter', () => this.close(), 'Escape');
    this.element = element(
      'div',
      { class: 'filter', role: 'search', 'aria-label': 'Filter' },
      div('parts', this.#list, div('controls', this.#add, context, this.#search.status.element)),
      close,
    );
    this.element.hidden = !saved.filter?.isOpen;
    this.#context.value = String(saved.filter?.context ?? 0);
    this.#context.addEventListener('input', () => this.#change(0));
    this.#context.addEventListener('change', () => (this.#context.value = String(this.#typed.context)));
    for (const { pattern, negated } of saved.filter?.criteria ?? [{ pattern: { text: '' }, negated: false }])
      this.#addEditor(pattern, negated);
    bindKeys(this.element, { Escape: () => this.close() });
    bindKeys(this.#list, { 'Shift+Enter': () => this.#add.click() });
    this.#list.addEventListener('keydown', ({ key, shiftKey, target, isComposing }) => {
      if (key !== 'Enter' || shiftKey || isComposing || !(target instanceof HTMLInputElement)) return;
      this.#change(0);
      listener.onLeave();
    });
    this.#search.restore(this.#wanted);
  }

  /** The one that the pages are to have. */
  get filter(): Filter | undefined {
    return this.#search.filter;
  }

  /** A `seed` goes into an empty line of the bar, or a new one; or takes the place of what a closed bar had. */
  open(seed?: Pattern): void {
    if (seed && this.element.hidden) for (const editor of this.#editors) this.#remove(editor);
    let editor = this.#editors.find(({ input }) => input.pattern.text === '');
    if (seed && editor) editor.input.pattern = seed;
    else if (seed && this.#editors.length < MOST_CRITERIA) editor = this.#addEditor(seed);
    this.element.hidden = false;
    (editor ?? this.#editors[0]).input.focus();
    this.#change(0);
  }

  close(): void {
    this.element.hidden = true;
    this.#change(0);
    this.listener.onLeave();
  }

  takePage(page: Page): void {
    this.#search.takePage(page);
  }

  get #typed(): Filter {
    const context = clamp(Math.floor(Number(this.#context.value)) || 0, 0, MOST_CONTEXT);
    return { criteria: this.#editors.map(({ criterion }) => criterion), context };
  }

  get #wanted(): Filter | undefined {
    const typed = this.#typed;
    const criteria = typed.criteria.filter(({ pattern }) => pattern.text !== '');
    return this.element.hidden || criteria.length === 0 ? undefined : { ...typed, criteria };
  }

  #addEditor(pattern: Pattern, negated = false): CriterionEditor {
    const remove = (): void => {
      this.#remove(editor);
      this.#editors.at(-1)?.input.focus();
      this.#change(0);
    };
    const editor = new CriterionEditor({ kind: 'pattern', pattern, negated }, (delay) => this.#change(delay), remove);
    this.#list.append(editor.element);
    this.#add.disabled = this.#editors.push(editor) === MOST_CRITERIA;
    return editor;
  }

  #remove(editor: CriterionEditor): void {
    editor.element.remove();
    this.#editors = this.#editors.filter((other) => other !== editor);
    this.#add.disabled = false;
  }

  #change(delay: number): void {
    save({ filter: { ...this.#typed, isOpen: !this.element.hidden } });
    for (const { input } of this.#editors) input.problem = '';
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.#search.start(this.#wanted), delay);
  }

  /** Without a criterion to blame, the message goes to the last regular expression. */
  #blame(message: string, criterion: Criterion | undefined): void {
    const editor = this.#editors.findLast(({ criterion: typed }) =>
      criterion ? JSON.stringify(typed) === JSON.stringify(criterion) : typed.pattern.isRegex,
    );
    (editor ?? this.#editors[0]).input.problem = message;
  }
}
