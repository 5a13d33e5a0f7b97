// The pass that describes rows, and the reading of its records. The kernel's row-records.ts and rows.ts write them.
import { LIMITS } from '../limits';
import type { Pass } from '../scan/pass';

const RECORD_SIZE = 56;
const MARK_CODES = [
  'fused-fields',
  'lookalike-character',
  'unusual-space',
  'invisible-character',
  'stray-tab',
  'invalid-bytes',
  'trailing-blanks',
] as const;
const ROLES = ['gap', 'text', 'data'] as const;
const ENDINGS = [undefined, 'lf', 'crlf', 'cr'] as const;

/** With more rows in a row that have tabs, tabs are the rule there. */
export const TAB_ROWS_MARKED = 16;

export type Ending = NonNullable<(typeof ENDINGS)[number]>;

/** Something odd in a line. Whether it is a fault depends on the rows around it. */
export interface Mark {
  code: (typeof MARK_CODES)[number];
  /** Wrong in any table, and not only beside clean rows. */
  isStrong: boolean;
  isFixable: boolean;
  /** How many findings it stands for: none if it is a further edit of the one before, many if past a line's limit. */
  findings: number;
  /** False past a line's limit; the fields below then mean nothing. */
  hasPlace: boolean;
  offset: number;
  column: number;
  byteLength: number;
  /** For trailing blanks, their number. */
  codePoint: number;
  /** The ASCII character that the fix writes, or zero for none. */
  replacement: number;
}

/** One or more lines in a row that are alike. */
export interface Rows {
  /** A gap is an empty line or a comment. At least half of the fields of a data row are numbers. */
  role: (typeof ROLES)[number];
  ending: Ending | undefined;
  count: number;
  /** Fields before any comment, as they were meant: two numbers grown together are two. */
  width: number;
  /** Whether the first field is text. */
  hasLabel: boolean;
  hasTab: boolean;
  /** The most tabs that one of the lines has before any comment. */
  mostTabs: number;
  /** A hash of a label, or the value of a small whole first field. */
  firstKey: number;
  lastKey: number;
  keysVary: boolean;
  /** Whether each ends in 0 or -1, as lists of any length do in some formats. */
  isTerminated: boolean;
  /** A bit for each of the first 32 fields. */
  everText: number;
  alwaysText: number;
  everReal: number;
  /** Of the first of the lines. */
  offset: number;
  endingOffset: number;
  endingColumn: number;
}

export function readRecords(records: Uint8Array, onMark: (mark: Mark) => void, onRows: (rows: Rows) => void): void {
  const words = new Uint32Array(records.buffer, records.byteOffset, records.length / 4);
  const reals = new Float64Array(records.buffer, records.byteOffset, records.length / 8);
  for (let at = 0; at < words.length; at += RECORD_SIZE / 4) {
    const head = words[at];
    const place = at / 2 + 4;
    if (head >>> 31) {
      const hasPlace = words[at + 1] === 1;
      onMark({
        code: MARK_CODES[head & 0xff],
        isStrong: (head & 0x100) !== 0,
        isFixable: (head & 0x200) !== 0,
        findings: hasPlace ? Number((head & 0x400) === 0) : reals[place],
        hasPlace,
        offset: reals[place],
        column: reals[place + 1],
        byteLength: reals[place + 2],
        codePoint: words[at + 2],
        replacement: words[at + 3],
      });
    } else {
      onRows({
        role: ROLES[head & 3],
        ending: ENDINGS[(head >> 2) & 3],
        count: words[at + 1],
        width: words[at + 2],
        hasLabel: (head & 0x10) !== 0,
        hasTab: (head & 0x20) !== 0,
        mostTabs: head >>> 8,
        firstKey: words[at + 3] | 0,
        lastKey: words[at + 4] | 0,
        keysVary: (head & 0x40) !== 0,
        isTerminated: (head & 0x80) === 0,
        everText: words[at + 5] | 0,
        alwaysText: words[at + 6] | 0,
        everReal: words[at + 7] | 0,
        offset: reals[place],
        endingOffset: reals[place + 1],
        endingColumn: reals[place + 2],
      });
    }
  }
}

export const rowsPass: Pass<{ marksTrailingBlanks: boolean; withEdits: boolean }, Uint8Array[]> = {
  name: 'rows',
  kernel: 'small',
  wholeLines: true,
  bytesPerThread: 32 * 1024 * 1024,
  // The records of an irregular text are larger than the text.
  blockSize: 512 * 1024,
  reading: () => ({ lookahead: 'word', offsets: true }),
  start(kernel, { marksTrailingBlanks, withEdits }) {
    const { exports } = kernel;
    const batches: Uint8Array[] = [];
    exports.startRows(LIMITS.marksPerLine, TAB_ROWS_MARKED, marksTrailingBlanks, withEdits);
    return {
      visit(chunk) {
        const size = exports.describeRows(chunk.start, chunk.invalidBytes > 0, chunk.isLast);
        if (size > 0) batches.push(new Uint8Array(kernel.bytes(exports.OUTPUT, size)));
      },
      take: () => batches.splice(0),
    };
  },
};
