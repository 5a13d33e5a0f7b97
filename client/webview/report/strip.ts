// The strip is one stop for the Tab key, and the arrow keys move along it.
const PAGE_STEP = 10;

export function onStripKey(event: KeyboardEvent, stretch: SVGElement): void {
  const all = [...document.querySelectorAll<SVGElement>('.stretch')];
  const at = all.indexOf(stretch);
  const moves: Partial<Record<string, number>> = {
    ArrowLeft: at - 1,
    ArrowRight: at + 1,
    PageUp: at - PAGE_STEP,
    PageDown: at + PAGE_STEP,
    Home: 0,
    End: all.length - 1,
  };
  const next = moves[event.key];
  if (next !== undefined) all[Math.max(0, Math.min(all.length - 1, next))].focus();
  else if (event.key === 'Enter' || event.key === ' ')
    stretch.dispatchEvent(new MouseEvent('click', { bubbles: true }));
  else return;
  event.preventDefault();
}

export function onStripFocus(stretch: SVGElement): void {
  for (const other of document.querySelectorAll<SVGElement>('.stretch[tabindex="0"]')) other.tabIndex = -1;
  stretch.tabIndex = 0;
  readOut(stretch);
}

export function readOut(stretch: SVGElement): void {
  document.querySelector('.readout')?.replaceChildren(stretch.textContent.trim());
}
