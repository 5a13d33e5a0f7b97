// What an archive holds, put where it can be read at any offset, also while the rest is still being unpacked.
import { streamBytes } from '../bytes/byte-source';
import { inputOf } from '../bytes/input';
import { Spool } from '../bytes/spool';
import { cancelled, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { pacer } from '../scan/pacing';
import type { ScanOptions } from '../scan/scan';
import { formatLimit } from '../wording';
import type { Text } from '../words/text';

export class Unpacked {
  // In a file from the start, since a runaway pattern can be stopped only in a worker.
  readonly #spool = new Spool(0);
  #readers = 0;
  #isDiscarded = false;

  /** Of `archive`, only its name and the way it is read are used. */
  constructor(private readonly archive: Text) {}

  get length(): number {
    return this.#spool.length;
  }

  /** After a failure, all is discarded. */
  async fill(archive: Text, options: ScanOptions = {}, limit: number = LIMITS.viewerUnpacked): Promise<void> {
    const pace = pacer(options.signal);
    try {
      for await (const bytes of streamBytes(archive.source())) {
        await pace();
        if (this.#isDiscarded) throw cancelled();
        if (this.length + bytes.length > limit) {
          const cause = `it unpacks to over ${formatLimit(limit)}; unpack it yourself and open the result`;
          throw new WordspaceError('limit', `${archive.name}: ${cause}`);
        }
        this.#spool.append(bytes);
        options.onProgress?.(archive.fractionAt(this.length), this.length);
      }
      archive.verifyUnchanged();
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Lends the first `length` bytes as a text. */
  async withText<Result>(length: number, work: (text: Text) => Promise<Result>): Promise<Result> {
    if (this.#isDiscarded) throw cancelled();
    const { archive } = this;
    this.#readers++;
    try {
      return await work({
        ...inputOf(archive.name, this.#spool.source(length), archive),
        separators: archive.separators,
      });
    } finally {
      this.#readers--;
      if (this.#isDiscarded) this.discard();
    }
  }

  /** Frees the space once the last reader is done: a descriptor closed under one might come to mean another file. */
  discard(): void {
    this.#isDiscarded = true;
    if (this.#readers === 0) this.#spool.clear();
  }
}
