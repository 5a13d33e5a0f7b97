// A large file has no editor and no document that an extension can see, but it always has a tab.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { enabledLanguages, isSynced, languageByName } from './languages';

export const VIEWER_TYPE = 'wordspace.viewer';

/** VS Code hides longer documents from extensions. It counts UTF-16 units, of which a byte gives at most one. */
export const LARGEST_DOCUMENT = 50 * 2 ** 20;

export function activeTab(): vscode.Tab | undefined {
  return vscode.window.tabGroups.activeTabGroup.activeTab;
}

export function onDidChangeTabs(listener: () => void): vscode.Disposable {
  const { tabGroups } = vscode.window;
  return vscode.Disposable.from(tabGroups.onDidChangeTabs(listener), tabGroups.onDidChangeTabGroups(listener));
}

/** What a text editor's or the viewer's tab shows. */
export function tabUri(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input;
  const isViewer = input instanceof vscode.TabInputCustom && input.viewType === VIEWER_TYPE;
  return isViewer || input instanceof vscode.TabInputText ? input.uri : undefined;
}

const subjects = new Map<vscode.WebviewPanel, vscode.Uri>();

/** Says which file a page is about, since its tab does not. */
export function setSubject(panel: vscode.WebviewPanel, uri: vscode.Uri): void {
  subjects.set(panel, uri);
  panel.onDidDispose(() => subjects.delete(panel));
}

/** The file that a command is for: the one that a menu passed, or else the one in front. */
export function commandTarget(argument: unknown): vscode.Uri | undefined {
  if (argument instanceof vscode.Uri) return argument;
  return tabUri(activeTab()) ?? [...subjects].find(([panel]) => panel.active)?.[1];
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);
}

/** What a tab shows, if Wordspace is on for it and the server can read it. */
export function relevantUri(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const uri = tabUri(tab);
  if (!uri || tab?.input instanceof vscode.TabInputCustom) return uri;
  const document = loadedDocument(uri);
  const relevant = document
    ? isSynced(document)
    : uri.scheme === 'file' && enabledLanguages().includes(languageByName(uri));
  return relevant ? uri : undefined;
}

/** Unlike `openTextDocument`, this never loads a file. */
export function loadedDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  const key = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === key);
}

export function fileName(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}
