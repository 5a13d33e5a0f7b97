// Follows a column through the frames of a table: the mean, the lowest and the highest value of each.
import type { Series } from '../chart/model';
import { Trace, type TraceSize } from './trace';
import { summarizeValues } from './value-summary';

export class FrameTrace {
  private readonly means: Trace;
  private readonly lows: Trace;
  private readonly highs: Trace;
  private open = emptyFrame(0, 0);

  constructor(size: TraceSize, isLogX: boolean) {
    [this.means, this.lows, this.highs] = [0, 1, 2].map(() => new Trace(size, isLogX));
  }

  get hasEveryFrame(): boolean {
    return this.means.hasEveryRow;
  }

  /** Rows of one frame that follow each other. */
  addRows(ys: Float64Array, firstRow: number, frame: number): void {
    if (frame !== this.open.number) {
      this.closeFrame();
      this.open = emptyFrame(frame, firstRow);
    }
    const { open } = this;
    const { numbers, lowAt, highAt, gaps, firstGapAt } = summarizeValues(ys);
    if (open.missing === 0) open.missingRow = firstRow + firstGapAt;
    open.missing += gaps;
    open.numbers += numbers;
    open.sum = sumOf(ys, open.sum);
    if (ys[lowAt] < open.low) [open.low, open.lowRow] = [ys[lowAt], firstRow + lowAt];
    if (ys[highAt] > open.high) [open.high, open.highRow] = [ys[highAt], firstRow + highAt];
  }

  /** Nothing can be added after this. A mean's row is the first of its frame. */
  close(): Pick<Series, 'pieces' | 'gaps' | 'band'> {
    this.closeFrame();
    const { means, lows, highs } = this;
    return { pieces: means.pieces, gaps: means.gaps, band: { low: lows.pieces, high: highs.pieces } };
  }

  private closeFrame(): void {
    const { number, firstRow, numbers, sum, low, lowRow, high, highRow, missing, missingRow } = this.open;
    if (number === 0) return;
    // Rounding, or a sum that overflows, must not put the mean outside the range.
    this.means.add(number, Math.min(high, Math.max(low, sum / numbers)), firstRow);
    this.lows.add(number, numbers > 0 ? low : NaN, lowRow);
    this.highs.add(number, numbers > 0 ? high : NaN, highRow);
    // A frame with no number at all has been counted as one gap already.
    if (missing > 0) this.means.markGap(number, missingRow, numbers > 0 ? missing : missing - 1);
  }
}

/** One value after another, so that the rounding does not depend on how the rows were cut up. */
function sumOf(values: Float64Array, sum: number): number {
  for (let at = 0; at < values.length; at++) if (values[at] === values[at]) sum += values[at];
  return sum;
}

type OpenFrame = Record<
  'number' | 'firstRow' | 'numbers' | 'sum' | 'low' | 'lowRow' | 'high' | 'highRow' | 'missing' | 'missingRow',
  number
>;

function emptyFrame(number: number, firstRow: number): OpenFrame {
  const extremes = { low: Infinity, lowRow: 0, high: -Infinity, highRow: 0 };
  return { number, firstRow, numbers: 0, sum: 0, ...extremes, missing: 0, missingRow: 0 };
}
