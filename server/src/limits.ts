// Every limit that a user can meet. docs/definitions.md has the same table, and a test keeps the two alike.
// Those that the kernel must have room for are declared beside it.
import { LONGEST_WORD, VOCABULARY_BYTES, VOCABULARY_WORDS } from '../kernel/shared/limits';
import {
  FINDINGS_LISTED,
  LONGEST_BROKEN_CELL,
  LONGEST_NUMBER,
  MOST_COLUMNS,
  MOST_VALUES,
} from '../kernel/shared/tables';

const KIB = 1024;
const MIB = 1024 * KIB;

export const LIMITS = {
  /** Bytes of a word, in UTF-8, that can be counted, listed or searched for. */
  longestWord: LONGEST_WORD,
  /** Different words that are counted in one pass. */
  vocabularyWords: VOCABULARY_WORDS,
  /** Bytes that the vocabulary has for its words of over 15 bytes. */
  vocabularyBytes: VOCABULARY_BYTES,
  /** Rows that `top` lists. */
  topWords: 100_000,
  /** The commonest words, whose rank a hover knows. */
  rankedWords: 10_000,
  /** Bytes of one word or line that the word reader hands out as text. */
  readerText: 16 * MIB,
  /** Parts of one gap that the word reader lists. */
  readerGapParts: 65_536,
  /** Bytes that a hover reads to each side of its place in a file on disk. */
  hoverReach: 1 * MIB,
  /** Different texts in a column of which a hover gives the commonest. */
  hoverValues: 10_000,
  /** Occurrences highlighted around the cursor. */
  highlights: 2_000,
  /** Frames that an outline lists one by one. Of more, it lists groups. */
  outlineParts: 4_000,
  /** Findings listed for each code. */
  findingsPerCode: FINDINGS_LISTED,
  /** Groups of like suspects that one rule follows. */
  suspectGroups: 4_096,
  /** Findings that one quick fix mends. */
  quickFixes: 50_000,
  /** Words that a report lists. */
  reportWords: 40,
  /** Equal parts that a report's strip divides a file into. */
  reportStretches: 200,
  /** Tables that a report's page shows. Its JSON has all. */
  reportTables: 12,
  /** Columns in one plot. */
  plotColumns: 32,
  /** Rows that a plot keeps one by one. Of more, it keeps each pixel's lowest and highest, or counts them in cells. */
  plotRows: 10_000,
  /** Kinds of rows that are followed in one file. Each table is one. */
  kindsOfRows: 500,
  /** Bytes of a quoted cell that has a line break in it. Past that, its quote counts as unclosed. */
  longestBrokenCell: LONGEST_BROKEN_CELL,
  /** Different texts in a column that are counted. */
  columnValues: MOST_VALUES,
  /** Fields in a row of a table. */
  tableWidth: 65_535,
  /** Bytes of a row that can be picked by its fields, or written as cells. */
  longestRow: 16 * MIB,
  /** Columns of a table that are described. */
  tableColumns: MOST_COLUMNS,
  /** Characters of a number in a column. A longer word counts as no number. */
  longestNumber: LONGEST_NUMBER,
  /** Bytes of a file that its encoding is told from. */
  encodingSample: 2 * MIB,
  /** Bytes of a line that a pattern always sees whole. A longer line is searched in overlapping parts. */
  patternLine: 256 * KIB,
  /** UTF-16 units of a pattern. V8 runs out of stack on a text of twice that length. */
  patternLength: 4_096,
  /** Seconds that a regular expression may take over one chunk of a file. */
  patternSeconds: 3,
  /** Lines of context to each side of a picked line. */
  contextLines: 100,
  /** Bytes of a line that the viewer always shows as one row. No row is much more than twice as long. */
  viewerFold: 4 * KIB,
  /** Rows that one page of the viewer has around its place. */
  viewerRows: 1_000,
  /** Bytes that the viewer copies, or opens in the editor. */
  viewerExcerpt: 16 * MIB,
  /** Bytes that the viewer unpacks from an archive to a temporary file. */
  viewerUnpacked: 16 * 1024 * MIB,
  /** Bytes of a file past which the server stores what it has learnt of it. */
  storedFile: 100_000_000,
  /** Bytes that a zstd archive may refer back over. The decoder sets this, and the next. */
  zstdWindow: 128 * MIB,
  /** The same for xz, which calls it the dictionary. */
  xzWindow: 64 * MIB,
  /** Bytes of a line that can be edited in the viewer, and of all that is typed in its place. */
  editedLine: 64 * KIB,
  /** Changes that wait to be saved. Removing any number of neighbouring lines is one. */
  pendingChanges: 100_000,
  /** Changes that their list shows. */
  listedChanges: 1_000,
  /** Bytes that one save may replace or remove, and still be undone. */
  undoneAfterSave: 16 * MIB,
  threads: 64,
} as const;
