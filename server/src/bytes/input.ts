// The one place where a file, a stream or a buffer becomes bytes with a known encoding.
import fs from 'node:fs';
import { explain, WordspaceError } from '../errors';
import { Archive } from './archives/archive';
import { archiveFormatOf, type ArchiveFormat, type Compression } from './archives/formats';
import { MemorySource, readBytes, streamBytes, type ByteSource } from './byte-source';
import { refuseBinary, refuseKnownFormats } from './content-kind';
import { detectEncoding, HEAD_SIZE, type Reading } from './detect-encoding';
import { FileSource, openDescriptor } from './file-source';
import { captureState, guardReading, type FileState } from './file-state';
import { Spool } from './spool';
import { StreamSource } from './stream-source';

export interface InputOptions {
  /** A name of VS Code's or IANA's. Left out, the encoding is detected. */
  encoding?: string;
  /** Reads what looks binary all the same. */
  binary?: boolean;
  /** Reads a cut archive as far as it goes, where otherwise that is an error. */
  partial?: boolean;
  /** Control characters among these are no sign of a binary file. */
  separators?: readonly number[];
  /** Reads a pipe or a device, which may never end, where otherwise it is refused. */
  pipes?: boolean;
  /** Keeps a copy of a stream, for work that reads its input twice. */
  rereadable?: boolean;
  /** Spares the detection, for a file that has been examined before. */
  reading?: Reading;
  /** Opens the file as it was in this state, which fails unless it has at most been appended to. */
  state?: FileState;
}

export interface Input extends Reading {
  readonly name: string;
  /** Undefined for a stream or an archive. */
  readonly length: number | undefined;
  readonly compression?: Compression;
  /** After a pass over a `partial` input: whether its archive was cut short. */
  readonly wasCut?: () => boolean;
  /** The regular file that the bytes come from, packed or not. */
  readonly file?: { readonly descriptor: number; readonly state: FileState };
  /** The bytes, for one pass. A stream that is not rereadable has only one. */
  source(): ByteSource;
  /** How far through the input an offset is, from 0 to 1, where that can be told. */
  fractionAt(offset: number): number | undefined;
  /** Fails unless all that was read so far belongs to one state of the file. */
  verifyUnchanged(): void;
  close(): Promise<void>;
}

export async function openFile(path: string, options: InputOptions = {}): Promise<Input> {
  let descriptor: number | undefined;
  try {
    const stat = fs.statSync(path);
    // Files under /proc have content but no size.
    if (options.pipes && !stat.isDirectory() && (!stat.isFile() || (stat.size === 0 && path.startsWith('/proc/')))) {
      return await openStream(path, fs.createReadStream(path, { highWaterMark: 256 * 1024 }), options);
    }
    descriptor = openDescriptor(path);
    return await openRegularFile(path, descriptor, options);
  } catch (error) {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    throw explain(error, path);
  }
}

async function openRegularFile(name: string, descriptor: number, options: InputOptions): Promise<Input> {
  const state = options.state ?? captureState(name, descriptor);
  const verifyUnchanged = guardReading(state, descriptor);
  if (options.state) verifyUnchanged();
  const source = new FileSource({ name, descriptor, length: Number(state.stat.size) });
  const input = await openSource(name, source, options);
  let isOpen = true;
  return {
    ...input,
    file: { descriptor, state },
    verifyUnchanged,
    async close() {
      await input.close();
      if (isOpen) fs.closeSync(descriptor);
      isOpen = false;
    },
  };
}

export function openBytes(name: string, bytes: Uint8Array, options: InputOptions = {}): Promise<Input> {
  return openSource(name, new MemorySource(bytes), options);
}

export async function openStream(
  name: string,
  stream: AsyncIterable<Uint8Array | string>,
  options: InputOptions = {},
): Promise<Input> {
  const live = new StreamSource(withNamedFailure(name, stream));
  const spool = new Spool();
  const release = async (): Promise<void> => {
    spool.clear();
    await live.close();
  };
  try {
    if (options.rereadable) for await (const bytes of streamBytes(live)) spool.append(bytes);
    const input = await openSource(name, options.rereadable ? spool.source() : live, options);
    return { ...input, close: () => input.close().finally(release) };
  } catch (error) {
    await release();
    throw explain(error, name);
  }
}

/** However late a stream fails, that is a failure to read, and no fault of ours. */
async function* withNamedFailure<Piece>(name: string, stream: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  try {
    yield* stream;
  } catch (error) {
    const failure = explain(error, name);
    throw failure.kind === 'internal' ? new WordspaceError('io', failure.message, { cause: error }) : failure;
  }
}

/** Bytes whose encoding is known already. */
export function inputOf(name: string, source: ByteSource, reading: Reading): Input {
  return {
    name,
    length: source.length,
    encoding: reading.encoding,
    encodingGuessed: reading.encodingGuessed,
    bomLength: reading.bomLength,
    source: () => source,
    fractionAt: (offset) => (source.length === undefined ? undefined : offset / Math.max(1, source.length)),
    verifyUnchanged() {},
    close: () => Promise.resolve(),
  };
}

async function openSource(name: string, source: ByteSource, options: InputOptions): Promise<Input> {
  const head = await readBytes(source, 0, HEAD_SIZE);
  const format = archiveFormatOf(head);
  // Asked to read what is binary, it takes every archive but gzip as it is.
  if (format && (format.name === 'gzip' || !options.binary)) return openArchive(name, format, source, options);
  return inputOf(name, source, await examine(name, source, head, options));
}

async function examine(name: string, source: ByteSource, head: Buffer, options: InputOptions): Promise<Reading> {
  if (options.reading) return options.reading;
  if (!options.binary) refuseKnownFormats(name, head);
  const reading = await detectEncoding(source, head, options.encoding);
  if (!options.binary && reading.encoding.unit === 1) await refuseBinary(name, source, head, options.separators ?? []);
  return reading;
}

async function openArchive(
  name: string,
  format: ArchiveFormat,
  packed: ByteSource,
  options: InputOptions,
): Promise<Input> {
  const archive = new Archive(name, format, packed, options.partial === true);
  try {
    const first = archive.unpack();
    const input = inputOf(name, first, await examine(name, first, await readBytes(first, 0, HEAD_SIZE), options));
    let passes = 0;
    return {
      ...input,
      compression: format.name,
      wasCut: () => archive.wasCut,
      source: () => (passes++ === 0 ? first : archive.unpack()),
      fractionAt: () => archive.fraction(),
      close: () => archive.close(),
    };
  } catch (error) {
    await archive.close();
    throw error;
  }
}
