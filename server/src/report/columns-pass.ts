// The host's side of the kernel's columns.ts and decimals.ts.
import { LIMITS } from '../limits';
import type { Pass } from '../scan/pass';
import { ODDITIES, type Column, type Place } from './model';

const WORD_SIZE = 32 + LIMITS.longestNumber + 32;
const PLACES = 32;
const EXTREMES = 112;
const COLUMN_SIZE = EXTREMES + 2 * WORD_SIZE;
const LEAST_INFINITE = 2n ** 1024n - 2n ** 970n;

export interface Numeral extends Place {
  text: string;
  /** A smaller key means a smaller value. Between equal keys other than zero, the digits decide. */
  key: bigint;
}

export const COUNTERS = ['integers', 'reals', 'nan', 'infinite', 'overflow'] as const;

export interface ColumnPart extends Record<(typeof COUNTERS)[number], number> {
  first: Column['first'];
  min?: Numeral;
  max?: Numeral;
  /** The numbers add up to the sum of digits × 10^power. */
  terms: [power: number, digits: bigint][];
}

/** Its lines count from 0 at the start of the block. */
export interface ColumnsPart {
  lines: number;
  numericRows: number;
  /** Rows of the width that have nothing but text. They are in no column's figures. */
  textRows: number;
  firstNumericRow?: Place;
  columns: ColumnPart[];
}

export const columnsPass: Pass<{ width: number }, ColumnsPart> = {
  name: 'columns',
  kernel: 'small',
  wholeLines: true,
  bytesPerThread: 16 * 1024 * 1024,
  reading: () => ({ lookahead: 'word', offsets: true }),
  start(kernel, { width }) {
    const { exports, memory } = kernel;
    const count = Math.min(width, LIMITS.tableColumns);
    memory.write(String(LEAST_INFINITE), exports.NEEDLE.value);
    exports.startColumns(width, count);
    return {
      visit: (chunk) => exports.readColumns(chunk.start, chunk.isLast),
      take() {
        exports.writeColumnFigures();
        const [lines, numericRows, textRows, sums, line, offset] = new Float64Array(
          memory.buffer,
          exports.FIGURES.value,
          6,
        );
        const columns = Array.from({ length: count }, (_, index) =>
          columnAt(memory, exports.COLUMNS.value + index * COLUMN_SIZE),
        );
        const records = new BigInt64Array(memory.buffer, exports.SUM_RECORDS.value, 3 * sums);
        for (let at = 0; at < records.length; at += 3) {
          const index = Number(records[at]);
          const power = exports.LOWEST_POWER.value + Math.floor(index / count);
          columns[index % count].terms.push([power, records[at + 1] + (records[at + 2] << 32n)]);
        }
        exports.clearColumns();
        return {
          lines,
          numericRows,
          textRows,
          firstNumericRow: numericRows > 0 ? { line, offset } : undefined,
          columns,
        };
      },
    };
  },
};

function columnAt(memory: Buffer, at: number): ColumnPart {
  const [integers, reals, nan, infinite, overflow] = new Uint32Array(memory.buffer, at, COUNTERS.length);
  const extremes = integers + reals > 0 && {
    min: numeralAt(memory, at + EXTREMES),
    max: numeralAt(memory, at + EXTREMES + WORD_SIZE),
  };
  const first: Column['first'] = {};
  ODDITIES.forEach((oddity, index) => {
    const [line, offset] = new Float64Array(memory.buffer, at + PLACES + 16 * index, 2);
    if (line >= 0) first[oddity] = { line, offset };
  });
  return { integers, reals, nan, infinite, overflow, first, ...extremes, terms: [] };
}

function numeralAt(memory: Buffer, at: number): Numeral {
  return {
    key: memory.readBigInt64LE(at),
    line: memory.readDoubleLE(at + 8),
    offset: memory.readDoubleLE(at + 16),
    text: memory.toString('latin1', at + 32, at + 32 + memory.readUInt32LE(at + 24)),
  };
}
