// The vertical scrollbar. It stands for the file's bytes or, under a filter, for the lines that are picked.
import type { FilteredPage, Finding, Page } from '../../../server/src/protocol';
import { call } from './host';
import { oneAtATime } from './latest';
import { holdsEnd, holdsStart } from './page';
import type { PageSource } from './page-source';
import { Scrollbar } from './scrollbar';
import { END, type Viewport } from './viewport';

/** How much is above the screen, below it, and in all. */
type Shares = Record<'above' | 'below' | 'all', number>;

export class Overview {
  readonly bar = new Scrollbar('vertical', 'text', (position) => {
    this.#position = position;
    this.#scroll();
  });
  #position = 0;

  constructor(
    private readonly viewport: Viewport,
    private readonly pages: PageSource,
  ) {}

  mark(matches: readonly number[], findings: readonly Finding[], changes: readonly number[]): void {
    const length = this.viewport.page?.file.length || 1;
    const marks = [
      ...matches.map((offset) => ({ at: offset / length, kind: 'match' as const })),
      ...findings.map(({ offset, severity }) => ({ at: offset / length, kind: severity })),
      ...changes.map((offset) => ({ at: offset / length, kind: 'change-mark' as const })),
    ];
    // A mark is placed by bytes.
    this.bar.mark(this.pages.filter ? [] : marks);
  }

  /** `track` is the bar's length in pixels. */
  draw(page: Page, track: number): void {
    const { above, below, all } = page.filtered ? this.#inLines(page, page.filtered) : this.#inBytes(page);
    this.bar.show(above / (above + below || 1), 1 - (above + below) / (all || 1), track);
  }

  #inBytes({ rows, file }: Page): Shares {
    const { top, height } = this.viewport;
    const offsetOf = (index: number): number => {
      const row = rows[Math.floor(index)];
      return row ? row.offset + (index % 1) * (row.end - row.offset) : file.length;
    };
    return { above: offsetOf(top) - file.bomLength, below: file.length - offsetOf(top + height), all: file.length };
  }

  /** In rows. The lines beyond the page are taken to have as many each as those in it. */
  #inLines(page: Page, { picked, pickedBefore }: FilteredPage): Shares {
    const { top, height, rows } = this.viewport;
    const inPage = rows.filter((row) => !row.isContext && row.ending).length;
    const rowsEach = rows.length / Math.max(1, inPage);
    const before = holdsStart(page) ? 0 : pickedBefore * rowsEach;
    const after = holdsEnd(page) ? 0 : Math.max(0, picked - pickedBefore - inPage) * rowsEach;
    return {
      above: before + top,
      below: Math.max(0, rows.length - top - height) + after,
      all: before + rows.length + after,
    };
  }

  readonly #scroll = oneAtATime(async () => {
    const { viewport } = this;
    const position = this.#position;
    const { criteria, where } = this.pages.filter ?? {};
    let offset: number | undefined = Math.floor(position * (viewport.page?.file.length ?? 0));
    if (position === 1) offset = END - 1;
    // What ails the file is in the banner.
    else if (criteria && position > 0)
      offset = await call('filterPlace', { criteria, where, millionths: Math.floor(1e6 * position) }).catch(
        () => undefined,
      );
    if (offset !== undefined) viewport.moveTo(offset, -Math.floor(position * (viewport.height - 1)));
  });
}
