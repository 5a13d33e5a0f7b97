// The dialect that the host has chosen for the text: how a line divides into fields, and what some of them mean.
import { CommentMark, LONGEST_VALUE, MOST_COLUMNS, MOST_SPELLINGS, Syntax } from '../shared/tables';
import { sameBytes } from '../words/text';

/** A length, then the bytes. */
const SPELLING_SIZE: u32 = LONGEST_VALUE + 32;

/** A `CommentMark` for each byte. */
export const COMMENT_MARKS: usize = memory.data(256, 16);
/** 0xFF for each column of the usual width that holds text. Later columns go by the last vector. */
export const TEXT_COLUMNS: usize = memory.data(MOST_COLUMNS + 16, 16);
export const LABELS: usize = memory.data(MOST_SPELLINGS * SPELLING_SIZE, 16);
export const MISSING_VALUES: usize = memory.data(MOST_SPELLINGS * SPELLING_SIZE, 16);
export const SPELLING_BYTES: u32 = SPELLING_SIZE;
/** The decimal mark in every lane. */
export const DECIMAL_MARKS: usize = memory.data<u64>([0x2e2e_2e2e_2e2e_2e2e, 0x2e2e_2e2e_2e2e_2e2e], 16);

/** Its UTF-8, first byte lowest. Zero where blanks divide the fields. */
export let delimiter: u32 = 0;
export let delimiterBytes: u32 = 0;
export let decimalMark: u32 = 0x2e;
export let usualWidth: u32 = 0;
export let labelCount: u32 = 0;
export let missingCount: u32 = 0;
let syntax: u32 = 0;

export function setDialect(
  delimiterUtf8: u32,
  decimal: u32,
  syntaxBits: u32,
  width: u32,
  labels: u32,
  missingValues: u32,
): void {
  delimiter = delimiterUtf8;
  delimiterBytes = (39 - clz(delimiterUtf8)) >> 3;
  decimalMark = decimal;
  syntax = syntaxBits;
  usualWidth = width;
  labelCount = labels;
  missingCount = missingValues;
  v128.store(DECIMAL_MARKS, i8x16.splat(i8(decimal)));
}

// @inline
export function hasSyntax(bit: Syntax): bool {
  return (syntax & bit) !== 0;
}

// @inline
export function startsComment(at: usize, isFirstWord: bool): bool {
  const mark: i32 = load<u8>(COMMENT_MARKS + load<u8>(at));
  if (mark === CommentMark.None) return false;
  return mark === CommentMark.Doubled ? load<u8>(at, 1) === load<u8>(at) : isFirstWord || mark === CommentMark.Anywhere;
}

/** The marks that start a comment whatever the dialect, for the report's figures of words. */
// @inline
export function hasCommentMark(at: usize): bool {
  const first: u32 = load<u8>(at);
  return first === 0x23 || first === 0x25 || first === 0x21 || first === 0x3b || load<u16>(at) === 0x2f2f;
}

// @inline
export function spellingAt(list: usize, index: u32): usize {
  return list + index * SPELLING_SIZE;
}

/** Which of a list's spellings the bytes are, from 1, or zero. */
export function findSpelling(list: usize, count: u32, at: usize, length: u32): u32 {
  for (let index: u32 = 0; index < count; index++) {
    const spelling = spellingAt(list, index);
    if (u32(load<u8>(spelling)) === length && sameBytes(spelling + 1, at, length)) return index + 1;
  }
  return 0;
}
