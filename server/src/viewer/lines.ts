// Between offsets and line numbers, from the survey's sparse index and a short count.
import { summarizeRange } from '../analysis/statistics';
import { lineEndingsIn } from '../analysis/summary';
import type { Checkpoint } from '../analysis/survey';
import { lastIndexWhere } from '../binary-search';
import { BLOCK_SIZE } from '../scan/scan';
import { Passage } from '../search/passage';
import type { Text } from '../words/text';

/** The way to a line is counted in steps of this size, and only the last is decoded. */
const STEP = 128 * 1024;

export class LineIndex {
  /** The place last looked up. While the user scrolls, the next is close to it. */
  #recent: Checkpoint | undefined;

  /** `checkpoints` may still be growing. */
  constructor(private readonly checkpoints: readonly Checkpoint[]) {}

  /** Whether `lineAt` would be quick. */
  reachesOffset(offset: number): boolean {
    return offset <= (this.checkpoints.at(-1)?.offset ?? 0) + BLOCK_SIZE + STEP;
  }

  /** Whether `startOf` would be quick. It also is once the survey is complete. */
  reachesLine(line: number): boolean {
    return line === 1 || (this.checkpoints.at(-1)?.lineEndings ?? 0) >= line - 1;
  }

  /** The line, counted from 1, that holds the character at `offset`. */
  async lineAt(text: Text, offset: number): Promise<number> {
    const index = this.#lastWhere((checkpoint) => checkpoint.offset <= offset);
    const [nearest] = [
      { offset: 0, lineEndings: 0 },
      this.checkpoints[index],
      this.checkpoints[index + 1],
      this.#recent,
    ]
      .filter((known): known is Checkpoint => known !== undefined && known.offset <= (text.length ?? 0))
      .sort((one, other) => Math.abs(one.offset - offset) - Math.abs(other.offset - offset));
    const between = await endingsBetween(text, Math.min(nearest.offset, offset), Math.max(nearest.offset, offset));
    const lineEndings = nearest.lineEndings + (nearest.offset <= offset ? between : -between);
    this.#recent = { offset, lineEndings };
    return lineEndings + 1;
  }

  /** Where a line starts, or the text's length for one past its end. */
  async startOf(text: Text, line: number): Promise<number> {
    const { length = 0 } = text;
    if (line <= 1) return text.bomLength;
    const from = this.checkpoints[this.#lastWhere((known) => known.lineEndings < line - 1 && known.offset <= length)];
    let left = line - 1 - (from?.lineEndings ?? 0);
    for (let offset = from?.offset ?? 0; offset < length; offset += STEP) {
      const endings = await endingsBetween(text, offset, offset + STEP);
      if (endings >= left) return afterEndings(text, offset, left);
      left -= endings;
    }
    return length;
  }

  /** The start of `line`, or of the last line that the survey has reached. */
  async nearestStart(text: Text, line: number): Promise<{ line: number; offset: number }> {
    const { length = 0 } = text;
    const offset = this.reachesOffset(length) ? await this.startOf(text, line) : length;
    if (offset < length) return { line, offset };
    const reached = this.checkpoints[this.#lastWhere((known) => known.offset <= length)];
    const nearest = Math.min(line, (reached?.lineEndings ?? 0) + 1);
    return { line: nearest, offset: await this.startOf(text, nearest) };
  }

  /** -1 if there is none. */
  #lastWhere(holds: (checkpoint: Checkpoint) => boolean): number {
    return lastIndexWhere(this.checkpoints.length, (index) => holds(this.checkpoints[index]));
  }
}

/** Those that start between the two offsets. */
async function endingsBetween(text: Text, from: number, to: number): Promise<number> {
  return from < to ? lineEndingsIn(await summarizeRange(text, from, to, { jobs: 1 })) : 0;
}

async function afterEndings(text: Text, from: number, count: number): Promise<number> {
  const passage = await Passage.read(text, from, from + STEP);
  for (const ending of passage.text.matchAll(/\r\n?|\n/g)) {
    if (passage.offsetOf(ending.index) >= from && --count === 0)
      return passage.offsetOf(ending.index + ending[0].length);
  }
  return passage.end;
}
