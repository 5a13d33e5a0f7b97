// Asks the server for a report, and keeps its tab up to date.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  CountWordRequest,
  ReportProgressNotification,
  ReportRequest,
  type ReportPage,
} from '../../../server/src/protocol';
import { LiveReading, type Step } from '../live-reading';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import { columnBeside, complain, setUpPage } from '../page';
import { PLOT_COMMAND } from '../plot/command';
import { goTo } from './go-to';
import type { Action, FromWebview, ToWebview } from './messages';
import { saveReport } from './save';

const BUTTONS = { saveHtml: 'Save as HTML…', savePdf: 'Save as PDF…', saveJson: 'Save as JSON…' };
const ENDINGS = { saveHtml: 'html', savePdf: 'pdf', saveJson: 'json' } as const;

/** The host's side of one report's tab. */
export class ReportPanel {
  readonly #report: LiveReading<ReportPage>;
  #counting: vscode.CancellationTokenSource | undefined;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    readonly webviewPanel: vscode.WebviewPanel,
    private readonly uri: vscode.Uri,
    dist: vscode.Uri,
  ) {
    const { webview } = webviewPanel;
    const report = (this.#report = new LiveReading(server, uri, (token, onStep) => this.#ask(token, onStep)));
    setUpPage(webviewPanel, uri, dist, { name: 'Report', bundle: 'report-view', buttons: BUTTONS });
    const owned = vscode.Disposable.from(
      report,
      report.onDidChange((what) => this.#show(what)),
      webviewPanel.onDidChangeViewState(() => (report.isSeen = webviewPanel.visible)),
      webview.onDidReceiveMessage((message: FromWebview) => this.#receive(message).catch(complain)),
    );
    webviewPanel.onDidDispose(() => {
      this.#counting?.cancel();
      this.#counting = undefined;
      owned.dispose();
    });
    report.isSeen = webviewPanel.visible;
  }

  async #receive(message: FromWebview): Promise<void> {
    const { result: page } = this.#report;
    switch (message.type) {
      case 'ready':
        this.#show('result');
        return this.#show('activity');
      case 'act':
        return this.#act(message.action);
      case 'count':
        return this.#count(message.word);
      case 'plot':
        return vscode.commands.executeCommand(PLOT_COMMAND, this.uri, message.link);
      case 'go':
        return page && goTo(this.server, this.uri, page, message.destination, columnBeside(this.webviewPanel));
    }
  }

  async #ask(token: vscode.CancellationToken, onStep: (step: Step<ReportPage>) => void): Promise<ReportPage> {
    const job = randomUUID();
    const progress = this.server.onNotification(ReportProgressNotification, (step) => {
      if (step.job === job) onStep({ percentage: step.percentage, draft: step.page });
    });
    try {
      return await this.server.request(ReportRequest, { uri: this.uri.toString(), job }, token);
    } finally {
      progress.dispose();
    }
  }

  async #act(action: Action): Promise<void> {
    if (action === 'saveHtml' || action === 'savePdf' || action === 'saveJson')
      await saveReport(this.server, this.uri, ENDINGS[action]);
    else this.#report.act(action);
  }

  async #count(word: string): Promise<void> {
    this.#counting?.cancel();
    const counting = (this.#counting = new vscode.CancellationTokenSource());
    const answer = await this.server
      .request(CountWordRequest, { uri: this.uri.toString(), word }, counting.token)
      .catch((error) => ({ failure: asFailure(error).message }));
    if (this.#counting === counting) this.#post({ type: 'counted', word, answer });
    counting.dispose();
  }

  #show(what: 'result' | 'activity'): void {
    const { result: page, activity } = this.#report;
    if (what === 'activity') this.#post({ type: 'activity', activity });
    else if (page) this.#post({ type: 'page', html: page.html });
  }

  #post(message: ToWebview): void {
    void this.webviewPanel.webview.postMessage(message);
  }
}
