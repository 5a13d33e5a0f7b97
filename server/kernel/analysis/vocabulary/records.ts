// Ranks the vocabulary's words, and moves them out of it or into it as records.
import { MARGIN, OUTPUT, OUTPUT_SIZE } from '../../layout';
import { LONGEST_WORD } from '../../shared/limits';
import { WordRecord } from '../../shared/vocabulary';
import { copyShort } from '../../words/text';
import { bytesOf, countOf, ENTRIES, ENTRY_SIZE, entryAt, INDEX, lengthOf } from './entries';
import { vocabulary } from './state';
import { addWord } from './table';

const BATCH_BYTES: u32 = 256 * 1024;
if (BATCH_BYTES + WordRecord.Text + LONGEST_WORD + MARGIN > OUTPUT_SIZE) ERROR('A batch does not fit in OUTPUT.');

/** Entries, best first. The ranking takes the place of the index, so no word can be added after it. */
const RANKING = INDEX;

/** Writes a batch of entries to OUTPUT, in ranked or in table order, and returns its size. */
export function writeRecords(from: u32, to: u32, ranked: bool): u32 {
  let size: u32 = 0;
  let index = from;
  for (; index < to && size < BATCH_BYTES; index++) {
    const entry = ranked ? rankedAt(index) : entryAt(index);
    store<f64>(size, f64(countOf(entry)), OUTPUT + WordRecord.Count);
    store<u32>(size, lengthOf(entry), OUTPUT + WordRecord.Length);
    copyShort(OUTPUT + size + WordRecord.Text, bytesOf(entry), lengthOf(entry));
    size += WordRecord.Text + lengthOf(entry);
  }
  vocabulary.recordsWritten = index;
  return size;
}

/** Adds the records in OUTPUT to the vocabulary, with their counts or at zero. */
export function readRecords(size: u32, withCounts: bool): void {
  for (let at = OUTPUT; at < OUTPUT + size; at += WordRecord.Text + load<u32>(at, WordRecord.Length)) {
    addWord(
      at + WordRecord.Text,
      load<u32>(at, WordRecord.Length),
      withCounts ? u64(load<f64>(at, WordRecord.Count)) : 0,
    );
  }
}

// @inline
function rankedAt(place: u32): usize {
  return load<u32>(place << 2, RANKING);
}

/** By count, then by code point, which in UTF-8 is by byte. */
function ranksBelow(entry: usize, other: usize): bool {
  if (countOf(entry) !== countOf(other)) return countOf(entry) < countOf(other);
  const order = memory.compare(bytesOf(entry), bytesOf(other), min(lengthOf(entry), lengthOf(other)));
  return order === 0 ? lengthOf(entry) > lengthOf(other) : order > 0;
}

/** Puts `entry` at `place` or below, in a heap that has its lowest-ranking entry on top. */
function siftDown(entry: usize, place: u32, size: u32): void {
  for (let child = place * 2 + 1; child < size; child = place * 2 + 1) {
    if (child + 1 < size && ranksBelow(rankedAt(child + 1), rankedAt(child))) child++;
    if (!ranksBelow(rankedAt(child), entry)) break;
    store<u32>(place << 2, rankedAt(child), RANKING);
    place = child;
  }
  store<u32>(place << 2, entry, RANKING);
}

/** Ranks the best `wanted` entries, and returns how many there are. */
export function rankEntries(wanted: u32): u32 {
  const end = entryAt(vocabulary.entryCount);
  let size: u32 = 0;
  let isHeap = false;
  vocabulary.overlongEntries = 0;
  for (let entry = ENTRIES; entry < end; entry += ENTRY_SIZE) {
    if (lengthOf(entry) > u32(LONGEST_WORD)) {
      vocabulary.overlongEntries++;
    } else if (size < wanted) {
      store<u32>(size++ << 2, entry, RANKING);
    } else if (size > 0) {
      if (!isHeap) heapify(size);
      isHeap = true;
      if (ranksBelow(rankedAt(0), entry)) siftDown(entry, 0, size);
    }
  }
  if (!isHeap) heapify(size);
  for (let left = size; left > 1; left--) {
    const last = rankedAt(left - 1);
    store<u32>((left - 1) << 2, rankedAt(0), RANKING);
    siftDown(last, 0, left - 1);
  }
  return size;
}

function heapify(size: u32): void {
  for (let place = size >> 1; place > 0; place--) siftDown(rankedAt(place - 1), place - 1, size);
}
