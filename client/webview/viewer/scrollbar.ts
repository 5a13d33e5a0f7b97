// The viewer's own scrollbars, since a browser's cannot span gigabytes.
import { clamp, div, drag, place } from './dom';

const SMALLEST_THUMB = 20;

export interface Mark {
  /** How far along, from 0 to 1. */
  at: number;
  kind: 'match' | 'warning' | 'info' | 'change-mark';
}

/** A drawn scrollbar. It knows only fractions. */
export class Scrollbar {
  readonly element: HTMLElement;
  readonly #thumb = div('thumb');
  readonly #marks = div('marks');
  readonly #isVertical: boolean;
  /** In pixels. */
  #thumbStart = 0;
  #thumbSize = 0;
  #track = 0;
  #isDragged = false;

  constructor(
    orientation: 'vertical' | 'horizontal',
    controlledId: string,
    private readonly onScroll: (position: number) => void,
  ) {
    this.#isVertical = orientation === 'vertical';
    this.element = div(`scrollbar unneeded ${orientation}`, this.#marks, this.#thumb);
    Object.assign(this.element, {
      role: 'scrollbar',
      ariaOrientation: orientation,
      ariaValueMin: '0',
      ariaValueMax: '100',
    });
    this.element.setAttribute('aria-controls', controlledId);
    this.element.addEventListener('pointerdown', (event) => this.#press(event));
    // The text keeps the focus.
    this.element.addEventListener('mousedown', (event) => event.preventDefault());
  }

  /** `share` is how much of the whole is on the screen, and `track` the bar's length in pixels. */
  show(position: number, share: number, track: number): void {
    this.element.classList.toggle('unneeded', share >= 1);
    this.element.ariaValueNow = String(Math.round(100 * position));
    // The thumb of a drag stays under the pointer, though rows differ in length.
    if (this.#isDragged) return;
    this.#track = track;
    this.#thumbSize = clamp(share * track, SMALLEST_THUMB, track);
    this.#moveThumb(position);
  }

  /** Marks too close to tell apart are drawn as one. */
  mark(marks: readonly Mark[]): void {
    const distinct = new Map(marks.map((mark) => [`${mark.kind} ${Math.round(mark.at * 500)}`, mark]));
    this.#marks.replaceChildren(
      ...Array.from(distinct.values(), ({ at, kind }) => {
        const drawn = div(`mark ${kind}`);
        drawn.style.top = `${100 * at}%`;
        return drawn;
      }),
    );
  }

  #moveThumb(position: number): void {
    this.#thumbStart = position * (this.#track - this.#thumbSize);
    const [start, size] = [this.#thumbStart, this.#thumbSize];
    place(this.#thumb, this.#isVertical ? { top: start, height: size } : { left: start, width: size });
  }

  /** A press beside the thumb brings it there, as in the text editor. */
  #press(press: PointerEvent): void {
    if (press.button !== 0 || this.#thumbSize >= this.#track) return;
    const box = this.element.getBoundingClientRect();
    const along = (event: PointerEvent): number =>
      this.#isVertical ? event.clientY - box.top : event.clientX - box.left;
    const isOnThumb = press.target === this.#thumb;
    const grip = isOnThumb ? along(press) - this.#thumbStart : this.#thumbSize / 2;
    const follow = (event: PointerEvent): void => {
      const position = clamp((along(event) - grip) / (this.#track - this.#thumbSize), 0, 1);
      this.#moveThumb(position);
      this.onScroll(position);
    };
    const setDragged = (isDragged: boolean): void => {
      this.#isDragged = this.element.classList.toggle('dragged', isDragged);
    };
    setDragged(true);
    drag(this.element, press, follow, () => setDragged(false));
    if (!isOnThumb) follow(press);
  }
}
