// The host's side of one plot's tab.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  PlotPlaceRequest,
  PlotProgressNotification,
  PlotRequest,
  SavePlotRequest,
  type PlotParams,
  type PlotView,
} from '../../../server/src/protocol';
import { LiveReading, type Step } from '../live-reading';
import type { LanguageServer } from '../lsp/language-server';
import { columnBeside, complain, setUpPage } from '../page';
import { withCancellableProgress } from '../progress';
import { goTo } from '../report/go-to';
import { askForTarget, tellSaved } from '../report/save';
import { writingLocally } from '../scratch';
import { fileName } from '../tabs';
import type { FromWebview, ToWebview } from './messages';

const BUTTONS = { resetZoom: 'Reset Zoom', save: 'Save…' };

/** What to plot: a choice, or else the place in the file that the first choice is made from. */
export type Subject = Pick<PlotParams, 'choice' | 'zoom' | 'start'>;

export class PlotPanel {
  readonly #reading: LiveReading<PlotView>;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    readonly webviewPanel: vscode.WebviewPanel,
    private readonly uri: vscode.Uri,
    dist: vscode.Uri,
    private subject: Subject,
  ) {
    const reading = (this.#reading = new LiveReading(server, uri, (token, onStep) => this.#ask(token, onStep)));
    setUpPage(webviewPanel, uri, dist, { name: 'Plot', bundle: 'plot-view', buttons: BUTTONS });
    const owned = vscode.Disposable.from(
      reading,
      reading.onDidChange((what) => this.#show(what)),
      webviewPanel.onDidChangeViewState(() => (reading.isSeen = webviewPanel.visible)),
      webviewPanel.webview.onDidReceiveMessage((message: FromWebview) => this.#receive(message).catch(complain)),
    );
    webviewPanel.onDidDispose(() => void owned.dispose());
    reading.isSeen = webviewPanel.visible;
  }

  plot(subject: Subject): void {
    this.subject = subject;
    this.#reading.startOver();
  }

  async #ask(token: vscode.CancellationToken, onStep: (step: Step<PlotView>) => void): Promise<PlotView> {
    const job = randomUUID();
    const progress = this.server.onNotification(PlotProgressNotification, (step) => {
      if (step.job === job) onStep({ percentage: step.percentage, draft: step.view });
    });
    try {
      return await this.server.request(PlotRequest, { uri: this.uri.toString(), job, ...this.subject }, token);
    } finally {
      progress.dispose();
    }
  }

  async #receive(message: FromWebview): Promise<void> {
    switch (message.type) {
      case 'ready':
        this.#show('result');
        return this.#show('activity');
      case 'act':
        return message.action === 'save' ? this.#save() : this.#reading.act(message.action);
      case 'choose':
        return this.plot({ choice: message.choice, zoom: message.zoom });
      case 'chooseTable':
        return this.plot({ start: { table: message.table } });
      case 'go': {
        const { server, uri } = this;
        const field = { table: this.subject.choice?.table ?? 1, row: message.row, column: message.column };
        const place = await server.request(PlotPlaceRequest, { uri: uri.toString(), ...field });
        return goTo(server, uri, place, place, columnBeside(this.webviewPanel));
      }
    }
  }

  async #save(): Promise<void> {
    const { choice, zoom } = this.subject;
    const filters = { SVG: ['svg'], PDF: ['pdf'], 'Points as JSON': ['json'] };
    const target = choice && (await askForTarget(this.uri, 'Save Plot', 'plot.svg', filters));
    if (!target) return;
    await withCancellableProgress(`Saving ${fileName(target)}`, (token) =>
      writingLocally(target, (file) =>
        this.server.request(
          SavePlotRequest,
          { uri: this.uri.toString(), target: file.toString(), choice, zoom },
          token,
        ),
      ),
    );
    await tellSaved(target);
  }

  #show(what: 'result' | 'activity'): void {
    const { result: view, activity } = this.#reading;
    if (what === 'activity') return this.#post({ type: 'activity', activity });
    if (!view) return;
    // The server's first choice stays, wherever the cursor goes and however the file changes.
    if (view.choice) this.subject = { choice: view.choice, zoom: view.zoom };
    this.#post({ type: 'view', view });
  }

  #post(message: ToWebview): void {
    void this.webviewPanel.webview.postMessage(message);
  }
}
