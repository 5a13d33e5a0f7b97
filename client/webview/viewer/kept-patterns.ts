// The patterns that stay highlighted, each in its colour, and the strip that lists them.
import type { Pattern } from '../../../server/src/protocol';
import { div, element, iconButton } from './dom';
import { save, saved } from './host';

/** The style sheet has so many. */
const COLOURS = 5;

export interface KeptPattern {
  pattern: Pattern;
  /** From 0. It stays when another pattern is removed. */
  colour: number;
}

export class KeptPatterns {
  readonly element = element('div', { class: 'legend', role: 'group', 'aria-label': 'Highlights' });
  /** Oldest first. */
  all: readonly KeptPattern[] = saved.kept ?? [];

  constructor(private readonly listener: { onChange(): void; onLeave(): void }) {
    this.#draw();
  }

  /** With all colours in use, the oldest pattern gives up its own. */
  add(pattern: Pattern): void {
    if (this.all.some((kept) => JSON.stringify(kept.pattern) === JSON.stringify(pattern))) return;
    const others = this.all.slice(1 - COLOURS);
    let colour = 0;
    while (others.some((kept) => kept.colour === colour)) colour++;
    this.#set([...others, { pattern, colour }]);
  }

  #set(all: KeptPattern[]): void {
    save({ kept: (this.all = all) });
    this.#draw();
    this.listener.onChange();
  }

  #draw(): void {
    const chips = this.all.map((kept) => {
      const { text } = kept.pattern;
      const remove = (): void => {
        this.#set(this.all.filter((other) => other !== kept));
        this.listener.onLeave();
      };
      const label = element('div', { class: 'label', title: text }, text);
      return div(`chip kept colour-${kept.colour}`, label, iconButton('close', `Stop Highlighting ${text}`, remove));
    });
    this.element.replaceChildren(...chips);
    this.element.hidden = chips.length === 0;
  }
}
