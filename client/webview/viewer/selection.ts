// The caret and the selection, and how keys move them. Both ends are offsets, so they can be far apart.
import type { Row, Span } from '../../../server/src/protocol';
import { bindKeys, clamp, IS_MAC } from './dom';
import { indexIn } from './page';
import { indexAt, offsetAt, textEnd, textOf, wordOrBlanksAt } from './row-text';
import type { Screen } from './screen';
import { END, type Viewport } from './viewport';

/** Gives the caret's next offset. */
type Motion = (rows: readonly Row[], index: number) => number;

export class Selection {
  anchor: number;
  caret: number;
  /** The column that moves up and down aim for, across shorter rows. */
  #goal: number | undefined;
  /** A move may have to wait for rows, and the next starts where it ends. */
  #moves: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly viewport: Viewport,
    private readonly screen: Screen,
    private readonly listener: { onChange(byKey: boolean): void; onFailure(error: unknown): void },
    initial: Span = { start: 0, end: 0 },
  ) {
    [this.anchor, this.caret] = [initial.start, initial.end];
    this.#bindKeys();
  }

  get span(): Span {
    return { start: Math.min(this.anchor, this.caret), end: Math.max(this.anchor, this.caret) };
  }

  /** The span once the keys pressed so far have had their effect. */
  get settledSpan(): Promise<Span> {
    return this.#moves.then(() => this.span);
  }

  /** What is selected, if that lies within one line and on the page; or else nothing. */
  get text(): string {
    const { span, viewport } = this;
    const [first, last] = [span.start, span.end].map((offset) => viewport.page && indexIn(viewport.page, offset));
    if (first === undefined || last === undefined) return '';
    const rows = viewport.rows.slice(first, last + 1);
    return rows.some((row) => row.ending && textEnd(row) < span.end) ? '' : textOf(rows, span);
  }

  set(anchor: number, caret = anchor, byKey = false): void {
    [this.anchor, this.caret, this.#goal] = [anchor, caret, undefined];
    this.listener.onChange(byKey);
  }

  /** Selects what was found or asked for, and shows it. */
  jumpTo(span: Span): void {
    this.set(span.start, span.end, true);
    this.screen.reveal(span, { centred: true });
  }

  get #length(): number {
    return this.viewport.page?.file.length ?? 0;
  }

  #bindKeys(): void {
    const word = IS_MAC ? 'Alt' : 'Mod';
    const pageRows = (): number => Math.max(1, Math.floor(this.viewport.height) - 1);
    const moves: Record<string, (extend: boolean) => void> = {
      ArrowLeft: (extend) => this.#sideways(-1, false, extend),
      ArrowRight: (extend) => this.#sideways(1, false, extend),
      [`${word}+ArrowLeft`]: (extend) => this.#sideways(-1, true, extend),
      [`${word}+ArrowRight`]: (extend) => this.#sideways(1, true, extend),
      ArrowUp: (extend) => this.#vertically(-1, extend),
      ArrowDown: (extend) => this.#vertically(1, extend),
      PageUp: (extend) => this.#vertically(-pageRows(), extend, true),
      PageDown: (extend) => this.#vertically(pageRows(), extend, true),
      Home: (extend) => this.#move(0, extend, (rows, index) => rows[index].offset),
      End: (extend) => this.#move(0, extend, (rows, index) => offsetAt(rows[index], this.#lastIndex(rows, index))),
      'Mod+Home': (extend) => this.#move(0, extend, (rows) => rows[0].offset, 0),
      'Mod+End': (extend) => this.#move(0, extend, (rows) => textEnd(rows[rows.length - 1]), END),
    };
    const keys: Record<string, () => void> = { 'Mod+A': () => this.set(0, this.#length) };
    if (IS_MAC) {
      const { Home, End, 'Mod+Home': top, 'Mod+End': bottom } = moves;
      Object.assign(moves, {
        'Mod+ArrowLeft': Home,
        'Mod+ArrowRight': End,
        'Mod+ArrowUp': top,
        'Mod+ArrowDown': bottom,
      });
    } else {
      keys['Mod+ArrowUp'] = () => this.viewport.scrollBy(-1);
      keys['Mod+ArrowDown'] = () => this.viewport.scrollBy(1);
    }
    for (const [chord, move] of Object.entries(moves)) {
      keys[chord] = () => move(false);
      keys[chord.replace(/\w+$/, 'Shift+$&')] = () => move(true);
    }
    bindKeys(this.screen.text, keys);
  }

  /** `motion` sees `reach` rows to each side of the caret, or of `around`. */
  #move(reach: number, extend: boolean, motion: Motion, around?: number, keepsGoal = false): void {
    const move = async (): Promise<void> => {
      const { rows, index } = await this.viewport.rowsAround(around ?? this.caret, Math.max(1, reach));
      if (rows.length === 0) return;
      const caret = motion(rows, index);
      const goal = keepsGoal ? this.#goal : undefined;
      this.set(extend ? this.anchor : caret, caret, true);
      this.#goal = goal;
      this.screen.reveal({ start: caret, end: caret });
    };
    this.#moves = this.#moves.then(move).catch((error: unknown) => this.listener.onFailure(error));
  }

  #sideways(direction: 1 | -1, byWord: boolean, extend: boolean): void {
    this.#move(1, extend, (rows, rowIndex) => {
      if (!extend && !byWord && this.anchor !== this.caret) return direction > 0 ? this.span.end : this.span.start;
      let row = rows[rowIndex];
      let index = indexAt(row, this.caret);
      if (direction > 0 && index === row.text.length) return rows[rowIndex + 1]?.offset ?? textEnd(row);
      if (direction < 0 && index === 0) {
        if (rowIndex === 0) return row.offset;
        row = rows[rowIndex - 1];
        index = row.text.length;
        if (row.ending) return textEnd(row);
      }
      if (!byWord) return offsetAt(row, this.screen.layoutOf(row).step(index, direction));
      // Over any blanks, and then over the word.
      let offset = offsetAt(row, index);
      for (let isBlank = true; isBlank && (direction > 0 ? offset < textEnd(row) : offset > row.offset);) {
        const passed = wordOrBlanksAt(row, direction > 0 ? offset : offset - 1);
        [offset, isBlank] = [direction > 0 ? passed.end : passed.start, passed.isBlank];
      }
      return offset;
    });
  }

  #vertically(count: number, extend: boolean, scrolls = false): void {
    const motion: Motion = (rows, index) => {
      this.#goal ??= this.screen.layoutOf(rows[index]).columnOf(indexAt(rows[index], this.caret));
      const target = clamp(index + count, 0, rows.length - 1);
      if (target === index) return count < 0 ? rows[index].offset : textEnd(rows[index]);
      if (scrolls) this.viewport.scrollBy(count);
      const column = this.screen.layoutOf(rows[target]).indexAt(this.#goal, Math.round);
      return offsetAt(rows[target], Math.min(column, this.#lastIndex(rows, target)));
    };
    this.#move(Math.abs(count), extend, motion, undefined, true);
  }

  /** The end of a folded row is the start of the next, so the caret stops short of it. */
  #lastIndex(rows: readonly Row[], index: number): number {
    const row = rows[index];
    return rows[index + 1]?.continues ? this.screen.layoutOf(row).step(row.text.length, -1) : row.text.length;
  }
}
