// The host's side of the kernel's shape.ts.
import type { Pass } from '../scan/pass';
import type { Value } from '../words/kernel';
import type { Row, Stretch } from './model';

/** Words and runs of this many characters or more are counted together. */
export const LONGEST_LENGTH = 64;
const STRETCH_FIELDS = 12;

/** Its lines count from 0 at the start of the block. */
export interface ShapePart {
  lines: number;
  comments: number;
  blankBytes: number;
  longestWord: number;
  wordLengths: number[];
  runLengths: number[];
  rowWidths: number[];
  stretches: [index: number, stretch: Stretch][];
}

export const shapePass: Pass<{ stretchBytes: number }, ShapePart> = {
  name: 'shape',
  kernel: 'small',
  wholeLines: true,
  bytesPerThread: 48 * 1024 * 1024,
  // The look-ahead tells `//` from `/`.
  reading: () => ({ lookahead: 8, offsets: true }),
  start(kernel, { stretchBytes }) {
    const { exports } = kernel;
    const { buffer } = kernel.memory;
    const counts = (table: Value, last: number): number[] =>
      Array.from(new BigUint64Array(buffer, table.value, last + 1), Number);
    exports.startShape(stretchBytes);
    return {
      visit: (chunk) => exports.measureShape(chunk.start, chunk.isLast),
      take() {
        exports.writeShapeFigures();
        const [lines, comments, blankBytes, longestWord, widest, stretches] = new Float64Array(
          buffer,
          exports.FIGURES.value,
          6,
        );
        const records = new Float64Array(buffer, exports.STRETCHES.value, stretches * STRETCH_FIELDS);
        const part = {
          lines,
          comments,
          blankBytes,
          longestWord,
          wordLengths: counts(exports.WORD_LENGTHS, LONGEST_LENGTH),
          runLengths: counts(exports.RUN_LENGTHS, LONGEST_LENGTH),
          rowWidths: counts(exports.ROW_WIDTHS, widest),
          stretches: Array.from({ length: stretches }, (_, index) => stretchAt(records, index * STRETCH_FIELDS)),
        };
        exports.clearShape();
        return part;
      },
    };
  },
};

function stretchAt(records: Float64Array, at: number): [number, Stretch] {
  const [index, rows, words] = records.subarray(at);
  const rowAt = (field: number): Row => {
    const [width, line, offset] = records.subarray(at + field);
    return { width, line, offset };
  };
  return [index, { rows, words, first: rowAt(3), narrowest: rowAt(6), widest: rowAt(9) }];
}
