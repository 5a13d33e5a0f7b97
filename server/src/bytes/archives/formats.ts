// The archives that are read, each known by its first bytes. A decoder is loaded only when its format is met.
import type { Decoder } from './packed-reader';

export type Compression = 'gzip' | 'zstd' | 'xz' | 'bzip2' | 'zip';

export interface ArchiveFormat {
  readonly name: Compression;
  /** Matched against the first bytes read as Latin-1. */
  readonly signature: RegExp;
  load(): Promise<{ decode: Decoder }>;
}

/* eslint-disable no-control-regex */
const FORMATS: ArchiveFormat[] = [
  { name: 'gzip', signature: /^\x1f\x8b(\x08|$)/, load: () => import('./gzip') },
  // pzstd starts with a frame that is to be skipped.
  { name: 'zstd', signature: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, load: () => import('./zstd') },
  { name: 'xz', signature: /^\xfd7zXZ\0/, load: () => import('./xz') },
  { name: 'bzip2', signature: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/, load: () => import('./bzip2') },
  { name: 'zip', signature: /^PK(\x03\x04|\x05\x06)/, load: () => import('./zip') },
];
/* eslint-enable no-control-regex */

export function archiveFormatOf(head: Buffer): ArchiveFormat | undefined {
  const start = head.toString('latin1', 0, 16);
  return FORMATS.find(({ signature }) => signature.test(start));
}
