// Tells whether a chunk has a CR that ends a line by itself. A pattern would need an LF in its place.
import { reach, text } from './text';

/** `setText` leaves zeros after the text, so the last vector sees nothing of an earlier chunk. */
export function hasLoneCr(): bool {
  let lone = i8x16.splat(0);
  for (let at = text; at < text + reach; at += 16) {
    const isCr = i8x16.eq(v128.load(at), i8x16.splat(0x0d));
    lone = v128.or(lone, v128.andnot(isCr, i8x16.eq(v128.load(at + 1), i8x16.splat(0x0a))));
  }
  return v128.any_true(lone);
}
