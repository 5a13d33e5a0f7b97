// The frame that each stored file has: a mark and a version, a body, a record of what it holds, and a checksum.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { deflateRaw, inflateRawSync } from 'node:zlib';
import { crc32 } from '../bytes/crc32';
import { writeSafely } from '../bytes/safe-write';

const VERSION = 1;
const HEADER = Buffer.concat([Buffer.from('WSIX'), Buffer.of(VERSION)]);
/** The record's length and its checksum, of four bytes each. */
const TRAILER_SIZE = 8;
export const BODY_START = HEADER.length;

/** `fill` writes the body, and returns the record. The file appears whole or not at all. */
export function writeContainer(
  file: string,
  fill: (write: (bytes: Uint8Array) => Promise<void>) => Uint8Array | Promise<Uint8Array>,
): Promise<void> {
  return writeSafely(file, { sources: [], overwrite: true, mode: 0o600, patienceMilliseconds: 1000 }, async (write) => {
    await write(HEADER);
    const record = await promisify(deflateRaw)(await fill(write), { level: 3 });
    const trailer = Buffer.alloc(TRAILER_SIZE);
    trailer.writeUInt32LE(record.length);
    trailer.writeUInt32LE(crc32(record), 4);
    await write(Buffer.concat([record, trailer]));
  });
}

/** Throws unless the file is whole, and of this version. */
export function readRecord(descriptor: number): Buffer {
  const { size } = fs.fstatSync(descriptor);
  if (!readExactly(descriptor, 0, BODY_START).equals(HEADER)) throw new Error('the index has another version');
  const trailer = readExactly(descriptor, size - TRAILER_SIZE, TRAILER_SIZE);
  const length = trailer.readUInt32LE();
  const record = readExactly(descriptor, size - TRAILER_SIZE - length, length);
  if (crc32(record) !== trailer.readUInt32LE(4)) throw new Error('the index is damaged');
  return inflateRawSync(record);
}

export function readExactly(descriptor: number, position: number, length: number): Buffer {
  if (position < 0) throw new Error('the index is cut short');
  const bytes = Buffer.allocUnsafe(length);
  if (fs.readSync(descriptor, bytes, 0, length, position) < length) throw new Error('the index is cut short');
  return bytes;
}

/** Undefined if the file is missing, or cannot be read for any reason: to a cache that is all the same. */
export function tryReading<Result>(file: string, read: (descriptor: number) => Result): Result | undefined {
  let descriptor: number | undefined;
  try {
    return read((descriptor = fs.openSync(file, 'r')));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
