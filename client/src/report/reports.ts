// The ways into the report.
import * as vscode from 'vscode';
import type { LanguageServer } from '../lsp/language-server';
import { columnForPage, isReadable } from '../page';
import { STATUS_CLICK_COMMAND } from '../status/presentation';
import { activeTab, commandTarget, fileName, setSubject, tabUri } from '../tabs';
import { isBeyondEditor, OPEN_VIEWER_COMMAND } from '../viewer/opening';
import type { SavedState } from './messages';
import { ReportPanel } from './panel';

const REPORT_TYPE = 'wordspace.report';
const SHOW_REPORT_COMMAND = 'wordspace.showReport';

const CHOICES = [
  {
    label: '$(graph) Show Report',
    detail: 'Figures, charts, columns and the commonest words',
    command: SHOW_REPORT_COMMAND,
  },
  { label: '$(eye) Open in Large File Viewer', detail: 'Read and search it, with hover', command: OPEN_VIEWER_COMMAND },
];

/** At most one report for each file. */
export class Reports implements vscode.Disposable {
  readonly #panels = new Map<string, ReportPanel>();
  readonly #owned: vscode.Disposable;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    private readonly dist: vscode.Uri,
  ) {
    this.#owned = vscode.Disposable.from(
      vscode.commands.registerCommand(SHOW_REPORT_COMMAND, (argument?: unknown) => this.#show(commandTarget(argument))),
      vscode.commands.registerCommand(STATUS_CLICK_COMMAND, onStatusClick),
      vscode.window.registerWebviewPanelSerializer(REPORT_TYPE, {
        deserializeWebviewPanel: (panel, state: SavedState | undefined) => {
          if (state && !this.#panels.has(state.uri)) this.#adopt(panel, vscode.Uri.parse(state.uri));
          else panel.dispose();
          return Promise.resolve();
        },
      }),
    );
  }

  dispose(): void {
    this.#owned.dispose();
  }

  #show(uri: vscode.Uri | undefined): void {
    if (!uri) return void vscode.window.showInformationMessage('Open a text file to see its report.');
    const existing = this.#panels.get(uri.toString());
    if (existing) return existing.webviewPanel.reveal();
    if (!isReadable(uri, 'a report')) return;
    const options = { enableFindWidget: true };
    this.#adopt(vscode.window.createWebviewPanel(REPORT_TYPE, 'Report', columnForPage(uri), options), uri);
  }

  #adopt(webviewPanel: vscode.WebviewPanel, uri: vscode.Uri): void {
    this.#panels.set(uri.toString(), new ReportPanel(this.server, webviewPanel, uri, this.dist));
    setSubject(webviewPanel, uri);
    webviewPanel.onDidDispose(() => this.#panels.delete(uri.toString()));
  }
}

async function onStatusClick(): Promise<void> {
  const tab = activeTab();
  const uri = tabUri(tab);
  if (!uri) return;
  const choice = isBeyondEditor(tab)
    ? await vscode.window.showQuickPick(CHOICES, {
        placeHolder: `${fileName(uri)} is too large for hover in the text editor`,
      })
    : CHOICES[0];
  if (choice) await vscode.commands.executeCommand(choice.command, uri);
}
