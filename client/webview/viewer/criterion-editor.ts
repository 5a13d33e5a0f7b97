// One line of the filter bar: a pattern that lines have or lack, or a condition on the rows of a table.
import type { Pattern, ViewedTable } from '../../../server/src/protocol';
import { labelOf } from './cells';
import { div, element, iconButton } from './dom';
import { PatternInput } from './pattern-input';

/** What a line of the bar says. With a `table`, the pattern's text is a condition on that table's rows. */
export interface Clause {
  pattern: Pattern;
  negated?: boolean;
  table?: number;
}

export interface EditorListener {
  /** Hears how long to wait for more typing. */
  onChange(delay: number): void;
  onRemove(): void;
  /** The table that the screen is in. */
  currentTable(): ViewedTable | undefined;
}

/** A column, and then a sign of comparison. A lone `=` is more likely a text to look for, as in `level=warn`. */
const COMPARISON = /^\s*(?:\$\d+|`?(.+?)`?)\s*(?:[<>]|[=!]=)/;

export class CriterionEditor {
  readonly input: PatternInput;
  readonly element: HTMLElement;
  readonly #sense = element('select', { class: 'sense', 'aria-label': 'What to Show' });
  #tables: readonly ViewedTable[] = [];
  /** `with`, `without`, or a table's number. */
  #choice: string;
  /** Once the user has chosen, what they type is not taken for a condition. */
  #isChosen = false;

  constructor(
    { pattern, negated, table }: Clause,
    private readonly listener: EditorListener,
  ) {
    this.#choice = table === undefined ? (negated ? 'without' : 'with') : String(table);
    this.input = new PatternInput('Filter', pattern, (delay) => listener.onChange(delay));
    // It is heard before the box tells of the change.
    this.input.element.addEventListener('input', () => this.#noticeCondition(), { capture: true });
    this.#sense.addEventListener('change', () => {
      [this.#choice, this.#isChosen] = [this.#sense.value, true];
      this.#show();
      listener.onChange(0);
    });
    const remove = iconButton('remove', 'Remove from the Filter', () => listener.onRemove());
    this.element = div('criterion', this.#sense, this.input.element, remove);
  }

  get clause(): Clause {
    return {
      pattern: this.input.pattern,
      negated: this.#choice === 'without',
      table: Number(this.#choice) || undefined,
    };
  }

  /** Those that a condition can be about. */
  set tables(tables: readonly ViewedTable[]) {
    const isSame = this.#sense.length > 0 && tables.length === this.#tables.length;
    this.#tables = tables;
    // New options would close the list while it is open.
    if (!isSame) this.#listChoices();
    this.#show();
  }

  #listChoices(): void {
    const ids = Array.from({ length: Math.max(this.#tables.length, this.clause.table ?? 0) }, (_, index) => index + 1);
    const choices = [
      ['with', 'Lines with'],
      ['without', 'Lines without'],
      ...ids.map((id) => [String(id), ids.length === 1 ? 'Rows where' : `Table ${id} where`]),
    ];
    this.#sense.replaceChildren(...choices.map(([value, label]) => element('option', { value }, label)));
  }

  #show(): void {
    const { table: id } = this.clause;
    const table = this.#tables.find((other) => other.id === id);
    const column = table?.columns.findLastIndex(({ isNumeric }) => isNumeric) ?? -1;
    const name = table && column >= 0 ? labelOf(table, column) : '1';
    if (this.#sense.value !== this.#choice) this.#sense.value = this.#choice;
    this.element.classList.toggle('condition', id !== undefined);
    const example = /^\p{L}\w*$/u.test(name) ? name : `$${Math.max(0, column) + 1}`;
    this.input.input.placeholder = id === undefined ? 'Filter' : `A condition, such as ${example} > 1.5`;
  }

  #noticeCondition(): void {
    const { text, isRegex } = this.input.pattern;
    const match = this.#choice === 'with' && !this.#isChosen && !isRegex ? COMPARISON.exec(text) : null;
    if (!match) return;
    const hasColumn = ({ columns }: ViewedTable): boolean =>
      match[1] === undefined || columns.some(({ name }) => name?.toLowerCase() === match[1].toLowerCase());
    const table = [this.listener.currentTable(), ...this.#tables].find((other) => other && hasColumn(other));
    if (!table) return;
    this.#choice = String(table.id);
    this.#show();
  }
}
