// Selecting with the mouse: by character, word or row, as the clicks are one, two or three.
import type { Span } from '../../../server/src/protocol';
import { clamp, drag } from './dom';
import { offsetAt, wordOrBlanksAt } from './row-text';
import type { Screen } from './screen';
import type { Selection } from './selection';
import type { Viewport } from './viewport';

const AUTOSCROLL_MILLISECONDS = 30;

export function selectWithMouse(viewport: Viewport, screen: Screen, selection: Selection): void {
  /** What the last press took hold of. */
  let held: Span | undefined;
  let clicks = 1;

  const unitAt = (event: MouseEvent): Span | undefined => {
    const hit = screen.hit(event);
    if (!hit) return undefined;
    const { row, column } = hit;
    if (clicks >= 3) return { start: row.offset, end: row.end };
    const index = screen.layoutOf(row).indexAt(column, clicks === 2 ? Math.floor : Math.round);
    const offset = offsetAt(row, index);
    return clicks === 2 ? wordOrBlanksAt(row, offset) : { start: offset, end: offset };
  };

  const extendTo = (event: MouseEvent): void => {
    const reached = unitAt(event);
    if (!held || !reached) return;
    if (reached.start < held.start) selection.set(held.end, reached.start);
    else selection.set(held.start, reached.end);
  };

  // Only this event counts clicks.
  screen.element.addEventListener('mousedown', (event) => {
    const target = event.target as Element;
    if (!target.matches('.text, .gutter')) return;
    event.preventDefault();
    screen.text.focus();
    // The context menu acts on the selection.
    if (event.button !== 0 && selection.anchor !== selection.caret) return;
    clicks = target.matches('.gutter') ? 3 : event.detail;
    held = event.shiftKey ? { start: selection.anchor, end: selection.anchor } : unitAt(event);
    extendTo(event);
  });

  screen.element.addEventListener('pointerdown', (press) => {
    const target = press.target as HTMLElement;
    if (press.button !== 0 || !target.matches('.text, .gutter')) return;
    let latest: PointerEvent | undefined;
    // A drag past an edge scrolls, the faster the further.
    const timer = setInterval(() => {
      if (!latest) return;
      const { rowHeight } = screen.metrics;
      const box = screen.text.getBoundingClientRect();
      const x = target === screen.text ? latest.clientX - clamp(latest.clientX, box.left, box.right) : 0;
      const y = latest.clientY - clamp(latest.clientY, box.top, box.bottom - rowHeight / 2);
      if (x !== 0) screen.sideways.scrollTo(screen.sideways.left + x);
      if (y !== 0) viewport.scrollBy(y / rowHeight);
      if (x !== 0 || y !== 0) extendTo(latest);
    }, AUTOSCROLL_MILLISECONDS);
    drag(
      target,
      press,
      (event) => extendTo((latest = event)),
      () => clearInterval(timer),
    );
  });
}
