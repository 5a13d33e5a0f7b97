// Some formats tell their columns by their places, so that two may touch. This cuts such words in two.
import { ENDINGS } from '../layout';
import { owned, text } from '../words/text';
import { isDigit } from './numbers';
import { fieldEnd, FIELDS, fieldStart, setField } from './regions';

/** A byte for each place in a row: 1 where a column starts. */
export const COLUMN_STARTS: usize = memory.data(128, 16);
/** A line is such a row if it has decimal points at these two places. Zero for any other format. */
let firstPoint: u32 = 0;
let secondPoint: u32 = 0;

/** Where columns that touch are worth a finding, or zero. */
export let watchedPlace: u32 = 0;

export function setRowPlaces(first: u32, second: u32, watched: u32): void {
  firstPoint = first;
  secondPoint = second;
  watchedPlace = watched;
}

export function touchesAtWatchedPlace(start: u32, end: u32): bool {
  const place = text + start + watchedPlace;
  return isRow(start, end) && load<u8>(place - 1) !== 0x20 && load<u8>(place) !== 0x20;
}

/** For the chunk's listed words and line endings. Returns how many words there are then. */
export function cutTouchingWords(words: u32): u32 {
  if (firstPoint === 0) return words;
  // No row has a cut in every fourth byte, so the words that are written never reach those still to be read.
  const shift = owned >> 2;
  memory.copy(FIELDS + (shift << 3), FIELDS, words << 3);
  let kept: u32 = 0;
  let lineStart: u32 = 0;
  let ending = ENDINGS;
  for (let word = shift; word < shift + words; word++) {
    let start = fieldStart(word);
    const end = fieldEnd(word);
    for (; load<u32>(ending) < start; ending += 4) lineStart = load<u32>(ending) + 1;
    if (isRow(lineStart, min(load<u32>(ending), owned)) && !isWholeNumber(start, end)) {
      for (let at = start + 1; at < min(end, lineStart + 128); at++) {
        if (!load<u8>(COLUMN_STARTS + at - lineStart)) continue;
        setField(kept++, start, at);
        start = at;
      }
    }
    setField(kept++, start, end);
  }
  return kept;
}

function isRow(start: u32, end: u32): bool {
  const line = text + start;
  return start + secondPoint < end && load<u8>(line + firstPoint) === 0x2e && load<u8>(line + secondPoint) === 0x2e;
}

/** A serial number may outgrow its column. */
function isWholeNumber(start: u32, end: u32): bool {
  while (start < end && isDigit(load<u8>(text + start))) start++;
  return start === end;
}
