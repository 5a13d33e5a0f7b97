// The plot's webview. The server sends the points, and this draws them at the pane's size.
import { titleOf } from '../../../server/src/chart/description';
import type { PlotChoice, PlotView, Zoom } from '../../../server/src/protocol';
import type { ToWebview } from '../../src/plot/messages';
import type { ReadingAction } from '../../src/report/messages';
import { fixture } from '../report/fixture';
import { showActivity } from '../report/toolbar';
import { Controls } from './controls';
import { showFigures } from './figures';
import { post, save } from './host';
import { listenToKeys } from './keys';
import { listenToMouse } from './mouse';
import './plot.css';
import { Stage } from './stage';

/** While the wheel turns or a key repeats, only the last zoom is read. */
const ZOOM_PAUSE_MILLISECONDS = 80;

fixture('main').innerHTML = `<form id="controls"></form>
  <div id="stage" tabindex="0" role="application" aria-describedby="help">
    <div id="chart"></div><div id="marker" hidden></div><div id="brush" hidden></div>
  </div>
  <p id="readout" aria-live="polite"></p>
  <div id="figures"></div>
  <p id="help" class="note">Drag to zoom, and click a point to go to its row.
    Keys: ← → point, ↑ ↓ highest and lowest, Enter go, + − zoom, Shift+← → move, Esc reset.</p>`;

const resetButton = fixture<HTMLButtonElement>('[data-action=resetZoom]');
const saveButton = fixture<HTMLButtonElement>('[data-action=save]');
resetButton.disabled = saveButton.disabled = true;

let view: PlotView | undefined;
let zoomTimer: number | undefined;

const controls = new Controls(fixture('#controls'), {
  choose,
  chooseTable: (table) => post({ type: 'chooseTable', table }),
});
const stage = new Stage(fixture('#stage'), {
  onZoom(zoom) {
    resetButton.disabled = !zoom;
    window.clearTimeout(zoomTimer);
    zoomTimer = window.setTimeout(() => ask(zoom), ZOOM_PAUSE_MILLISECONDS);
  },
  go: (series, row) => view?.choice && post({ type: 'go', row, column: view.choice.y[series] }),
});

function ask(zoom: Zoom | undefined): void {
  window.clearTimeout(zoomTimer);
  zoomTimer = undefined;
  if (view?.choice) post({ type: 'choose', choice: view.choice, zoom });
}

/** The stretch of x that is looked at stays, as long as x does. */
function choose(choice: PlotChoice): void {
  if (!view) return;
  const xOf = ({ against, x, logX, y }: PlotChoice): string =>
    JSON.stringify([against, x, !logX, against === 'count' && y]);
  const keepsX = view.choice !== undefined && xOf(view.choice) === xOf(choice);
  view.choice = choice;
  controls.show(view.tables, choice);
  ask(keepsX && stage.zoom ? { x: stage.zoom.x } : undefined);
}

function show(next: PlotView): void {
  // The user has zoomed again meanwhile, and that answer is still to come.
  if (zoomTimer !== undefined) return;
  view = next;
  const { tables, choice, zoom, plot, problem } = next;
  save({ choice, zoom });
  controls.show(tables, choice);
  resetButton.disabled = !zoom;
  stage.show(next);
  showFigures(fixture('#figures'), next);
  document.body.dataset.state = plot ? (next.isPartial ? 'partial' : 'drawn') : 'empty';
  saveButton.disabled = !plot;
  fixture('#stage').ariaLabel = plot ? titleOf(plot) : (problem ?? '');
}

window.addEventListener('message', ({ data: message }: MessageEvent<ToWebview>) => {
  if (message.type === 'activity') showActivity(message.activity);
  if (message.type === 'view') show(message.view);
});

document.addEventListener('click', ({ target }) => {
  const { row, series, action } = (target as Element).closest<HTMLElement>('[data-row], [data-action]')?.dataset ?? {};
  if (row) stage.listener.go(Number(series), Number(row));
  if (action === 'resetZoom') stage.zoomTo(undefined);
  else if (action) post({ type: 'act', action: action as ReadingAction | 'save' });
});

listenToMouse(stage);
listenToKeys(stage);
save({});
post({ type: 'ready' });
