// Gets the pages as they are to be shown: filtered by the server, and wrapped here. Nothing here needs the DOM.
import type { Filter, Page, ViewerCalls } from '../../../server/src/protocol';
import { covers, nearestIn } from './page';
import type { PageRange } from './viewport';
import { wrapRow } from './wrap';

export class PageSource {
  filter: Filter | undefined;
  wrap: { columns: number; tabSize: number } | undefined;
  /** How many rows each of the server's gave in the last page. */
  #partsPerRow = 1;

  constructor(private readonly ask: (params: ViewerCalls['page'][0]) => Promise<Page>) {}

  async fetch(range: PageRange): Promise<Page> {
    const { filter, wrap } = this;
    if (!wrap) return this.ask({ ...range, filter });
    const { offset, before, after } = range;
    const wrapped = async (partsPerRow: number): Promise<Page> => {
      const fewer = (rows: number): number => Math.min(rows, Math.ceil((2 * rows) / partsPerRow));
      const page = await this.ask({ offset, before: fewer(before), after: fewer(after), filter });
      const rows = page.rows.flatMap((row) => wrapRow(row, wrap.columns, wrap.tabSize));
      this.#partsPerRow = rows.length / page.rows.length || 1;
      return { ...page, rows };
    };
    // A few long rows fill the screen, and hundreds of them would be megabytes.
    const page = await wrapped(this.#partsPerRow);
    const index = nearestIn(page, offset) ?? 0;
    return covers(page, index - before, index + after + 1) ? page : wrapped(1);
  }
}
