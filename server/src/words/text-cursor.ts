// Walks a text forwards and backwards from any offset, for work that needs only a small part of it.
import type { ByteSource } from '../bytes/byte-source';
import { boundaryBefore, ChunkReader, type Coding } from './chunk-reader';
import { withKernel } from './kernel';
import { TextWindow, type SpanKind } from './text-window';
import type { ByteOffset, ChunkPosition } from './units';

const WINDOW_SIZE = 32 * 1024;

/** Is called for each part of a span that the cursor passes, one window at a time. */
export type PieceVisitor = (window: TextWindow, from: ChunkPosition, to: ChunkPosition) => void;

/** A place between two characters of a text, which moves over spans of any length with one window in memory. */
export class TextCursor {
  /** Undefined before the first read, and in an empty text. */
  window: TextWindow | undefined;
  position: ChunkPosition = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly coding: Coding,
    private readonly windowSize = WINDOW_SIZE,
    /** Is called at each step from one window to the one right after it. */
    private readonly onNextWindow?: (left: TextWindow, entered: TextWindow) => void,
  ) {}

  get offset(): ByteOffset {
    return this.window?.offsetOf(this.position) ?? this.coding.bomLength;
  }

  /** Goes before the character that holds the byte at `offset`, or to the nearer end of the text. */
  async moveTo(offset: ByteOffset): Promise<void> {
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
    // Only half a window back: a window may start earlier than asked, and would then end before the cursor.
    this.window = await this.#readAround(offset - Math.ceil(this.windowSize / 2), offset - 1);
    this.position = this.window?.positionOf(offset) ?? 0;
    return this.window;
  }

  /** Moves to the end of a span. False if it gave up, somewhere past the offset `limit`. */
  async forward(kind: SpanKind, visit?: PieceVisitor, limit: ByteOffset = Infinity): Promise<boolean> {
    // Most spans lie within the window, and then nothing is awaited.
    let window = this.window && this.position < this.window.text.length ? this.window : await this.ahead();
    for (; window; window = await this.ahead()) {
      const from = this.position;
      this.position = window.skip(kind, from);
      if (this.position > from) visit?.(window, from, this.position);
      if (this.position < window.text.length) break;
      if (this.offset > limit) return false;
    }
    return true;
  }

  /** Moves to the start of a span. False if it gave up, somewhere before the offset `limit`. */
  async backward(kind: SpanKind, limit: ByteOffset = -Infinity): Promise<boolean> {
    for (let window = await this.behind(); window; window = await this.behind()) {
      this.position = window.skipBack(kind, this.position);
      if (this.position > 0) break;
      if (this.offset < limit) return false;
    }
    return true;
  }

  /** The first window from about `from` on that holds the byte at `target`, or ends the text. */
  async #readAround(from: ByteOffset, target: ByteOffset): Promise<TextWindow | undefined> {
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
  #wholeFrom(boundary: ByteOffset): Promise<ByteOffset> {
    return withKernel('small', async (kernel) => {
      const aligned = await new ChunkReader(kernel, this.source, this.coding).seek(boundary);
      return aligned === boundary ? boundary : boundary - this.coding.encoding.unit;
    });
  }

  #read(start: ByteOffset): Promise<TextWindow | undefined> {
    return withKernel('small', async (kernel) => {
      const chunk = new ChunkReader(kernel, this.source, this.coding, { offsets: true, chunkSize: this.windowSize });
      chunk.resumeAt(start);
      return (await chunk.read()) ? new TextWindow(chunk) : undefined;
    });
  }
}
