import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { CountWordRequest } from '../../../server/src/protocol';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';
import { goTo } from './go-to';
import { LiveReport } from './live-report';
import type { Action, FromWebview, ToWebview } from './messages';
import { saveReport } from './save';

/** The host's side of one report's tab. */
export class ReportPanel {
  readonly #report: LiveReport;
  #counting: vscode.CancellationTokenSource | undefined;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    readonly webviewPanel: vscode.WebviewPanel,
    private readonly uri: vscode.Uri,
    dist: vscode.Uri,
  ) {
    const { webview } = webviewPanel;
    const report = (this.#report = new LiveReport(server, uri));
    webviewPanel.title = `Report: ${fileName(uri)}`;
    webviewPanel.iconPath = vscode.Uri.joinPath(dist, '..', 'media', 'icon.png');
    webview.options = { enableScripts: true, localResourceRoots: [dist] };
    webview.html = shell(webview, dist, uri);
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
    const { page } = this.#report;
    switch (message.type) {
      case 'ready':
        this.#show('page');
        return this.#show('activity');
      case 'act':
        return this.#act(message.action);
      case 'count':
        return this.#count(message.word);
      case 'go': {
        const { One, Two } = vscode.ViewColumn;
        const elsewhere = this.webviewPanel.viewColumn === One ? Two : One;
        return page && goTo(this.server, this.uri, page, message.destination, elsewhere);
      }
    }
  }

  async #act(action: Action): Promise<void> {
    if (action === 'cancel') this.#report.cancel();
    else if (action === 'read') this.#report.read();
    else if (action === 'readAsText') this.server.readAs(this.uri, { binary: true });
    else await saveReport(this.server, this.uri, action === 'saveHtml' ? 'html' : 'json');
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

  #show(what: 'page' | 'activity'): void {
    const { page, activity } = this.#report;
    if (what === 'activity') this.#post({ type: 'activity', activity });
    else if (page) this.#post({ type: 'page', html: page.html });
  }

  #post(message: ToWebview): void {
    void this.webviewPanel.webview.postMessage(message);
  }
}

function complain(error: unknown): void {
  const { kind, message } = asFailure(error);
  if (kind !== 'cancelled') void vscode.window.showErrorMessage(withoutLinks(message));
}

function shell(webview: vscode.Webview, dist: vscode.Uri, file: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Report</title>
    <link rel="stylesheet" href="${address('report-view.css')}">
  </head>
  <body data-uri="${encodeURIComponent(file.toString())}">
    <nav id="toolbar" aria-label="Report">
      <span id="activity" role="status"></span>
      <progress max="100" aria-label="Progress" hidden></progress>
      <button id="remedy" hidden></button>
      <span class="gap"></span>
      <button data-action="saveHtml">Save as HTML…</button>
      <button data-action="saveJson">Save as JSON…</button>
    </nav>
    <main></main>
    <script nonce="${nonce}" src="${address('report-view.js')}"></script>
  </body>
</html>`;
}
