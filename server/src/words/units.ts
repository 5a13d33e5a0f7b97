// Distinct types for the numbers that say where something is. A plain number passes for any of them, so nobody needs
// a cast, but one does not pass for another. Arithmetic gives a plain number again.

type Counting<Unit> = number & { readonly counts?: Unit };

/** Bytes from the start of the user's file, in its own encoding. */
export type ByteOffset = Counting<'bytes of the source'>;
/** An index in the UTF-8 text of one chunk or window. */
export type ChunkPosition = Counting<'bytes of a chunk'>;
/** Counted from 1. */
export type LineNumber = Counting<'lines'>;
