// Turns raw bytes of any encoding into the kernel's text. An invalid byte B becomes the surrogate U+DC00 + B,
// so that it is one character of a word, and words that differ in it stay different.
import { CODE_TABLES, ORIGINS, RAW, TRANSCODED } from './layout';

// The host's list in bytes/encoding.ts has the same order.
enum Family {
  Utf8,
  Utf16le,
  Utf16be,
  Utf32le,
  Utf32be,
  SingleByte,
  DoubleByte,
  EucJp,
  Gb18030,
}

// A table entry holds one or two UTF-16 units, the first in its low half, or else NONE.
const SINGLES = CODE_TABLES;
const PAIRS = SINGLES + 256 * 4;
const LONG_SEQUENCES = PAIRS + 65536 * 4;
const NONE: u32 = 0xffffffff;
const GB18030_BMP_SEQUENCES: u32 = 39420;
const GB18030_FIRST_ASTRAL: u32 = 189000;

/** For each single byte: its UTF-8 bytes, with their number in the top byte. */
const ENCODED_SINGLES = memory.data(256 * 4, 16);
/** Shuffles that close the gaps between four characters of one to three bytes. */
const PACKINGS = memory.data(256 * 16, 16);

let family = Family.Utf8;
let keepsOrigins = false;
let available: u32 = 0;
let readAt: u32 = 0;
let writeAt: u32 = 0;
let invalid: u32 = 0;

export let ownedRawBytes: u32 = 0;
export let ownedTextBytes: u32 = 0;
export let ownedInvalidBytes: u32 = 0;

export function setEncoding(newFamily: Family): void {
  family = newFamily;
  if (family === Family.Utf16le || family === Family.Utf16be) buildPackings();
  if (family !== Family.SingleByte) return;
  keepsOrigins = false;
  for (let byte: u32 = 0; byte < 256; byte++) {
    const entry = load<u32>(byte << 2, SINGLES);
    writeAt = 0;
    write(entry === NONE ? 0xdc00 + byte : entry);
    store<u32>(ENCODED_SINGLES + (byte << 2), (load<u32>(TRANSCODED) & 0xffffff) | (writeAt << 24));
  }
}

/**
 * Transcodes the characters that start before `reachLimit`, and returns the length of their text.
 * The chunk owns those that start before `ownedLimit`, and never half a CRLF.
 */
export function transcode(rawBytes: u32, ownedLimit: u32, reachLimit: u32, withOrigins: bool): u32 {
  available = rawBytes;
  keepsOrigins = withOrigins;
  readAt = writeAt = invalid = 0;
  transcodeUpTo(ownedLimit);
  markOwned();
  if (writeAt > 0 && load<u8>(writeAt - 1, TRANSCODED) === 0x0d && readAt < available) {
    transcodeCharacter();
    if (load<u8>(ownedTextBytes, TRANSCODED) === 0x0a) markOwned();
    readAt = ownedRawBytes;
    writeAt = ownedTextBytes;
  }
  transcodeUpTo(reachLimit);
  store<u32>(writeAt << 2, readAt, ORIGINS);
  return writeAt;
}

function markOwned(): void {
  ownedRawBytes = readAt;
  ownedTextBytes = writeAt;
  ownedInvalidBytes = invalid;
}

function transcodeUpTo(limit: u32): void {
  const isUtf16 = family === Family.Utf16le || family === Family.Utf16be;
  const keepsAscii = family === Family.Utf8 || family > Family.SingleByte;
  while (readAt < limit) {
    if (isUtf16) transcodeUtf16Vectors(limit);
    else if (family === Family.SingleByte && !keepsOrigins) transcodeSingleBytes(limit);
    else if (keepsAscii) copyAsciiVectors(limit);
    const stop = min(limit, readAt + 16);
    while (readAt < stop) transcodeCharacter();
  }
}

function transcodeCharacter(): void {
  if (family === Family.Utf8) readUtf8();
  else if (family <= Family.Utf16be) readUtf16();
  else if (family <= Family.Utf32be) readUtf32();
  else readByTables();
}

// @inline
function write(codePoint: u32): void {
  const low = 0x80 | (codePoint & 0x3f);
  const middle = 0x80 | ((codePoint >> 6) & 0x3f);
  let bytes = codePoint;
  let width: u32 = 1;
  if (codePoint >= 0x10000) {
    bytes = 0xf0 | (codePoint >> 18) | ((0x80 | ((codePoint >> 12) & 0x3f)) << 8) | (middle << 16) | (low << 24);
    width = 4;
  } else if (codePoint >= 0x800) {
    bytes = 0xe0 | (codePoint >> 12) | (middle << 8) | (low << 16);
    width = 3;
  } else if (codePoint >= 0x80) {
    bytes = 0xc0 | (codePoint >> 6) | (low << 8);
    width = 2;
  }
  store<u32>(writeAt, bytes, TRANSCODED);
  if (keepsOrigins) v128.store(writeAt << 2, i32x4.splat(readAt), ORIGINS);
  writeAt += width;
}

function accept(codePoint: u32, rawWidth: u32): void {
  write(codePoint);
  readAt += rawWidth;
}

function rejectByte(): void {
  invalid++;
  accept(0xdc00 + byteAt(0), 1);
}

/** Past the end it gives zero, which continues no sequence. */
// @inline
function byteAt(distance: u32): u32 {
  return readAt + distance < available ? load<u8>(readAt + distance, RAW) : 0;
}

// @inline
function isWithin(value: u32, first: u32, last: u32): bool {
  return value - first <= last - first;
}

// @inline
function joinSurrogates(high: u32, low: u32): u32 {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

// @inline
function isScalarValue(codePoint: u32): bool {
  return codePoint <= 0x10ffff && !isWithin(codePoint, 0xd800, 0xdfff);
}

function readUtf8(): void {
  const lead = byteAt(0);
  if (lead < 0x80) return accept(lead, 1);
  if (!isWithin(lead, 0xc2, 0xf4)) return rejectByte();
  const width: u32 = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let codePoint = lead & (0x7f >> width);
  for (let index: u32 = 1; index < width; index++) {
    const next = byteAt(index);
    if ((next & 0xc0) !== 0x80) return rejectByte();
    codePoint = (codePoint << 6) | (next & 0x3f);
  }
  const isOverlong = (width === 3 && codePoint < 0x800) || (width === 4 && codePoint < 0x10000);
  if (isOverlong || !isScalarValue(codePoint)) return rejectByte();
  accept(codePoint, width);
}

// @inline
function utf16UnitAt(distance: u32): u32 {
  const unit = load<u16>(readAt + distance, RAW);
  return family === Family.Utf16be ? bswap<u16>(unit) : unit;
}

function readUtf16(): void {
  if (readAt + 2 > available) return rejectByte();
  const unit = utf16UnitAt(0);
  if (isWithin(unit, 0xd800, 0xdbff) && readAt + 4 <= available && isWithin(utf16UnitAt(2), 0xdc00, 0xdfff)) {
    return accept(joinSurrogates(unit, utf16UnitAt(2)), 4);
  }
  if (!isScalarValue(unit)) invalid += 2;
  accept(unit, 2);
}

function readUtf32(): void {
  const unit = load<u32>(readAt, RAW);
  const codePoint = family === Family.Utf32be ? bswap<u32>(unit) : unit;
  const end = min(readAt + 4, available);
  if (end === readAt + 4 && isScalarValue(codePoint)) return accept(codePoint, 4);
  while (readAt < end) rejectByte();
}

function readByTables(): void {
  const lead = byteAt(0);
  const single = load<u32>(lead << 2, SINGLES);
  if (single !== NONE) return acceptEntry(single, 1);
  if (family === Family.SingleByte) return rejectByte();
  const second = byteAt(1);
  if (family === Family.EucJp && lead === 0x8f) {
    return acceptEntry(load<u32>(((second << 8) | byteAt(2)) << 2, LONG_SEQUENCES), 3);
  }
  if (family === Family.Gb18030 && isWithin(second, 0x30, 0x39)) return readGb18030Quad(lead, second);
  acceptEntry(load<u32>(((lead << 8) | second) << 2, PAIRS), 2);
}

function readGb18030Quad(lead: u32, second: u32): void {
  const third = byteAt(2);
  const fourth = byteAt(3);
  if (!isWithin(lead, 0x81, 0xfe) || !isWithin(third, 0x81, 0xfe) || !isWithin(fourth, 0x30, 0x39)) return rejectByte();
  const index = (((lead - 0x81) * 10 + second - 0x30) * 126 + third - 0x81) * 10 + fourth - 0x30;
  if (index < GB18030_BMP_SEQUENCES) return acceptEntry(load<u32>(index << 2, LONG_SEQUENCES), 4);
  if (index - GB18030_FIRST_ASTRAL > 0xfffff) return rejectByte();
  accept(0x10000 + index - GB18030_FIRST_ASTRAL, 4);
}

function acceptEntry(entry: u32, rawWidth: u32): void {
  if (entry === NONE) return rejectByte();
  const first = entry & 0xffff;
  const second = entry >> 16;
  if (second === 0) return accept(first, rawWidth);
  if (!isScalarValue(first)) return accept(joinSurrogates(first, second), rawWidth);
  write(first);
  accept(second, rawWidth);
}

// The vector paths take what they can and leave the rest to transcodeCharacter.

// @inline
function writeEvenOrigins(position: u32, origin: u32, step: u32, count: u32): void {
  const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step));
  for (let done: u32 = 0; done < count; done += 4) {
    v128.store((position + done) << 2, i32x4.add(i32x4.splat(origin + done * step), steps), ORIGINS);
  }
}

function copyAsciiVectors(limit: u32): void {
  let from = readAt;
  let to = writeAt;
  for (; from + 16 <= limit; from += 16, to += 16) {
    const bytes = v128.load(from, RAW);
    if (i8x16.bitmask(bytes) !== 0) break;
    v128.store(to, bytes, TRANSCODED);
    if (keepsOrigins) writeEvenOrigins(to, from, 1, 16);
  }
  readAt = from;
  writeAt = to;
}

/** Writes the character with no branch, and returns where the next one goes. */
// @inline
function writeSingle(byte: u32, to: u32): u32 {
  const encoded = load<u32>(byte << 2, ENCODED_SINGLES);
  store<u32>(to, encoded, TRANSCODED);
  return to + (encoded >> 24);
}

function transcodeSingleBytes(limit: u32): void {
  let from = readAt;
  let to = writeAt;
  for (; from + 4 <= limit; from += 4) {
    to = writeSingle(load<u8>(from, RAW), to);
    to = writeSingle(load<u8>(from, RAW + 1), to);
    to = writeSingle(load<u8>(from, RAW + 2), to);
    to = writeSingle(load<u8>(from, RAW + 3), to);
  }
  invalid += countSurrogates(TRANSCODED + writeAt, TRANSCODED + to);
  readAt = from;
  writeAt = to;
}

/** A surrogate is ED, then A0 or more. */
function countSurrogates(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += 16) {
    for (let leads = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(i8(0xed)))); leads; leads &= leads - 1) {
      const lead = at + ctz(leads);
      count += u32(lead < end && load<u8>(lead, 1) >= 0xa0);
    }
  }
  return count;
}

function transcodeUtf16Vectors(limit: u32): void {
  const isBigEndian = family === Family.Utf16be;
  const needsOrigins = keepsOrigins;
  let from = readAt;
  let to = writeAt;
  for (; from + 16 <= limit; from += 16) {
    let units = v128.load(from, RAW);
    if (isBigEndian) units = v128.or(i16x8.shl(units, 8), i16x8.shr_u(units, 8));
    if (!v128.any_true(i16x8.shr_u(units, 7))) {
      v128.store(to, i8x16.narrow_i16x8_u(units, units), TRANSCODED);
      if (needsOrigins) writeEvenOrigins(to, from, 2, 8);
      to += 8;
      continue;
    }
    if (needsOrigins || v128.any_true(i16x8.eq(i16x8.shr_u(units, 11), i16x8.splat(i16(0xd800 >> 11))))) break;
    to = writeFourCharacters(i32x4.extend_low_i16x8_u(units), to);
    to = writeFourCharacters(i32x4.extend_high_i16x8_u(units), to);
  }
  readAt = from;
  writeAt = to;
}

/** Encodes each lane in every width, keeps the right one, and closes the gaps with one shuffle. */
// @inline
function writeFourCharacters(codePoints: v128, to: u32): u32 {
  const needsTwo = i32x4.gt_s(codePoints, i32x4.splat(0x7f));
  const needsThree = i32x4.gt_s(codePoints, i32x4.splat(0x7ff));
  const sixBits = i32x4.splat(0x3f);
  const payload = v128.or(v128.and(i32x4.shr_u(codePoints, 6), sixBits), i32x4.shl(v128.and(codePoints, sixBits), 8));
  const lastTwo = v128.or(payload, i32x4.splat(0x80c0));
  const three = v128.xor(v128.or(i32x4.shl(lastTwo, 8), i32x4.shr_u(codePoints, 12)), i32x4.splat(0x40e0));
  const encoded = v128.bitselect(three, v128.bitselect(lastTwo, codePoints, needsTwo), needsThree);
  const widths = i32x4.bitmask(needsTwo) | (i32x4.bitmask(needsThree) << 4);
  v128.store(to, i8x16.swizzle(encoded, v128.load(widths << 4, PACKINGS)), TRANSCODED);
  return to + 4 + popcnt(widths);
}

function buildPackings(): void {
  for (let widths = 0; widths < 256; widths++) {
    let at = PACKINGS + (widths << 4);
    for (let lane = 0; lane < 4; lane++) {
      const width = 1 + ((widths >> lane) & 1) + ((widths >> (lane + 4)) & 1);
      for (let byte = 0; byte < width; byte++) store<u8>(at++, lane * 4 + byte);
    }
  }
}
