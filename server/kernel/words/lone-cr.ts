// Tells whether a chunk has a CR that ends a line by itself. A pattern would need an LF in its place.
import { text } from './text';

/** Of the first `length` bytes. It may also say so for a CR just past them, which costs the caller only time. */
export function mayHaveLoneCr(length: u32): bool {
  let lone = i8x16.splat(0);
  for (let at = text; at < text + length; at += 16) {
    const isCr = i8x16.eq(v128.load(at), i8x16.splat(0x0d));
    lone = v128.or(lone, v128.andnot(isCr, i8x16.eq(v128.load(at + 1), i8x16.splat(0x0a))));
  }
  // What follows the text is not part of it, and may be an LF.
  return v128.any_true(lone) || (length > 0 && load<u8>(text + length - 1) === 0x0d);
}
