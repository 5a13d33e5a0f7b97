// Counts the places where a word or a piece of text occurs, and lists the first and last of them.
import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import type { Block, Pass } from '../scan/pass';
import { scan, type ScanOptions } from '../scan/scan';
import { formatLimit } from '../wording';
import { LARGE_CHUNK_SIZE } from '../words/chunk-reader';
import type { ByteRange } from '../words/shortcuts';
import { encodeText } from '../words/strings';
import type { Text } from '../words/text';
import type { ByteOffset } from '../words/units';
import { searchPlaces } from './word-places';

export interface Query {
  readonly text: string;
  /** Otherwise every place where the text starts counts, also where two overlap. */
  readonly wholeWord: boolean;
}

interface SearchParams {
  readonly needle: Uint8Array;
  readonly wholeWord: boolean;
  /** How many of a block's first matches, and as many of its last, are wanted by offset. */
  readonly listed: number;
}

export interface BlockMatches {
  count: number;
  first: ByteOffset[];
  last: ByteOffset[];
}

export const searchPass: Pass<SearchParams, BlockMatches> = {
  name: 'search',
  kernel: 'small',
  bytesPerThread: 192 * 1024 * 1024,
  // A byte of the needle can be four in the file, and the character after it decides whether the word ends.
  reading: ({ needle, listed }) => ({
    lookahead: 4 * needle.length + 8,
    tokenize: false,
    offsets: listed > 0,
    chunkSize: LARGE_CHUNK_SIZE,
  }),
  start(kernel, { needle, wholeWord, listed }) {
    const { exports } = kernel;
    kernel.bytes(exports.NEEDLE, needle.length).set(needle);
    let matches: BlockMatches = { count: 0, first: [], last: [] };
    return {
      visit(chunk) {
        const count = exports.findMatches(needle.length, wholeWord);
        matches.count += count;
        if (listed === 0 || count === 0) return;
        const positions = kernel.numbers(exports.EDGES, count);
        const offsetsOf = (some: Uint32Array): ByteOffset[] => Array.from(some, (position) => chunk.offsetOf(position));
        matches.first.push(...offsetsOf(positions.subarray(0, listed - matches.first.length)));
        matches.last = [...matches.last, ...offsetsOf(positions.subarray(-listed))].slice(-listed);
      },
      take() {
        const taken = matches;
        matches = { count: 0, first: [], last: [] };
        return taken;
      },
    };
  },
};

export interface SearchOptions extends ScanOptions {
  /** Only matches that start between these offsets. */
  from?: ByteOffset;
  to?: ByteOffset;
  /** How many matches from each end to give by offset. */
  listed?: number;
  /** Sees the matches so far, after each block. With a word index, and no `blockSize`, blocks may be left out. */
  onMatches?: (matches: Readonly<BlockMatches>, searchedTo: ByteOffset) => void;
}

export async function search(
  text: Text,
  query: Query,
  options: SearchOptions = {},
): Promise<BlockMatches & { invalidBytes: number }> {
  const { listed = 0 } = options;
  const params = { needle: needleOf(text, query), wholeWord: query.wholeWord, listed };
  const all: BlockMatches = { count: 0, first: [], last: [] };
  const consume = (part: BlockMatches, block?: Block): void => {
    all.count += part.count;
    all.first.push(...part.first.slice(0, listed - all.first.length));
    if (part.last.length > 0) all.last = [...all.last, ...part.last].slice(-listed);
    options.onMatches?.(all, block?.end ?? 0);
  };
  let invalidBytes = 0;
  const searchIn = async (searched: Text, place?: ByteRange): Promise<void> => {
    const request = { ...options, ...(place && { ...place, onProgress: undefined }), params, consume };
    invalidBytes += (await scan(searched, searchPass, request)).invalidBytes;
  };
  const mayUseIndex = query.wholeWord && options.blockSize === undefined;
  if (!mayUseIndex || !(await searchPlaces(text, query, options, searchIn))) await searchIn(text);
  return { ...all, invalidBytes };
}

export async function countWord(text: Text, word: string, options: ScanOptions = {}): Promise<number> {
  return (await search(text, { text: word, wholeWord: true }, options)).count;
}

/** Why `word` can occur nowhere as a whole word, if so. */
export function whyNoWord(word: string, { separators }: Pick<Text, 'separators'>): string | undefined {
  if (word === '') return 'a word is never empty';
  if (/[\r\n]/.test(word)) return 'a word never holds a line ending';
  const holdsBlank = Array.from(word).some((character) => separators.includes(character.codePointAt(0) ?? 0));
  return holdsBlank ? 'a word never holds a blank' : undefined;
}

function needleOf(text: Text, query: Query): Uint8Array {
  const objection = query.wholeWord ? whyNoWord(query.text, text) : query.text === '' ? 'it is empty' : undefined;
  if (objection)
    throw new WordspaceError('usage', `cannot search for ${JSON.stringify(query.text.slice(0, 40))}: ${objection}`);
  const needle = encodeText(query.text);
  if (needle.length <= LIMITS.longestWord) return new Uint8Array(needle);
  throw new WordspaceError('limit', `cannot search for text of over ${formatLimit(LIMITS.longestWord)}`);
}
