// The extension's entry point.
import * as vscode from 'vscode';
import { FileDialects } from './dialect/file-dialects';
import { registerExportCommand } from './export/command';
import { registerIndexCommands } from './indexing';
import { keepDataInPlainText } from './language-guess';
import { publishLanguagesToMenus } from './languages';
import { LanguageServer } from './lsp/language-server';
import { Plots } from './plot/plots';
import { Reports } from './report/reports';
import { StatusItem } from './status/status-item';
import { registerTurnOnCommand } from './turn-on';
import { filterOf, Viewer } from './viewer/viewer';
import { registerWalkthrough } from './walkthrough';
import { WordHighlights } from './word-highlights';

/** What the in-host tests may look at. Other extensions get nothing. */
export interface Internals {
  server: LanguageServer;
  status: StatusItem;
}

let server: LanguageServer | undefined;

/** Runs in every window, so it only registers things. The server starts when something first needs it. */
export function activate(context: vscode.ExtensionContext): Internals | undefined {
  server = new LanguageServer(context.asAbsolutePath('dist'));
  const status = new StatusItem(server);
  const dist = vscode.Uri.joinPath(context.extensionUri, 'dist');
  const pages = [new Viewer(server, dist), new Reports(server, dist), new Plots(server, dist)];
  const languages = [publishLanguagesToMenus(), keepDataInPlainText(), registerTurnOnCommand()];
  context.subscriptions.push(
    status,
    ...pages,
    ...languages,
    registerExportCommand(server, filterOf),
    registerIndexCommands(server),
    registerWalkthrough(server, context),
    new WordHighlights(),
    new FileDialects(server, context.workspaceState),
  );
  return context.extensionMode === vscode.ExtensionMode.Test ? { server, status } : undefined;
}

export async function deactivate(): Promise<void> {
  await server?.shutDown();
}
