// The quick way to split a delimited line, for the usual one that has no quote and no blank.
import { LineSlot, Syntax } from '../shared/tables';
import { owned, text } from '../words/text';
import { delimiter, hasSyntax, startsComment } from './dialect';
import { setField, setSlot, slotOf } from './regions';

/** Line endings, blanks and the quote all come before `#`. V8 loads a vector quicker than it builds one. */
const QUOTES = memory.data<u64>([0x2222_2222_2222_2222, 0x2222_2222_2222_2222], 16);

/** For tabs, commas and semicolons. Bars may frame a row, which only `splitCells` knows. */
export function mayHavePlainCells(): bool {
  const isUsual = delimiter === 0x09 || delimiter === 0x2c || delimiter === 0x3b;
  return isUsual && !hasSyntax(Syntax.Remarks | Syntax.Brackets);
}

/** Fills in the line, and returns the index after its last field. Returns -1 for a line that needs `splitCells`. */
// @inline
export function splitPlainCells(line: usize, delimiters: v128): i32 {
  const origin = text;
  const first = slotOf(line, LineSlot.FirstField);
  let start = slotOf(line, LineSlot.Start);
  if (slotOf(line, LineSlot.Flags) !== 0 || startsComment(origin + start, true)) return -1;
  let field = first;
  let end: u32 = owned;
  for (let base = start; base < end; base += 32) {
    const low = v128.load(origin + base);
    const high = v128.load(origin + base, 16);
    let cuts = bitsOf(i8x16.eq(low, delimiters), i8x16.eq(high, delimiters));
    const stops = bitsOf(i8x16.le_u(low, v128.load(QUOTES)), i8x16.le_u(high, v128.load(QUOTES))) & ~cuts;
    if (stops !== 0) end = min(end, base + ctz(stops));
    if (end - base < 32) cuts &= (1 << (end - base)) - 1;
    for (; cuts !== 0; cuts &= cuts - 1) {
      setField(field++, start, base + ctz(cuts));
      start = base + ctz(cuts) + 1;
    }
  }
  const stop = load<u8>(origin + end);
  if (end === owned || field === first || (stop !== 0x0a && stop !== 0x0d)) return -1;
  setField(field++, start, end);
  setSlot(line, LineSlot.End, end);
  setSlot(line, LineSlot.FieldsEnd, end);
  setSlot(line, LineSlot.Width, field - first);
  return field;
}

// @inline
function bitsOf(low: v128, high: v128): u32 {
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}
