// Unpacks gzip, with any number of members.
import { createGunzip } from 'node:zlib';
import { inflate, INFLATE_OPTIONS } from './inflate';
import type { PackedReader } from './packed-reader';

export async function* decode(packed: PackedReader): AsyncGenerator<Uint8Array> {
  yield* inflate(createGunzip(INFLATE_OPTIONS), packed);
  // zlib stops quietly at a zero byte after a member. Padding is fine, but more data would be lost.
  await packed.expectEnd();
}
