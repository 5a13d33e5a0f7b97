// Has the server count what is selected, for the status item.
import * as vscode from 'vscode';
import { SelectionRequest, type SelectionFigures } from '../../../server/src/protocol';
import { isSynced } from '../languages';
import type { LanguageServer } from '../lsp/language-server';

/** Dragging changes the selection many times a second. */
const SETTLE_MS = 50;

/** The words and blanks that are selected in the active text editor. */
export class SelectionCounter implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.#changed.event;

  readonly #listeners: vscode.Disposable;
  #latest?: { uri: string; figures: SelectionFigures };
  #pending?: vscode.Disposable;

  constructor(private readonly server: LanguageServer) {
    const recount = (): void => this.#recount();
    this.#listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor(recount),
      vscode.window.onDidChangeTextEditorSelection(recount),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === vscode.window.activeTextEditor?.document) recount();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('wordspace') && recount()),
      server.onDidStart(recount),
    );
  }

  figuresFor(uri: vscode.Uri): SelectionFigures | undefined {
    return this.#latest?.uri === uri.toString() ? this.#latest.figures : undefined;
  }

  dispose(): void {
    this.#pending?.dispose();
    this.#listeners.dispose();
    this.#changed.dispose();
  }

  #recount(): void {
    this.#pending?.dispose();
    const editor = vscode.window.activeTextEditor;
    const selections = editor?.selections.filter((selection) => !selection.isEmpty) ?? [];
    if (!editor || selections.length === 0 || !isSynced(editor.document)) return this.#set(undefined);

    const source = new vscode.CancellationTokenSource();
    const timer = setTimeout(() => void this.#count(editor.document, selections, source.token), SETTLE_MS);
    this.#pending = new vscode.Disposable(() => {
      clearTimeout(timer);
      source.cancel();
      source.dispose();
    });
  }

  async #count(
    document: vscode.TextDocument,
    selections: vscode.Range[],
    token: vscode.CancellationToken,
  ): Promise<void> {
    if (!this.server.isRunning) return this.#set(undefined);
    const uri = document.uri.toString();
    const ranges = selections.map(({ start, end }) => ({
      start: { line: start.line, character: start.character },
      end: { line: end.line, character: end.character },
    }));
    // On a failure the item goes back to the whole file, whose own failure it shows.
    const figures = await this.server.request(SelectionRequest, { uri, ranges }, token).catch(() => undefined);
    if (!token.isCancellationRequested) this.#set(figures && { uri, figures });
  }

  #set(latest: { uri: string; figures: SelectionFigures } | undefined): void {
    if (latest === this.#latest) return;
    this.#latest = latest;
    this.#changed.fire();
  }
}
