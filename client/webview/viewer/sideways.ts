// How far the text is scrolled to the side, and the scrollbar for that. All is in pixels.
import { clamp } from './dom';
import { Scrollbar } from './scrollbar';

export class Sideways {
  readonly bar = new Scrollbar('horizontal', 'text', (position) => this.scrollTo(position * this.#mostLeft));
  #mostLeft = 0;

  constructor(
    private readonly redraw: () => void,
    public left = 0,
  ) {}

  scrollTo(left: number): void {
    this.left = clamp(left, 0, this.#mostLeft);
    this.redraw();
  }

  /** Brings what lies between `start` and `end` into a screen of `width`, with `room` beside it. */
  reveal(start: number, end: number, { width, room }: { width: number; room: number }, centred = false): void {
    const isOutOfSight = start < this.left || end > this.left + width;
    if (isOutOfSight && end + room < width) this.left = 0;
    else if (isOutOfSight && centred) this.left = (start + end - width) / 2;
    this.left = Math.max(0, Math.min(Math.max(this.left, end + room - width), start - room));
  }

  /** `widest` is the longest row on the screen. */
  fit(widest: number, { width, room }: { width: number; room: number }): void {
    // Scrolling past a few short rows does not lose the place, but a screen with no text in sight would puzzle.
    if (this.left >= widest) this.left = Math.max(0, widest + room - width);
    this.#mostLeft = Math.max(this.left, widest + room - width);
    this.bar.show(this.left / (this.#mostLeft || 1), width / (width + this.#mostLeft), width);
  }
}
