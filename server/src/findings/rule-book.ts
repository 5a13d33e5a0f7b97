// Every rule by name, with the code that it reports under and the reason why that is a fault.
import type { Finding, FindingCode } from './model';

export interface Rule {
  readonly code: FindingCode;
  readonly reason: string;
  /** Left out, it is a warning. */
  readonly severity?: Finding['severity'];
}

export const RULES = {
  'wrong-width': { code: 'ragged-row', reason: 'a row with more or fewer fields moves every later value' },
  'width-changes': {
    code: 'ragged-row',
    reason: 'rows that gain or lose a field for good are read as the old columns',
  },
  'columns-touch': { code: 'ragged-row', reason: 'a reader that splits at blanks loses a field from there on' },
  'blank-cell': { code: 'ragged-row', reason: 'a reader that splits at blanks moves every later value' },
  'habitual-blank-cell': {
    code: 'ragged-row',
    severity: 'info',
    reason: 'the table is meant to be read by places, but such rows are in no figure',
  },
  'interrupted-write': { code: 'ragged-row', reason: 'a row that something else was written into is half of each' },
  'spaces-for-tabs': { code: 'spaces-for-tabs', reason: 'a reader that splits at tabs takes the row for one cell' },
  'unclosed-quote': { code: 'unclosed-quote', reason: 'most readers swallow every row up to the next quote' },
  overflow: { code: 'not-a-number', reason: 'stars stand for a value that was too wide to print' },
  'bare-exponent': { code: 'not-a-number', reason: 'few parsers read an exponent that has lost its letter' },
  'malformed-number': { code: 'not-a-number', reason: 'a parser refuses it, or reads only its start' },
  'word-among-numbers': { code: 'not-a-number', reason: 'one word makes a reader take the whole column for text' },
  'not-finite': { code: 'not-finite', severity: 'info', reason: 'this is where a computation may have blown up' },
  'declared-count': { code: 'row-count', reason: 'a reader trusts the count, and runs into the next header' },
  'unequal-frame': { code: 'row-count', reason: 'a reader takes all frames to be as long as the first' },
  'cut-header': { code: 'row-count', reason: 'a frame with no rows is what a killed job leaves' },
  'promised-rows': { code: 'row-count', reason: 'a reader trusts the size line' },
  'text-amid-rows': { code: 'stray-text', reason: 'a reader of numbers stops at it' },
  'habitual-text': {
    code: 'stray-text',
    severity: 'info',
    reason: 'the program means to write it, but a reader must skip it',
  },
  'fused-numbers': { code: 'fused-fields', reason: 'a reader that splits at blanks gets one field for two' },
  lookalike: { code: 'lookalike-character', reason: 'a parser knows only the ASCII digits and signs' },
  'unusual-space': { code: 'unusual-space', reason: 'most parsers split only at spaces and tabs' },
  invisible: { code: 'invisible-character', reason: 'a parser takes it as part of the field' },
  nuls: { code: 'invisible-character', reason: 'a crash or a full disk leaves NULs where data was not written' },
  'stray-tab': { code: 'stray-tab', reason: 'a reader that goes by spaces or by places misreads the row' },
  'mixed-endings': { code: 'mixed-line-endings', reason: 'a reader that expects one ending keeps or misses the other' },
  'invalid-bytes': { code: 'invalid-bytes', reason: 'a strict decoder stops there' },
  'byte-order-mark': { code: 'byte-order-mark', reason: 'a parser takes it as part of the first word' },
  'trailing-blanks': { code: 'trailing-blanks', severity: 'info', reason: 'some readers take them for an empty field' },
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
