import { randomUUID } from 'node:crypto';
import * as os from 'node:os';
import * as vscode from 'vscode';
import { ReportProgressNotification, SaveReportRequest } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { withCancellableProgress } from '../progress';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';

/** The name's ending decides the format; `ending` is what the dialog suggests. */
export async function saveReport(server: LanguageServer, source: vscode.Uri, ending: 'html' | 'json'): Promise<void> {
  const local = vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri;
  const folder =
    source.scheme === 'file' ? vscode.Uri.joinPath(source, '..') : (local ?? vscode.Uri.file(os.homedir()));
  const target = await vscode.window.showSaveDialog({
    title: 'Save Report',
    defaultUri: vscode.Uri.joinPath(folder, `${fileName(source)}.report.${ending}`),
    filters: { [ending.toUpperCase()]: [ending] },
  });
  if (!target) return;

  await withCancellableProgress(`Saving ${fileName(target)}`, async (token, onProgress) => {
    const job = randomUUID();
    const progress = server.onNotification(ReportProgressNotification, (step) => {
      if (step.job === job && step.percentage !== undefined) onProgress(step.percentage);
    });
    try {
      await server.request(SaveReportRequest, { uri: source.toString(), target: target.toString(), job }, token);
    } finally {
      progress.dispose();
    }
  });
  // A browser cannot reach a remote machine's files.
  const opensInBrowser = /\.html?$/i.test(target.path) && vscode.env.remoteName === undefined;
  if (
    await vscode.window.showInformationMessage(
      withoutLinks(`Saved ${fileName(target)}.`),
      opensInBrowser ? 'Open in Browser' : 'Open',
    )
  ) {
    await (opensInBrowser ? vscode.env.openExternal(target) : vscode.commands.executeCommand('vscode.open', target));
  }
}
