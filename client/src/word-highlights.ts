// Marks the occurrences of the word at the cursor in a document that is too large for VS Code to do it.
import * as vscode from 'vscode';
import { isSynced } from './languages';

/** Past either, VS Code's "large file optimizations" turn its word highlights off. */
const LARGE = { characters: 20 * 2 ** 20, lines: 300_000 };
/** So that a held arrow key does not ask at each step. */
const SETTLE_MS = 50;

export class WordHighlights implements vscode.Disposable {
  /** Made at the first large document. */
  #decoration: vscode.TextEditorDecorationType | undefined;
  #timer: NodeJS.Timeout | undefined;
  #marked: vscode.TextEditor | undefined;
  /** VS Code decides when it loads a document, and keeps to that however the document is edited. */
  readonly #loadedLarge = new WeakMap<vscode.TextDocument, boolean>();
  readonly #listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.#isLarge(document)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.#schedule(textEditor)),
  );

  dispose(): void {
    clearTimeout(this.#timer);
    this.#listeners.dispose();
    this.#decoration?.dispose();
  }

  #isLarge(document: vscode.TextDocument): boolean {
    let isLarge = this.#loadedLarge.get(document);
    if (isLarge === undefined) {
      const hasLongText = (): boolean =>
        document.offsetAt(new vscode.Position(document.lineCount, 0)) > LARGE.characters;
      isLarge =
        (document.lineCount > LARGE.lines || hasLongText()) &&
        vscode.workspace.getConfiguration('editor', document).get('largeFileOptimizations', true);
      this.#loadedLarge.set(document, isLarge);
    }
    return isLarge;
  }

  #schedule(editor: vscode.TextEditor): void {
    if (!this.#isLarge(editor.document)) return;
    clearTimeout(this.#timer);
    const timer: NodeJS.Timeout = setTimeout(() => {
      void occurrencesIn(editor).then((ranges) => this.#timer === timer && this.#mark(editor, ranges));
    }, SETTLE_MS);
    this.#timer = timer;
  }

  #mark(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
    this.#decoration ??= vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor('editor.wordHighlightTextBackground'),
      outline: '1px solid transparent',
      outlineColor: new vscode.ThemeColor('editor.wordHighlightTextBorder'),
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    });
    if (this.#marked !== editor) this.#marked?.setDecorations(this.#decoration, []);
    editor.setDecorations(this.#decoration, ranges);
    this.#marked = editor;
  }
}

/** None where VS Code would mark none: when the user has turned them off, or has selected more than the word. */
async function occurrencesIn({ document, selection }: vscode.TextEditor): Promise<vscode.Range[]> {
  const setting = vscode.workspace.getConfiguration('editor', document).get('occurrencesHighlight');
  if (!isSynced(document) || setting === 'off' || setting === false) return [];
  // On a failure there are only no marks. The status item says what is wrong.
  const found = await vscode.commands
    .executeCommand<vscode.DocumentHighlight[] | undefined>(
      'vscode.executeDocumentHighlights',
      document.uri,
      selection.start,
    )
    .then(undefined, () => undefined);
  const ranges = found?.map(({ range }) => range) ?? [];
  return ranges.some((range) => range.contains(selection)) ? ranges : [];
}
