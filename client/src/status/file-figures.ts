// Keeps the statistics and the totals of findings that the server sends.
import * as vscode from 'vscode';
import {
  FailureNotification,
  FindingTotalsNotification,
  ScanProgressNotification,
  StatisticsNotification,
} from '../../../server/src/protocol';
import { onDidChangeLanguages } from '../languages';
import type { LanguageServer } from '../lsp/language-server';
import { allTabs, onDidChangeTabs, relevantUri } from '../tabs';
import type { Figures } from './presentation';

/** The server's latest word on each file that has a tab or a document. */
export class FileFigures implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.#changed.event;

  readonly #figures = new Map<string, Figures>();
  readonly #watches = new Map<string, vscode.Disposable>();
  readonly #listeners: vscode.Disposable;
  #serverFailure?: string;

  constructor(private readonly server: LanguageServer) {
    this.#listeners = vscode.Disposable.from(
      server.onNotification(ScanProgressNotification, ({ uri, percentage }) => {
        const { counted, totals, tables } = this.#figures.get(uri) ?? {};
        this.#set(uri, { counted, totals, tables, percentage });
      }),
      server.onNotification(StatisticsNotification, (counted) => {
        // An open document's totals follow at once, and would flicker. A large file's could be stale for seconds.
        const { totals, tables } = (counted.version === null ? undefined : this.#figures.get(counted.uri)) ?? {};
        this.#set(counted.uri, { counted, totals, tables });
      }),
      server.onNotification(FindingTotalsNotification, ({ uri, totals, tables }) => {
        this.#set(uri, { ...this.#figures.get(uri), totals, tables });
      }),
      server.onNotification(FailureNotification, (failure) => this.#set(failure.uri, { failure })),
      server.onDidStart(() => this.#reset(undefined)),
      server.onDidFail((reason) => this.#reset(reason)),
      onDidChangeTabs(() => this.#forgetClosed()),
      onDidChangeLanguages(() => this.#forgetClosed()),
      vscode.workspace.onDidCloseTextDocument(() => this.#forgetClosed()),
    );
  }

  /** A file is followed from the first call until its last tab closes, so coming back to a tab costs no scan. */
  follow(uri: vscode.Uri): Figures {
    if (this.#serverFailure !== undefined) return { serverFailure: this.#serverFailure };
    const key = uri.toString();
    if (uri.scheme === 'file' && !this.#watches.has(key)) this.#watches.set(key, this.server.watch(uri));
    this.server.start();
    return this.#figures.get(key) ?? {};
  }

  dispose(): void {
    vscode.Disposable.from(this.#listeners, this.#changed, ...this.#watches.values()).dispose();
  }

  #set(uri: string, figures: Figures): void {
    this.#figures.set(uri, figures);
    this.#changed.fire();
  }

  #reset(serverFailure: string | undefined): void {
    this.#serverFailure = serverFailure;
    this.#figures.clear();
    this.#changed.fire();
  }

  #forgetClosed(): void {
    const inTabs = new Set(allTabs().map((tab) => relevantUri(tab)?.toString()));
    for (const [uri, watch] of this.#watches) {
      if (inTabs.has(uri)) continue;
      watch.dispose();
      this.#watches.delete(uri);
    }
    const loaded = new Set(vscode.workspace.textDocuments.map(({ uri }) => uri.toString()));
    for (const uri of this.#figures.keys()) {
      if (!inTabs.has(uri) && !loaded.has(uri)) this.#figures.delete(uri);
    }
  }
}
