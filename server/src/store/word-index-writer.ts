// Builds a word index, and takes over from an earlier one what is still true.
import { FILTER_BLOCK, FILTER_STRIPES } from '../../kernel/shared/word-filter';
import { explain, WordspaceError } from '../errors';
import { scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import { BODY_START, readExactly, writeContainer } from './container';
import { GIGABYTE } from './folder';
import { pack } from './packing';
import type { Stamp } from './stamp';
import { wordFilterPass, type WordFilter } from './word-filter-pass';
import {
  BLOCKS_IN_A_GROUP,
  bodySizeOf,
  checkedRow,
  rowChecksum,
  rowSizeOf,
  type Group,
  type WordDirectory,
  type WordIndex,
} from './word-index';

export interface WordIndexRequest extends ScanOptions {
  file: string;
  stamp: Stamp;
  /** One that is true of the text, or of its start. */
  earlier?: WordIndex;
  /** In bytes. */
  budget: number;
}

type Write = (bytes: Uint8Array) => Promise<void>;

/** For a file that is no archive. After a cancel it keeps what is done, so that the next call can go on from there. */
export async function writeWordIndex(text: Text, request: WordIndexRequest): Promise<void> {
  const { file, stamp, earlier, budget } = request;
  const length = text.length ?? 0;
  let cancel: WordspaceError | undefined;
  await writeContainer(file, async (write) => {
    const groups = earlier ? await copyGroups(earlier, length, write) : [];
    let bytes = bodySizeOf(groups);
    let filters: WordFilter[] = [];
    let invalidBytes = 0;
    const endGroup = (): Promise<void> => {
      const group = {
        stripeBytes: filters.map(({ bits }) => bits.length / FILTER_STRIPES),
        withOddLetters: filters.flatMap(({ hasOddLetters }, block) => (hasOddLetters ? [block] : [])),
        invalidBytes,
      };
      const rows = rowsOf(filters, group, groups.push(group) - 1);
      [filters, invalidBytes] = [[], 0];
      if ((bytes += rows.length) <= budget) return write(rows);
      throw new WordspaceError('limit', `${text.name}: its index would be over the budget of ${budget / GIGABYTE} GB`);
    };
    try {
      await scan(text, wordFilterPass, {
        ...request,
        params: undefined,
        from: groups.length * BLOCKS_IN_A_GROUP * FILTER_BLOCK,
        blockSize: FILTER_BLOCK,
        hasOwnBlocks: true,
        consume(filter, block) {
          invalidBytes += block?.invalidBytes ?? 0;
          return filters.push(filter) === BLOCKS_IN_A_GROUP ? endGroup() : undefined;
        },
      });
    } catch (error) {
      if (explain(error).kind !== 'cancelled') throw error;
      text.verifyUnchanged();
      cancel = explain(error);
    }
    if (filters.length > 0) await endGroup();
    return pack({ stamp, groups } satisfies WordDirectory);
  });
  if (cancel) throw cancel;
}

function rowsOf(filters: readonly WordFilter[], group: Group, index: number): Buffer {
  const size = rowSizeOf(group);
  const rows = Buffer.allocUnsafe(FILTER_STRIPES * size);
  for (let stripe = 0, at = 0; stripe < FILTER_STRIPES; stripe++) {
    group.stripeBytes.forEach((bytes, block) => {
      rows.set(filters[block].bits.subarray(stripe * bytes, (stripe + 1) * bytes), at);
      at += bytes;
    });
    at = rows.writeUInt32LE(rowChecksum(rows.subarray(stripe * size, at), index, stripe), at);
  }
  return rows;
}

/** Writes the earlier index's whole groups, up to the first that is damaged, and returns them. */
async function copyGroups(earlier: WordIndex, length: number, write: Write): Promise<Group[]> {
  const whole = earlier.directory.groups.slice(0, Math.floor(earlier.blocksFor(length) / BLOCKS_IN_A_GROUP));
  let position = BODY_START;
  for (const [index, group] of whole.entries()) {
    const size = rowSizeOf(group);
    const rows = await earlier
      .withDescriptor((descriptor) => {
        const read = readExactly(descriptor, position, FILTER_STRIPES * size);
        for (let stripe = 0; stripe < FILTER_STRIPES; stripe++)
          checkedRow(read.subarray(stripe * size, (stripe + 1) * size), index, stripe);
        return Promise.resolve(read);
      })
      .catch(() => undefined);
    if (!rows) return whole.slice(0, index);
    await write(rows);
    position += rows.length;
  }
  return whole;
}
