// The walkthrough's buttons. Each opens the sample, and shows one thing on it.
import * as vscode from 'vscode';
import { AnalyzeRequest } from '../../server/src/protocol';
import type { LanguageServer } from './lsp/language-server';
import { PLOT_COMMAND } from './plot/command';

const SAMPLE = 'cooling.dump';
/** The first atom's speed. */
const ON_A_NUMBER = new vscode.Range(12, 34, 12, 34);

const COMMAND_OF_STEP: Record<string, string> = {
  hover: 'editor.action.showHover',
  findings: 'workbench.actions.view.problems',
  plot: PLOT_COMMAND,
  export: 'wordspace.exportReconstructed',
  viewer: 'wordspace.openViewer',
};

export function registerWalkthrough(server: LanguageServer, context: vscode.ExtensionContext): vscode.Disposable {
  const { executeCommand, registerCommand } = vscode.commands;
  return registerCommand('_wordspace.trySample', async (step: string) => {
    const sample = await copyOfSample(context);
    // Unlike `showTextDocument`, this lets go of the document, and its problems, when the tab closes.
    await executeCommand('vscode.open', sample, { selection: ON_A_NUMBER, viewColumn: vscode.ViewColumn.Two });
    // A hover shows nothing until the server runs.
    await server.request(AnalyzeRequest, { uri: sample.toString() });
    await executeCommand('setContext', `wordspace.tried.${step}`, true);
    await executeCommand(COMMAND_OF_STEP[step]);
  });
}

/** The user may change it, and the extension's own folder may be read-only. */
async function copyOfSample({ extensionUri, globalStorageUri }: vscode.ExtensionContext): Promise<vscode.Uri> {
  const { fs } = vscode.workspace;
  // On the desktop the storage has a scheme of its own, which the server cannot read.
  const copy = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), SAMPLE);
  await fs.stat(copy).then(undefined, async () => {
    await fs.writeFile(copy, await fs.readFile(vscode.Uri.joinPath(extensionUri, 'samples', SAMPLE)));
  });
  return copy;
}
