// An archive as the text that it holds, unpacked anew for each pass over it.
import { explain, WordspaceError } from '../../errors';
import { counted } from '../../wording';
import type { ByteSource } from '../byte-source';
import { StreamSource } from '../stream-source';
import { ArchiveFault } from './fault';
import type { ArchiveFormat } from './formats';
import { PackedReader } from './packed-reader';

/** The archive ends too soon, as one does whose writer was killed, and some text came before that. */
export class CutArchiveError extends WordspaceError {
  constructor(message: string) {
    super('damaged', message);
  }
}

export class Archive {
  /** Whether a pass has met the end of a cut archive, and taken it for the end of the text. */
  wasCut = false;
  #latest: PackedReader | undefined;
  readonly #streams: StreamSource[] = [];

  /** With `acceptsCut`, the text of a cut archive ends where the archive does. Otherwise that is an error. */
  constructor(
    private readonly name: string,
    private readonly format: ArchiveFormat,
    private readonly packed: ByteSource,
    private readonly acceptsCut: boolean,
  ) {}

  unpack(): StreamSource {
    const stream = new StreamSource(this.#pieces());
    this.#streams.push(stream);
    return stream;
  }

  /** How far the latest pass is through the archive, from 0 to 1, where that can be told. */
  fraction(): number | undefined {
    const { length } = this.packed;
    return length === undefined ? undefined : (this.#latest?.position ?? 0) / length;
  }

  async close(): Promise<void> {
    for (const stream of this.#streams.splice(0)) await stream.close();
  }

  async *#pieces(): AsyncGenerator<Uint8Array> {
    let length = 0;
    try {
      const { decode } = await this.format.load();
      for await (const piece of decode((this.#latest = new PackedReader(this.packed)))) {
        length += piece.length;
        if (piece.length > 0) yield piece;
      }
    } catch (error) {
      if (!(error instanceof ArchiveFault)) throw explain(error, this.name);
      const message = `${this.name}: the ${this.format.name} archive ${error.message}`;
      if (error.kind !== 'cut') throw new WordspaceError(error.kind, message);
      if (length === 0) throw new WordspaceError('damaged', `${message}, and none of its text can be unpacked`);
      if (!this.acceptsCut) throw new CutArchiveError(`${message} after ${counted(length, 'byte')} of text`);
      this.wasCut = true;
    }
  }
}
