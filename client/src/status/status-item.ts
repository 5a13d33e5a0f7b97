// The item in the status bar, which follows the active tab.
import * as vscode from 'vscode';
import type { LanguageServer } from '../lsp/language-server';
import { activeTab, onDidChangeTabs, relevantUri } from '../tabs';
import type { ReadAs } from '../viewer/messages';
import { FileFigures } from './file-figures';
import { present, STATUS_CLICK_COMMAND, TOOLTIP_COMMANDS, type Presentation } from './presentation';
import { SelectionCounter } from './selection-counter';

/** Just left of VS Code's own line and column. */
const PRIORITY = 101;

/** The words and blanks of the active tab. */
export class StatusItem implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem('wordspace.statistics', vscode.StatusBarAlignment.Right, PRIORITY);
  readonly #figures: FileFigures;
  readonly #selection: SelectionCounter;
  readonly #owned: vscode.Disposable;
  #shown?: Presentation;

  constructor(server: LanguageServer) {
    this.#item.name = 'Wordspace Statistics';
    this.#figures = new FileFigures(server);
    this.#selection = new SelectionCounter(server);
    const update = (): void => this.#update();
    const readActiveAs = (choice: ReadAs): void => {
      const uri = relevantUri(activeTab());
      if (uri) server.readAs(uri, choice);
    };
    this.#owned = vscode.Disposable.from(
      onDidChangeTabs(update),
      // A change of a document's language comes as a close and an open.
      vscode.workspace.onDidOpenTextDocument(update),
      vscode.workspace.onDidChangeConfiguration(update),
      this.#figures.onDidChange(update),
      this.#selection.onDidChange(update),
      vscode.commands.registerCommand(TOOLTIP_COMMANDS.startServer, () => server.start()),
      vscode.commands.registerCommand(TOOLTIP_COMMANDS.showLog, () => server.showLog()),
      vscode.commands.registerCommand(TOOLTIP_COMMANDS.readAsText, () => readActiveAs({ binary: true })),
      vscode.commands.registerCommand(TOOLTIP_COMMANDS.readPart, () => readActiveAs({ partial: true })),
      vscode.commands.registerCommand(TOOLTIP_COMMANDS.count, () => readActiveAs({ count: true })),
      this.#figures,
      this.#selection,
      this.#item,
    );
    update();
  }

  /** Undefined while the item is hidden. */
  get shown(): Presentation | undefined {
    return this.#shown;
  }

  dispose(): void {
    this.#owned.dispose();
  }

  #update(): void {
    const tab = activeTab();
    const uri = relevantUri(tab);
    if (!uri) {
      this.#shown = undefined;
      return this.#item.hide();
    }
    const selection = tab?.input instanceof vscode.TabInputText ? this.#selection.figuresFor(uri) : undefined;
    const next = present(this.#figures.follow(uri), selection, tab?.isDirty);
    // Setting a tooltip again would redraw it under the reader's mouse.
    if (next.tooltip !== this.#shown?.tooltip) {
      const tooltip = new vscode.MarkdownString(next.tooltip, true);
      tooltip.isTrusted = { enabledCommands: Object.values(TOOLTIP_COMMANDS) };
      this.#item.tooltip = tooltip;
    }
    this.#item.text = next.text;
    this.#item.command = next.remedy ?? STATUS_CLICK_COMMAND;
    this.#item.show();
    this.#shown = next;
  }
}
