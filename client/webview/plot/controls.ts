// The choices above the plot: the table, the columns, what they are drawn against, and the scales.
import { html, type Content } from '../../../server/src/markup';
import type { PlotChoice, PlotTable } from '../../../server/src/protocol';
import { counted } from '../../../server/src/wording';

export interface ControlListener {
  choose(choice: PlotChoice): void;
  chooseTable(table: number): void;
}

export class Controls {
  #choice: PlotChoice | undefined;
  #source = '';

  constructor(
    private readonly form: HTMLFormElement,
    private readonly listener: ControlListener,
  ) {
    form.addEventListener('change', ({ target }) => this.#onChange(target as HTMLInputElement));
    form.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape' && this.#closeList()) form.querySelector('summary')?.focus();
    });
    const closeUnlessInside = ({ target }: Event): void =>
      void ((target as Element).closest?.('#columns-list') ?? this.#closeList());
    for (const type of ['pointerdown', 'focusin']) document.addEventListener(type, closeUnlessInside);
  }

  /** The elements are made anew only when the tables have changed, so that an open list stays open. */
  show(tables: PlotTable[], choice: PlotChoice | undefined): void {
    const usable = tables.filter(({ columns }) => columns.length > 0);
    const table = usable.find(({ id }) => id === choice?.table) ?? usable.at(0);
    const source = table ? html`${markupOf(usable, table)}`.source : '';
    if (source !== this.#source) this.form.innerHTML = this.#source = source;
    this.#choice = choice;
    if (!table || !choice) return;
    const titles = choice.y.map((column) => table.columns.find(({ index }) => index === column)?.title ?? '?');
    this.form.querySelector('summary')?.replaceChildren(titles.join(', '));
    for (const field of this.form.querySelectorAll<HTMLInputElement>('[name]')) {
      if (field.name === 'table') field.value = String(table.id);
      else if (field.name === 'against') field.value = choice.against === 'column' ? String(choice.x) : choice.against;
      else if (field.name === 'y') field.checked = choice.y.includes(Number(field.value));
      else field.checked = choice[field.name as 'logX' | 'logY'] === true;
    }
  }

  #onChange({ name, value, checked }: HTMLInputElement): void {
    const choice = this.#choice;
    if (name === 'table') return this.listener.chooseTable(Number(value));
    if (!choice) return;
    if (name === 'y') {
      const ticked = new FormData(this.form).getAll('y').map(Number);
      // A column keeps its colour when another is added, and the last one cannot be taken away.
      const y = [...new Set([...choice.y.filter((column) => ticked.includes(column)), ...ticked])];
      return this.listener.choose({ ...choice, y: y.length > 0 ? y : choice.y });
    }
    if (name !== 'against') return this.listener.choose({ ...choice, [name]: checked });
    const x = /^\d+$/.test(value) ? Number(value) : undefined;
    this.listener.choose({ ...choice, x, against: x === undefined ? (value as PlotChoice['against']) : 'column' });
  }

  /** Whether it was open. */
  #closeList(): boolean {
    const list = this.form.querySelector('details[open]');
    list?.removeAttribute('open');
    return list !== null;
  }
}

function markupOf(tables: PlotTable[], { columns, dates, frames }: PlotTable): Content {
  const tableOption = ({ id, label, columns: own }: PlotTable): Content =>
    html`<option value="${id}">
      Table ${id}:
      ${label ?? (own.length > 3 ? counted(own.length, 'numeric column') : own.map(({ title }) => title).join(', '))}
    </option>`;
  return html`${
      tables.length > 1 &&
      html`<select name="table" aria-label="Table">
        ${tables.map(tableOption)}
      </select>`
    }
    <details id="columns-list">
      <summary title="Columns to plot"></summary>
      <div role="group" aria-label="Columns to plot">
        ${columns.map(({ index, title }) => html`<label><input type="checkbox" name="y" value="${index}" /> ${title}</label>`)}
      </div>
    </details>
    <select name="against" aria-label="Drawn against">
      <option value="row">against the row</option>
      ${frames !== null && html`<option value="frame">in each frame</option>`}
      <option value="count">as a histogram</option>
      <hr />
      ${[...dates, ...columns].map(({ index, title }) => html`<option value="${index}">against ${title}</option>`)}
    </select>
    <label><input type="checkbox" name="logX" /> Log x</label>
    <label><input type="checkbox" name="logY" /> Log y</label>`;
}
