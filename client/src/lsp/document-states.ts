// Tells the server whether each open document is saved, and in which encoding.
import * as vscode from 'vscode';
import type { DocumentStateParams } from '../../../server/src/protocol';

export function documentState(document: vscode.TextDocument): DocumentStateParams {
  return { uri: document.uri.toString(), dirty: document.isDirty, encoding: document.encoding };
}

/** Keeps one server told of what LSP leaves out: whether each synced document is dirty, and its encoding. */
export class DocumentStates implements vscode.Disposable {
  readonly #sent = new Map<vscode.TextDocument, DocumentStateParams>();
  readonly #listeners = vscode.Disposable.from(
    // These two states change in events with no edit, which the language client drops.
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length === 0 && this.#sent.has(document)) this.update(document);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => this.#sent.delete(document)),
  );

  constructor(private readonly send: (state: DocumentStateParams) => void) {}

  update(document: vscode.TextDocument): void {
    const state = documentState(document);
    const sent = this.#sent.get(document);
    if (document.isClosed || (sent?.dirty === state.dirty && sent.encoding === state.encoding)) return;
    this.#sent.set(document, state);
    this.send(state);
  }

  dispose(): void {
    this.#listeners.dispose();
  }
}
