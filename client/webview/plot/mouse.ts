// The mouse on the chart: it points, a click goes to the row, and a drag or the wheel zooms.
import type { Interval } from '../../../server/src/protocol';
import { fixture } from '../report/fixture';
import type { Stage } from './stage';
import { nearest } from './targets';

/** A shorter drag is a click. */
const SHORTEST_DRAG = 5;
/** A flatter drag zooms only x. */
const LOWEST_BOX = 30;
/** The turn of the wheel that halves or doubles what is in view. */
const WHEEL_TO_DOUBLE = 240;

interface Spot {
  left: number;
  top: number;
}

export function listenToMouse(stage: Stage): void {
  const { element } = stage;
  const brush = fixture('#brush');
  let pressed: Spot | undefined;

  const spotOf = ({ clientX, clientY }: MouseEvent): Spot => {
    const box = element.getBoundingClientRect();
    const { left = 0, right = 0, top = 0, bottom = 0 } = stage.frame ?? {};
    return {
      left: Math.max(left, Math.min(right, clientX - box.left)),
      top: Math.max(top, Math.min(bottom, clientY - box.top)),
    };
  };
  const dragTo = (spot: Spot): { across: Interval; upright?: Interval } | undefined => {
    if (!pressed || Math.abs(spot.left - pressed.left) < SHORTEST_DRAG) return undefined;
    const sorted = (one: number, other: number): Interval => [Math.min(one, other), Math.max(one, other)];
    const isBox = Math.abs(spot.top - pressed.top) >= LOWEST_BOX && stage.plot?.shape !== 'histogram';
    return { across: sorted(pressed.left, spot.left), upright: isBox ? sorted(pressed.top, spot.top) : undefined };
  };
  const release = (): void => {
    pressed = undefined;
    brush.hidden = true;
  };

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    pressed = spotOf(event);
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('pointermove', (event) => {
    const spot = spotOf(event);
    const drag = dragTo(spot);
    brush.hidden = !drag;
    if (!stage.frame) return;
    stage.mark(drag ? undefined : nearest(stage.targets, spot.left, spot.top));
    if (!drag) return;
    const [[left, right], [top, bottom]] = [drag.across, drag.upright ?? [stage.frame.top, stage.frame.bottom]];
    Object.assign(brush.style, {
      left: `${left}px`,
      width: `${right - left}px`,
      top: `${top}px`,
      height: `${bottom - top}px`,
    });
  });
  element.addEventListener('pointerup', (event) => {
    const spot = spotOf(event);
    const drag = dragTo(spot);
    const isClick =
      pressed !== undefined && Math.hypot(spot.left - pressed.left, spot.top - pressed.top) < SHORTEST_DRAG;
    const target = isClick && stage.frame ? nearest(stage.targets, spot.left, spot.top) : undefined;
    release();
    if (drag) stage.zoomToPixels(drag.across, drag.upright);
    else if (target) stage.follow(target);
  });
  element.addEventListener('pointercancel', release);
  element.addEventListener(
    'wheel',
    (event) => {
      // Where the page scrolls, the wheel is for that. A pinch comes with the Ctrl key set.
      if (!event.ctrlKey && document.documentElement.scrollHeight > window.innerHeight) return;
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) stage.pan(event.deltaX / element.clientWidth);
      else stage.zoomBy(2 ** (event.deltaY / WHEEL_TO_DOUBLE), spotOf(event));
    },
    { passive: false },
  );
}
