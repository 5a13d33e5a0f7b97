// Spares a reader that takes small steps from reading the file at each one.
import { LRUCache } from 'lru-cache';
import { readBytes, type ByteSource } from './byte-source';

const PAGE_SIZE = 64 * 1024;
const PAGES_KEPT = 32;

/** Keeps the pages last used, for reads that go back and forth around one place. */
export class PageCache implements ByteSource {
  readonly length: number | undefined;
  readonly #pages = new LRUCache<number, Buffer>({ max: PAGES_KEPT });

  constructor(private readonly source: ByteSource) {
    this.length = source.length;
  }

  async read(target: Uint8Array, position: number): Promise<number> {
    let filled = 0;
    while (filled < target.length) {
      const page = await this.#page(Math.floor((position + filled) / PAGE_SIZE));
      const start = (position + filled) % PAGE_SIZE;
      if (start >= page.length) break;
      filled += page.copy(target, filled, start);
    }
    return filled;
  }

  async #page(index: number): Promise<Buffer> {
    const page = this.#pages.get(index) ?? (await readBytes(this.source, index * PAGE_SIZE, PAGE_SIZE));
    this.#pages.set(index, page);
    return page;
  }
}
