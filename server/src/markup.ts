// HTML in which a value is text unless it is markup itself.
import { makeVisible } from './words/strings';

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

export function html(literals: TemplateStringsArray, ...values: Content[]): Markup {
  const pieces = literals.map((literal, index) => literal.replace(/\s*\n\s*/g, ' ') + sourceOf(values[index]));
  return new Markup(pieces.join(''));
}

function sourceOf(content: Content): string {
  if (content === false || content === null || content === undefined) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Text of the user's, with what would be unseen spelt out, and cut short. */
export function quoted(text: string, mostCharacters = 60): Markup {
  const characters = Array.from(text.slice(0, 2 * mostCharacters + 1));
  const cut = characters.length > mostCharacters && html`<span class="faint">…</span>`;
  return html`<bdi class="quoted">${makeVisible(characters.slice(0, mostCharacters).join(''))}${cut}</bdi>`;
}
