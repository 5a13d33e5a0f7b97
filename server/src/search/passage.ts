// A bounded part of a text as a string, with the way between its indexes and the file's offsets.
import { isAscii, isUtf8 } from 'node:buffer';
import { lastIndexWhere } from '../binary-search';
import { decodeText } from '../words/strings';
import type { Text } from '../words/text';
import { TextCursor } from '../words/text-cursor';
import type { TextWindow } from '../words/text-window';

/** Whole characters as the kernel has them. A chunk is one, and so is a cursor's window. */
export interface Decoded {
  readonly start: number;
  readonly end: number;
  readonly text: Buffer;
  offsetOf(position: number): number;
}

/** Whether each byte of the file is one ASCII character. */
export function isPlain({ text, start, end }: Decoded): boolean {
  return text.length === end - start && isAscii(text);
}

/** A view of what lies between two positions. */
export function sliceOf(chunk: Decoded, from: number, to: number): Decoded {
  return {
    start: chunk.offsetOf(from),
    end: chunk.offsetOf(to),
    text: chunk.text.subarray(from, to),
    offsetOf: (position) => chunk.offsetOf(from + position),
  };
}

/** Neighbouring windows with at least the characters that hold the bytes between two offsets. */
export async function readWindows(cursor: TextCursor, from: number, to: number): Promise<TextWindow[]> {
  const windows = [];
  await cursor.moveTo(from);
  for (let window = cursor.window; window; window = window.end < to ? await cursor.ahead() : undefined) {
    windows.push(window);
    cursor.position = window.text.length;
  }
  return windows;
}

/** It never splits a CRLF. It reads its parts when an offset is asked for, so they must not have been overwritten. */
export class Passage {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly isPlain: boolean;
  /** From `start`, for each UTF-16 unit. The units of one character have the same. Made when first needed. */
  #offsets: Uint32Array | undefined;
  /** The place last asked for. While the next lies further on, a count from here spares the table. */
  #last: { index: number; position: number } | undefined;

  static async read(text: Text, from: number, to: number): Promise<Passage> {
    return new Passage(await readWindows(new TextCursor(text.source(), text), from, to), text.bomLength);
  }

  /** `emptyAt` is the offset of a passage with no parts. */
  constructor(
    private readonly parts: readonly Decoded[],
    emptyAt = 0,
  ) {
    this.start = parts[0]?.start ?? emptyAt;
    this.end = parts.at(-1)?.end ?? emptyAt;
    this.isPlain = parts.every(isPlain);
    this.text = parts.map(({ text }) => (this.isPlain ? text.toString('latin1') : decodeText(text))).join('');
    if (!this.isPlain && parts.length === 1 && isUtf8(parts[0].text)) this.#last = { index: 0, position: 0 };
  }

  /** `index` starts a character. */
  offsetOf(index: number): number {
    if (this.isPlain) return this.start + index;
    const last = this.#last;
    if (!last || index < last.index) return this.start + this.#table()[index];
    last.position += Buffer.byteLength(this.text.slice(last.index, index));
    last.index = index;
    return this.parts[0].offsetOf(last.position);
  }

  /** The index of the character that holds the byte at `offset`, or of the nearer end. */
  indexOf(offset: number): number {
    const wanted = Math.max(0, Math.min(offset, this.end) - this.start);
    if (this.isPlain) return wanted;
    const offsets = this.#table();
    let index = lastIndexWhere(offsets.length, (at) => offsets[at] <= wanted);
    while (index > 0 && offsets[index - 1] === offsets[index]) index--;
    return index;
  }

  /** For each unit between two indexes, the bytes up to the next. */
  widthsOf(from: number, to: number): Uint32Array {
    const offsets = this.#table();
    return offsets.slice(from, to).map((offset, at) => offsets[from + at + 1] - offset);
  }

  #table(): Uint32Array {
    if (this.#offsets) return this.#offsets;
    const offsets = new Uint32Array(this.text.length + 1);
    let index = 0;
    for (const part of this.parts) {
      const { text } = part;
      for (let position = 0; position < text.length; position++) {
        const byte = text[position];
        if ((byte & 0xc0) === 0x80) continue;
        offsets[index++] = part.offsetOf(position) - this.start;
        if (byte >= 0xf0) offsets[index] = offsets[index++ - 1];
      }
    }
    offsets[index] = this.end - this.start;
    this.#last = undefined;
    return (this.#offsets = offsets);
  }
}
