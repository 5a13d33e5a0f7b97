// The ways into the viewer.
import * as vscode from 'vscode';
import {
  activeTab,
  allTabs,
  fileName,
  LARGEST_DOCUMENT,
  loadedDocument,
  onDidChangeTabs,
  relevantUri,
  tabUri,
  VIEWER_TYPE,
} from '../tabs';
import { withoutLinks } from '../wording';

export const OPEN_VIEWER_COMMAND = 'wordspace.openViewer';

const MIB = 2 ** 20;
const ANSWERS = { open: 'Open in Viewer', always: 'Always for Large Files', never: 'Never' };

/** Whether a tab is the text editor's, on a file that VS Code has not shown to extensions. */
export function isBeyondEditor(tab: vscode.Tab | undefined): boolean {
  const input = tab?.input;
  return input instanceof vscode.TabInputText && input.uri.scheme === 'file' && !loadedDocument(input.uri);
}

/** Opens the viewer, in place of any tab in which the text editor is struggling with the same file. */
export async function openViewerTab(uri: vscode.Uri, column?: vscode.ViewColumn): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEWER_TYPE, { viewColumn: column, preview: false });
  const { tabGroups } = vscode.window;
  const replaced = tabGroups.activeTabGroup.tabs.filter(
    (tab) => isBeyondEditor(tab) && !tab.isDirty && tabUri(tab)?.toString() === uri.toString(),
  );
  if (replaced.length > 0) await tabGroups.close(replaced, true);
}

/** Offers the viewer for a large file in the text editor, or goes there, as `wordspace.largeFiles` says. */
export function offerViewerForLargeFiles(): vscode.Disposable {
  const offered = new Set<string>();
  /** While these have a tab they are left alone, so that Reopen With can take one back to the text editor. */
  const seen = new Set<string>();

  const consider = async (): Promise<void> => {
    const inTabs = new Set(allTabs().map((tab) => tabUri(tab)?.toString()));
    for (const key of seen) if (!inTabs.has(key)) seen.delete(key);
    const tab = activeTab();
    const uri = relevantUri(tab);
    if (!uri || seen.has(uri.toString())) return;
    seen.add(uri.toString());
    const choice = vscode.workspace.getConfiguration('wordspace').get<string>('largeFiles');
    if (choice === 'editor' || !isBeyondEditor(tab) || !(await isLarge(uri))) return;
    if (tabUri(activeTab())?.toString() !== uri.toString()) return void seen.delete(uri.toString());
    if (choice === 'viewer') return openViewerTab(uri);
    if (offered.has(uri.toString())) return;
    offered.add(uri.toString());
    await offer(uri);
  };
  void consider();
  return onDidChangeTabs(() => void consider());
}

async function offer(uri: vscode.Uri): Promise<void> {
  const message = `${fileName(uri)} is large. The Large File Viewer opens it at once, with word counts and search.`;
  const answer = await vscode.window.showInformationMessage(withoutLinks(message), ...Object.values(ANSWERS));
  if (answer === ANSWERS.open || answer === ANSWERS.always) await openViewerTab(uri);
  if (answer !== ANSWERS.always && answer !== ANSWERS.never) return;
  const choice = answer === ANSWERS.always ? 'viewer' : 'editor';
  await vscode.workspace.getConfiguration('wordspace').update('largeFiles', choice, vscode.ConfigurationTarget.Global);
}

async function isLarge(uri: vscode.Uri): Promise<boolean> {
  const size = await vscode.workspace.fs.stat(uri).then(
    (stat) => stat.size,
    () => 0,
  );
  // Unless the user has set it, VS Code's limit for its "very large" prompt depends on where the file is.
  const setting = vscode.workspace.getConfiguration('workbench').inspect<number>('editorLargeFileConfirmation');
  const asksFrom = setting?.workspaceValue ?? setting?.globalValue ?? (vscode.env.remoteName ? 10 : 1024);
  return size > Math.min(LARGEST_DOCUMENT, asksFrom * MIB);
}
