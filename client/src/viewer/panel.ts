// The extension's side of a viewer's webview.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Filter } from '../../../server/src/protocol';
import { asFailure } from '../lsp/failures';
import { answerMendingCall, isMendingCall } from '../mend/answers';
import type { MendingCommand } from '../mend/messages';
import type { ViewedDocument } from './document';
import type { Appearance, Call, Destination, SelectionAction, ToHost, ToWebview } from './messages';
import { askDestination, askEncoding, askFrame, askTable } from './questions';
import { actOnSelection } from './selection-actions';
import type { ViewerPlace } from './viewer';

/** One tab of the viewer: passes its webview's calls to the server, and does for it what needs VS Code. */
export class ViewerPanel {
  /** What the page last showed. It stays while the tab is hidden. */
  filter: Filter | undefined;
  readonly #calls = new Map<string, vscode.CancellationTokenSource>();
  /** VS Code drops the page of a hidden tab and loads it anew when the tab is shown, but keeps that of a moved one. */
  #isReady = false;
  #isDisposed = false;
  #awaitedPlace: ViewerPlace | undefined;

  constructor(
    readonly document: ViewedDocument,
    readonly webviewPanel: vscode.WebviewPanel,
    dist: vscode.Uri,
  ) {
    const { webview } = webviewPanel;
    let wasVisible = true;
    const listeners = vscode.Disposable.from(
      webview.onDidReceiveMessage((message: ToHost) => this.#receive(message)),
      document.onNews((news) => this.#post(news)),
      webviewPanel.onDidChangeViewState(() => {
        if (!webviewPanel.visible) this.#forgetPage();
        else if (!wasVisible) this.#post({ type: 'changed' });
        wasVisible = webviewPanel.visible;
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('editor')) this.#sendAppearance();
      }),
    );
    webviewPanel.onDidDispose(() => {
      this.#isDisposed = true;
      this.#forgetPage();
      listeners.dispose();
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    webview.html = pageHtml(webview, dist);
  }

  select(place: ViewerPlace): void {
    this.#awaitedPlace = this.#isReady ? undefined : place;
    if (this.#isReady)
      this.#post({ type: 'select', span: { start: place.offset, end: place.offset + (place.length ?? 0) } });
  }

  run(command: SelectionAction | 'showHover'): void {
    this.#post({ type: 'command', command });
  }

  mend(command: MendingCommand): void {
    this.#post({ type: 'mendingCommand', command });
  }

  async #receive(message: ToHost): Promise<void> {
    const { document } = this;
    if (message.type === 'ready') this.#forgetPage();
    this.#isReady = this.webviewPanel.visible;
    switch (message.type) {
      case 'ready':
        if (message.readAs && !document.readAs) document.choose(message.readAs);
        else if (document.readAs) this.#post({ type: 'readAs', readAs: document.readAs });
        this.#post({ type: 'mending', state: document.mender.state });
        return this.#sendAppearance();
      case 'typing':
        return document.mender.setTyping(this, message.isTyping);
      case 'call':
        if (this.#awaitedPlace && this.#isReady) this.select(this.#awaitedPlace);
        return this.#forward(message);
      case 'cancel':
        return this.#calls.get(message.ticket)?.cancel();
      case 'act':
        return actOnSelection(document, message.action, message.selection, message.filter);
      case 'filter':
        this.filter = message.filter;
        return;
      case 'readAsText':
        return document.choose({ binary: true });
      case 'readPart':
        return document.choose({ partial: true });
      case 'askDestination':
        return this.#goTo(await askDestination(message.table));
      case 'askFrame':
        return this.#goTo(await askFrame(message.table, message.frames));
      case 'askTable':
        return this.#goTo(await askTable(message.tables));
      case 'askEncoding': {
        if (document.mender.changes.length > 0)
          return void vscode.window.showInformationMessage(
            'Save or revert your changes before you change the encoding.',
          );
        const choice = await askEncoding(message.current);
        return choice && document.choose(choice);
      }
    }
  }

  #goTo(destination: Destination | undefined): void {
    if (destination) this.#post({ type: 'goTo', destination });
  }

  async #forward({ name, params, ticket }: Call): Promise<void> {
    const source = new vscode.CancellationTokenSource();
    this.#calls.set(ticket, source);
    try {
      const result = await (isMendingCall(name)
        ? answerMendingCall(this.document.mender, name, params)
        : this.document.call(name, { ...params, ticket }, source.token));
      this.#post({ type: 'result', ticket, result });
    } catch (error) {
      const { kind, isCut, message } = asFailure(error);
      // The tab names the file already.
      this.#post({
        type: 'failure',
        ticket,
        kind,
        isCut,
        message: message.replace(`${this.document.uri.fsPath}: `, ''),
      });
    } finally {
      this.#calls.delete(ticket);
      source.dispose();
    }
  }

  #forgetPage(): void {
    this.#isReady = false;
    this.document.mender.setTyping(this, false);
    for (const source of this.#calls.values()) source.cancel();
  }

  #sendAppearance(): void {
    const editor = vscode.workspace.getConfiguration('editor', { uri: this.document.uri, languageId: 'plaintext' });
    const appearance: Appearance = {
      tabSize: Math.max(1, Math.floor(Number(editor.get('tabSize'))) || 4),
      lineHeight: Number(editor.get('lineHeight')) || 0,
      hoverDelay: Number(editor.get('hover.delay')) || 0,
      hoverEnabled: ![false, 'off'].includes(editor.get<boolean | string>('hover.enabled', true)),
    };
    this.#post({ type: 'appearance', appearance });
  }

  #post(message: ToWebview): void {
    if (!this.#isDisposed) void this.webviewPanel.webview.postMessage(message);
  }
}

/** Nothing of the file, not even its name, goes into this. */
function pageHtml(webview: vscode.Webview, dist: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Large File Viewer</title>
    <link rel="stylesheet" href="${address('viewer.css')}">
  </head>
  <body><script nonce="${nonce}" src="${address('viewer.js')}"></script></body>
</html>`;
}
