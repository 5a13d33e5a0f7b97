/** A variable or a constant of the kernel. */
export interface Value {
  readonly value: number;
}

/** A boolean on its way out of WebAssembly. */
type Flag = 0 | 1;

/** The exports of server/kernel/index.ts, which documents them. */
export interface KernelExports {
  readonly RAW: Value;
  readonly TRANSCODED: Value;
  readonly ORIGINS: Value;
  readonly WORD_PLANE: Value;
  readonly BLANK_PLANE: Value;
  readonly ENDING_PLANE: Value;
  readonly EDGES: Value;
  readonly ENDINGS: Value;
  readonly CODE_TABLES: Value;
  readonly NEEDLE: Value;
  readonly FIGURES: Value;
  readonly OUTPUT: Value;
  readonly OUTPUT_SIZE: Value;
  readonly VOCABULARY: Value;
  readonly REGISTERS: Value;
  readonly ARENA: Value;

  setEncoding(family: number): void;
  transcode(rawBytes: number, ownedLimit: number, reachLimit: number, withOrigins: boolean): number;
  readonly ownedRawBytes: Value;
  readonly ownedTextBytes: Value;
  readonly ownedInvalidBytes: Value;

  setText(start: number, owned: number, reach: number, isAscii: boolean, followsWord: boolean): void;
  countCharacters(from: number, to: number): number;
  clearSeparators(): void;
  addSeparator(codePoint: number): void;
  isWordBefore(position: number): Flag;

  tokenize(): void;
  listWords(): number;
  listEndings(): number;
  skipSet(plane: number, position: number): number;
  skipSetBack(plane: number, position: number): number;
  countBlanks(from: number, to: number): number;

  summarize(): void;
  findMatches(length: number, wholeWord: boolean): number;

  startRows(marksPerLine: number, tabRowsMarked: number, marksTrailingBlanks: boolean, withEdits: boolean): void;
  describeRows(offset: number, hasInvalidBytes: boolean, isLast: boolean): number;

  startShape(stretchBytes: number): void;
  measureShape(offset: number, isLast: boolean): void;
  writeShapeFigures(): void;
  clearShape(): void;
  readonly WORD_LENGTHS: Value;
  readonly RUN_LENGTHS: Value;
  readonly ROW_WIDTHS: Value;
  readonly STRETCHES: Value;

  startColumns(width: number, columns: number): void;
  readColumns(offset: number, isLast: boolean): void;
  writeColumnFigures(): void;
  clearColumns(): void;
  readonly COLUMNS: Value;
  readonly SUM_RECORDS: Value;
  readonly LOWEST_POWER: Value;

  resetVocabulary(words: number, leanWords: number, arenaBytes: number, longestWord: number, seed: number): void;
  closeVocabulary(): void;
  countWords(): number;
  sketchEntries(): void;
  rankEntries(wanted: number, longestWord: number): number;
  writeRecords(from: number, to: number, ranked: boolean): number;
  readRecords(size: number, withCounts: boolean): void;
  readonly entryCount: Value;
  readonly undercount: Value;
  readonly overlongWords: Value;
  readonly overlongEntries: Value;
  readonly recordsWritten: Value;

  startRebuild(
    layout: number,
    ending: number,
    guard: boolean,
    asText: boolean,
    unit: number,
    isBigEndian: boolean,
    longestWord: number,
  ): void;
  rebuild(from: number, to: number, output: number): number;
  finishRebuild(output: number): number;
  readonly blanksTrimmed: Value;
  readonly endingsRewritten: Value;
  readonly separatorsWritten: Value;
  readonly separatorsThatWereNoSpace: Value;
  readonly wordsWritten: Value;
  readonly rowsWritten: Value;
  readonly formulasGuarded: Value;
}
