// Which documents Wordspace is on for: the `wordspace.languages` setting.
import * as path from 'node:path';
import * as vscode from 'vscode';

/** VS Code's own panels and input boxes are plain-text documents too, but hold nobody's data. */
const INTERNAL_SCHEME = /^(output|debug|comment|search-editor|chatSessionInput|vscode-(scm|terminal|chat[\w-]*))$/;

interface LanguageContribution {
  id: string;
  extensions?: string[];
  filenames?: string[];
  filenamePatterns?: string[];
}

export function enabledLanguages(): string[] {
  const setting = vscode.workspace.getConfiguration('wordspace').get<unknown>('languages');
  return Array.isArray(setting) ? setting.filter((id) => typeof id === 'string') : [];
}

export function onDidChangeLanguages(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration('wordspace.languages')) listener();
  });
}

export function isInternal(uri: vscode.Uri): boolean {
  // For its gutter marks, Git opens a hidden plain-text twin of every tracked file.
  return INTERNAL_SCHEME.test(uri.scheme) || (uri.scheme === 'git' && uri.path.endsWith('.git'));
}

/** Whether the server is told of this document and its edits. */
export function isSynced(document: vscode.TextDocument): boolean {
  return !isInternal(document.uri) && enabledLanguages().includes(document.languageId);
}

/** VS Code tells extensions no language for a file that it has not loaded, so this follows its rules for names. */
export function languageByName(uri: vscode.Uri): string {
  const associations = vscode.workspace.getConfiguration('files', uri).get<Record<string, string>>('associations');
  const associated = Object.entries(associations ?? {})
    .filter(([pattern]) => matchesGlob(uri, pattern))
    .sort(([a], [b]) => b.length - a.length)[0];
  if (associated) return associated[1];

  const name = path.posix.basename(uri.path).toLowerCase();
  const languages = vscode.extensions.all.flatMap(
    ({ packageJSON }) =>
      (packageJSON as { contributes?: { languages?: LanguageContribution[] } }).contributes?.languages ?? [],
  );
  const named =
    languages.find(({ filenames }) => filenames?.some((filename) => filename.toLowerCase() === name)) ??
    languages.find(({ filenamePatterns }) => filenamePatterns?.some((pattern) => matchesGlob(uri, pattern)));
  const byEnding = languages
    .flatMap(({ id, extensions }) => extensions?.map((ending) => ({ id, ending })) ?? [])
    .filter(({ ending }) => name.endsWith(ending.toLowerCase()))
    .sort((a, b) => b.ending.length - a.ending.length)[0];
  return (named ?? byEnding)?.id ?? 'plaintext';
}

/** `languages.match` is the API's only glob matcher, and it reads no more of a document than this. */
function matchesGlob(uri: vscode.Uri, glob: string): boolean {
  const pattern = glob.includes('/') ? glob : `**/${glob}`;
  return vscode.languages.match({ pattern }, { uri, languageId: '' } as vscode.TextDocument) > 0;
}

/** Lets menus show our commands only on the files that we are on for. */
export function publishLanguagesToMenus(): vscode.Disposable {
  const publish = (): void => {
    const languages = enabledLanguages();
    // The explorer calls a file with no known ending `unknown`, though it opens as plain text.
    if (languages.includes('plaintext')) languages.push('unknown');
    void vscode.commands.executeCommand('setContext', 'wordspace.enabledLanguages', languages);
  };
  publish();
  return onDidChangeLanguages(publish);
}
