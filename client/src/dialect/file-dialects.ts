// The command that overrules the guess of one file's dialect. The workspace remembers each choice.
import * as vscode from 'vscode';
import { ChooseDialectRequest, DialectChoicesRequest, type TableSettings } from '../../../server/src/protocol';
import { enabledLanguages } from '../languages';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import { commandTarget, fileName } from '../tabs';
import { withoutLinks } from '../wording';
import { askDialect } from './picker';

/** Under this key are the choices by URI. Later releases must go on reading them. */
const STORED = 'dialects';

type Choices = Record<string, TableSettings>;

export class FileDialects implements vscode.Disposable {
  /** The name of an untitled document comes again for another text, so its choice ends with it. */
  readonly #untitled = new Map<string, TableSettings>();
  readonly #owned: vscode.Disposable;
  #emptyProviders: vscode.Disposable | undefined;

  constructor(
    private readonly server: LanguageServer,
    private readonly state: vscode.Memento,
  ) {
    this.#owned = vscode.Disposable.from(
      vscode.commands.registerCommand('wordspace.changeDelimiter', (argument?: unknown) => this.#ask(argument)),
      server.onDidStart(() => {
        const all = [...Object.entries(this.#stored), ...this.#untitled];
        // These were accepted before, so only a server that has stopped again can fail here.
        for (const [uri, tables] of all) this.#send(uri, tables).catch(() => {});
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
        if (isClosed && this.#untitled.delete(uri.toString()) && server.isRunning)
          this.#send(uri.toString(), {}).catch(() => {});
      }),
      server.onDidSendSettings(() => this.#refreshOutlines()),
    );
  }

  dispose(): void {
    this.#owned.dispose();
    this.#emptyProviders?.dispose();
  }

  get #stored(): Choices {
    return this.state.get<Choices>(STORED, {});
  }

  async #ask(argument: unknown): Promise<void> {
    const file = commandTarget(argument);
    if (!file) return void vscode.window.showInformationMessage('Open a file to change its delimiter.');
    const uri = file.toString();
    const settings = vscode.workspace.getConfiguration('wordspace').get<TableSettings>('tables', {});
    const own = this.#untitled.get(uri) ?? this.#stored[uri];
    try {
      const choices = await this.server.request(DialectChoicesRequest, { uri });
      const change = await askDialect(fileName(file), choices, { ...settings, ...own });
      if (!change) return;
      const tables = withoutSame({ ...own, ...change }, settings);
      await this.#send(uri, tables);
      if (file.scheme === 'untitled') this.#untitled.set(uri, tables);
      else await this.state.update(STORED, { ...this.#stored, [uri]: Object.keys(tables).length ? tables : undefined });
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(`Nothing was changed: ${asFailure(error).message}`));
    }
  }

  async #send(uri: string, tables: TableSettings): Promise<void> {
    await this.server.request(ChooseDialectRequest, { uri, tables });
    this.#refreshOutlines();
  }

  /** VS Code asks for symbols and folds again only after an edit, or when it gets another provider of them. */
  #refreshOutlines(): void {
    const languages = enabledLanguages();
    this.#emptyProviders?.dispose();
    this.#emptyProviders = vscode.Disposable.from(
      vscode.languages.registerDocumentSymbolProvider(languages, { provideDocumentSymbols: () => undefined }),
      vscode.languages.registerFoldingRangeProvider(languages, { provideFoldingRanges: () => undefined }),
    );
  }
}

/** What only repeats the settings is not kept, so that the file follows them again. */
function withoutSame(tables: TableSettings, settings: TableSettings): TableSettings {
  const differs = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(settings[name as keyof TableSettings]);
  return Object.fromEntries(Object.entries(tables).filter(differs));
}
