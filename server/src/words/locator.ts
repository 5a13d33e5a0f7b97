// Turns byte offsets into lines and columns.
import type { ByteSource } from '../bytes/byte-source';
import { ChunkReader, type Coding } from './chunk-reader';
import { withKernel } from './kernel';
import type { Place } from './text-window';
import type { ByteOffset, ChunkPosition } from './units';

const CHECKPOINTS_KEPT = 4096;

/** The place after a tokenized chunk, or at the position `end` in it, given the place before it. */
export function placeAfter(chunk: ChunkReader, before: Place, end: ChunkPosition = chunk.length): Place {
  const { kernel, text } = chunk;
  let line = before.line;
  let lineStart = 0;
  for (const position of kernel.numbers(kernel.exports.ENDINGS, kernel.exports.listEndings())) {
    if (position >= end) break;
    if (text[position] === 0x0d || text[position - 1] !== 0x0d) line++;
    lineStart = position + 1;
  }
  return { line, column: (lineStart > 0 ? 1 : before.column) + kernel.exports.countCharacters(lineStart, end) };
}

/** Finds the line and column of an offset by counting, and remembers enough to make the next search short. */
export class Locator {
  #checkpoints: (Place & { offset: ByteOffset })[];
  #spacing = 256 * 1024;

  constructor(
    private readonly source: ByteSource,
    private readonly coding: Coding,
  ) {
    this.#checkpoints = [{ offset: coding.bomLength, line: 1, column: 1 }];
  }

  /** `offset` must start a character. */
  async placeOf(offset: ByteOffset): Promise<Place> {
    const nearest = this.#checkpoints.findLast((checkpoint) => checkpoint.offset <= offset) ?? this.#checkpoints[0];
    let place: Place = nearest;
    await withKernel('small', async (kernel) => {
      const chunk = new ChunkReader(kernel, this.source, this.coding);
      chunk.resumeAt(nearest.offset);
      while (await chunk.read(offset)) this.#remember(chunk.end, (place = placeAfter(chunk, place)));
    });
    return { line: place.line, column: place.column };
  }

  #remember(offset: ByteOffset, place: Place): void {
    if (offset < this.#checkpoints[this.#checkpoints.length - 1].offset + this.#spacing) return;
    if (this.#checkpoints.push({ offset, ...place }) <= CHECKPOINTS_KEPT) return;
    this.#checkpoints = this.#checkpoints.filter((_, index) => index % 2 === 0);
    this.#spacing *= 2;
  }
}
