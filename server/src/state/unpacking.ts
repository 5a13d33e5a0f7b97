// Unpacks an archive for the viewer, and hands out snapshots of the text that there is so far.
import { cancelled, explain, throwIfCancelled, type WordspaceError } from '../errors';
import { Unpacked } from '../viewer/unpacked';
import type { Text } from '../words/text';
import { FileIndex } from './file-index';
import type { FileSnapshot } from './file-snapshot';
import { IndexedSnapshot } from './indexed-snapshot';
import type { Waiting } from './shared-work';

/** How often the viewer hears that there is more. */
const NEWS_MILLISECONDS = 400;

/** An archive's content, which unlike the archive can be scanned by many threads and indexed. */
export class UnpackedSnapshot extends IndexedSnapshot {
  readonly length: number;

  constructor(
    private readonly unpacked: Unpacked,
    index: FileIndex,
    archive: FileSnapshot,
  ) {
    super(index, archive.settings);
    this.length = unpacked.length;
  }

  withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    return this.unpacked.withText(this.length, work);
  }
}

/** It starts at once, and goes on while the tab is hidden. To the index, the text is a file that is appended to. */
export class Unpacking {
  /** From 0 to 1, and undefined once all is unpacked. */
  fraction: number | undefined = 0;
  wasCut = false;
  failure: WordspaceError | undefined;
  readonly #unpacked: Unpacked;
  readonly #index = new FileIndex();
  readonly #waiters = new Set<() => void>();
  #latest: UnpackedSnapshot | undefined;

  /** `onNews` is called now and then while the text grows, and when the unpacking has ended in any way. */
  constructor(
    private readonly archive: FileSnapshot,
    onNews: () => void,
  ) {
    this.#unpacked = new Unpacked(archive.examined);
    void this.#run(onNews);
  }

  /** Waits until the text has more than `offset` bytes, or is complete. */
  async reach(offset: number, { signal, onProgress }: Waiting): Promise<UnpackedSnapshot> {
    while (!this.failure && this.fraction !== undefined && this.#unpacked.length <= offset) {
      throwIfCancelled(signal);
      onProgress?.(this.fraction, this.#unpacked.length);
      await new Promise<void>((resolve) => this.#waiters.add(resolve));
    }
    if (this.failure) throw this.failure;
    if (this.#latest?.length === this.#unpacked.length) return this.#latest;
    return (this.#latest = new UnpackedSnapshot(this.#unpacked, this.#index, this.archive));
  }

  discard(): void {
    this.failure ??= cancelled();
    this.#latest?.supersede();
    this.#unpacked.discard();
    this.#wakeWaiters();
  }

  async #run(onNews: () => void): Promise<void> {
    let toldAt = performance.now();
    const onProgress = (fraction = 0): void => {
      this.fraction = fraction;
      this.#wakeWaiters();
      if (performance.now() - toldAt < NEWS_MILLISECONDS) return;
      toldAt = performance.now();
      onNews();
    };
    try {
      await this.archive.withText(async (text) => {
        await this.#unpacked.fill(text, { onProgress });
        this.wasCut = text.wasCut?.() === true;
      });
      this.fraction = undefined;
    } catch (error) {
      this.failure ??= explain(error, this.archive.examined.name);
    }
    this.#wakeWaiters();
    // One who has had no text yet is still waiting, and needs no news.
    if (this.#latest && this.failure?.kind !== 'cancelled') onNews();
  }

  #wakeWaiters(): void {
    for (const wake of this.#waiters) wake();
    this.#waiters.clear();
  }
}
