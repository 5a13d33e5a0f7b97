// The usual case of collapsing, done on the planes: bytes to keep become a mask, and shuffles close the gaps.
import { BLANK_PLANE, ENDING_PLANE, SPACE_PLANE, WORD_PLANE } from '../layout';
import { runsFrom } from '../words/planes';
import { owned, text } from '../words/text';

/** For each mask of eight bytes, the indices of those that it keeps. */
const SQUEEZES = memory.data(256 * 8 + 8, 16);

@unmanaged
class CollapseResult {
  /** The separators written, and those among them that were another blank than a space. */
  spacesKept: u32;
  spacesMade: u32;
  /** Whether the chunk ends on a line that has had no word yet. */
  endsBeforeFirstWord: bool;
}

/** What the last call of collapseChunk did. */
export const collapsed = changetype<CollapseResult>(memory.data(offsetof<CollapseResult>(), 8));

export function prepareCollapse(): void {
  for (let mask = 0; mask < 256; mask++) {
    let at = SQUEEZES + (mask << 3);
    for (let bits = mask; bits; bits &= bits - 1) store<u8>(at++, ctz(bits));
  }
}

// @inline
function squeeze(from: usize, kept: u64, index: usize, output: usize): usize {
  const mask = u32(kept >> (index * 8)) & 0xff;
  v128.store(output, i8x16.swizzle(v128.load(from + index * 8), v128.load(mask << 3, SQUEEZES)));
  return output + popcnt(mask);
}

/** For a whole chunk with no wide blanks. Of each run between two words it keeps the last blank, as a space. */
export function collapseChunk(output: usize, startsBeforeFirstWord: bool): usize {
  const end = owned;
  let carry = u64(startsBeforeFirstWord);
  let separatorCount: u64 = 0;
  collapsed.spacesMade = 0;
  for (let base: u32 = 0; base <= end; base += 64) {
    const words = load<u64>(base >> 3, WORD_PLANE);
    const blanks = load<u64>(base >> 3, BLANK_PLANE);
    const endings = load<u64>(base >> 3, ENDING_PLANE);
    const leading = runsFrom(blanks, (endings << 1) | carry);
    const beforeWords = (words >> 1) | (load<u64>(base >> 3, WORD_PLANE + 8) << 63);
    const separators = blanks & beforeWords & ~leading;
    if (end - base < 64)
      collapsed.endsBeforeFirstWord = (((((leading | endings) << 1) | carry) >> (end - base)) & 1) !== 0;
    carry = (leading | endings) >> 63;
    separatorCount += popcnt(separators);

    const from = text + base;
    for (let others = separators & ~load<u64>(base >> 3, SPACE_PLANE); others; others &= others - 1) {
      store<u8>(from + usize(ctz(others)), 0x20);
      collapsed.spacesMade++;
    }
    const kept = words | endings | separators;
    output = squeeze(from, kept, 3, squeeze(from, kept, 2, squeeze(from, kept, 1, squeeze(from, kept, 0, output))));
    output = squeeze(from, kept, 7, squeeze(from, kept, 6, squeeze(from, kept, 5, squeeze(from, kept, 4, output))));
  }
  collapsed.spacesKept = u32(separatorCount);
  return output;
}
