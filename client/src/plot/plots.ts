// The ways into the plot.
import * as vscode from 'vscode';
import type { ColumnLink } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { columnForPage, isReadable } from '../page';
import { commandTarget, setSubject } from '../tabs';
import { activeViewerOf } from '../viewer/viewer';
import { PLOT_COMMAND } from './command';
import type { SavedState } from './messages';
import { PlotPanel, type Subject } from './panel';

const PLOT_TYPE = 'wordspace.plot';

type Place = Partial<ColumnLink> & { offset?: number };

/** At most one plot for each file. */
export class Plots implements vscode.Disposable {
  readonly #panels = new Map<string, PlotPanel>();
  readonly #owned: vscode.Disposable;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    private readonly dist: vscode.Uri,
  ) {
    this.#owned = vscode.Disposable.from(
      // A link in a hover can carry a URI only as a string.
      vscode.commands.registerCommand(PLOT_COMMAND, (file?: unknown, link?: Place) =>
        this.#show(typeof file === 'string' ? vscode.Uri.parse(file) : commandTarget(file), link),
      ),
      vscode.window.registerWebviewPanelSerializer(PLOT_TYPE, {
        deserializeWebviewPanel: (panel, state: SavedState | undefined) => {
          if (state && !this.#panels.has(state.uri))
            this.#adopt(panel, vscode.Uri.parse(state.uri), { choice: state.choice, zoom: state.zoom });
          else panel.dispose();
          return Promise.resolve();
        },
      }),
    );
  }

  dispose(): void {
    this.#owned.dispose();
  }

  #show(uri: vscode.Uri | undefined, link: Place | undefined): void {
    if (!uri) return void vscode.window.showInformationMessage('Open a file with a table to plot its columns.');
    const viewer = activeViewerOf(uri);
    // Only the viewer's page knows where its caret is, and it asks again with that.
    if (viewer && link?.table === undefined && link?.offset === undefined) return viewer.run('plot');
    // After a click on its link, the hover would stay and cover the plot.
    if (link && vscode.window.activeTextEditor)
      vscode.commands.executeCommand('editor.action.hideHover').then(undefined, () => {});
    const subject = subjectOf(uri, link);
    const existing = this.#panels.get(uri.toString());
    if (existing) {
      existing.plot(subject);
      existing.webviewPanel.reveal();
    } else if (isReadable(uri, 'a plot')) {
      this.#adopt(vscode.window.createWebviewPanel(PLOT_TYPE, 'Plot', columnForPage(uri)), uri, subject);
    }
  }

  #adopt(webviewPanel: vscode.WebviewPanel, uri: vscode.Uri, subject: Subject): void {
    this.#panels.set(uri.toString(), new PlotPanel(this.server, webviewPanel, uri, this.dist, subject));
    setSubject(webviewPanel, uri);
    webviewPanel.onDidDispose(() => this.#panels.delete(uri.toString()));
  }
}

/** With no link, it is the column at the cursor. */
function subjectOf(uri: vscode.Uri, link: Place | undefined): Subject {
  if (link?.table !== undefined && link.column !== undefined)
    return { choice: { table: link.table, y: [link.column], against: link.against ?? 'row' } };
  const editor = vscode.window.activeTextEditor;
  if (link?.offset !== undefined || editor?.document.uri.toString() !== uri.toString())
    return { start: { offset: link?.offset } };
  const { line, character } = editor.selection.active;
  return { start: { position: { line, character } } };
}
