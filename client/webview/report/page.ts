// Puts the server's page in place, disturbing as little as it can.
import { fixture, saved } from './host';

const FOCUSABLE = 'button, summary, [tabindex]';

const main = fixture('main');
/** Each part's HTML as it came, since what is on the page changes as it is used. */
let sources = new Map<string | undefined, string>();

export function showPage(html: string): void {
  const template = document.createElement('template');
  template.innerHTML = html;
  const [earlier, parts] = [main, template.content].map((root) => [
    ...root.querySelectorAll<HTMLElement>('[data-part]'),
  ]);
  const earlierSources = sources;
  sources = new Map(parts.map((part) => [part.dataset.part, part.outerHTML]));
  if ([...sources.keys()].join() !== [...earlierSources.keys()].join()) {
    main.replaceChildren(template.content);
    if (saved.scrollY) window.scrollTo(0, saved.scrollY);
    return;
  }
  parts.forEach((part, index) => {
    if (sources.get(part.dataset.part) !== earlierSources.get(part.dataset.part)) replace(earlier[index], part);
  });
}

function replace(earlier: HTMLElement, part: HTMLElement): void {
  const focused = [...earlier.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement as Element);
  part.querySelector('details')?.toggleAttribute('open', earlier.querySelector('details[open]') !== null);
  earlier.replaceWith(part);
  // While the user types in the editor, the report must not take the focus back.
  if (focused >= 0 && document.hasFocus())
    part.querySelectorAll<HTMLElement>(FOCUSABLE).item(focused)?.focus({ preventScroll: true });
}
