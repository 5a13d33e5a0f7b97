// Tabs and unusual spaces between fields. What they mean depends on what follows, which may be in the next chunk,
// so they wait here until that is known.
import { BLANK_PLANE } from './layout';
import { becomesSpaceSafely, isUnusualSpace } from './odd-words';
import { runLength, skipSetBack } from './words/planes';
import { Code, columnAt, CONTINUATION, FIXABLE, mark, offsetAt, STRONG } from './row-records';
import { isBlank } from './words/separators';
import { codePointAt, text, widthOf } from './words/text';

const MOST_WAITING: u32 = 256;
const WAITING = memory.data(MOST_WAITING * 32, 8);

export let waitingBlanks: u32 = 0;
export let lineHasTab = false;
export let tabsInLine: u64 = 0;
let runHasTab = false;

// The blanks that the line so far ends in.
let trailingOffset: f64 = 0;
let trailingColumn: f64 = 0;
let trailingBlanks: f64 = 0;

// @inline
export function forgetBlanks(): void {
  waitingBlanks = 0;
  runHasTab = false;
}

// @inline
export function startLineBlanks(): void {
  forgetBlanks();
  lineHasTab = false;
  tabsInLine = 0;
  trailingBlanks = 0;
}

// @inline
export function hasNotedBlanks(): bool {
  return waitingBlanks > 0 || runHasTab;
}

/** Once tabs are the rule, only their presence is noted. */
// @inline
export function noteBlanks(from: u32, to: u32, marksTabs: bool): void {
  for (let position = from; position < to; position++) {
    const lead: u32 = load<u8>(text + position);
    if (lead === 0x09) {
      runHasTab = true;
      tabsInLine++;
    }
    if (lead === 0x09 ? marksTabs : lead >= 0xc0) noteBlank(position);
  }
}

function noteBlank(position: u32): void {
  const codePoint = codePointAt(text + position);
  if (waitingBlanks === MOST_WAITING || (codePoint !== 0x09 && !isUnusualSpace(codePoint))) return;
  const slot = WAITING + (waitingBlanks++ << 5);
  store<f64>(slot, offsetAt(position));
  store<f64>(slot, columnAt(position), 8);
  store<f64>(slot, offsetAt(position + widthOf(load<u8>(text + position))) - offsetAt(position), 16);
  store<u32>(slot, codePoint, 24);
}

/** Marks the waiting blanks, before a field or at the end of the line, where a tab does no harm. */
export function markBlanks(beforeField: bool, betweenNumbers: bool, mayBeThousands: bool): void {
  let tabFlags = lineHasTab ? CONTINUATION : 0;
  let hasFix = false;
  let spaceFlags = betweenNumbers && !mayBeThousands ? STRONG : 0;
  for (let slot = WAITING; slot < WAITING + (waitingBlanks << 5); slot += 32) {
    const codePoint = load<u32>(slot, 24);
    let kind: u32;
    if (codePoint === 0x09) {
      if (!beforeField) continue;
      kind = Code.StrayTab | tabFlags | (isBlank(0x20) ? FIXABLE : 0);
      tabFlags = CONTINUATION;
    } else {
      if (!(spaceFlags & CONTINUATION)) hasFix = becomesSpaceSafely(codePoint) && !mayBeThousands;
      kind = Code.UnusualSpace | spaceFlags | (hasFix && becomesSpaceSafely(codePoint) ? FIXABLE : 0);
      spaceFlags |= CONTINUATION;
    }
    mark(kind, load<f64>(slot), load<f64>(slot, 8), load<f64>(slot, 16), codePoint, 0x20);
  }
  if (runHasTab && beforeField) lineHasTab = true;
  forgetBlanks();
}

/** Follows the blanks at the end of a part of a line. */
export function noteTrailing(from: u32, to: u32): void {
  const start = max(from, skipSetBack(BLANK_PLANE, to));
  if (start > from) trailingBlanks = 0;
  if (start === to) return;
  if (trailingBlanks === 0) {
    trailingOffset = offsetAt(start);
    trailingColumn = columnAt(start);
  }
  trailingBlanks += f64(runLength(start, to));
}

/** The mark's code point is the number of blanks, or as many as fit. */
export function markTrailing(lineEnd: u32): void {
  if (trailingBlanks === 0) return;
  const count = u32(min(trailingBlanks, 0xffffffff));
  mark(
    Code.TrailingBlanks | STRONG | FIXABLE,
    trailingOffset,
    trailingColumn,
    offsetAt(lineEnd) - trailingOffset,
    count,
    0,
  );
}
