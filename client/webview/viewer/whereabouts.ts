// The toolbar's table and frame, and the ways to another. It has the server read the tables, which pages then carry.
import type { Page, Row, ViewedTable } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import type { Destination } from '../../src/viewer/messages';
import { currentTable } from './column-names';
import { button, div, iconButton, IS_MAC, setText } from './dom';
import { call, post } from './host';
import { oneAtATime } from './latest';
import { nearestIn } from './page';
import type { Viewport } from './viewport';

const ALT = IS_MAC ? '⌥' : 'Alt+';
/** A step that has not arrived by then has failed. */
const STEP_MILLISECONDS = 1000;

export interface WhereaboutsListener {
  /** More is known of the tables than the page says. */
  onTables(): void;
  goTo(destination: Destination): void;
}

export class Whereabouts {
  readonly #table = button('tool label table', () => post({ type: 'askTable', tables: this.tables }));
  readonly #frame = button('tool label frame', () => this.#askFrame());
  readonly #previous = iconButton('chevron-up', 'Previous Frame', () => this.stepFrame(-1), `${ALT}PageUp`);
  readonly #next = iconButton('chevron-down', 'Next Frame', () => this.stepFrame(1), `${ALT}PageDown`);
  readonly #frames = div('frames', this.#frame, this.#previous, this.#next);
  readonly element = div('whereabouts', this.#table, this.#frames);
  /** All that the file has, as far as is known. */
  tables: ViewedTable[] = [];
  /** The one that the screen was last in. */
  table: ViewedTable | undefined;
  #shown: { table: ViewedTable; number: number | undefined } | undefined;
  /** The frame that a step is on its way to, from which the next step goes on. */
  #aim: { number: number; until: number } | undefined;

  constructor(private readonly listener: WhereaboutsListener) {
    this.#table.title = 'Go to Table';
    this.#frame.title = 'Go to Frame';
    this.#table.hidden = this.#frames.hidden = true;
  }

  /** The table whose frames the toolbar counts. */
  get framedTable(): number | undefined {
    return this.#shown?.table.id;
  }

  fileChanged(isNewText: boolean): void {
    if (isNewText) [this.tables, this.table] = [[], undefined];
    this.#load();
  }

  stepFrame(step: 1 | -1): void {
    if (!this.#shown) return;
    const { table, number: shown = 0 } = this.#shown;
    const number = (this.#aim && Date.now() < this.#aim.until ? this.#aim.number : shown) + step;
    if (number < 1 || number > (table.frames ?? 0)) return;
    this.#aim = { number, until: Date.now() + STEP_MILLISECONDS };
    this.listener.goTo({ table: table.id, frame: number });
  }

  /** It is about the caret's row if that is on the screen, and otherwise about the top one. */
  show(page: Page, { visible, top }: Viewport, caret: number): void {
    const atCaret = nearestIn(page, caret) ?? -1;
    const index = visible.first <= atCaret && atCaret < visible.end ? atCaret : Math.round(top);
    const tableOf = (id: number | undefined): ViewedTable | undefined => page.tables?.find((table) => table.id === id);
    const row = page.rows.at(index);
    const table = tableOf(row?.cells?.table) ?? currentTable(page, page.rows.slice(index, visible.end));
    this.table = table ?? this.table;
    this.#table.hidden = this.tables.length < 2 || this.tables[0].isGuess === true;
    const total = formatCount(this.tables.length);
    setText(this.#table, table ? `Table ${table.id} of ${total}` : `${total} tables`);
    this.#showFrame(row?.frame, tableOf(row?.frame?.table) ?? this.tables.find(({ frames }) => frames !== null));
  }

  #showFrame(frame: Row['frame'], table: ViewedTable | undefined): void {
    const number = frame?.number;
    if (number === this.#aim?.number) this.#aim = undefined;
    this.#shown = table && { table, number };
    this.#frames.hidden = !table;
    const total = table?.frames ?? 0;
    const of = formatCount(total);
    setText(this.#frame, number === undefined ? `${of} frames` : `Frame ${formatCount(number)} of ${of}`);
    this.#previous.disabled = (number ?? 1) === 1;
    this.#next.disabled = number === total;
  }

  #askFrame(): void {
    if (this.#shown) post({ type: 'askFrame', table: this.#shown.table.id, frames: this.#shown.table.frames ?? 0 });
  }

  readonly #load = oneAtATime(async () => {
    for (const mayGuess of this.tables.length === 0 ? [true, false] : [false]) {
      // What ails the file is in the banner.
      const tables = await call('tables', { mayGuess }).catch(() => this.tables);
      if (JSON.stringify(tables) === JSON.stringify(this.tables)) continue;
      this.tables = tables;
      this.listener.onTables();
    }
  });
}
