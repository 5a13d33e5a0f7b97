// What the host may call and read. The build writes the host's types from this list.
export { REGISTERS } from './analysis/vocabulary/entries';
export { entryCount, overlongEntries, overlongWords, recordsWritten, undercount } from './analysis/vocabulary/state';
export {
  BLANK_PLANE,
  CODE_TABLES,
  EDGES,
  ENDING_PLANE,
  ENDINGS,
  FIGURES,
  NEEDLE,
  ORIGINS,
  OUTPUT,
  OUTPUT_SIZE,
  RAW,
  TRANSCODED,
  WORD_PLANE,
} from './layout';
export { countBlanks, skipSet, skipSetBack } from './words/planes';
export { finishRebuild, rebuild, startRebuild } from './export/rebuild';
export { hasLoneCr } from './words/lone-cr';
export { gatherLines, LONGEST_CLUE } from './export/gather-lines';
export { rankEntries, readRecords, writeRecords } from './analysis/vocabulary/records';
export { findMatches } from './analysis/search';
export { addSeparator, clearSeparators, isWordBefore } from './words/separators';
export {
  clearShape,
  measureShape,
  ROW_WIDTHS,
  RUN_LENGTHS,
  startShape,
  STRETCHES,
  WORD_LENGTHS,
  writeShapeFigures,
} from './report/shape';
export { summarize } from './analysis/summarize';
export { countCharacters, setText } from './words/text';
export { listEndings, listWords } from './words/lists';
export { tokenize } from './words/tokenize';
export { ownedInvalidBytes, ownedRawBytes, ownedTextBytes, setEncoding, transcode } from './words/transcode';
export { closeVocabulary, resetVocabulary } from './analysis/vocabulary/table';
export { countWords } from './analysis/vocabulary/count-words';
export { sketchEntries } from './analysis/vocabulary/pruning';
export { COMMENT_MARKS, LABELS, MISSING_VALUES, setDialect, SPELLING_BYTES, TEXT_COLUMNS } from './tables/dialect';
export { COLUMN_STARTS, setRowPlaces } from './tables/touching-columns';
export { splitLines, startLines, takenBytes, takenCharacters } from './tables/lines';
export { classifyFields } from './tables/classes';
export { LEAST_INFINITE } from './tables/numbers';
export { disguiseOf } from './tables/near-numbers';
export { describeLines } from './tables/runs';
export {
  addLines,
  areFiguresFull,
  bucketFor,
  clearFigures,
  countBuckets,
  countTerms,
  placeChunk,
  widthOfBucket,
} from './tables/figures';
export { CLASSES, COLUMNS, EXCERPTS, FIELDS, LINES, MARKS, RUNS, TERMS } from './tables/regions';
export { convertColumn, convertFields, TEN_BITS, VALUES, WIDEST_POWER } from './tables/values';
export {
  buildFilter,
  countSeenBits,
  FILTER,
  gatherFilterWords,
  startFilter,
  stripeMayHold,
  wantFilterWord,
} from './analysis/word-filter';
