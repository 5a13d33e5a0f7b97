// Unpacks xz, with any number of streams.
import { createHash } from 'node:crypto';
import { crc32 } from '../crc32';
import { corrupt, followedByData } from './fault';
import type { PackedReader } from './packed-reader';
import { XzStream } from './xz-stream';

const MAGIC = Buffer.from('fd377a585a00', 'hex');
const HEADER_SIZE = 12;
const CHECK_AT = 7;
const SHA256 = 10;
/** The header of a stream whose blocks have no check. */
const UNCHECKED_HEADER = Buffer.from('fd377a585a000000ff12d941', 'hex');

export async function* decode(packed: PackedReader): AsyncGenerator<Uint8Array> {
  const stream = new XzStream();
  do {
    const header = await packed.peek(HEADER_SIZE);
    if (!header.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, header.length))) throw followedByData();
    yield* header[CHECK_AT] === SHA256 ? decodeWithSha256(stream, packed) : decodeRest(stream, packed);
    stream.restart();
  } while (!(await packed.skipPadding()));
}

async function* decodeRest(stream: XzStream, packed: PackedReader): AsyncGenerator<Uint8Array> {
  for (let bytes = await packed.peekSome(); bytes.length > 0; bytes = await packed.peekSome()) {
    packed.skip(bytes.length);
    yield* stream.feed(bytes);
  }
  stream.finish();
}

/** The decoder knows only CRCs. So it is given the blocks as if they had no check, and their SHA-256 is checked here. */
async function* decodeWithSha256(stream: XzStream, packed: PackedReader): AsyncGenerator<Uint8Array> {
  const header = await packed.take(HEADER_SIZE);
  if (crc32(header.subarray(6, 8)) !== header.readUInt32LE(8)) throw corrupt('its header is damaged');
  yield* stream.feed(UNCHECKED_HEADER);
  let blocks = 0;
  // A zero in the place of a block's first byte starts the index.
  for (; (await packed.peek(1))[0] !== 0; blocks++) {
    const hash = createHash('sha256');
    for await (const bytes of takeBlock(packed)) {
      for (const piece of stream.feed(bytes)) {
        hash.update(piece);
        yield piece;
      }
    }
    if (!hash.digest().equals(await packed.take(32))) throw corrupt('its checksum does not match');
  }
  await takeIndex(packed, blocks);
  if (!(await packed.take(HEADER_SIZE)).subarray(-2).equals(Buffer.from('YZ'))) throw corrupt('its footer is damaged');
}

/** A block up to its check: a header, LZMA2 chunks that each give their size, and padding to four bytes. */
async function* takeBlock(packed: PackedReader): AsyncGenerator<Buffer> {
  const start = packed.position;
  const sizeByte = await packed.take(1);
  yield sizeByte;
  yield await packed.take(4 * sizeByte[0] + 3);
  for (;;) {
    const control = await packed.take(1);
    yield control;
    if (control[0] === 0) break;
    const isPacked = control[0] >= 0x80;
    const sizes = await packed.take(isPacked ? 4 : 2);
    yield sizes;
    const hasProperties = control[0] >= 0xc0;
    yield await packed.take(sizes.readUInt16BE(sizes.length - 2) + 1 + Number(hasProperties));
  }
  yield await packed.take((start - packed.position) & 3);
}

/** The index has the number of blocks, two sizes for each, padding to four bytes, and a checksum. */
async function takeIndex(packed: PackedReader, blocks: number): Promise<void> {
  const start = packed.position;
  let checksum = 0;
  const take = async (length: number): Promise<Buffer> => {
    const bytes = await packed.take(length);
    checksum = crc32(bytes, checksum);
    return bytes;
  };
  await take(1);
  // Each number ends with a byte below 0x80.
  for (let numbers = 0; numbers < 1 + 2 * blocks;) if ((await take(1))[0] < 0x80) numbers++;
  await take((start - packed.position) & 3);
  if (checksum !== (await packed.take(4)).readUInt32LE()) throw corrupt('its index is damaged');
}
