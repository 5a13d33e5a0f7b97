// The one tight loop over a column's values. All else in a plot deals with a few rows for each stretch.

/** Each `At` is an index among the values. Those of numbers mean nothing without a number, nor those of gaps without a gap. */
export interface ValueSummary {
  numbers: number;
  firstAt: number;
  lastAt: number;
  /** Of equal values, the first. */
  lowAt: number;
  highAt: number;
  /** Values that are NaN. */
  gaps: number;
  firstGapAt: number;
  lastGapAt: number;
}

export function summarizeValues(values: Float64Array, from = 0, to = values.length): ValueSummary {
  let low = Infinity;
  let high = -Infinity;
  let lowAt = from;
  let highAt = from;
  let gaps = 0;
  let firstGapAt = from;
  let lastGapAt = from;
  for (let at = from; at < to; at++) {
    const value = values[at];
    if (value !== value) {
      if (gaps++ === 0) firstGapAt = at;
      lastGapAt = at;
      continue;
    }
    if (value < low) {
      low = value;
      lowAt = at;
    }
    if (value > high) {
      high = value;
      highAt = at;
    }
  }
  let firstAt = from;
  let lastAt = to - 1;
  while (firstAt < lastAt && Number.isNaN(values[firstAt])) firstAt++;
  while (firstAt < lastAt && Number.isNaN(values[lastAt])) lastAt--;
  return { numbers: to - from - gaps, firstAt, lastAt, lowAt, highAt, gaps, firstGapAt, lastGapAt };
}
