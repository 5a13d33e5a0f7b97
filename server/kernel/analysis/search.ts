// Finds a word or a substring without tokenizing: it compares three of its bytes, and the rest only where those match.
import { EDGES, NEEDLE } from '../layout';
import { LONGEST_WORD } from '../shared/limits';
import { isWordAt, isWordBefore } from '../words/separators';
import { owned, reach, sameBytes, text } from '../words/text';

// @inline
function candidatesAt(at: usize, middle: u32, last: u32, firstByte: v128, middleByte: v128, lastByte: v128): v128 {
  const ends = v128.and(i8x16.eq(v128.load(at), firstByte), i8x16.eq(v128.load(at + last), lastByte));
  return v128.and(ends, i8x16.eq(v128.load(at + middle), middleByte));
}

/** Lists in EDGES each place in the owned text where NEEDLE starts, and returns how many. */
export function findMatches(length: u32, wholeWord: bool): u32 {
  assert(length > 0 && length <= u32(LONGEST_WORD), 'NEEDLE holds no text of that length');
  if (length > reach) return 0;
  const candidates = listCandidates(length);
  const end = min(owned, reach - length + 1);
  let found = EDGES;
  for (let list = EDGES; list < candidates; list += 4) {
    const position = load<u32>(list);
    if (position >= end) break;
    // Kept or overwritten with no branch: for a common word the outcome cannot be predicted.
    store<u32>(found, position);
    let matches = u32(sameBytes(text + position, NEEDLE, length));
    if (wholeWord) matches &= u32(!isWordBefore(position)) & u32(!isWordAt(position + length));
    found += matches << 2;
  }
  return u32(found - EDGES) >> 2;
}

function listCandidates(length: u32): usize {
  const last = length - 1;
  const middle = length >> 1;
  const firstByte = v128.load8_splat(NEEDLE);
  const middleByte = v128.load8_splat(NEEDLE + middle);
  const lastByte = v128.load8_splat(NEEDLE + last);
  const start = text;
  const end = owned;
  let list = EDGES;
  for (let base: u32 = 0; base < end; base += 64) {
    const at = start + base;
    const low =
      i8x16.bitmask(candidatesAt(at, middle, last, firstByte, middleByte, lastByte)) |
      (i8x16.bitmask(candidatesAt(at + 16, middle, last, firstByte, middleByte, lastByte)) << 16);
    const high =
      i8x16.bitmask(candidatesAt(at + 32, middle, last, firstByte, middleByte, lastByte)) |
      (i8x16.bitmask(candidatesAt(at + 48, middle, last, firstByte, middleByte, lastByte)) << 16);
    let bits = u64(u32(low)) | (u64(u32(high)) << 32);
    let next = list;
    list += usize(popcnt(bits)) << 2;
    do {
      store<u32>(next, base + u32(ctz(bits)));
      bits &= bits - 1;
      store<u32>(next, base + u32(ctz(bits)), 4);
      bits &= bits - 1;
      next += 8;
    } while (bits);
  }
  return list;
}
