// What a decoder throws. It knows neither the file's name nor how far the text got, so archive.ts words the error.
import type { ErrorKind } from '../../errors';

/** The message goes on from "the gzip archive". */
export class ArchiveFault extends Error {
  constructor(
    readonly kind: ErrorKind | 'cut',
    message: string,
  ) {
    super(message);
  }
}

export const cutShort = (): ArchiveFault => new ArchiveFault('cut', 'is cut short');

export const corrupt = (cause: string): ArchiveFault => new ArchiveFault('damaged', `is corrupt (${cause})`);

export const followedByData = (): ArchiveFault => new ArchiveFault('damaged', 'is followed by other data');

export const unsupported = (what: string): ArchiveFault => new ArchiveFault('binary', `${what}; unpack it first`);
