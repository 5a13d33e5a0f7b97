// Which rows are on the screen. The place is an offset and not a line, so it needs no index, and there is no tall
// element for the browser to cap. Only the page around the screen is held.
import type { Page, Row, ViewedFile } from '../../../server/src/protocol';
import { covers, holdsEnd, holdsStart, indexIn, isPartial, nearestIn, withoutAddedRows } from './page';
import { rowAt } from './row-text';

/** The row that holds `offset`, and so many around it. */
export type PageRange = Record<'offset' | 'before' | 'after', number>;

/** The top of the screen: so many rows, not always whole, after the start of the row that holds `offset`. */
interface Anchor {
  offset: number;
  rows: number;
}

export interface ViewportHost {
  fetch(range: PageRange): Promise<Page>;
  /** `earlier` is what the page before said of the file. */
  onPage(page: Page, earlier: ViewedFile | undefined): void;
  onMove(): void;
  onFailure(error: unknown): void;
}

export const END = Number.MAX_SAFE_INTEGER;

/** Rows kept to each side of the screen: as many as these bytes hold, within bounds. */
const MARGIN = { bytes: 64 * 1024, least: 16, most: 120 };
/** With the margins and the screen itself, these keep a page within the server's limit. */
const LONGEST_LEAP = 250;
const TALLEST_SCREEN = 250;
/** In bytes, with room to spare. */
const LONGEST_ROW = 16 * 1024;

export class Viewport {
  page: Page | undefined;
  /** The index in the page of the row at the top of the screen, with the part of it that is scrolled away. */
  top = 0;
  #height = 1;
  #wanted: Anchor;
  /** The top of the screen while the wanted place is still ahead of a filter's search. */
  #provisional: Anchor | undefined;
  /** The place to go back to at each `rebuild`, until the user scrolls or moves the caret. */
  #kept: { anchor: Anchor; caret: number } | undefined;
  /** Counts the rebuilds. A page from before the last is only shown until the next has come. */
  #version = 0;
  #pageVersion = 0;
  #isStale = true;
  #isFetching = false;
  #hasFailed = false;

  constructor(
    private readonly host: ViewportHost,
    offset = 0,
  ) {
    this.#wanted = { offset, rows: 0 };
  }

  get rows(): readonly Row[] {
    return this.page?.rows ?? [];
  }

  /** In rows, not always whole. */
  get height(): number {
    return this.#height;
  }

  set height(rows: number) {
    this.#height = Math.max(1, Math.min(rows, TALLEST_SCREEN));
    if (this.page) this.#settle();
  }

  /** Indexes in the page of the first row on the screen and of the first below it. */
  get visible(): { first: number; end: number } {
    return { first: Math.floor(this.top), end: Math.min(this.rows.length, Math.ceil(this.top + this.#height)) };
  }

  /** Whether the screen stays at the end as the file grows. */
  get isPinnedToEnd(): boolean {
    return this.#wanted.offset === END;
  }

  /** `END` pins the screen there until the next move. */
  moveTo(offset: number, rows = 0): void {
    this.#wanted = { offset, rows };
    this.#kept = this.#provisional = undefined;
    this.#hasFailed = false;
    this.#settle();
  }

  scrollBy(rows: number): void {
    if (this.isPinnedToEnd && rows >= 0) return;
    const from = this.isPinnedToEnd ? { offset: END - 1, rows: 1 - this.#height } : (this.#provisional ?? this.#wanted);
    this.moveTo(from.offset, Math.max(-LONGEST_LEAP, Math.min(from.rows + rows, LONGEST_LEAP)));
  }

  /** Scrolls as little as will show the row at `offset`, or puts it in the middle if it is far. */
  reveal(offset: number, { centred = false } = {}): void {
    const index = this.page && nearestIn(this.page, offset);
    const above = index === undefined ? Infinity : this.top - index;
    const below = index === undefined ? Infinity : index + 1 - this.#height - this.top;
    if (above <= 0 && below <= 0) {
      if (!this.isPinnedToEnd) this.moveTo(offset, above);
    } else if (centred || Math.max(above, below) > this.#height) this.moveTo(offset, -Math.floor(this.#height / 2));
    else this.moveTo(offset, above > 0 ? 0 : 1 - this.#height);
  }

  /** Reads the screen's rows again. */
  refresh(): void {
    this.#isStale = true;
    this.#hasFailed = false;
    this.#settle();
  }

  /** For when the pages come with other rows. The top row stays put or, `byCaret`, the caret's if it is in sight. */
  rebuild(caret: number, { byCaret = false } = {}): void {
    if (!this.isPinnedToEnd) {
      const index = (this.page && indexIn(this.page, caret)) ?? -1;
      const { first, end } = this.visible;
      const anchor = byCaret && first <= index && index < end ? { offset: caret, rows: this.top - index } : undefined;
      if (this.#kept?.caret !== caret) this.#kept = { caret, anchor: anchor ?? this.#provisional ?? this.#wanted };
      this.#wanted = this.#kept.anchor;
    }
    this.#provisional = undefined;
    this.#version++;
    this.refresh();
  }

  /** Rows around an offset that need not be on the screen, and which of them holds it. */
  async rowsAround(offset: number, reach: number): Promise<{ rows: readonly Row[]; index: number }> {
    let page = this.page && withoutAddedRows(this.page);
    const index = page && indexIn(page, offset);
    if (!page || index === undefined || !covers(page, index - reach, index + reach + 1))
      page = withoutAddedRows(await this.host.fetch({ offset, before: reach, after: reach }));
    return { rows: page.rows, index: Math.max(0, rowAt(page.rows, offset)) };
  }

  /** Shows the wanted place if the page has it, and fetches another page if this one has too little around it. */
  #settle(): void {
    const page = this.#pageVersion === this.#version ? this.page : undefined;
    const top = page && this.#topFor(page, this.#wanted);
    if (page && top !== undefined) {
      this.top = top;
      const row = page.rows[Math.floor(top)];
      // Rows that a change adds have the offset of the row after them.
      const shown =
        row && !this.isPinnedToEnd ? { offset: row.offset, rows: top - (nearestIn(page, row.offset) ?? 0) } : undefined;
      const mayFallShort = isPartial(page) && holdsEnd(page) && top >= page.rows.length - this.#height;
      this.#provisional = mayFallShort ? shown : undefined;
      if (shown && !mayFallShort) this.#wanted = shown;
      this.host.onMove();
      const spare = MARGIN.least / 2 + this.#margin() / 4;
      if (!this.#isStale && covers(page, top - spare, top + this.#height + spare)) return;
    }
    if (!this.#isFetching && !this.#hasFailed) void this.#fetch();
  }

  /** One at a time: while the user drags, the places passed in the meantime are skipped. */
  async #fetch(): Promise<void> {
    const asked = this.#wanted;
    const version = this.#version;
    const around = Math.ceil(this.#margin());
    const height = Math.ceil(this.#height);
    const earlier = this.page?.file;
    // There the screen is filled from above.
    const mayReachEnd =
      version !== this.#pageVersion ||
      !this.page ||
      this.page.filtered ||
      asked.offset + (Math.max(0, asked.rows) + height) * LONGEST_ROW >= (earlier?.length ?? 0);
    this.#isFetching = true;
    this.#isStale = false;
    try {
      const page = await this.host.fetch({
        offset: asked.offset,
        before: Math.ceil(Math.max(mayReachEnd ? height : 0, -asked.rows)) + around,
        after: Math.ceil(Math.max(0, asked.rows + height)) + around,
      });
      if (version === this.#version) {
        [this.page, this.#pageVersion] = [page, version];
        this.top = this.#topFor(page, asked) ?? 0;
        this.host.onPage(page, earlier);
        this.host.onMove();
      }
    } catch (error) {
      // A refresh that came in the meantime may know better, as after a restart of the server.
      this.#hasFailed = !this.#isStale;
      this.#isStale = true;
      if (this.#hasFailed) this.host.onFailure(error);
    }
    this.#isFetching = false;
    this.#settle();
  }

  /** Undefined if the page cannot fill the screen there. */
  #topFor(page: Page, { offset, rows }: Anchor): number | undefined {
    const index = nearestIn(page, offset);
    if (index === undefined) return undefined;
    let top = index + rows;
    if (holdsEnd(page)) top = Math.min(top, page.rows.length - this.#height);
    if (holdsStart(page)) top = Math.max(top, 0);
    return covers(page, top, top + this.#height - 1e-6) ? top : undefined;
  }

  #margin(): number {
    const { rows } = this;
    const rowBytes =
      rows.length === 0 ? Infinity : rows.reduce((bytes, row) => bytes + row.end - row.offset, 0) / rows.length;
    return Math.max(MARGIN.least, Math.min(MARGIN.bytes / rowBytes, MARGIN.most));
  }
}
