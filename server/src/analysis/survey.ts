// Keeps the statistics and the line index of a file up to date as the file grows.
import { blockSizeToResume } from '../scan/resuming';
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
  /** In order, and about `blockSize` apart at most. */
  readonly checkpoints: Checkpoint[] = [];
  /** The end of the leading blocks, which no append can change. */
  settledEnd: ByteOffset = 0;
  private readonly settled = emptySummary();

  constructor(private readonly blockSize = BLOCK_SIZE) {}

  /** Scans what is new in `text`, which is the earlier text or that with more appended. One call at a time. */
  async extend(text: Text, options: ScanOptions = {}): Promise<Summary> {
    const unsettledFrom = (text.length ?? 0) - UNSETTLED_BYTES;
    // A stream cannot be resumed, nor can an earlier state than the one last scanned.
    if (this.settledEnd > Math.max(0, unsettledFrom) || text.length === undefined)
      return summarizeRange(text, 0, Infinity, options);
    const unsettled: Summary[] = [];
    let lineEndings = lineEndingsIn(this.settled);
    await scan(text, summaryPass, {
      ...options,
      params: undefined,
      from: this.settledEnd,
      blockSize: blockSizeToResume(this.settledEnd, text.length, this.blockSize),
      consume: (summary, block) => {
        const { start = 0, end = 0 } = block ?? {};
        if (unsettled.length === 0) this.addCheckpoint({ offset: start, lineEndings });
        lineEndings += lineEndingsIn(summary);
        if (end > unsettledFrom) return void unsettled.push(summary);
        append(this.settled, summary);
        this.settledEnd = end;
      },
    });
    return joinSummaries([this.settled, ...unsettled]);
  }

  /** A convoy may have smaller blocks than the index needs, so a checkpoint takes the place of one that can be spared. */
  private addCheckpoint(checkpoint: Checkpoint): void {
    const { checkpoints } = this;
    if (checkpoint.offset <= (checkpoints.at(-1)?.offset ?? -1)) return;
    if (checkpoint.offset - (checkpoints.at(-2)?.offset ?? -Infinity) <= this.blockSize) checkpoints.pop();
    checkpoints.push(checkpoint);
  }
}
