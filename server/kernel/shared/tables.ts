// What passes between the kernel's tables/ and the host's. A record is a row of 32-bit slots, and its enum names them.

/** Raw bytes that are read at once at most. A longer line is taken in pieces. */
export const LONGEST_PIECE = 256 * 1024;
/** Bytes of a quoted cell that has a line break in it. Past that, its quote counts as unclosed. */
export const LONGEST_BROKEN_CELL = 60 * 1024;
/** Characters of a number. A longer field is text. */
export const LONGEST_NUMBER = 512;
/** Columns of a table that get figures. */
export const MOST_COLUMNS = 256;
/** Columns that the masks of a run cover. */
export const MASKED_COLUMNS = 32;
/** Different texts that are counted in a column, and the bytes of each. */
export const MOST_VALUES = 24;
export const LONGEST_VALUE = 64;
/** First words that divide tables, and further spellings of a missing value. */
export const MOST_SPELLINGS = 32;
/** The end of a gap that is kept, in bytes. The names of the columns stand there. */
export const GAP_TAIL = 32 * 1024;
/** Findings that are listed for each code. */
export const FINDINGS_LISTED = 1000;

/** What a field is. The two plain kinds of number come first. */
export enum FieldClass {
  Integer,
  Real,
  /** Fortran's `2.7-104`: a number, but one that most parsers refuse. */
  BareExponent,
  NaN,
  Infinite,
  /** Stars, which Fortran prints for a number that does not fit. */
  Overflow,
  /** Empty, `NA`, or a spelling that the user gave. */
  Missing,
  /** `-`, `.`, `?` or `null`: missing among numbers, and a value like any other among text. */
  Placeholder,
  Date,
  Text,
  /** Made of a number's characters, but no number. */
  Malformed,
  /** A number with marks between its thousands. */
  Grouped,
  /** A number but for a Unicode minus, an invisible character or the like. */
  Lookalike,
  Count,
}

/** Bits of the dialect. */
export enum Syntax {
  Quotes = 1,
  /** Brackets round vectors are no part of their numbers. */
  Brackets = 2,
  /** In a delimited line, a `#` after a blank starts a remark. */
  Remarks = 4,
  /** Every line of the usual width is a row, however few numbers it has. */
  TextRows = 8,
  /** Rows of whole numbers mix freely with rows of reals, and need no runs of their own. */
  MixedNumbers = 16,
  /** Between fields divided by blanks, a tab is nothing odd. */
  UsualTabs = 32,
  /** The last column of the usual width is text that may have blanks in it. */
  FreeText = 64,
}

/** What a character means at the start of a word. */
export enum CommentMark {
  None,
  /** Only as the first word of a line. */
  LineStart,
  Anywhere,
  /** Anywhere, if it stands twice: `//`. */
  Doubled,
}

export enum LineEnding {
  None,
  Lf,
  Crlf,
  Cr,
}

/** A line as the field iterator gives it. With a quoted line break, it spans several lines of the file. */
export enum LineSlot {
  Start,
  /** Before the line ending. */
  End,
  /** Where its comment or remark starts, or else its end. */
  FieldsEnd,
  FirstField,
  Width,
  /** `LineFlag`s. */
  Flags,
  Ending,
  /** Line endings inside its quoted cells. */
  Breaks,
  Size,
}

export enum LineFlag {
  Comment = 1,
  UnclosedQuote = 2,
  /** The line goes on in the next piece. */
  Unfinished = 4,
  Continued = 8,
  /** Its last field goes on in the next piece, where the rest of it is listed just before the first field. */
  EndsInField = 16,
  StartsInField = 32,
  /** The field that it starts in is quoted. */
  StartsInQuote = 64,
  // The rest are set for runs only.
  /** Lines that are no rows: empty ones, comments and text. */
  Gap = 128,
  HasReal = 256,
  /** It has a character or a word that the host must look at. Such a line is a run of its own. */
  Odd = 512,
  /** The file ends in it, with no line ending. */
  Unended = 1024,
  /** A line of a gap that is too long for the gap's excerpt. It is a run of its own. */
  Long = 2048,
  /** Rows that start with a word such as "Total". */
  Summary = 4096,
}

/** Lines in a row that are alike. */
export enum RunSlot {
  // Rows are alike if these eight are.
  Flags,
  Width,
  /** Which of the dialect's labels the rows start with, from 1. */
  Label,
  TextMask,
  Texts,
  /** Fields that fail to be plain numbers. */
  SuspectMask,
  Suspects,
  Unused,
  /** Rows, or the lines of a gap. */
  Count,
  Breaks,
  /** Of its first line, from the chunk's start. */
  Line,
  Offset,
  EverNumber,
  EverReal,
  EverDate,
  /** A hash of the first field if that is text, and whether any row has another. */
  FirstWord,
  FirstWordVaries,
  EmptyLines,
  Comments,
  /** The first row's text, or the end of the gap's: its position in the chunk, its place among the excerpts, its bytes. */
  ExcerptFrom,
  ExcerptAt,
  ExcerptLength,
  /** Where the figures of its rows were gathered, or NO_BUCKET. */
  Bucket,
  Size = 24,
}

export const NO_BUCKET = 0xffff;

/** What is noted with its place, whatever the table. */
export enum MarkKind {
  InvalidBytes,
  Nuls,
  TrailingBlanks,
  /** A line that ends otherwise than the one before. */
  Ending,
  /** A run's first NaN or infinity in a column. */
  NotFinite,
  /** A chunk's first row in which two columns touch at the format's watched place. */
  Touching,
}

export enum MarkSlot {
  Kind,
  /** From the chunk's start. */
  Line,
  Offset,
  /** In characters, from 0, within the piece. */
  Column,
  Bytes,
  /** The code point, the count of blanks, the ending, or the column. */
  Detail,
  Size,
}

/** Places among the figures that describing a chunk leaves. */
export enum Described {
  Runs,
  Marks,
  ExcerptBytes,
  Lines,
  /** Stretches past the number that are listed. */
  UnlistedInvalid,
  UnlistedNuls,
  /** Whether the chunk ends in such a stretch, listed or not. */
  EndsInInvalid,
  EndsInNul,
  Size,
}

/** Byte offsets in a column's least or greatest number. */
export enum ExtremeAt {
  /** An i64 that has the order of the values. */
  Key = 0,
  /** Two f64. */
  Line = 8,
  Offset = 16,
  Times = 24,
  Length = 28,
  Text = 32,
  Size = Text + LONGEST_NUMBER + 32,
}

/** Byte offsets in a counted text. */
export enum ValueAt {
  Times = 0,
  Length = 4,
  Class = 6,
  Text = 8,
  Size = Text + LONGEST_VALUE + 24,
}

/** Byte offsets in a column's figures. */
export enum ColumnAt {
  /** A u32 for each class. */
  Counts = 0,
  /** For each class, the line and the offset of its first field, as two f64. */
  Firsts = 64,
  Least = Firsts + 16 * 16,
  Greatest = Least + ExtremeAt.Size,
  /** More than MOST_VALUES once there are too many to count. */
  ValueCount = Greatest + ExtremeAt.Size,
  ValueHashes = ValueCount + 16,
  Values = ValueHashes + 4 * MOST_VALUES,
  Size = Values + MOST_VALUES * ValueAt.Size,
}

/**
 * A column's sums for one power of ten, as i64. Each is in limbs of 32 bits, lowest first, so that no carry is needed.
 * Digits past a number's first nineteen count towards the mean, but not towards the deviation.
 */
export enum TermSlot {
  Column,
  Power,
  Sum,
  LaterDigits = Sum + 2,
  Squares = LaterDigits + 2,
  Size = Squares + 4,
}
