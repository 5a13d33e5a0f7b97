// Elements are only ever made here, and text only enters them as text.

type Child = Node | string;

export const IS_MAC = navigator.userAgent.includes('Mac');

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return element('div', { class: className }, ...children);
}

export function icon(name: string): HTMLElement {
  return element('span', { class: `codicon codicon-${name}`, 'aria-hidden': 'true' });
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', { class: className, type: 'button' }, ...children);
  made.addEventListener('click', onClick);
  return made;
}

export function iconButton(name: string, label: string, onClick: () => void, key?: string): HTMLButtonElement {
  const made = button('tool', onClick, icon(name));
  made.ariaLabel = label;
  made.title = key ? `${label} (${key})` : label;
  return made;
}

/** In pixels. */
export function place<Placed extends HTMLElement>(
  target: Placed,
  box: Partial<Record<'left' | 'top' | 'width' | 'height', number>>,
): Placed {
  for (const [side, value] of Object.entries(box)) target.style.setProperty(side, `${value}px`);
  return target;
}

/** Setting the same text again would make a screen reader repeat it. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Follows the pointer from a press until its release, also outside the webview. */
export function drag(
  target: HTMLElement,
  press: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd?: () => void,
): void {
  const ended = new AbortController();
  const end = (): void => {
    ended.abort();
    onEnd?.();
  };
  target.setPointerCapture(press.pointerId);
  target.addEventListener('pointermove', onMove, { signal: ended.signal });
  for (const type of ['pointerup', 'lostpointercapture']) target.addEventListener(type, end, { signal: ended.signal });
}

/** A key with its modifiers, as in `Mod+Shift+Home`. Mod is Cmd on a Mac, and Ctrl elsewhere. */
export function chordOf(event: KeyboardEvent): string {
  // With Alt on a Mac, or in another script, the key is no Latin letter.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : (/^Key(.)$/.exec(event.code)?.[1] ?? event.key);
  const held = {
    Mod: IS_MAC ? event.metaKey : event.ctrlKey,
    Ctrl: IS_MAC && event.ctrlKey,
    Meta: !IS_MAC && event.metaKey,
    Alt: event.altKey,
    Shift: event.shiftKey,
  };
  return [...Object.entries(held).flatMap(([name, isHeld]) => (isHeld ? [name] : [])), key].join('+');
}

/** A key that is bound here does not reach VS Code. */
export function bindKeys(target: HTMLElement, bindings: Record<string, () => unknown>): void {
  target.addEventListener('keydown', (event) => {
    const chord = chordOf(event);
    if (event.isComposing || !Object.hasOwn(bindings, chord)) return;
    event.preventDefault();
    event.stopPropagation();
    bindings[chord]();
  });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
