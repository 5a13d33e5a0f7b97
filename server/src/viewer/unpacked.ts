import { streamBytes, type ByteSource } from '../bytes/byte-source';
import { inputOf } from '../bytes/input';
import { Spool } from '../bytes/spool';
import { cancelled, throwIfCancelled, WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { ScanOptions } from '../scan/scan';
import { formatLimit } from '../wording';
import type { Text } from '../words/text';

/** What an archive holds, put where it can be read at any offset. */
export class Unpacked {
  #readers = 0;
  #isDiscarded = false;

  static async from(
    archive: Text,
    options: ScanOptions = {},
    limit: number = LIMITS.viewerUnpacked,
  ): Promise<Unpacked> {
    // Workers, which run the patterns that might stall, can read only a file.
    const spool = new Spool(0);
    try {
      for await (const bytes of streamBytes(archive.source())) {
        throwIfCancelled(options.signal);
        if (spool.length + bytes.length > limit) {
          const cause = `it unpacks to over ${formatLimit(limit)}; unpack it yourself and open the result`;
          throw new WordspaceError('limit', `${archive.name}: ${cause}`);
        }
        spool.append(bytes);
        options.onProgress?.(archive.fractionAt(spool.length), spool.length);
      }
      throwIfCancelled(options.signal);
      archive.verifyUnchanged();
      return new Unpacked(spool, spool.source(), archive);
    } catch (error) {
      spool.clear();
      throw error;
    }
  }

  private constructor(
    private readonly spool: Spool,
    private readonly source: ByteSource,
    private readonly archive: Text,
  ) {}

  get length(): number {
    return this.source.length ?? 0;
  }

  async withText<Result>(work: (text: Text) => Promise<Result>): Promise<Result> {
    if (this.#isDiscarded) throw cancelled();
    const { archive } = this;
    this.#readers++;
    try {
      return await work({ ...inputOf(archive.name, this.source, archive), separators: archive.separators });
    } finally {
      this.#readers--;
      if (this.#isDiscarded) this.discard();
    }
  }

  /** Frees the space once the last reader is done: a descriptor closed under one might come to mean another file. */
  discard(): void {
    this.#isDiscarded = true;
    if (this.#readers === 0) this.spool.clear();
  }
}
