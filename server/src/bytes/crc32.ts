// The checksum of zip, xz and the stored index.
import zlib from 'node:zlib';

const POLYNOMIAL = 0xedb88320;

/** `earlier` is the checksum of the bytes before these. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes, earlier);
  // Node has its own only from 20.15 on.
  let sum = ~earlier;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? POLYNOMIAL : 0);
  }
  return ~sum >>> 0;
}
