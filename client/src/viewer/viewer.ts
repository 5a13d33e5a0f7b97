// Registers the Large File Viewer as a custom editor, with its commands.
import * as vscode from 'vscode';
import type { Filter } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import type { Mender } from '../mend/mender';
import { MENDING_COMMANDS } from '../mend/messages';
import { backUp, restore, save, saveAs } from '../mend/saving';
import { commandTarget, VIEWER_TYPE } from '../tabs';
import { ViewedDocument } from './document';
import { offerViewerForLargeFiles, OPEN_VIEWER_COMMAND, openViewerTab } from './opening';
import { ViewerPanel } from './panel';

/** In bytes of the file, or of what an archive holds. */
export interface ViewerPlace {
  offset: number;
  /** So many bytes are selected. */
  length?: number;
}

/** The place that each file is being opened at, until a panel takes it. */
const awaitedPlaces = new Map<string, ViewerPlace>();
const panels = new Set<ViewerPanel>();

/** Shows a file in the Large File Viewer: at `place`, or else where it was. `column` is for a new tab. */
export async function openViewer(uri: vscode.Uri, place?: ViewerPlace, column?: vscode.ViewColumn): Promise<void> {
  const key = uri.toString();
  const panel = panelOf(uri);
  if (place && panel) panel.select(place);
  else if (place) awaitedPlaces.set(key, place);
  await openViewerTab(uri, panel?.webviewPanel.viewColumn ?? column);
}

/** The filter through which the viewer shows a file, if it has one. */
export function filterOf(uri: vscode.Uri): Filter | undefined {
  return panelOf(uri)?.filter;
}

/** The viewer's tab of the file, if that is in front. */
export function activeViewerOf(uri: vscode.Uri): ViewerPanel | undefined {
  const panel = panelOf(uri);
  return panel?.webviewPanel.active ? panel : undefined;
}

/** What has the unsaved changes of a file that is open in the viewer. */
export function menderOf(uri: vscode.Uri): Mender | undefined {
  return panelOf(uri)?.document.mender;
}

function activePanel(): ViewerPanel | undefined {
  return [...panels].find((panel) => panel.webviewPanel.active);
}

/** Of a file's tabs, the one that the user most likely means. */
function panelOf(uri: vscode.Uri): ViewerPanel | undefined {
  const own = [...panels].filter(({ document }) => document.uri.toString() === uri.toString());
  return (
    own.find(({ webviewPanel }) => webviewPanel.active) ??
    own.find(({ webviewPanel }) => webviewPanel.visible) ??
    own.at(0)
  );
}

/** The custom editor and its commands. */
export class Viewer implements vscode.CustomEditorProvider<ViewedDocument>, vscode.Disposable {
  readonly #edited = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<ViewedDocument>>();
  readonly onDidChangeCustomDocument = this.#edited.event;
  readonly #owned: vscode.Disposable;

  /** @param dist The folder of the bundles. */
  constructor(
    private readonly server: LanguageServer,
    private readonly dist: vscode.Uri,
  ) {
    const inActivePanel = (id: string, command: Parameters<ViewerPanel['run']>[0]): vscode.Disposable =>
      vscode.commands.registerCommand(id, () => activePanel()?.run(command));
    this.#owned = vscode.Disposable.from(
      vscode.window.registerCustomEditorProvider(VIEWER_TYPE, this, { supportsMultipleEditorsPerDocument: true }),
      vscode.commands.registerCommand(OPEN_VIEWER_COMMAND, openFromCommand),
      inActivePanel('wordspace.viewer.copy', 'copy'),
      inActivePanel('wordspace.viewer.openLines', 'openLines'),
      inActivePanel('wordspace.viewer.exportLines', 'exportLines'),
      inActivePanel('_wordspace.viewer.showHover', 'showHover'),
      ...MENDING_COMMANDS.map((command) =>
        vscode.commands.registerCommand(`wordspace.viewer.${command}`, () => activePanel()?.mend(command)),
      ),
      offerViewerForLargeFiles(),
      this.#edited,
    );
  }

  async openCustomDocument(uri: vscode.Uri, { backupId }: vscode.CustomDocumentOpenContext): Promise<ViewedDocument> {
    const document = new ViewedDocument(uri, this.server, await restore(uri, backupId));
    document.mender.onEdit((edit) => this.#edited.fire({ document, ...edit }));
    return document;
  }

  saveCustomDocument({ mender }: ViewedDocument, token: vscode.CancellationToken): Promise<void> {
    return save(mender, token);
  }

  saveCustomDocumentAs({ mender }: ViewedDocument, target: vscode.Uri, token: vscode.CancellationToken): Promise<void> {
    return saveAs(mender, target, token);
  }

  revertCustomDocument({ mender }: ViewedDocument): Promise<void> {
    return mender.revert();
  }

  backupCustomDocument(
    { mender }: ViewedDocument,
    { destination }: vscode.CustomDocumentBackupContext,
  ): Promise<vscode.CustomDocumentBackup> {
    return backUp(mender, destination);
  }

  resolveCustomEditor(document: ViewedDocument, webviewPanel: vscode.WebviewPanel): void {
    const panel = new ViewerPanel(document, webviewPanel, this.dist);
    panels.add(panel);
    document.mender.recordRestored();
    webviewPanel.onDidDispose(() => panels.delete(panel));
    const place = awaitedPlaces.get(document.uri.toString());
    awaitedPlaces.delete(document.uri.toString());
    if (place) panel.select(place);
  }

  dispose(): void {
    this.#owned.dispose();
  }
}

async function openFromCommand(argument?: unknown): Promise<void> {
  const uri =
    commandTarget(argument) ?? (await vscode.window.showOpenDialog({ title: 'Open in Large File Viewer' }))?.[0];
  if (uri?.scheme === 'file') await openViewer(uri);
  else if (uri) void vscode.window.showInformationMessage('The Large File Viewer shows only files that are on a disk.');
}
