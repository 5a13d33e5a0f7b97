// Reads a word index: which blocks of a text may hold a word. See docs/stored-index.md for the format.
import fs from 'node:fs';
import { FILTER_BLOCK, FILTER_STRIPES } from '../../kernel/shared/word-filter';
import { crc32 } from '../bytes/crc32';
import { throwIfCancelled } from '../errors';
import { LIMITS } from '../limits';
import { pacer } from '../scan/pacing';
import { withKernel } from '../words/kernel';
import type { ByteRange, WantedWord } from '../words/shortcuts';
import { encodeText } from '../words/strings';
import { BODY_START, readExactly, readRecord, tryReading } from './container';
import { unpack } from './packing';
import type { Stamp } from './stamp';

export const BLOCKS_IN_A_GROUP = 64;
export const CHECKSUM_SIZE = 4;

/** The filters of some blocks. Each stripe of theirs is stored as one row, so that a word needs one read for them all. */
export interface Group {
  /** For each block. */
  readonly stripeBytes: number[];
  /** The blocks that a search that ignores case must always read, counted from the group's first. */
  readonly withOddLetters: number[];
  readonly invalidBytes: number;
}

export interface WordDirectory {
  readonly stamp: Stamp;
  /** They cover the text from its start, but not to its end if the work was interrupted. */
  readonly groups: Group[];
}

export function rowSizeOf({ stripeBytes }: Group): number {
  return stripeBytes.reduce((sum, bytes) => sum + bytes, CHECKSUM_SIZE);
}

export function bodySizeOf(groups: readonly Group[]): number {
  return groups.reduce((sum, group) => sum + FILTER_STRIPES * rowSizeOf(group), 0);
}

/** The row's place is part of it, so that a row in another's place is noticed. */
export function rowChecksum(bits: Uint8Array, group: number, stripe: number): number {
  return crc32(bits, group * FILTER_STRIPES + stripe);
}

/** Changes when another index takes the file's place. */
export function identityOf({ ino, size, ctimeNs }: fs.BigIntStats): string {
  return [ino, size, ctimeNs].join();
}

export class WordIndex {
  private constructor(
    readonly file: string,
    readonly identity: string,
    readonly directory: WordDirectory,
  ) {}

  static open(file: string): WordIndex | undefined {
    return tryReading(file, (descriptor) => {
      const identity = identityOf(fs.fstatSync(descriptor, { bigint: true }));
      return new WordIndex(file, identity, unpack(readRecord(descriptor)) as WordDirectory);
    });
  }

  /** The blocks that it is true of, for a text that was appended to or not. An append may go on with the last word. */
  blocksFor(length: number): number {
    const { stamp, groups } = this.directory;
    const blocks = groups.reduce((sum, { stripeBytes }) => sum + stripeBytes.length, 0);
    const settled = Math.floor(Math.max(0, Number(stamp.size) - 4 * LIMITS.longestWord - 16) / FILTER_BLOCK);
    return length === Number(stamp.size) ? blocks : Math.min(blocks, settled);
  }

  isCompleteFor(length: number): boolean {
    return this.blocksFor(length) * FILTER_BLOCK >= length;
  }

  /** The parts of `range` where the word may start, in a text of `length` bytes. Undefined if the index is damaged or gone. */
  async placesOf(
    word: WantedWord,
    range: ByteRange,
    length: number,
    signal?: AbortSignal,
  ): Promise<ByteRange[] | undefined> {
    const indexedEnd = this.blocksFor(length) * FILTER_BLOCK;
    const places: ByteRange[] = [];
    const add = (start: number, end: number): void => {
      const [from, to] = [Math.max(start, range.from), Math.min(end, range.to)];
      const last = places.at(-1);
      if (from < to && last?.to === from) last.to = to;
      else if (from < to) places.push({ from, to });
    };
    try {
      const [first, end] = [Math.floor(range.from / FILTER_BLOCK), Math.min(range.to, indexedEnd) / FILTER_BLOCK];
      for (const block of await this.#blocksWith(word, first, end, signal))
        add(block * FILTER_BLOCK, Math.min(indexedEnd, (block + 1) * FILTER_BLOCK));
    } catch {
      throwIfCancelled(signal);
      return undefined;
    }
    add(indexedEnd, length);
    return places;
  }

  /** Lends the open file, unless another has taken its place. */
  async withDescriptor<Result>(work: (descriptor: number) => Promise<Result>): Promise<Result> {
    const descriptor = fs.openSync(this.file, 'r');
    try {
      if (identityOf(fs.fstatSync(descriptor, { bigint: true })) !== this.identity)
        throw new Error('the index has changed');
      return await work(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** It looks at whole groups, so some of the blocks may lie outside those asked for. */
  #blocksWith({ text, ignoresCase }: WantedWord, first: number, end: number, signal?: AbortSignal): Promise<number[]> {
    const pace = pacer(signal);
    return withKernel('small', (kernel) =>
      this.withDescriptor(async (descriptor) => {
        const { exports } = kernel;
        const needle = encodeText(text);
        kernel.bytes(exports.NEEDLE, needle.length).set(needle);
        const stripe = exports.wantFilterWord(needle.length);
        const blocks: number[] = [];
        let groupStart = BODY_START;
        for (const [index, group] of this.directory.groups.entries()) {
          const [size, firstBlock] = [rowSizeOf(group), index * BLOCKS_IN_A_GROUP];
          const position = groupStart + stripe * size;
          groupStart += FILTER_STRIPES * size;
          if (firstBlock >= end || firstBlock + BLOCKS_IN_A_GROUP <= first) continue;
          const bits = checkedRow(readExactly(descriptor, position, size), index, stripe);
          kernel.bytes(exports.FILTER, bits.length).set(bits);
          let offset = 0;
          group.stripeBytes.forEach((bytes, block) => {
            const mayHold = exports.stripeMayHold(firstBlock + block, offset, bytes);
            if (mayHold || (ignoresCase && group.withOddLetters.includes(block))) blocks.push(firstBlock + block);
            offset += bytes;
          });
          await pace();
        }
        return blocks;
      }),
    );
  }
}

/** The row without its checksum. */
export function checkedRow(row: Buffer, group: number, stripe: number): Buffer {
  const bits = row.subarray(0, -CHECKSUM_SIZE);
  if (rowChecksum(bits, group, stripe) !== row.readUInt32LE(bits.length)) throw new Error('the index is damaged');
  return bits;
}
