// Unpacks a zip archive that holds one file. It is read from the front, so it may come from a pipe or be cut short.
import { createInflateRaw } from 'node:zlib';
import { readBytes, type ByteSource } from '../byte-source';
import { crc32 } from '../crc32';
import { corrupt, cutShort, unsupported, type ArchiveFault } from './fault';
import { inflate, INFLATE_OPTIONS } from './inflate';
import type { PackedReader } from './packed-reader';

const SIGNATURE = {
  entry: 0x04034b50,
  descriptor: 0x08074b50,
  listing: 0x02014b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
  end: 0x06054b50,
};
const FLAG = { encrypted: 1, hasDescriptor: 8 };
const METHOD = { stored: 0, deflated: 8 };
const ZIP64_FIELD = 1;
const TOO_LARGE = 0xffffffff;
/** Holds the longest comment, and a directory of hundreds of names. */
const TAIL_SIZE = 128 * 1024;

interface Entry {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  packedSize: number;
  isZip64: boolean;
}

const holdsSeveral = (): ArchiveFault => unsupported('holds more than one file');

/** Folders do not count, nor does what macOS adds to every archive. */
function isContent(name: string): boolean {
  return !/[/\\]$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(name);
}

export async function* decode(packed: PackedReader): AsyncGenerator<Uint8Array> {
  if (await listsSeveralFiles(packed.source)) throw holdsSeveral();
  let files = 0;
  let signature = await takeSignature(packed);
  for (; signature === SIGNATURE.entry; signature = await takeSignature(packed)) {
    const entry = await takeEntry(packed);
    const isWanted = isContent(entry.name);
    if (isWanted && ++files > 1) throw holdsSeveral();
    for await (const piece of checkedContent(entry, packed)) if (isWanted) yield piece;
  }
  await skipDirectory(signature, packed);
  await packed.expectEnd();
  if (files === 0) throw unsupported('holds no file');
}

async function takeSignature(packed: PackedReader): Promise<number> {
  return (await packed.take(4)).readUInt32LE();
}

async function takeEntry(packed: PackedReader): Promise<Entry> {
  const header = await packed.take(26);
  const entry = {
    name: (await packed.take(header.readUInt16LE(22))).toString(),
    flags: header.readUInt16LE(2),
    method: header.readUInt16LE(4),
    checksum: header.readUInt32LE(10),
    packedSize: header.readUInt32LE(14),
    isZip64: false,
  };
  const fields = await packed.take(header.readUInt16LE(24));
  for (let at = 0; at + 20 <= fields.length; at += 4 + fields.readUInt16LE(at + 2)) {
    if (fields.readUInt16LE(at) !== ZIP64_FIELD) continue;
    entry.isZip64 = true;
    if (entry.packedSize === TOO_LARGE) entry.packedSize = Number(fields.readBigUInt64LE(at + 12));
  }
  return entry;
}

async function* checkedContent(entry: Entry, packed: PackedReader): AsyncGenerator<Uint8Array> {
  let [checksum, size] = [0, 0];
  for await (const piece of contentOf(entry, packed)) {
    checksum = crc32(piece, checksum);
    size += piece.length;
    yield piece;
  }
  let expected = entry.checksum;
  // A writer that cannot go back puts the checksum and the two sizes after the data.
  if (entry.flags & FLAG.hasDescriptor) {
    expected = await takeSignature(packed);
    if (expected === SIGNATURE.descriptor) expected = await takeSignature(packed);
    await packed.take(entry.isZip64 || size >= TOO_LARGE ? 16 : 8);
  }
  if (checksum !== expected) throw corrupt('its checksum does not match');
}

async function* contentOf(entry: Entry, packed: PackedReader): AsyncGenerator<Uint8Array> {
  if (entry.flags & FLAG.encrypted) throw unsupported('is encrypted');
  if (entry.method === METHOD.deflated) return yield* inflate(createInflateRaw(INFLATE_OPTIONS), packed);
  if (entry.method !== METHOD.stored) throw unsupported(`is packed by method ${entry.method}, not by Deflate`);
  if (entry.flags & FLAG.hasDescriptor && entry.packedSize === 0 && isContent(entry.name))
    throw unsupported('does not give the size of its file');
  for (let left = entry.packedSize; left > 0;) {
    const piece = await packed.peekSome(left);
    if (piece.length === 0) throw cutShort();
    packed.skip(piece.length);
    left -= piece.length;
    yield piece;
  }
}

async function skipDirectory(first: number, packed: PackedReader): Promise<void> {
  for (let signature = first; signature !== SIGNATURE.end; signature = await takeSignature(packed)) {
    if (signature === SIGNATURE.listing) await packed.take(variableSize(await packed.take(42), 0));
    else if (signature === SIGNATURE.end64) await packed.take((await packed.take(8)).readUInt16LE());
    else if (signature === SIGNATURE.locator64) await packed.take(16);
    else throw corrupt('its directory is not in its place');
  }
  await packed.take((await packed.take(18)).readUInt16LE(16));
}

/** The bytes of name, extra fields and comment in the listing whose fixed part starts at `at`. */
function variableSize(bytes: Buffer, at: number): number {
  return bytes.readUInt16LE(at + 24) + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
}

/** A look at the directory at the end, which spares unpacking the first file only to find a second. */
async function listsSeveralFiles(source: ByteSource): Promise<boolean> {
  if (source.length === undefined) return false;
  const tail = await readBytes(source, Math.max(0, source.length - TAIL_SIZE), TAIL_SIZE);
  const end = tail.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 22 > tail.length || end + 22 + tail.readUInt16LE(end + 20) !== tail.length) return false;
  const hasLocator = end >= 20 && tail.readUInt32LE(end - 20) === SIGNATURE.locator64;
  const directoryEnd = hasLocator ? tail.lastIndexOf('PK\x06\x06', end) : end;
  const size = tail.readUInt32LE(end + 12);
  if (size > directoryEnd) return size !== TOO_LARGE && tail.readUInt16LE(end + 10) > 1;
  let files = 0;
  for (let at = directoryEnd - size; at + 46 <= directoryEnd && tail.readUInt32LE(at) === SIGNATURE.listing;) {
    if (isContent(tail.toString('utf8', at + 46, at + 46 + tail.readUInt16LE(at + 28)))) files++;
    at += 46 + variableSize(tail, at + 4);
  }
  return files > 1;
}
