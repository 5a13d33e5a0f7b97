// Puts the server's page in place, disturbing as little as it can.
import { fixture } from './fixture';
import { saved } from './host';
import { replacePart } from './replace-part';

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
    if (sources.get(part.dataset.part) !== earlierSources.get(part.dataset.part)) replacePart(earlier[index], part);
  });
}
