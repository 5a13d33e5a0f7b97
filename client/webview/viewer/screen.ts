// Draws the viewport's rows with what lies over and beside them, and tells what is under the pointer.
import type { Row, Span } from '../../../server/src/protocol';
import type { Appearance } from '../../src/viewer/messages';
import { clamp, div, element, place } from './dom';
import { drawRow } from './draw-row';
import { layoutOf, type Layout } from './layout';
import { measure, type Metrics } from './metrics';
import { indexAt, lastWhere, offsetAt, textEnd } from './row-text';
import { Scrollbar } from './scrollbar';
import { END, indexIn, lineOf, type Viewport } from './viewport';

const SCROLLBAR_SIZE = 14;
/** Cells kept in sight beside the caret, and after the longest row. */
const SIDE_ROOM = 4;

/** Stretches that are drawn alike, behind the text. They are in order and do not overlap. */
export interface Highlight {
  className: string;
  spans: readonly Span[];
}

export interface Scene {
  caret: number;
  hasSelection: boolean;
  showsBlanks: boolean;
  /** Of the rows on the screen, and one more to each side. */
  highlights(rows: readonly Row[]): Highlight[];
}

export class Screen {
  readonly #gutter = element('div', { class: 'gutter', 'aria-hidden': 'true' });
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
  readonly vertical = new Scrollbar('vertical', 'text', (position) => {
    const { viewport } = this;
    const offset = position < 1 ? Math.floor(position * (viewport.page?.file.length ?? 0)) : END - 1;
    viewport.moveTo(offset, -Math.floor(position * (viewport.height - 1)));
  });
  readonly #horizontal = new Scrollbar('horizontal', 'text', (position) =>
    this.scrollLeftTo(position * this.#mostLeft),
  );
  readonly element = div(
    'screen',
    this.#gutter,
    div('paper', this.text, this.#horizontal.element),
    this.vertical.element,
  );

  metrics: Metrics = { cellWidth: 8, rowHeight: 19, tabSize: 4 };
  #appearance: Appearance | undefined;
  #width = 0;
  #mostLeft = 0;
  #digits = 3;
  #epoch: string | undefined;
  /** To be brought in from the side once its row is there. */
  #revealed: (Span & { centred?: boolean }) | undefined;

  /** `left` is the pixels scrolled away to the side. */
  constructor(
    private readonly viewport: Viewport,
    private readonly redraw: () => void,
    public left = 0,
  ) {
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
    return layoutOf(row, this.metrics.tabSize);
  }

  scrollLeftTo(left: number): void {
    this.left = clamp(left, 0, this.#mostLeft);
    this.redraw();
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
    const column = (clientX - box.left + this.left) / this.metrics.cellWidth;
    return row && { row, column: index >= rows.length ? Infinity : column, isOnRow: row === rows[index] };
  }

  /** Where in the window the character at `offset` starts, if its row is on the screen. */
  pointOf(offset: number): { x: number; y: number } | undefined {
    const { page, top, visible } = this.viewport;
    const index = page && indexIn(page, offset);
    if (!page || index === undefined || index < visible.first || index >= visible.end) return undefined;
    const box = this.text.getBoundingClientRect();
    const x = this.#xOf(page.rows[index], offset) - this.left;
    return { x: box.left + x, y: box.top + (index - top) * this.metrics.rowHeight };
  }

  draw(scene: Scene): void {
    const { page, top, visible } = this.viewport;
    if (!page) return;
    const { cellWidth, rowHeight } = this.metrics;
    const rows = page.rows.slice(visible.first, visible.end);
    const topOf = (index: number): number => Math.round((visible.first + index - top) * rowHeight);
    const caretRow = page.rows[indexIn(page, scene.caret) ?? -1];
    this.#drawGutter(rows, lineOf(page, visible.first), caretRow, topOf);
    this.#fitSideways(rows);

    const from = Math.floor(this.left / cellWidth);
    const style = {
      cellWidth,
      from,
      to: from + Math.ceil(this.#width / cellWidth) + 3,
      showsBlanks: scene.showsBlanks,
    };
    const highlights = scene.highlights(page.rows.slice(Math.max(0, visible.first - 1), visible.end + 1));
    const behind = rows.flatMap((row, index) => {
      const boxes = highlights.flatMap((highlight) => this.#boxesOf(row, highlight));
      if (row === caretRow) {
        if (!scene.hasSelection) boxes.unshift(place(div('current-row'), { left: this.left, width: this.#width }));
        boxes.push(place(div('caret'), { left: this.#xOf(row, scene.caret) }));
      }
      return boxes.map((box) => place(box, { top: topOf(index) }));
    });
    this.#behind.replaceChildren(...behind);
    this.#rows.replaceChildren(
      ...rows.map((row, index) => place(drawRow(row, this.layoutOf(row), style), { top: topOf(index) })),
    );
    this.#sheet.classList.toggle('shows-blanks', scene.showsBlanks);
    place(this.#sheet, { left: -Math.round(this.left) });
    this.#drawVerticalBar();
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
    if (Math.abs(x) > Math.abs(y)) this.scrollLeftTo(this.left + x * scale);
    else this.viewport.scrollBy((y * scale) / rowHeight);
  }

  #xOf(row: Row, offset: number): number {
    return this.layoutOf(row).columnOf(indexAt(row, offset)) * this.metrics.cellWidth;
  }

  #boxesOf(row: Row, { className, spans }: Highlight): HTMLElement[] {
    const { cellWidth } = this.metrics;
    const layout = this.layoutOf(row);
    const [leftEdge, rightEdge] = [this.left - cellWidth, this.left + this.#width + cellWidth];
    const [from, last] = [leftEdge, rightEdge].map((x) => offsetAt(row, layout.indexAt(x / cellWidth)));
    const boxes = [];
    for (let index = lastWhere(spans.length, (at) => spans[at].end <= from) + 1; index < spans.length; index++) {
      const { start, end } = spans[index];
      if (start > last || start >= row.end) break;
      const left = Math.max(leftEdge, this.#xOf(row, start));
      const right = Math.min(rightEdge, this.#xOf(row, end) + (row.ending && end > textEnd(row) ? cellWidth : 0));
      if (right > left) boxes.push(place(div(`highlight ${className}`), { left, width: right - left }));
    }
    return boxes;
  }

  #drawGutter(rows: Row[], firstLine: number | undefined, caretRow: Row, topOf: (index: number) => number): void {
    let line = firstLine;
    const labels = rows.map((row, index) => {
      // A folded line's number stays in sight at the top.
      const isNumbered = !row.continues || (index === 0 && line !== undefined);
      const label = div('number', isNumbered ? String(line ?? '·') : '');
      label.classList.toggle('continued', row.continues === true);
      label.classList.toggle('active', row === caretRow);
      if (line !== undefined && row.ending) line++;
      return place(label, { top: topOf(index) });
    });
    // Within one text it only widens, so that the rows do not jump about.
    const epoch = this.viewport.page?.file.epoch;
    if (epoch !== this.#epoch) [this.#epoch, this.#digits] = [epoch, 3];
    this.#digits = Math.max(this.#digits, String(line ?? '').length);
    place(this.#gutter, { width: Math.ceil((this.#digits + 2) * this.metrics.cellWidth) + 26 }).replaceChildren(
      ...labels,
    );
    this.#width = this.text.clientWidth;
  }

  #fitSideways(rows: Row[]): void {
    const { cellWidth } = this.metrics;
    const room = SIDE_ROOM * cellWidth;
    const { page } = this.viewport;
    const revealed = this.#revealed;
    const row = page && revealed && page.rows[indexIn(page, revealed.start) ?? -1];
    if (row && rows.includes(row)) {
      const [start, end] = [this.#xOf(row, revealed.start), this.#xOf(row, revealed.end)];
      const isOutOfSight = start < this.left || end > this.left + this.#width;
      if (isOutOfSight && end + room < this.#width) this.left = 0;
      else if (isOutOfSight && revealed.centred) this.left = (start + end - this.#width) / 2;
      this.left = Math.max(0, Math.min(Math.max(this.left, end + room - this.#width), start - room));
      this.#revealed = undefined;
    }
    const widest = Math.max(0, ...rows.map((shown) => this.layoutOf(shown).width)) * cellWidth + room;
    // Scrolling past a few short rows does not lose the place, but a screen with no text in sight would puzzle.
    if (this.left >= widest - room) this.left = Math.max(0, widest - this.#width);
    this.#mostLeft = Math.max(this.left, widest - this.#width);
    this.#horizontal.show(this.left / (this.#mostLeft || 1), this.#width / (this.#width + this.#mostLeft), this.#width);
  }

  #drawVerticalBar(): void {
    const { page, top, height } = this.viewport;
    const offsetOf = (index: number): number => {
      const row = page?.rows[Math.floor(index)];
      return row ? row.offset + (index % 1) * (row.end - row.offset) : (page?.file.length ?? 0);
    };
    const { length = 0, bomLength = 0 } = page?.file ?? {};
    const [above, below] = [offsetOf(top) - bomLength, length - offsetOf(top + height)];
    const hidden = above + below;
    this.vertical.show(above / (hidden || 1), 1 - hidden / (length || 1), this.text.clientHeight);
  }
}
