// Turns raw bytes of any encoding into the kernel's text. An invalid byte B becomes the surrogate U+DC00 + B,
// so that it is one character of a word, and words that differ in it stay different.
import { ORIGINS, RAW, TRANSCODED } from '../layout';
import { Family, NO_CHARACTER } from '../shared/encodings';
import { MOST_RAW_BYTES } from '../shared/limits';
import {
  codePointOf,
  combiningOf,
  decodeByTables,
  decodeUtf16,
  decodeUtf32,
  decodeUtf8,
  isRejected,
  isScalarValue,
  rawWidthOf,
  SINGLES,
} from './decoders';

/** For each single byte: its UTF-8 bytes, with their number in the top byte. */
const ENCODED_SINGLES = memory.data(256 * 4, 16);
/** Shuffles that close the gaps between four characters of one to three bytes. */
const PACKINGS = memory.data(256 * 16, 16);

@unmanaged
class TranscodeState {
  family: Family;
  keepsOrigins: bool;
  /** Bytes in RAW. */
  available: u32;
  /** How far it has got: in RAW, in TRANSCODED, and in invalid bytes. */
  readAt: u32;
  writeAt: u32;
  invalid: u32;
  /** The same three, at the end of the part that the chunk owns. */
  ownedRawBytes: u32;
  ownedTextBytes: u32;
  ownedInvalidBytes: u32;
}

const state = changetype<TranscodeState>(memory.data(offsetof<TranscodeState>(), 8));

export function ownedRawBytes(): u32 {
  return state.ownedRawBytes;
}

export function ownedTextBytes(): u32 {
  return state.ownedTextBytes;
}

export function ownedInvalidBytes(): u32 {
  return state.ownedInvalidBytes;
}

export function setEncoding(family: Family): void {
  state.family = family;
  if (state.family === Family.Utf16le || state.family === Family.Utf16be) buildPackings();
  if (state.family !== Family.SingleByte) return;
  for (let byte: u32 = 0; byte < 256; byte++) {
    const entry = load<u32>(byte << 2, SINGLES);
    const width = write(entry === u32(NO_CHARACTER) ? 0xdc00 + byte : entry, 0, 0, false);
    store<u32>(ENCODED_SINGLES + (byte << 2), (load<u32>(TRANSCODED) & 0xffffff) | (width << 24));
  }
}

/**
 * Transcodes the characters that start before `reachLimit`, and returns the length of their text.
 * The chunk owns those that start before `ownedLimit`, and never half a CRLF.
 */
export function transcode(rawBytes: u32, ownedLimit: u32, reachLimit: u32, withOrigins: bool): u32 {
  assert(rawBytes <= u32(MOST_RAW_BYTES), 'more bytes than RAW holds');
  state.available = rawBytes;
  state.keepsOrigins = withOrigins;
  state.readAt = state.writeAt = state.invalid = 0;
  transcodeUpTo(ownedLimit);
  markOwned();
  if (state.writeAt > 0 && load<u8>(state.writeAt - 1, TRANSCODED) === 0x0d && state.readAt < state.available) {
    transcodeUpTo(state.readAt + 1);
    if (load<u8>(state.ownedTextBytes, TRANSCODED) === 0x0a) markOwned();
    state.readAt = state.ownedRawBytes;
    state.writeAt = state.ownedTextBytes;
  }
  transcodeUpTo(reachLimit);
  store<u32>(state.writeAt << 2, state.readAt, ORIGINS);
  return state.writeAt;
}

function markOwned(): void {
  state.ownedRawBytes = state.readAt;
  state.ownedTextBytes = state.writeAt;
  state.ownedInvalidBytes = state.invalid;
}

/** The vector paths take what they can, and each time that they stop, a few characters are taken one by one. */
function transcodeUpTo(limit: u32): void {
  while (state.readAt < limit) {
    if (state.family === Family.Utf8) {
      copyAsciiVectors(limit);
      transcodeCharacters(Family.Utf8, min(limit, state.readAt + 8));
    } else if (state.family <= Family.Utf16be) {
      transcodeUtf16Vectors(limit);
      transcodeCharacters(Family.Utf16le, min(limit, state.readAt + 32));
    } else if (state.family <= Family.Utf32be) {
      transcodeCharacters(Family.Utf32le, limit);
    } else if (state.family === Family.SingleByte) {
      if (!state.keepsOrigins) transcodeSingleBytes(limit);
      transcodeCharacters(Family.SingleByte, limit);
    } else {
      copyAsciiVectors(limit);
      transcodeCharacters(Family.SingleByte, min(limit, state.readAt + 64));
    }
  }
}

/** `decoder` is the first of the families that share one. It is a constant, so each caller gets a loop of its own. */
// @inline
function transcodeCharacters(decoder: Family, stop: u32): void {
  const end = state.available;
  const exactFamily = state.family;
  const withOrigins = state.keepsOrigins;
  let from = state.readAt;
  let to = state.writeAt;
  let invalidBytes = state.invalid;
  while (from < stop) {
    const decoded =
      decoder === Family.Utf8
        ? decodeUtf8(from, end)
        : decoder === Family.Utf16le
          ? decodeUtf16(from, end, exactFamily)
          : decoder === Family.Utf32le
            ? decodeUtf32(from, end, exactFamily)
            : decodeByTables(from, end, exactFamily);
    const next = from + rawWidthOf(decoded);
    if (isRejected(decoded)) {
      invalidBytes += next - from;
      for (; from < next; from++) to = write(0xdc00 + u32(load<u8>(from, RAW)), from, to, withOrigins);
      continue;
    }
    to = write(codePointOf(decoded), from, to, withOrigins);
    if (decoder === Family.SingleByte && combiningOf(decoded)) to = write(combiningOf(decoded), from, to, withOrigins);
    if (decoder === Family.Utf16le && !isScalarValue(codePointOf(decoded))) invalidBytes += 2;
    from = next;
  }
  state.readAt = from;
  state.writeAt = to;
  state.invalid = invalidBytes;
}

/** Returns where the next character goes. */
// @inline
function write(codePoint: u32, origin: u32, to: u32, withOrigins: bool): u32 {
  if (withOrigins) v128.store(to << 2, i32x4.splat(origin), ORIGINS);
  if (codePoint < 0x80) return put(codePoint, 1, to);
  const low = 0x80 | (codePoint & 0x3f);
  if (codePoint < 0x800) return put(0xc0 | (codePoint >> 6) | (low << 8), 2, to);
  const lastTwo = 0x80 | ((codePoint >> 6) & 0x3f) | (low << 8);
  if (codePoint < 0x10000) return put(0xe0 | (codePoint >> 12) | (lastTwo << 8), 3, to);
  return put(0xf0 | (codePoint >> 18) | ((0x80 | ((codePoint >> 12) & 0x3f)) << 8) | (lastTwo << 16), 4, to);
}

// @inline
function put(bytes: u32, width: u32, to: u32): u32 {
  store<u32>(to, bytes, TRANSCODED);
  return to + width;
}

// @inline
function writeEvenOrigins(position: u32, origin: u32, step: u32, count: u32): void {
  const steps = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step));
  for (let done: u32 = 0; done < count; done += 4) {
    v128.store((position + done) << 2, i32x4.add(i32x4.splat(origin + done * step), steps), ORIGINS);
  }
}

function copyAsciiVectors(limit: u32): void {
  const withOrigins = state.keepsOrigins;
  let from = state.readAt;
  let to = state.writeAt;
  for (; from + 16 <= limit; from += 16, to += 16) {
    const bytes = v128.load(from, RAW);
    v128.store(to, bytes, TRANSCODED);
    if (withOrigins) writeEvenOrigins(to, from, 1, 16);
    if (i8x16.bitmask(bytes) === 0) continue;
    const ascii = ctz(i8x16.bitmask(bytes));
    from += ascii;
    to += ascii;
    break;
  }
  state.readAt = from;
  state.writeAt = to;
}

/** Writes the character with no branch, and returns where the next one goes. */
// @inline
function writeSingle(byte: u32, to: u32): u32 {
  const encoded = load<u32>(byte << 2, ENCODED_SINGLES);
  store<u32>(to, encoded, TRANSCODED);
  return to + (encoded >> 24);
}

function transcodeSingleBytes(limit: u32): void {
  let from = state.readAt;
  let to = state.writeAt;
  for (; from + 4 <= limit; from += 4) {
    to = writeSingle(load<u8>(from, RAW), to);
    to = writeSingle(load<u8>(from, RAW + 1), to);
    to = writeSingle(load<u8>(from, RAW + 2), to);
    to = writeSingle(load<u8>(from, RAW + 3), to);
  }
  state.invalid += countSurrogates(TRANSCODED + state.writeAt, TRANSCODED + to);
  state.readAt = from;
  state.writeAt = to;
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
  const isBigEndian = state.family === Family.Utf16be;
  const needsOrigins = state.keepsOrigins;
  let from = state.readAt;
  let to = state.writeAt;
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
  state.readAt = from;
  state.writeAt = to;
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
