// Draws the viewport's rows with what lies over and beside them, and tells what is under the pointer.
import type { Row, Span } from '../../../server/src/protocol';
import type { Appearance } from '../../src/viewer/messages';
import { Alignment } from './alignment';
import { ColumnNames } from './column-names';
import { clamp, div, element, place } from './dom';
import { drawRow } from './draw-row';
import { Gutter } from './gutter';
import { layoutOf, type Layout } from './layout';
import { measure, type Metrics } from './metrics';
import { boxesOf, type Highlight } from './overlay';
import type { Overview } from './overview';
import { indexIn } from './page';
import { indexAt } from './row-text';
import { Sideways } from './sideways';
import { drawTints } from './tints';
import type { Viewport } from './viewport';

const SCROLLBAR_SIZE = 14;
/** Cells kept in sight beside the caret, and after the longest row. */
const SIDE_ROOM = 4;
const FEWEST_COLUMNS = 10;

export interface Scene {
  caret: number;
  hasSelection: boolean;
  showsBlanks: boolean;
  wraps: boolean;
  aligns: boolean;
  /** Whether a rule is drawn where a filter has left lines out. */
  showsGaps: boolean;
  /** Of the rows on the screen. */
  highlights(rows: readonly Row[]): Highlight[];
}

export class Screen {
  readonly #gutter = new Gutter();
  readonly #names = new ColumnNames();
  readonly #alignment = new Alignment();
  readonly #behind = element('div', { 'aria-hidden': 'true' });
  readonly #rows = div('rows');
  readonly #sheet = div('sheet', this.#behind, this.#rows);
  /** It has the keyboard's focus. */
  readonly text = element(
    'div',
    {
      id: 'text',
      class: 'text',
      tabindex: '0',
      role: 'textbox',
      'aria-label': 'File content',
      'aria-multiline': 'true',
      'aria-readonly': 'true',
      'data-vscode-context': JSON.stringify({ webviewSection: 'text', preventDefaultContextMenuItems: true }),
    },
    this.#sheet,
  );
  readonly sideways: Sideways;
  readonly element: HTMLElement;

  metrics: Metrics = { cellWidth: 8, rowHeight: 19, tabSize: 4 };
  #appearance: Appearance | undefined;
  #width = 0;
  /** To be brought in from the side once its row is there. */
  #revealed: (Span & { centred?: boolean }) | undefined;

  /** `left` is the pixels scrolled away to the side. */
  constructor(
    private readonly viewport: Viewport,
    private readonly overview: Overview,
    private readonly redraw: () => void,
    left?: number,
  ) {
    this.sideways = new Sideways(redraw, left);
    const paper = div('paper', this.text, this.sideways.bar.element);
    this.element = div('screen', this.#names.element, this.#gutter.element, paper, overview.bar.element);
    new ResizeObserver(() => this.#measure()).observe(this.text);
    // VS Code changes the font through the variables in this attribute.
    new MutationObserver(() => this.#measure()).observe(document.documentElement, { attributeFilter: ['style'] });
    this.element.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
  }

  set appearance(appearance: Appearance) {
    this.#appearance = appearance;
    this.#measure();
  }

  layoutOf(row: Row): Layout {
    return this.#alignment.layoutOf(row) ?? layoutOf(row, this.metrics.tabSize);
  }

  /** As many as a wrapped row may have. */
  get columns(): number {
    return Math.max(FEWEST_COLUMNS, Math.floor(this.#width / this.metrics.cellWidth) - SIDE_ROOM);
  }

  reveal(span: Span, options?: { centred?: boolean }): void {
    this.#revealed = { ...span, ...options };
    this.viewport.reveal(span.start, options);
    this.redraw();
  }

  /** The nearest row to a point of the window, and the fractional column there. */
  hit({ clientX, clientY }: MouseEvent): { row: Row; column: number; isOnRow: boolean } | undefined {
    const { rows, top, visible } = this.viewport;
    const box = this.text.getBoundingClientRect();
    const index = Math.floor(top + (clientY - box.top) / this.metrics.rowHeight);
    const row = rows[clamp(index, visible.first, visible.end - 1)];
    const column = (clientX - box.left + this.sideways.left) / this.metrics.cellWidth;
    return (
      row && {
        row,
        column: index >= rows.length ? Infinity : column,
        isOnRow: row === rows[index] && !row.change?.isAdded,
      }
    );
  }

  /** Where in the window the character at `offset` starts, if its row is on the screen. */
  pointOf(offset: number): { x: number; y: number } | undefined {
    const { page, top, visible } = this.viewport;
    const index = page && indexIn(page, offset);
    if (!page || index === undefined || index < visible.first || index >= visible.end) return undefined;
    const box = this.text.getBoundingClientRect();
    const x = this.#xOf(page.rows[index], offset) - this.sideways.left;
    return { x: box.left + x, y: box.top + (index - top) * this.metrics.rowHeight };
  }

  draw(scene: Scene): void {
    const { page, top, visible } = this.viewport;
    if (!page) return;
    const { cellWidth, rowHeight } = this.metrics;
    const rows = page.rows.slice(visible.first, visible.end);
    const topOf = (index: number): number => Math.round((visible.first + index - top) * rowHeight);
    const caretRow = page.rows[indexIn(page, scene.caret) ?? -1];
    this.#gutter.draw(page, { rows, first: visible.first, topOf }, caretRow, cellWidth);
    this.#alignment.measure(scene.aligns ? page : undefined);
    const width = (this.#width = this.text.clientWidth);
    this.#fitSideways(rows, scene.wraps);

    const { left } = this.sideways;
    const from = Math.floor(left / cellWidth);
    const style = { cellWidth, from, to: from + Math.ceil(width / cellWidth) + 3, showsBlanks: scene.showsBlanks };
    const sight = { left, width, cellWidth };
    const highlights = scene.highlights(rows);
    const behind = rows.flatMap((row, index) => {
      const layout = this.layoutOf(row);
      const boxes = highlights.flatMap((highlight) => boxesOf(row, layout, highlight, sight));
      if (scene.showsGaps && row.line !== undefined && visible.first + index > 0)
        boxes.push(place(div('gap'), { left, width }));
      if (row === caretRow) {
        if (!scene.hasSelection) boxes.unshift(place(div('current-row'), { left, width }));
        boxes.push(place(div('caret'), { left: this.#xOf(row, scene.caret) }));
      }
      return boxes.map((box) => place(box, { top: topOf(index) }));
    });
    this.#behind.replaceChildren(...drawTints(rows, this.#alignment, sight, topOf), ...behind);
    const caret = caretRow && rows.includes(caretRow) ? { row: caretRow, offset: scene.caret } : undefined;
    this.#names.draw({ page, rows, caret, sight, alignment: this.#alignment, layoutOf: (row) => this.layoutOf(row) });
    this.#rows.replaceChildren(
      ...rows.map((row, index) => place(drawRow(row, this.layoutOf(row), style), { top: topOf(index) })),
    );
    this.#sheet.classList.toggle('shows-blanks', scene.showsBlanks);
    place(this.#sheet, { left: -Math.round(left) });
    this.overview.draw(page, this.text.clientHeight);
  }

  #measure(): void {
    if (!this.#appearance) return;
    this.metrics = measure(this.element, this.#appearance);
    this.#width = this.text.clientWidth;
    // The last row must be able to clear the horizontal scrollbar.
    this.viewport.height = (this.text.clientHeight - SCROLLBAR_SIZE) / this.metrics.rowHeight;
    this.redraw();
  }

  #wheel(event: WheelEvent): void {
    if (event.ctrlKey || (event.target as Element).closest('.hover')) return;
    event.preventDefault();
    const { rowHeight } = this.metrics;
    const scale = [1, rowHeight, rowHeight * this.viewport.height][event.deltaMode] * (event.altKey ? 5 : 1);
    const [x, y] = event.shiftKey && event.deltaX === 0 ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
    // Only along the main direction, since a touchpad's swipe is never quite straight.
    if (Math.abs(x) > Math.abs(y)) this.sideways.scrollTo(this.sideways.left + x * scale);
    else this.viewport.scrollBy((y * scale) / rowHeight);
  }

  #xOf(row: Row, offset: number): number {
    return this.layoutOf(row).columnOf(indexAt(row, offset)) * this.metrics.cellWidth;
  }

  #fitSideways(rows: Row[], wraps: boolean): void {
    const { cellWidth } = this.metrics;
    const screen = { width: this.#width, room: SIDE_ROOM * cellWidth };
    const { page } = this.viewport;
    const revealed = this.#revealed;
    const row = page && revealed && page.rows[indexIn(page, revealed.start) ?? -1];
    if (row && rows.includes(row)) {
      this.sideways.reveal(this.#xOf(row, revealed.start), this.#xOf(row, revealed.end), screen, revealed.centred);
      this.#revealed = undefined;
    }
    const widest = wraps ? 0 : Math.max(0, ...rows.map((shown) => this.layoutOf(shown).width));
    this.sideways.fit(widest * cellWidth, screen);
  }
}
