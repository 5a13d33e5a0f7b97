// Decodes one block of bzip2. The libraries for this let the length of a damaged run overflow, and cannot be paused.
import { corrupt, cutShort, unsupported } from './fault';

const LONGEST_CODE = 20;
/** The Huffman table is chosen anew after so many symbols. */
const GROUP_SIZE = 50;
/** Symbols 0 and 1 are the digits of a run's length. */
const LAST_RUN_SYMBOL = 1;
/** After so many equal bytes comes the number of further ones. */
const RUN_START = 4;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte << 24;
  for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
  return sum;
});

/** Reads bits, highest first. Past the end they are zeros. */
export class BitReader {
  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
  ) {}

  get isPastEnd(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  /** At most 24 bits. */
  peek(count: number): number {
    const { bytes, position } = this;
    const at = position >> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return (word << (position & 7)) >>> (32 - count);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.position += count;
    return value;
  }
}

/** A canonical Huffman code. */
class Code {
  /** By length: the first code that is longer, padded to `LONGEST_CODE` bits. */
  readonly #limits = new Int32Array(LONGEST_CODE + 1);
  /** By length: what to add to a code for its place in `symbols`. */
  readonly #shifts = new Int32Array(LONGEST_CODE + 1);
  readonly #symbols: number[] = [];

  constructor(bits: BitReader, symbolCount: number) {
    let length = bits.read(5);
    const lengths = Array.from({ length: symbolCount }, () => {
      while (length >= 1 && length <= LONGEST_CODE && bits.read(1)) length += bits.read(1) ? -1 : 1;
      if (length < 1 || length > LONGEST_CODE) throw corrupt('a code has no valid length');
      return length;
    });
    for (let length = 1, code = 0; length <= LONGEST_CODE; length++, code *= 2) {
      this.#shifts[length] = this.#symbols.length - code;
      const symbols = [...lengths.keys()].filter((symbol) => lengths[symbol] === length);
      this.#symbols.push(...symbols);
      code += symbols.length;
      if (code > 2 ** length) throw corrupt('it has more codes than can be');
      this.#limits[length] = code << (LONGEST_CODE - length);
    }
  }

  read(bits: BitReader): number {
    const ahead = bits.peek(LONGEST_CODE);
    let length = 1;
    while (ahead >= this.#limits[length]) if (++length > LONGEST_CODE) throw corrupt('it has an unknown code');
    bits.position += length;
    return this.#symbols[(ahead >> (LONGEST_CODE - length)) + this.#shifts[length]];
  }
}

/** The last column of the Burrows-Wheeler matrix, a byte in each entry, and the row of the text itself. */
export interface SortedBlock {
  readonly column: Uint32Array;
  readonly origin: number;
}

/** `space` has an entry for each byte that a block may hold. */
export function readBlock(bits: BitReader, space: Uint32Array): SortedBlock {
  try {
    if (bits.read(1)) throw unsupported('has a block in the form of bzip2 0.9.0');
    const origin = bits.read(24);
    const column = readColumn(bits, space);
    if (origin >= column.length) throw corrupt('a block starts outside itself');
    if (!bits.isPastEnd) return { column, origin };
  } catch (error) {
    // A code that the end has cut through can fail before its bits are counted as read.
    bits.position += LONGEST_CODE;
    if (!bits.isPastEnd) throw error;
  }
  throw cutShort();
}

function readUsedBytes(bits: BitReader): Uint8Array {
  const used: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? bits.read(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) used.push(16 * row + column);
  }
  return Uint8Array.from(used);
}

/** The code for each group of symbols. */
function readCodes(bits: BitReader, symbolCount: number): Code[] {
  const recent = Uint8Array.from({ length: bits.read(3) }, (_, index) => index);
  const choices = Array.from({ length: bits.read(15) }, () => {
    let place = 0;
    while (place < recent.length && bits.read(1)) place++;
    if (place === recent.length) throw corrupt('it names a table that it lacks');
    return moveToFront(recent, place);
  });
  const codes = Array.from(recent, () => new Code(bits, symbolCount));
  return choices.map((choice) => codes[choice]);
}

function moveToFront(list: Uint8Array, place: number): number {
  const value = list[place];
  for (let at = place; at > 0; at--) list[at] = list[at - 1];
  return (list[0] = value);
}

function readColumn(bits: BitReader, space: Uint32Array): Uint32Array {
  const recent = readUsedBytes(bits);
  const endSymbol = recent.length + 1;
  let [length, digitValue] = [0, 1];
  for (const code of readCodes(bits, endSymbol + 1)) {
    for (let index = 0; index < GROUP_SIZE; index++) {
      const symbol = code.read(bits);
      if (symbol === endSymbol) return space.subarray(0, length);
      const isRun = symbol <= LAST_RUN_SYMBOL;
      const end = length + (isRun ? digitValue << symbol : 1);
      if (end > space.length) throw corrupt('a block is too long');
      const byte = isRun ? recent[0] : moveToFront(recent, symbol - 1);
      while (length < end) space[length++] = byte;
      digitValue = isRun ? 2 * digitValue : 1;
    }
  }
  throw corrupt('a block has no end');
}

/** Undoes the sorting and the runs. No byte is given out before the checksum is known to match. */
export function expandBlock({ column, origin }: SortedBlock, checksum: number): Uint8Array {
  const starts = new Int32Array(257);
  for (let row = 0; row < column.length; row++) starts[column[row] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  // Above its byte, each entry gets the row that follows it in the text.
  for (let row = 0; row < column.length; row++) column[starts[column[row] & 0xff]++] |= row << 8;

  let text = Buffer.allocUnsafe(column.length + 256);
  let [length, previous, equalBytes, sum] = [0, -1, 0, -1];
  for (let left = column.length, entry = column[origin]; left > 0; left--) {
    entry = column[entry >> 8];
    const byte = entry & 0xff;
    if (length + 256 > text.length) text = Buffer.concat([text], 2 * text.length);
    if (equalBytes === RUN_START) {
      for (let copy = 0; copy < byte; copy++) text[length++] = previous;
      equalBytes = 0;
    } else {
      equalBytes = byte === previous ? equalBytes + 1 : 1;
      text[length++] = previous = byte;
    }
  }
  for (let at = 0; at < length; at++) sum = (sum << 8) ^ CRC_TABLE[(sum >>> 24) ^ text[at]];
  if (~sum !== checksum) throw corrupt('its checksum does not match');
  return text.subarray(0, length);
}
