// Reads one character of the raw bytes, in each family of encodings. These keep no state, so that the loops around
// them hold theirs in registers.
import { CODE_TABLES, RAW } from '../layout';
import { CodeTable, Family, GB18030_BMP_SEQUENCES, NO_CHARACTER } from '../shared/encodings';

export const SINGLES = CODE_TABLES + CodeTable.Singles * 4;
const PAIRS = CODE_TABLES + CodeTable.Pairs * 4;
const LONG_SEQUENCES = CODE_TABLES + CodeTable.LongSequences * 4;
const GB18030_FIRST_ASTRAL: u32 = 189000;

/** One result, packed. From the high bits down: a code point (32), a combining one after it (16), REJECTED, the raw width. */
export type Decoded = u64;
const REJECTED: u32 = 0x100;

// @inline
function accepted(codePoint: u32, rawWidth: u32): Decoded {
  return (u64(codePoint) << 32) | rawWidth;
}

// @inline
function rejected(rawWidth: u32): Decoded {
  return REJECTED | rawWidth;
}

// @inline
export function codePointOf(decoded: Decoded): u32 {
  return u32(decoded >> 32);
}

/** Zero for none. */
// @inline
export function combiningOf(decoded: Decoded): u32 {
  return u32(decoded) >> 16;
}

// @inline
export function isRejected(decoded: Decoded): bool {
  return (u32(decoded) & REJECTED) !== 0;
}

// @inline
export function rawWidthOf(decoded: Decoded): u32 {
  return u32(decoded) & 0xff;
}

/** At or past `end` it gives zero, which continues no sequence. */
// @inline
function byteAt(index: u32, end: u32): u32 {
  return index < end ? load<u8>(index, RAW) : 0;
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
export function isScalarValue(codePoint: u32): bool {
  return codePoint <= 0x10ffff && !isWithin(codePoint, 0xd800, 0xdfff);
}

// @inline
export function decodeUtf8(at: u32, end: u32): Decoded {
  const lead: u32 = load<u8>(at, RAW);
  if (lead < 0x80) return accepted(lead, 1);
  if (!isWithin(lead, 0xc2, 0xf4)) return rejected(1);
  const width: u32 = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let codePoint = lead & (0x7f >> width);
  for (let index: u32 = 1; index < width; index++) {
    const next = byteAt(at + index, end);
    if ((next & 0xc0) !== 0x80) return rejected(1);
    codePoint = (codePoint << 6) | (next & 0x3f);
  }
  const isOverlong = (width === 3 && codePoint < 0x800) || (width === 4 && codePoint < 0x10000);
  return isOverlong || !isScalarValue(codePoint) ? rejected(1) : accepted(codePoint, width);
}

// @inline
function utf16UnitAt(at: u32, family: Family): u32 {
  const unit = load<u16>(at, RAW);
  return family === Family.Utf16be ? bswap<u16>(unit) : unit;
}

/** A lone surrogate is accepted as it is. */
// @inline
export function decodeUtf16(at: u32, end: u32, family: Family): Decoded {
  if (at + 2 > end) return rejected(1);
  const unit = utf16UnitAt(at, family);
  const isPair =
    isWithin(unit, 0xd800, 0xdbff) && at + 4 <= end && isWithin(utf16UnitAt(at + 2, family), 0xdc00, 0xdfff);
  return isPair ? accepted(joinSurrogates(unit, utf16UnitAt(at + 2, family)), 4) : accepted(unit, 2);
}

// @inline
export function decodeUtf32(at: u32, end: u32, family: Family): Decoded {
  const unit = load<u32>(at, RAW);
  const codePoint = family === Family.Utf32be ? bswap<u32>(unit) : unit;
  return at + 4 <= end && isScalarValue(codePoint) ? accepted(codePoint, 4) : rejected(min(4, end - at));
}

// @inline
export function decodeByTables(at: u32, end: u32, family: Family): Decoded {
  const lead: u32 = load<u8>(at, RAW);
  const single = load<u32>(lead << 2, SINGLES);
  if (single !== u32(NO_CHARACTER)) return fromEntry(single, 1);
  if (family === Family.SingleByte) return rejected(1);
  const second = byteAt(at + 1, end);
  if (family === Family.EucJp && lead === 0x8f) {
    return fromEntry(load<u32>(((second << 8) | byteAt(at + 2, end)) << 2, LONG_SEQUENCES), 3);
  }
  if (family === Family.Gb18030 && isWithin(second, 0x30, 0x39)) {
    return decodeGb18030Quad(lead, second, byteAt(at + 2, end), byteAt(at + 3, end));
  }
  return fromEntry(load<u32>(((lead << 8) | second) << 2, PAIRS), 2);
}

// @inline
function decodeGb18030Quad(lead: u32, second: u32, third: u32, fourth: u32): Decoded {
  if (!isWithin(lead, 0x81, 0xfe) || !isWithin(third, 0x81, 0xfe) || !isWithin(fourth, 0x30, 0x39)) return rejected(1);
  const index = (((lead - 0x81) * 10 + second - 0x30) * 126 + third - 0x81) * 10 + fourth - 0x30;
  if (index < u32(GB18030_BMP_SEQUENCES)) return fromEntry(load<u32>(index << 2, LONG_SEQUENCES), 4);
  return index - GB18030_FIRST_ASTRAL > 0xfffff ? rejected(1) : accepted(0x10000 + index - GB18030_FIRST_ASTRAL, 4);
}

// @inline
function fromEntry(entry: u32, rawWidth: u32): Decoded {
  if (entry <= 0xffff) return accepted(entry, rawWidth);
  if (entry === u32(NO_CHARACTER)) return rejected(1);
  const first = entry & 0xffff;
  if (!isScalarValue(first)) return accepted(joinSurrogates(first, entry >> 16), rawWidth);
  return accepted(first, rawWidth) | (entry & 0xffff0000);
}
