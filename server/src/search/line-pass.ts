// What the passes that run patterns over lines have in common.
import type { Pass, Visitor } from '../scan/pass';
import type { ScanOptions } from '../scan/scan';
import { LARGE_CHUNK_SIZE } from '../words/chunk-reader';
import type { Separators } from '../words/separators';
import { LineFeed, type LineVisitor } from './line-feed';
import { stopIfRunaway } from './runaway';

export interface LineScanOptions extends ScanOptions {
  /** For tests: stands for `LIMITS.patternLine`. */
  longestLine?: number;
}

export interface LineParams {
  readonly separators: Separators;
  readonly longestLine: number | undefined;
  /** Whether any pattern is a regular expression. A plain text cannot run away. */
  readonly mayRunAway: boolean;
}

export function linePass<Params extends LineParams, Part>(
  name: string,
  start: (params: Params) => LineVisitor & Pick<Visitor<Part>, 'take'>,
): Pass<Params, Part> {
  return {
    name,
    kernel: 'small',
    wholeLines: true,
    bytesPerThread: 32 * 1024 * 1024,
    // If every other line is picked, a block's runs are several times its size.
    blockSize: 2 * 1024 * 1024,
    reading: () => ({ offsets: true, tokenize: false, chunkSize: LARGE_CHUNK_SIZE }),
    start(kernel, params) {
      const visitor = start(params);
      const feed = new LineFeed(visitor, params.longestLine);
      const run = (work: () => void): void => (params.mayRunAway ? stopIfRunaway(work) : work());
      /** A stream's blocks end anywhere. */
      let goesOn = false;
      return {
        visit(chunk) {
          goesOn = chunk.source.length === undefined && !chunk.isLast;
          run(() => feed.add(chunk, kernel.exports.hasLoneCr() === 1));
        },
        take() {
          if (!goesOn && feed.hasOpenLine) run(() => feed.finish());
          return visitor.take();
        },
      };
    },
  };
}
