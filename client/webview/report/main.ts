// The report's webview. The page comes ready-made from the server, so this only wires.
import type { ColumnLink } from '../../../server/src/protocol';
import type { Action, Destination, ToWebview } from '../../src/report/messages';
import { countAgain, countTypedWord, forgetCount, showCount } from './counter';
import { post, save } from './host';
import { showPage } from './page';
import { onStripFocus, onStripKey, readOut } from './strip';
import './theme.css';
import { showActivity } from './toolbar';

window.addEventListener('message', ({ data: message }: MessageEvent<ToWebview>) => {
  if (message.type === 'activity') showActivity(message.activity);
  if (message.type === 'counted') showCount(message.word, message.answer);
  if (message.type === 'page') showPage(message.html);
  // A change of the file can alter a count and leave the page as it was.
  if (message.type === 'activity' && message.activity.kind === 'done') countAgain();
});

document.addEventListener('click', ({ target }) => {
  const { go, plot, action } =
    (target as Element).closest<HTMLElement>('[data-go], [data-plot], [data-action]')?.dataset ?? {};
  if (go) post({ type: 'go', destination: JSON.parse(go) as Destination });
  if (plot) post({ type: 'plot', link: JSON.parse(plot) as ColumnLink });
  if (action) post({ type: 'act', action: action as Action });
});

document.addEventListener('submit', (event) => {
  event.preventDefault();
  countTypedWord();
});
document.addEventListener('input', forgetCount);

const isStretch = (target: EventTarget | null): target is SVGElement =>
  target instanceof SVGElement && target.matches('.stretch');
document.addEventListener('keydown', (event) => isStretch(event.target) && onStripKey(event, event.target));
document.addEventListener('focusin', ({ target }) => isStretch(target) && onStripFocus(target));
document.addEventListener('pointerover', ({ target }) => isStretch(target) && readOut(target));
document.addEventListener('scrollend', () => save({ scrollY: window.scrollY }));

save({});
post({ type: 'ready' });
