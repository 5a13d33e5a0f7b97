import { WordspaceError } from '../errors';
import { LIMITS } from '../limits';
import { formatCount, formatLimit } from '../wording';
import { decodeText } from '../words/strings';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { TextWindow } from '../words/text-window';

const DIGIT_ZERO = 0x30;

/** A bounded part of a text as a string, with the offset of each of its UTF-16 units. It never splits a CRLF. */
export class Passage {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** From `start`. The units of one character have the same. Undefined where each unit is a byte. */
  readonly #offsets: Uint32Array | undefined;

  /** At least the characters that hold the bytes between the two offsets. */
  static async read(text: Text, from: number, to: number): Promise<Passage> {
    const cursor = new TextCursor(text.source(), text);
    const windows = [];
    await cursor.moveTo(from);
    for (let window = cursor.window; window; window = window.end < to ? await cursor.ahead() : undefined) {
      windows.push(window);
      cursor.position = window.text.length;
    }
    return new Passage(windows, cursor.offset);
  }

  private constructor(windows: TextWindow[], end: number) {
    this.start = windows[0]?.start ?? end;
    this.end = end;
    this.text = windows.map((window) => decodeText(window.text)).join('');
    const isPlain = ({ text, start, end }: TextWindow): boolean => text.length === end - start;
    if (this.text.length === end - this.start && windows.every(isPlain)) return;

    const offsets = (this.#offsets = new Uint32Array(this.text.length + 1));
    let index = 0;
    for (const window of windows) {
      for (let position = 0; position < window.text.length; position++) {
        const byte = window.text[position];
        if ((byte & 0xc0) === 0x80) continue;
        offsets[index++] = window.offsetOf(position) - this.start;
        if (byte >= 0xf0) offsets[index] = offsets[index++ - 1];
      }
    }
    offsets[index] = end - this.start;
  }

  offsetOf(index: number): number {
    return this.start + (this.#offsets ? this.#offsets[index] : index);
  }

  /** The index of the character that holds the byte at `offset`, or of the nearer end. */
  indexOf(offset: number): number {
    const wanted = Math.max(0, Math.min(offset, this.end) - this.start);
    const offsets = this.#offsets;
    if (!offsets) return wanted;
    let index = 0;
    for (let step = 1 << 29; step > 0; step >>= 1) if (offsets[index + step] <= wanted) index += step;
    while (index > 0 && offsets[index - 1] === offsets[index]) index--;
    return index;
  }

  /** See `Row.widths`. */
  widthsOf(from: number, to: number): string | undefined {
    const offsets = this.#offsets;
    if (!offsets) return undefined;
    const digits = Buffer.allocUnsafe(to - from);
    for (let index = from; index < to; index++) digits[index - from] = DIGIT_ZERO + offsets[index + 1] - offsets[index];
    const widths = digits.toString('latin1');
    return /[^1]/.test(widths) ? widths : undefined;
  }
}

/** The text between two offsets, for the clipboard or an editor. An invalid byte becomes U+FFFD. */
export async function readExcerpt(text: Text, from: number, to: number): Promise<string> {
  const size = Math.min(to, text.length ?? 0) - from;
  if (size > LIMITS.viewerExcerpt) {
    const limit = formatLimit(LIMITS.viewerExcerpt);
    throw new WordspaceError('limit', `the selection has ${formatCount(size)} bytes, and the limit is ${limit}`);
  }
  const passage = await Passage.read(text, from, to);
  return passage.text.slice(passage.indexOf(from), passage.indexOf(to)).replace(/\p{Surrogate}/gu, '\ufffd');
}
