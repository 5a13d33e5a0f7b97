// Reads a text into a layout: guesses its dialect, has its blocks described in parallel, and checks each join.
import type { ByteSource } from '../bytes/byte-source';
import { pacer } from '../scan/pacing';
import { blockSizeToResume } from '../scan/resuming';
import { scan, type ScanOptions } from '../scan/scan';
import { ChunkReader } from '../words/chunk-reader';
import { withKernel } from '../words/kernel';
import type { Text } from '../words/text';
import type { ColumnTap } from './column-tap';
import type { Dialect } from './dialect';
import type { Reread } from './figure-book';
import { guessDialect } from './guess-dialect';
import { Layout, type Follower } from './layout';
import { chunkOptionsFor, LineChunks } from './line-chunks';
import type { TableMap } from './map/table-map';
import { MapWriter } from './map/writer';
import type { LayoutMemory } from './memory';
import type { DialectOptions, Tables } from './model';
import { describeBlock, describePass, type BlockDescription, type DescribeParams } from './pass';

const KIB = 1024;
/** The description of an irregular text is larger than the text, and several blocks' may wait at once. */
const BLOCK_SIZES = { regular: 2048 * KIB, irregular: 512 * KIB };

export interface LayoutOptions<Following extends Follower | undefined = undefined> extends ScanOptions {
  tableOptions?: DialectOptions;
  /** What an earlier reading of the text has left, with a request that was otherwise the same. It is brought up to date. */
  memory?: LayoutMemory<Following>;
  /** Gets the values of the rows that this reading comes across. */
  tap?: ColumnTap;
}

export interface LayoutRequest<Following extends Follower | undefined> extends LayoutOptions<Following> {
  withFigures: boolean;
  /** Whether to note where each table's rows and frames are, for `Layout.toMap`. */
  withMap?: boolean;
  marksTrailingBlanks?: boolean;
  /** Takes the text to end with the last line that starts before this offset. */
  to?: number;
  follow(dialect: Dialect): Following;
}

/** The text must be rereadable. */
export async function readTables(text: Text, options: LayoutOptions = {}): Promise<Tables> {
  return (await readLayout(text, { ...options, withFigures: true, follow: () => undefined })).toTables();
}

export async function readTableMap(text: Text, options: LayoutOptions = {}): Promise<TableMap> {
  return (await readLayout(text, { ...options, withFigures: false, withMap: true, follow: () => undefined })).toMap();
}

/** With figures, the text must be rereadable. */
export async function readLayout<Following extends Follower | undefined>(
  text: Text,
  request: LayoutRequest<Following>,
): Promise<Layout<Following>> {
  const { withFigures, marksTrailingBlanks = false, chunkSize, memory, tap } = request;
  const dialect = await guessDialect(text, request.tableOptions);
  const mapWriter = request.withMap ? new MapWriter(text.bomLength) : undefined;
  const layout =
    memory?.resume(dialect, text.length) ??
    new Layout(dialect, withFigures, request.follow(dialect), text.bomLength, mapWriter);
  const params = {
    dialect: layout.dialect,
    withFigures,
    marksTrailingBlanks,
    valueColumns: tap?.columns,
    chunkSize,
    start: layout.end,
  };
  const reread = rereaderOf(text, params);
  const pace = pacer(request.signal);
  const add = (block: BlockDescription): Promise<void> | undefined => {
    memory?.noteBlock(block, layout);
    return layout.add(block, reread, tap);
  };
  const describeHere = (limit: number): Promise<void> => {
    let block: BlockDescription;
    return reread(async (lines) => {
      lines.startAt(layout.end);
      block = await describeBlock(lines, limit, params, pace);
    }).then(() => add(block));
  };

  // Blocks that an edit has left as they were need only be joined again.
  for (const block of memory?.takeKnownBlocks() ?? []) {
    while (layout.end < (block.start ?? 0))
      await describeHere(Math.min(block.start ?? 0, layout.end + BLOCK_SIZES.irregular));
    if (layout.end === block.start) await add(block);
    await pace();
  }
  const usualBlockSize = dialect.usualWidth > 0 ? BLOCK_SIZES.regular : BLOCK_SIZES.irregular;
  await scan(text, describePass, {
    ...request,
    params: { ...params, start: layout.end },
    from: layout.end,
    blockSize: request.blockSize ?? memory?.blockSize ?? blockSizeToResume(layout.end, text.length, usualBlockSize),
    // The lines are read in chunks of their own choosing.
    chunkSize: undefined,
    // A block's start was a guess, which is wrong where a quoted cell has a line break across it.
    consume: (block) =>
      block.start === layout.end ? add(block) : layout.end < block.limit ? describeHere(block.limit) : undefined,
  });
  await layout.finish(reread, tap);
  text.verifyUnchanged();
  return layout;
}

function rereaderOf(text: Text, { dialect, chunkSize }: DescribeParams): Reread {
  // An archive is unpacked anew for each source, so one serves all.
  let source: ByteSource | undefined;
  return (work) =>
    withKernel('small', (kernel) => {
      const chunk = new ChunkReader(kernel, (source ??= text.source()), text, chunkOptionsFor(dialect));
      return work(new LineChunks(chunk, dialect, chunkSize));
    });
}
