// What has to wait for the server's line index: the numbers of a page, and the way to a line or a frame.
import type { Page } from '../../../server/src/protocol';
import { formatCount } from '../../../server/src/wording';
import type { Destination, InTables } from '../../src/viewer/messages';
import type { FileNews } from './file-news';
import { call } from './host';
import { Latest } from './latest';
import { indexAt, offsetAt } from './row-text';

export class LineLookups {
  readonly #numbering = new Latest();
  readonly #journey = new Latest();

  constructor(private readonly news: FileNews) {}

  /** Fills in the line number of a page that came before the index, and returns whether it did. */
  async number(page: Page): Promise<boolean> {
    const signal = this.#numbering.begin();
    if (page.line !== undefined || page.file.isUncounted) return false;
    const onProgress = (percentage: number): void => this.news.say(`Numbering lines… ${percentage}%`);
    try {
      page.line = await call('line', { offset: page.rows[0].offset }, { signal, onProgress });
      this.news.say('');
    } catch (error) {
      this.news.fail(error);
    }
    return page.line !== undefined;
  }

  /** The offset of a destination in a file of `length` bytes, whether or not a filter hides it. */
  async locate(destination: Destination, length: number): Promise<number | undefined> {
    const signal = this.#journey.begin();
    try {
      if (isInTables(destination)) return await this.#startOf(destination, signal);
      let offset = 'offset' in destination ? destination.offset : 0;
      if ('percentage' in destination) offset = Math.floor((length * destination.percentage) / 100);
      if ('line' in destination) {
        const onProgress = (percentage: number): void =>
          this.news.say(`Looking for line ${formatCount(destination.line)}… ${percentage}% (Escape to stop)`);
        offset = await call('lineStart', destination, { signal, onProgress }).finally(() => this.news.say(''));
      }
      const row = (await call('page', { offset, before: 0, after: 0 }, { signal })).rows.at(0);
      return row && ('offset' in destination ? offsetAt(row, indexAt(row, offset)) : row.offset);
    } catch (error) {
      this.news.fail(error);
      return undefined;
    }
  }

  stopLocating(): void {
    this.#journey.cancel();
  }

  async #startOf({ table, frame }: InTables, signal: AbortSignal): Promise<number | undefined> {
    const onProgress = (percentage: number): void => this.news.say(`Reading tables… ${percentage}% (Escape to stop)`);
    const start = await call('tableStart', { table, frame }, { signal, onProgress }).finally(() => this.news.say(''));
    const lacking = frame === undefined ? `table ${table}` : 'frames';
    if (start === null) this.news.banner.show({ severity: 'info', message: `The file has no ${lacking}.` });
    return start ?? undefined;
  }
}

export function isInTables(destination: Destination): destination is InTables {
  return 'table' in destination || 'frame' in destination;
}
