import type { ByteSource } from '../bytes/byte-source';
import { boundaryBefore, ChunkReader, type Coding } from './chunk-reader';
import { withKernel } from './kernel';
import { TextWindow, type Stretch } from './text-window';

const WINDOW_SIZE = 32 * 1024;

/** Is shown each part of a stretch that the cursor passes. */
export type PieceVisitor = (window: TextWindow, from: number, to: number) => void;

/** A place between two characters of a text, which moves over stretches of any length with one window in memory. */
export class TextCursor {
  /** Undefined before the first read, and in an empty text. */
  window: TextWindow | undefined;
  position = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly coding: Coding,
    private readonly windowSize = WINDOW_SIZE,
    /** Hears of each step from one window to the one right after it. */
    private readonly onNextWindow?: (left: TextWindow, entered: TextWindow) => void,
  ) {}

  get offset(): number {
    return this.window?.offsetOf(this.position) ?? this.coding.bomLength;
  }

  /** Goes before the character that holds the byte at `offset`, or to the nearer end of the text. */
  async moveTo(offset: number): Promise<void> {
    const { bomLength } = this.coding;
    const target = Math.max(bomLength, Math.min(offset, this.source.length ?? Infinity));
    if (!this.window || target < this.window.start || target > this.window.end) {
      // Some room before the place, since what is looked up there mostly starts a little earlier.
      this.window = await this.#readAround(target - Math.min(256, this.windowSize - 1), target);
    }
    this.position = this.window?.positionOf(target) ?? 0;
  }

  /** Makes sure that the window holds the character after the cursor. Undefined at the end of the text. */
  async ahead(): Promise<TextWindow | undefined> {
    const left = this.window;
    if (left && this.position < left.text.length) return left;
    const entered = await this.#read(this.offset);
    if (!entered) return undefined;
    if (left) this.onNextWindow?.(left, entered);
    this.position = 0;
    return (this.window = entered);
  }

  /** Makes sure that the window holds the character before the cursor. Undefined at the start of the text. */
  async behind(): Promise<TextWindow | undefined> {
    if (this.position > 0) return this.window;
    const { offset } = this;
    if (offset === this.coding.bomLength) return undefined;
    // A window starts a little before where it is asked to. A whole one back, it would end just short of the cursor.
    this.window = await this.#readAround(offset - Math.ceil(this.windowSize / 2), offset - 1);
    this.position = this.window?.positionOf(offset) ?? 0;
    return this.window;
  }

  /** Moves to the end of a stretch. False if it gave up, somewhere past the offset `limit`. */
  async forward(stretch: Stretch, visit?: PieceVisitor, limit = Infinity): Promise<boolean> {
    // Most stretches lie within the window, and then nothing is awaited.
    let window = this.window && this.position < this.window.text.length ? this.window : await this.ahead();
    for (; window; window = await this.ahead()) {
      const from = this.position;
      this.position = window.skip(stretch, from);
      if (this.position > from) visit?.(window, from, this.position);
      if (this.position < window.text.length) break;
      if (this.offset > limit) return false;
    }
    return true;
  }

  /** Moves to the start of a stretch. False if it gave up, somewhere before the offset `limit`. */
  async backward(stretch: Stretch, limit = -Infinity): Promise<boolean> {
    for (let window = await this.behind(); window; window = await this.behind()) {
      this.position = window.skipBack(stretch, this.position);
      if (this.position > 0) break;
      if (this.offset < limit) return false;
    }
    return true;
  }

  /** The first window from about `from` on that holds the byte at `target`, or ends the text. */
  async #readAround(from: number, target: number): Promise<TextWindow | undefined> {
    const { bomLength } = this.coding;
    const early = from > bomLength ? await boundaryBefore(this.source, this.coding, from) : bomLength;
    const start = early > bomLength ? await this.#wholeFrom(early) : early;
    let window = await this.#read(start);
    while (window && window.end <= target) {
      const next = await this.#read(window.end);
      if (!next) break;
      window = next;
    }
    return window;
  }

  /** Steps back from an LF that belongs to the CR before it. */
  #wholeFrom(boundary: number): Promise<number> {
    return withKernel('small', async (kernel) => {
      const aligned = await new ChunkReader(kernel, this.source, this.coding).seek(boundary);
      return aligned === boundary ? boundary : boundary - this.coding.encoding.unit;
    });
  }

  #read(start: number): Promise<TextWindow | undefined> {
    return withKernel('small', async (kernel) => {
      const chunk = new ChunkReader(kernel, this.source, this.coding, { offsets: true, chunkSize: this.windowSize });
      chunk.resumeAt(start);
      return (await chunk.read()) ? new TextWindow(chunk) : undefined;
    });
  }
}
