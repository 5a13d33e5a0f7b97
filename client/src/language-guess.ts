// Keeps data in plain text. VS Code guesses a language for a file with no ending and for an untitled one. It takes a
// matrix for PowerShell, which would switch Wordspace off.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { enabledLanguages, languageByName } from './languages';
import { looksLikeData } from './looks-like-data';

/** So many lines are read at the start, in the middle and at the end, since a header can be long. */
const SAMPLE_LINES = 40;
const SAMPLE_COLUMNS = 400;

export function keepDataInPlainText(): vscode.Disposable {
  /** A change of language comes as a close and an open of the same document. */
  const seen = new WeakSet<vscode.TextDocument>();
  /** VS Code no longer guesses for these, so any later language is the user's choice. */
  const pinned = new WeakSet<vscode.TextDocument>();

  const consider = (document: vscode.TextDocument): void => {
    const isNew = !seen.has(document);
    seen.add(document);
    if (pinned.has(document) || !hasNoEnding(document)) return;
    // A file may come with a guess: from before we were activated, or from its first line.
    const mayBeGuess = isNew && !document.isUntitled && isBuiltIn(document.languageId);
    if (document.languageId !== 'plaintext' && !mayBeGuess) return;
    if (!enabledLanguages().includes('plaintext') || !looksLikeData(sampleOf(document))) return;
    if (languageByName(document.uri) !== 'plaintext') return;
    pinned.add(document);
    // It fails for a document that has been closed in the meantime, which needs nothing.
    pinToPlainText(document).catch(() => {});
  };

  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    // VS Code guesses again 600 ms after each edit.
    vscode.workspace.onDidChangeTextDocument(({ document }) => consider(document)),
  );
}

function hasNoEnding({ uri, isUntitled }: vscode.TextDocument): boolean {
  return (isUntitled || uri.scheme === 'file') && path.posix.extname(uri.path) === '';
}

/** A language that the user has installed is more likely chosen than guessed. */
function isBuiltIn(languageId: string): boolean {
  return vscode.extensions.all.some(({ id, packageJSON }) => {
    const { contributes } = packageJSON as { contributes?: { languages?: { id: string }[] } };
    return id.startsWith('vscode.') && contributes?.languages?.some((language) => language.id === languageId);
  });
}

function sampleOf(document: vscode.TextDocument): string[] {
  const { lineCount } = document;
  const starts = [0, Math.floor(lineCount / 2), Math.max(0, lineCount - SAMPLE_LINES)];
  const lines = new Set(starts.flatMap((start) => Array.from({ length: SAMPLE_LINES }, (_, index) => start + index)));
  return [...lines]
    .filter((line) => line < lineCount)
    .map((line) => document.lineAt(line).text.slice(0, SAMPLE_COLUMNS));
}

/** VS Code stops guessing once an extension has changed the language, but setting the same one is no change. */
async function pinToPlainText(document: vscode.TextDocument): Promise<void> {
  if (document.languageId === 'plaintext') {
    const { uri } = document;
    if (
      !vscode.workspace.getConfiguration('workbench.editor', { uri, languageId: 'plaintext' }).get('languageDetection')
    )
      return;
    await vscode.languages.setTextDocumentLanguage(document, 'log');
  }
  await vscode.languages.setTextDocumentLanguage(document, 'plaintext');
}
