// What the export's menu needs to know of a file's tables. A large file takes a while to tell, and the menu does not wait.
import * as vscode from 'vscode';
import { CheckConditionRequest, ExportTablesRequest, type ExportTables } from '../../../server/src/protocol';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import { withCancellableProgress } from '../progress';
import { fileName } from '../tabs';

const MENU_WAITS_MS = 500;
const NONE: ExportTables = { tables: [], hasBrokenRows: false };

export class FileTables implements vscode.Disposable {
  readonly #cancellation = new vscode.CancellationTokenSource();
  readonly #answer: Promise<ExportTables>;

  constructor(
    private readonly server: LanguageServer,
    private readonly source: vscode.Uri,
  ) {
    // What keeps the tables from being read is for the export itself to report.
    this.#answer = server
      .request(ExportTablesRequest, { uri: source.toString() }, this.#cancellation.token)
      .catch(() => NONE);
  }

  /** Undefined if they are not known yet. */
  soon(): Promise<ExportTables | undefined> {
    return Promise.race([
      this.#answer,
      new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), MENU_WAITS_MS)),
    ]);
  }

  /** Undefined if the user gives up waiting. */
  whenRead(): Promise<ExportTables | undefined> {
    return withCancellableProgress(`Reading the tables of ${fileName(this.source)}`, (token) =>
      Promise.race([
        this.#answer,
        new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined))),
      ]),
    );
  }

  /** What is wrong with a condition, if anything. */
  faultOf(where: string, { id, width, names }: ExportTables['tables'][number]): Promise<string | undefined> {
    return this.server.request(CheckConditionRequest, { where, table: { id, width, names } }).then(
      () => undefined,
      (error) => asFailure(error).message.replace(/^./, (first) => first.toUpperCase()),
    );
  }

  dispose(): void {
    this.#cancellation.cancel();
    this.#cancellation.dispose();
  }
}
