// The chart is one stop for the Tab key, and other keys move through it.
import type { Stage } from './stage';
import type { Target } from './targets';

const PAGES = 10;
const PAN_SHARE = 0.25;
const ZOOM_FACTOR = 4;

export function listenToKeys(stage: Stage): void {
  stage.element.addEventListener('keydown', (event) => {
    const { targets, marked, frame } = stage;
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const at = marked ? targets.indexOf(marked) : -1;
    const page = Math.ceil(targets.length / PAGES);
    const moveTo = (index: number): void => stage.mark(targets.at(Math.max(0, Math.min(targets.length - 1, index))));
    const markMost = (sign: number): void =>
      stage.mark(
        targets.reduce<Target | undefined>(
          (best, one) => (one.isGap || (best && sign * best.top >= sign * one.top) ? best : one),
          undefined,
        ),
      );
    const centre = marked ?? { left: (frame.left + frame.right) / 2, top: (frame.top + frame.bottom) / 2 };
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => (event.shiftKey ? stage.pan(-PAN_SHARE) : moveTo(at - 1)),
      ArrowRight: () => (event.shiftKey ? stage.pan(PAN_SHARE) : moveTo(at + 1)),
      ArrowUp: () => markMost(-1),
      ArrowDown: () => markMost(1),
      PageUp: () => moveTo(at - page),
      PageDown: () => moveTo(at + page),
      Home: () => moveTo(0),
      End: () => moveTo(Infinity),
      Enter: () => marked && stage.follow(marked),
      '+': () => stage.zoomBy(1 / ZOOM_FACTOR, centre),
      '=': () => stage.zoomBy(1 / ZOOM_FACTOR, centre),
      '-': () => stage.zoomBy(ZOOM_FACTOR, centre),
      Escape: () => stage.zoomTo(undefined),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
