// How a search is doing: a few words, and while it runs a progress bar and a button that stops it.
import { div, element, iconButton, setText } from './dom';

export class SearchStatus {
  readonly #text = element('div', { class: 'status', role: 'status' });
  readonly #stop: HTMLElement;
  readonly #progress = element('progress', { max: '100', 'aria-label': 'Search progress' });
  readonly element: HTMLElement;

  constructor(onStop: () => void) {
    this.#stop = iconButton('debug-stop', 'Stop Searching', onStop);
    this.element = div('search-status', this.#text, this.#stop, this.#progress);
    this.show('');
  }

  get isBusy(): boolean {
    return !this.#stop.hidden;
  }

  /** With a percentage the search is under way. */
  show(text: string, { percentage, isProblem = false }: { percentage?: number; isProblem?: boolean } = {}): void {
    // A screen reader is spared each percentage.
    this.#text.ariaBusy = String(percentage !== undefined);
    setText(this.#text, text);
    this.#text.classList.toggle('problem', isProblem);
    this.#stop.hidden = this.#progress.hidden = percentage === undefined;
    this.#progress.value = percentage ?? 0;
    // It only widens, so that its neighbours stay where they are.
    const width = this.element.offsetWidth;
    this.element.style.minWidth = width > 0 ? `${width}px` : '';
  }
}
