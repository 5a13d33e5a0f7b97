// Opens a regular file, and reads it by position from any thread.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { explain, WordspaceError } from '../errors';
import type { ByteSource } from './byte-source';

const readAsync = promisify(fs.read);

/** All that another thread needs to read the same file. */
export interface SharedFile {
  readonly name: string;
  readonly descriptor: number;
  /** The size at opening. What is appended later is not read. */
  readonly length: number;
}

export class FileSource implements ByteSource {
  readonly length: number;

  /** A blocking read spares a trip to Node's thread pool, which costs as much as reading a chunk from the cache. */
  constructor(
    readonly file: SharedFile,
    private readonly blocking = true,
  ) {
    this.length = file.length;
  }

  read(target: Uint8Array, position: number): number | Promise<number> {
    // Nearly always one read gets all. That case makes no promise.
    try {
      const isInside = position + target.length <= this.length;
      if (
        this.blocking &&
        isInside &&
        fs.readSync(this.file.descriptor, target, 0, target.length, position) === target.length
      )
        return target.length;
    } catch (error) {
      throw explain(error, this.file.name);
    }
    return this.#readFully(target, position);
  }

  async #readFully(target: Uint8Array, position: number): Promise<number> {
    const { descriptor, name } = this.file;
    const wanted = Math.max(0, Math.min(target.length, this.length - position));
    try {
      for (let filled = 0; filled < wanted;) {
        const count = this.blocking
          ? fs.readSync(descriptor, target, filled, wanted - filled, position + filled)
          : (await readAsync(descriptor, target, filled, wanted - filled, position + filled)).bytesRead;
        if (count === 0) throw new WordspaceError('changed', `${name}: the file was cut short while it was being read`);
        filled += count;
      }
    } catch (error) {
      throw explain(error, name);
    }
    return wanted;
  }
}

/** Opens a regular file for reading. Anything else is refused, since a read of it might never end. */
export function openDescriptor(path: string): number {
  const refuseIrregular = (stat: fs.Stats): void => {
    if (stat.isDirectory()) throw new WordspaceError('io', `${path}: this is a folder, not a file`);
    if (!stat.isFile()) throw new WordspaceError('io', `${path}: this is a pipe or a device, not a regular file`);
  };
  let descriptor: number | undefined;
  try {
    refuseIrregular(fs.statSync(path));
    // Should it turn into a pipe just now, O_NONBLOCK keeps the open from waiting for a writer.
    descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    refuseIrregular(fs.fstatSync(descriptor));
    return descriptor;
  } catch (error) {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    throw explain(error, path);
  }
}
