// What the host may call and read. server/src/words/kernel-exports.ts declares the same, with types.
export { clearColumns, COLUMNS, readColumns, startColumns, SUM_RECORDS, writeColumnFigures } from './columns';
export { LOWEST_POWER } from './decimals';
export { ARENA, entryCount, REGISTERS } from './entries';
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
  VOCABULARY,
  WORD_PLANE,
} from './layout';
export { countBlanks, skipSet, skipSetBack } from './planes';
export {
  blanksTrimmed,
  endingsRewritten,
  finishRebuild,
  formulasGuarded,
  rebuild,
  rowsWritten,
  separatorsThatWereNoSpace,
  separatorsWritten,
  startRebuild,
  wordsWritten,
} from './rebuild';
export { overlongEntries, rankEntries, readRecords, recordsWritten, writeRecords } from './records';
export { describeRows, startRows } from './rows';
export { findMatches } from './search';
export { addSeparator, clearSeparators, isWordBefore } from './separators';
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
export { summarize } from './summarize';
export { countCharacters, setText } from './text';
export { listEndings, listWords } from './lists';
export { tokenize } from './tokenize';
export { ownedInvalidBytes, ownedRawBytes, ownedTextBytes, setEncoding, transcode } from './transcode';
export { closeVocabulary, overlongWords, resetVocabulary, undercount } from './vocabulary';
export { countWords } from './count-words';
export { sketchEntries } from './pruning';
