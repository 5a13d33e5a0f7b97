// The bar in which the user says which lines to show. What it says is carried out in filter-search.ts.
import type { Filter, Page, Pattern, ViewedTable } from '../../../server/src/protocol';
import { CriterionEditor, type Clause, type EditorListener } from './criterion-editor';
import { bindKeys, clamp, div, element, iconButton } from './dom';
import { FilterSearch, type Clauses, type FilterSearchListener } from './filter-search';
import { save, saved } from './host';

const MOST_CRITERIA = 8;
/** The server's limit. */
const MOST_CONTEXT = 100;

export interface FilterListener
  extends Pick<FilterSearchListener, 'onFilter' | 'onMore'>, Pick<EditorListener, 'currentTable'> {
  /** The focus should go back to the text. */
  onLeave(): void;
}

export class FilterBar {
  readonly #list = div('criteria');
  readonly #add = iconButton('add', 'Add to the Filter', () =>
    this.#addEditor({ pattern: { text: '' } }).input.focus(),
  );
  readonly #context = element('input', { type: 'number', min: '0', max: String(MOST_CONTEXT) });
  readonly #search: FilterSearch;
  readonly element: HTMLElement;
  #editors: CriterionEditor[] = [];
  #tables: readonly ViewedTable[] = [];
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
    for (const clause of saved.filter?.criteria ?? [{ pattern: { text: '' } }]) this.#addEditor(clause);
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
    let editor = this.#editors.find(({ clause }) => clause.pattern.text === '' && !(seed && clause.table));
    if (seed && editor) editor.input.pattern = seed;
    else if (seed && this.#editors.length < MOST_CRITERIA) editor = this.#addEditor({ pattern: seed });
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

  /** Those that a condition can be about. */
  set tables(tables: readonly ViewedTable[]) {
    this.#tables = tables;
    for (const editor of this.#editors) editor.tables = tables;
  }

  get #typed(): Clauses {
    const context = clamp(Math.floor(Number(this.#context.value)) || 0, 0, MOST_CONTEXT);
    return { criteria: this.#editors.map(({ clause }) => clause), context };
  }

  get #wanted(): Clauses | undefined {
    const typed = this.#typed;
    const criteria = typed.criteria.filter(({ pattern: { text }, table }) => (table ? text.trim() : text) !== '');
    return this.element.hidden || criteria.length === 0 ? undefined : { ...typed, criteria };
  }

  #addEditor(clause: Clause): CriterionEditor {
    const editor: CriterionEditor = new CriterionEditor(clause, {
      onChange: (delay) => this.#change(delay),
      onRemove: () => {
        this.#remove(editor);
        this.#editors.at(-1)?.input.focus();
        this.#change(0);
      },
      currentTable: () => this.listener.currentTable(),
    });
    editor.tables = this.#tables;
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

  /** Without a clause to blame, the message goes to the last regular expression or condition. */
  #blame(message: string, clause: Clause | undefined): void {
    const editor = this.#editors.findLast(({ clause: typed }) =>
      clause ? JSON.stringify(typed) === JSON.stringify(clause) : typed.pattern.isRegex || typed.table,
    );
    (editor ?? this.#editors[0]).input.problem = message;
  }
}
