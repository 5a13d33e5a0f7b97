// The command that turns Wordspace on for the language of a tab.
import * as vscode from 'vscode';
import { enabledLanguages, languageByName } from './languages';
import { commandTarget, loadedDocument } from './tabs';
import { withoutLinks } from './wording';

export function registerTurnOnCommand(): vscode.Disposable {
  return vscode.commands.registerCommand('wordspace.turnOnForLanguage', async (argument?: unknown) => {
    const uri = commandTarget(argument);
    if (!uri) return void vscode.window.showInformationMessage('Open a file to turn Wordspace on for its language.');
    const language = loadedDocument(uri)?.languageId ?? languageByName(uri);
    const settings = vscode.workspace.getConfiguration('wordspace');
    // The workspace's list would hide a change of the user's.
    const { Workspace, Global } = vscode.ConfigurationTarget;
    const target = settings.inspect('languages')?.workspaceValue === undefined ? Global : Workspace;
    await settings.update('languages', [...new Set([...enabledLanguages(), language])], target);
    void vscode.window.showInformationMessage(
      withoutLinks(`Wordspace is on for ${language}. The setting wordspace.languages turns it off again.`),
    );
  });
}
