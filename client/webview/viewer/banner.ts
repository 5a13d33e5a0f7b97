// The viewer's banner.
import { button, div, element, icon, iconButton } from './dom';

export interface Notice {
  severity: 'error' | 'warning' | 'info';
  message: string;
  /** It is about one attempt, and goes with the next. */
  isPassing?: boolean;
  /** By label. */
  actions?: Record<string, () => void>;
}

/** One line above the text, for what has happened to the file. */
export class Banner {
  readonly element = element('div', { class: 'banner', role: 'alert', hidden: '' });
  shown: Notice | undefined;

  constructor(private readonly onLeave: () => void) {}

  show(notice: Notice): void {
    const { severity, message, actions = {} } = (this.shown = notice);
    const choice = (act?: () => void) => (): void => {
      this.hide();
      this.onLeave();
      act?.();
    };
    this.element.className = `banner ${severity}`;
    this.element.replaceChildren(
      icon(severity),
      div('message', message),
      ...Object.entries(actions).map(([label, act]) => button('link', choice(act), label)),
      ...(severity === 'error' ? [] : [iconButton('close', 'Dismiss', choice())]),
    );
    this.element.hidden = false;
  }

  hide(): void {
    this.shown = undefined;
    this.element.hidden = true;
  }
}
