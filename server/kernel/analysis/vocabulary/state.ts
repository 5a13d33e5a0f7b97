// All that the vocabulary remembers from call to call, besides its entries and their index.

@unmanaged
class VocabularyState {
  seed: u64;
  /** The most by which a count is too low, since the table was pruned. */
  undercount: f64;
  /** Occurrences of words over the length limit. */
  overlongWords: f64;

  entryCount: u32;
  /** The number of entries at which the table is pruned. */
  capacity: u32;
  /** A full table whose words nearly all came once shrinks to this, to stay in the cache. Zero for never. */
  leanCapacity: u32;
  /** The number of entries at which the index must grow or the table be pruned. */
  roomUntil: u32;
  /** In bytes; a power of two. */
  indexSize: u32;
  arenaUsed: u32;
  arenaCapacity: u32;
  /** Whether new words are ignored. */
  isClosed: bool;

  /** How many different beginnings the words over the limit have. Set by rankEntries, which leaves them out. */
  overlongEntries: u32;
  /** How far the last call of writeRecords got. */
  recordsWritten: u32;
}

export const vocabulary = changetype<VocabularyState>(memory.data(offsetof<VocabularyState>(), 8));

// For the host, which cannot read a field.

export function entryCount(): u32 {
  return vocabulary.entryCount;
}

export function undercount(): f64 {
  return vocabulary.undercount;
}

export function overlongWords(): f64 {
  return vocabulary.overlongWords;
}

export function overlongEntries(): u32 {
  return vocabulary.overlongEntries;
}

export function recordsWritten(): u32 {
  return vocabulary.recordsWritten;
}
