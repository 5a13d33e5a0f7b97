// What the tabs of the report and of the plot have in common.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { isSynced } from './languages';
import { asFailure } from './lsp/failures';
import { activeTab, fileName, loadedDocument, tabUri } from './tabs';
import { withoutLinks } from './wording';

export interface PageKind {
  name: string;
  /** The name of its script and its stylesheet. */
  bundle: string;
  /** The toolbar's labels, by their actions. */
  buttons: Record<string, string>;
}

/** Whether the server can read the file. If not, the user is told. */
export function isReadable(uri: vscode.Uri, purpose: string): boolean {
  const document = loadedDocument(uri);
  if (uri.scheme === 'file' || (document && isSynced(document))) return true;
  const message = `${fileName(uri)} is no file on disk. For ${purpose}, open it in a language of the setting wordspace.languages.`;
  void vscode.window.showInformationMessage(withoutLinks(message));
  return false;
}

/** Beside its file, so that a link shows its place without hiding the page. */
export function columnForPage(uri: vscode.Uri): vscode.ViewColumn {
  return tabUri(activeTab())?.toString() === uri.toString() ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
}

export function columnBeside({ viewColumn }: vscode.WebviewPanel): vscode.ViewColumn {
  return viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
}

export function complain(error: unknown): void {
  const { kind, message } = asFailure(error);
  if (kind !== 'cancelled') void vscode.window.showErrorMessage(withoutLinks(message));
}

/** @param dist The folder of the bundles. */
export function setUpPage(
  panel: vscode.WebviewPanel,
  file: vscode.Uri,
  dist: vscode.Uri,
  { name, bundle, buttons }: PageKind,
): void {
  const { webview } = panel;
  const nonce = randomUUID();
  const address = (ending: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, `${bundle}.${ending}`)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  const actions = Object.entries(buttons).map(([action, label]) => `<button data-action="${action}">${label}</button>`);
  panel.title = `${name}: ${fileName(file)}`;
  panel.iconPath = vscode.Uri.joinPath(dist, '..', 'media', 'icon.png');
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>${name}</title>
    <link rel="stylesheet" href="${address('css')}">
  </head>
  <body data-uri="${encodeURIComponent(file.toString())}">
    <nav id="toolbar" aria-label="${name}">
      <span id="activity" role="status"></span>
      <progress max="100" aria-label="Progress" hidden></progress>
      <button id="remedy" hidden></button>
      <span class="gap"></span>
      ${actions.join('')}
    </nav>
    <main></main>
    <script nonce="${nonce}" src="${address('js')}"></script>
  </body>
</html>`;
}
