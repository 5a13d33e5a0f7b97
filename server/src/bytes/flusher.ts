// Gets a file onto the disk while it is still being written, so that little is left to wait for at the end.
import type { FileHandle } from 'node:fs/promises';

const BYTES_BETWEEN_FLUSHES = 32 * 1024 * 1024;
/** What a file system that cannot flush answers when asked to. */
const CANNOT_FLUSH = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EPERM', 'EISDIR'];

export class Flusher {
  #unflushed = 0;
  #underWay: Promise<void> | undefined;
  /** The system reports a lost write only once, so it is kept for the end. */
  #failure: Error | undefined;

  constructor(private readonly handle: FileHandle) {}

  noteWritten(bytes: number): void {
    this.#unflushed += bytes;
    if (this.#underWay || this.#unflushed < BYTES_BETWEEN_FLUSHES) return;
    this.#unflushed = 0;
    this.#underWay = this.#flush().finally(() => (this.#underWay = undefined));
  }

  /** Throws unless all that was written is on the disk, or the file system cannot flush. */
  async finish(): Promise<void> {
    await this.#underWay;
    await this.#flush();
    if (this.#failure) throw this.#failure;
  }

  #flush(): Promise<void> {
    return this.handle.sync().catch((error: NodeJS.ErrnoException) => {
      if (!CANNOT_FLUSH.includes(error.code ?? '')) this.#failure ??= error;
    });
  }
}
