// Keeps the statistics and the line index of a file up to date as the file grows.
import { BLOCK_SIZE, scan, type ScanOptions } from '../scan/scan';
import type { Text } from '../words/text';
import type { ByteOffset } from '../words/units';
import { summarizeRange } from './statistics';
import { append, emptySummary, joinSummaries, lineEndingsIn, summaryPass, type Summary } from './summary';

/** An append can complete a character or a CRLF, which moves a block's end by less than this. */
const UNSETTLED_BYTES = 16;

/** A block's start, and the number of line endings before it. */
export interface Checkpoint {
  readonly offset: ByteOffset;
  readonly lineEndings: number;
}

/** The summary of a file that may grow, with a sparse line index. It can be read while it is being extended. */
export class Survey {
  /** One for each block scanned so far, in order. */
  readonly checkpoints: Checkpoint[] = [];
  /** The leading blocks, which no append can change. */
  readonly #settled = emptySummary();
  #settledBlocks = 0;

  constructor(private readonly blockSize = BLOCK_SIZE) {}

  /** Scans what is new in `text`, which is the earlier text or that with more appended. One call at a time. */
  async extend(text: Text, options: ScanOptions = {}): Promise<Summary> {
    const settledEnd = (text.length ?? 0) - UNSETTLED_BYTES;
    // A stream cannot be resumed, nor can an earlier state than the one last scanned.
    if (this.#settledBlocks * this.blockSize > Math.max(0, settledEnd) || text.length === undefined)
      return summarizeRange(text, 0, Infinity, options);
    const unsettled: Summary[] = [];
    let index = this.#settledBlocks;
    let lineEndings = lineEndingsIn(this.#settled);
    await scan(text, summaryPass, {
      ...options,
      params: undefined,
      from: index * this.blockSize,
      blockSize: this.blockSize,
      consume: (summary, block) => {
        this.checkpoints[index++] = { offset: block?.start ?? 0, lineEndings };
        lineEndings += lineEndingsIn(summary);
        if (index * this.blockSize > settledEnd) return void unsettled.push(summary);
        append(this.#settled, summary);
        this.#settledBlocks = index;
      },
    });
    return joinSummaries([this.#settled, ...unsettled]);
  }
}
