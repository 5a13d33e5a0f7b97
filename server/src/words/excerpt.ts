// Keeps the start of a word or a line that may be too long to hold.
import { decodeText } from './strings';
import type { PieceVisitor } from './text-cursor';

/** Collects the text of a span up to a number of bytes, and counts all of its characters. */
export class Excerpt {
  text = '';
  characters = 0;
  truncated = false;

  constructor(private room: number) {}

  readonly add: PieceVisitor = (window, from, to) => {
    this.characters += window.countCharacters(from, to);
    if (this.truncated) return;
    let end = Math.min(to, from + this.room);
    while ((window.text[end] & 0xc0) === 0x80) end--;
    this.text += decodeText(window.text, from, end);
    this.room -= end - from;
    this.truncated = end < to;
  };
}
