// What one reading of a text leaves for the next, so that an append or an edit costs only the bytes around it.
import { isDeepStrictEqual } from 'node:util';
import { LONGEST_PIECE } from '../../kernel/shared/tables';
import { copyOf } from './copy-of';
import type { Dialect } from './dialect';
import type { Follower, Layout } from './layout';
import type { BlockDescription } from './pass';

export interface LayoutMemory<Following extends Follower | undefined> {
  readonly blockSize?: number;
  /** A layout to go on with, if there is one for this dialect within the text's length. */
  resume(dialect: Dialect, length: number | undefined): Layout<Following> | undefined;
  /** Descriptions that still hold, in order, at their places in today's text. */
  takeKnownBlocks(): BlockDescription[];
  /** Called before each block is added. */
  noteBlock(block: BlockDescription, layout: Layout<Following>): void;
}

/** A long reading leaves a copy of its layout this often, so that it can go on after a cancel. */
const BYTES_BETWEEN_COPIES = 256 * 1024 * 1024;

/** For a file that only grows. It keeps the layout as it was before the first block that saw the file's end. */
export class AppendMemory<Following extends Follower | undefined> implements LayoutMemory<Following> {
  /** Of the longest state of the file that has been read. */
  #length = 0;
  readonly #saved = new WeakSet<Layout<Following>>();

  constructor(public settled?: Layout<Following>) {}

  resume(dialect: Dialect, length: number | undefined): Layout<Following> | undefined {
    // A request for an earlier and shorter state of the file may come late.
    if (length === undefined || length < this.#length) return undefined;
    this.#length = length;
    if (!isDeepStrictEqual(this.settled?.dialect, dialect)) this.settled = undefined;
    return copyOf(this.settled);
  }

  takeKnownBlocks(): BlockDescription[] {
    return [];
  }

  noteBlock(block: BlockDescription, layout: Layout<Following>): void {
    if (this.#saved.has(layout)) return;
    if (!block.sawEnd && layout.end - (this.settled?.end ?? 0) < BYTES_BETWEEN_COPIES) return;
    this.settled = copyOf(layout);
    if (block.sawEnd) this.#saved.add(layout);
  }
}

/** For a document that is edited anywhere. It keeps the description of every block, so it grows with the document. */
export class EditMemory<Following extends Follower | undefined> implements LayoutMemory<Following> {
  readonly blockSize = LONGEST_PIECE;
  #dialect: Dialect | undefined;
  #blocks: BlockDescription[] = [];

  /** The memory for a text in which the bytes from `start` to `oldEnd` now end at `newEnd`. */
  edited(start: number, oldEnd: number, newEnd: number): EditMemory<Following> {
    const shift = newEnd - oldEnd;
    const memory = new EditMemory<Following>();
    memory.#dialect = this.#dialect;
    memory.#blocks = this.#blocks.flatMap((block) => {
      // Whether a quote is closed depends on what follows it, at most a piece further on.
      if (block.end + LONGEST_PIECE <= start) return [block];
      if (block.start === undefined || block.start < oldEnd) return [];
      return [{ ...block, start: block.start + shift, end: block.end + shift, limit: block.limit + shift }];
    });
    return memory;
  }

  resume(dialect: Dialect): undefined {
    if (!isDeepStrictEqual(this.#dialect, dialect)) this.#blocks = [];
    this.#dialect = dialect;
  }

  takeKnownBlocks(): BlockDescription[] {
    return [...this.#blocks];
  }

  /** A reading may be cancelled at any block, so the later ones stay until they are replaced. */
  noteBlock(block: BlockDescription): void {
    const start = block.start ?? block.end;
    const kept = this.#blocks.filter((other) => other.end <= start || (other.start ?? 0) >= block.end);
    const isLasting = !block.sawEnd && block.end > start;
    this.#blocks = isLasting ? [...kept, block].sort((one, other) => one.end - other.end) : kept;
  }
}
