// Save Report: asks where to, and has the server write the file.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as os from 'node:os';
import * as vscode from 'vscode';
import { ReportProgressNotification, SaveReportRequest } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { withCancellableProgress } from '../progress';
import { writingLocally } from '../scratch';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';
import { browserLaunch } from './browser-launch';

/** The name's ending decides the format; `ending` is what the dialog suggests. */
export async function saveReport(
  server: LanguageServer,
  source: vscode.Uri,
  ending: 'html' | 'pdf' | 'json',
): Promise<void> {
  const target = await askForTarget(source, 'Save Report', `report.${ending}`, { [ending.toUpperCase()]: [ending] });
  if (!target) return;
  await withCancellableProgress(`Saving ${fileName(target)}`, async (token, onProgress) => {
    const job = randomUUID();
    const progress = server.onNotification(ReportProgressNotification, (step) => {
      if (step.job === job && step.percentage !== undefined) onProgress(step.percentage);
    });
    try {
      await writingLocally(target, (file) =>
        server.request(SaveReportRequest, { uri: source.toString(), target: file.toString(), job }, token),
      );
    } finally {
      progress.dispose();
    }
  });
  await tellSaved(target);
}

/** The name that is suggested is the source's, with `suffix` after it. */
export async function askForTarget(
  source: vscode.Uri,
  title: string,
  suffix: string,
  filters: Record<string, string[]>,
): Promise<vscode.Uri | undefined> {
  const local = vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri;
  const folder =
    source.scheme === 'file' ? vscode.Uri.joinPath(source, '..') : (local ?? vscode.Uri.file(os.homedir()));
  const defaultUri = vscode.Uri.joinPath(folder, `${fileName(source)}.${suffix}`);
  const target = await vscode.window.showSaveDialog({ title, defaultUri, filters });
  // The server would see only a stand-in for such a target.
  if (target?.toString() === source.toString())
    throw new Error(`${fileName(target)} is the file that is being read. Choose another name.`);
  return target;
}

export async function tellSaved(target: vscode.Uri): Promise<void> {
  // A browser cannot reach a remote machine's files, nor a virtual file system's.
  const opensInBrowser =
    /\.(html?|pdf|svg)$/i.test(target.path) && target.scheme === 'file' && vscode.env.remoteName === undefined;
  if (
    await vscode.window.showInformationMessage(
      withoutLinks(`Saved ${fileName(target)}.`),
      opensInBrowser ? 'Open in Browser' : 'Open',
    )
  ) {
    await (opensInBrowser ? openInBrowser(target) : vscode.commands.executeCommand('vscode.open', target));
  }
}

async function openInBrowser(page: vscode.Uri): Promise<void> {
  const launch = browserLaunch(page.fsPath, process.platform, process.env.SystemRoot);
  if (!launch) return void (await vscode.env.openExternal(page));
  const child = spawn(launch.program, [launch.commandLine], { windowsVerbatimArguments: true, stdio: 'ignore' });
  // Explorer's exit status says nothing, so only a failure to start it is told.
  await once(child, 'spawn');
}
