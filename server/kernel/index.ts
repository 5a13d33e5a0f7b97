// What the host may call and read. The build writes the host's types from this list.
export { clearColumns, COLUMNS, readColumns, startColumns, SUM_RECORDS, writeColumnFigures } from './columns';
export { LOWEST_POWER } from './decimals';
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
export { rankEntries, readRecords, writeRecords } from './analysis/vocabulary/records';
export { describeRows, startRows } from './rows';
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
} from './shape';
export { summarize } from './analysis/summarize';
export { countCharacters, setText } from './words/text';
export { listEndings, listWords } from './words/lists';
export { tokenize } from './words/tokenize';
export { ownedInvalidBytes, ownedRawBytes, ownedTextBytes, setEncoding, transcode } from './words/transcode';
export { closeVocabulary, resetVocabulary } from './analysis/vocabulary/table';
export { countWords } from './analysis/vocabulary/count-words';
export { sketchEntries } from './analysis/vocabulary/pruning';
