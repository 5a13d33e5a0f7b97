// Swaps a part of a page, and keeps what the user has opened and focused in it.

const FOCUSABLE = 'button, summary, [tabindex]';

export function replacePart(earlier: HTMLElement, part: HTMLElement): void {
  const focused = [...earlier.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement as Element);
  part.querySelector('details')?.toggleAttribute('open', earlier.querySelector('details[open]') !== null);
  earlier.replaceWith(part);
  // While the user types in the editor, the report must not take the focus back.
  if (focused >= 0 && document.hasFocus())
    part.querySelectorAll<HTMLElement>(FOCUSABLE).item(focused)?.focus({ preventScroll: true });
}
