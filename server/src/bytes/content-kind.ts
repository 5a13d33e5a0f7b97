// Tells text from what is not text, by content alone.
import { WordspaceError } from '../errors';
import { archiveFormatOf } from './archives/formats';
import { readBytes, type ByteSource } from './byte-source';

const INNER_WINDOWS = 4;
const WINDOW_SIZE = 4096;

/** Signatures, matched against the first bytes read as Latin-1. None could start a text. */
/* eslint-disable no-control-regex */
const ARCHIVES: [string, RegExp][] = [
  ['a split zip archive', /^PK\x07\x08/],
  ['an LZ4 archive', /^\x04\x22\x4d\x18/],
  ['an lzip archive', /^LZIP\x01/],
  ['a 7-Zip archive', /^7z\xbc\xaf\x27\x1c/],
  ['a RAR archive', /^Rar!\x1a\x07/],
  ['a compress (.Z) archive', /^\x1f\x9d/],
  ['a tar archive', /^.{257}ustar(\0| {2}\0)/s],
];

const BINARY_FORMATS: [string, RegExp][] = [
  ['an HDF5 file', /^\x89HDF\r\n/],
  ['a NetCDF file', /^CDF[\x01\x02\x05]/],
  ['a NumPy array', /^\x93NUMPY/],
  ['a PDF document', /^%PDF-\d/],
  ['a PNG image', /^\x89PNG/],
  ['a JPEG image', /^\xff\xd8\xff/],
  ['a program', /^\x7fELF/],
];

/** Counts the control bytes that text does not use. A run of NULs, as a crash or a log rotation leaves, counts once. */
const BINARY_SIGNS = /[\x01-\x06\x0e-\x19]|\0+/g;
/* eslint-enable no-control-regex */

export function refuseKnownFormats(name: string, head: Buffer): void {
  const start = head.toString('latin1', 0, 512);
  const archive = archiveFormatOf(head)
    ? 'an archive inside another'
    : ARCHIVES.find(([, signature]) => signature.test(start))?.[0];
  if (archive) throw new WordspaceError('binary', `${name}: this is ${archive}; unpack it first`);
  const format = BINARY_FORMATS.find(([, signature]) => signature.test(start));
  if (format) throw new WordspaceError('binary', `${name}: this is ${format[0]}, not text`);
}

/** For encodings whose unit is one byte. Many binary formats start with a header of text, so it looks further in. */
export async function refuseBinary(
  name: string,
  source: ByteSource,
  head: Buffer,
  separators: readonly number[],
): Promise<void> {
  const { length = 0 } = source;
  let binaryWindows = 0;
  for (let index = 1; index <= INNER_WINDOWS && length > head.length; index++) {
    const window = await readBytes(source, Math.floor((length * index) / (INNER_WINDOWS + 1)), WINDOW_SIZE);
    if (looksBinary(window, separators)) binaryWindows++;
  }
  if (looksBinary(head, separators) || binaryWindows * 2 >= INNER_WINDOWS) {
    throw new WordspaceError('binary', `${name}: this looks like a binary file, not text`);
  }
}

/** About 7% of random bytes are control bytes that text does not use. Packed numbers have as many, or more. */
function looksBinary(bytes: Buffer, separators: readonly number[]): boolean {
  const sample = bytes.toString('latin1');
  const signs = (sample.match(BINARY_SIGNS) ?? []).filter((sign) => !separators.includes(sign.charCodeAt(0)));
  // One control character used again and again is a delimiter, as SOH is in FIX logs and Hive tables.
  if (signs.length < 4 || (!signs[0].startsWith('\0') && signs.every((sign) => sign === signs[0]))) return false;
  return signs.length * 40 > sample.replaceAll('\0', '').length;
}
