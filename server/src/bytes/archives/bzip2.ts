// Unpacks bzip2, with any number of streams, as parallel compressors write them.
import { setImmediate } from 'node:timers/promises';
import { BitReader, expandBlock, readBlock } from './bzip2-block';
import { corrupt, cutShort, followedByData } from './fault';
import type { PackedReader } from './packed-reader';

/** Each is 48 bits, here in two halves. */
const BLOCK_MARK = [0x314159, 0x265359].join();
const END_MARK = [0x177245, 0x385090].join();
/** 900,000 codes of 20 bits, and their tables. */
const LARGEST_BLOCK = 2_400_000;

export async function* decode(packed: PackedReader): AsyncGenerator<Uint8Array> {
  const links = new Uint32Array(900_000);
  do {
    const start = (await packed.peek(4)).toString('latin1');
    if (!/^(B|BZ|BZh|BZh[1-9])$/.test(start)) throw followedByData();
    const level = (await packed.take(4))[3] - 0x30;
    yield* decodeStream(packed, links.subarray(0, level * 100_000));
  } while ((await packed.peek(1))[0] > 0);
  await packed.expectEnd();
}

async function* decodeStream(packed: PackedReader, links: Uint32Array): AsyncGenerator<Uint8Array> {
  let streamChecksum = 0;
  // Blocks do not end at whole bytes.
  let firstBit = 0;
  for (;;) {
    const bits = new BitReader(await packed.peek(LARGEST_BLOCK), firstBit);
    const mark = [bits.read(24), bits.read(24)].join();
    const checksum = (bits.read(16) << 16) | bits.read(16);
    if (bits.isPastEnd) throw cutShort();
    if (mark === END_MARK) {
      if (checksum !== streamChecksum) throw corrupt('its checksum does not match');
      return packed.skip(Math.ceil(bits.position / 8));
    }
    if (mark !== BLOCK_MARK) throw corrupt('a block is not in its place');
    const block = readBlock(bits, links);
    packed.skip(bits.position >> 3);
    firstBit = bits.position & 7;
    streamChecksum = checksum ^ ((streamChecksum << 1) | (streamChecksum >>> 31));
    // Each half of the work takes some milliseconds, and requests may be waiting.
    await setImmediate();
    yield expandBlock(block, checksum);
  }
}
