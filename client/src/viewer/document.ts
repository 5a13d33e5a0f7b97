// What the viewer's tabs of one file share.
import * as vscode from 'vscode';
import {
  ViewerChangedNotification,
  ViewerCloseNotification,
  ViewerOpenNotification,
  ViewerProgressNotification,
  VIEWER_REQUESTS,
  type Pending,
  type ViewerCalls,
} from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { Mender } from '../mend/mender';
import type { ReadAs, ToWebview } from './messages';

/** A file that is open in the viewer, in one panel or several. It holds none of the file's text. */
export class ViewedDocument implements vscode.CustomDocument {
  readonly #news = new vscode.EventEmitter<ToWebview>();
  /** What each of its panels must hear. */
  readonly onNews = this.#news.event;
  /** Undefined until the user has chosen. */
  readAs: ReadAs | undefined;
  readonly mender: Mender;
  readonly #owned: vscode.Disposable;

  constructor(
    readonly uri: vscode.Uri,
    readonly server: LanguageServer,
    restored?: Pending,
  ) {
    const mender = (this.mender = new Mender(uri, server, restored));
    const key = uri.toString();
    const open = (): void => server.notify(ViewerOpenNotification, { uri: key });
    open();
    this.#owned = vscode.Disposable.from(
      new vscode.Disposable(() => server.notify(ViewerCloseNotification, { uri: key })),
      server.onDidStart(() => {
        open();
        this.#news.fire({ type: 'changed' });
      }),
      server.onNotification(ViewerChangedNotification, (change) => {
        if (change.uri === key) this.#news.fire({ type: 'changed' });
      }),
      server.onNotification(ViewerProgressNotification, ({ uri, ticket, percentage }) => {
        if (uri === key) this.#news.fire({ type: 'progress', ticket, percentage });
      }),
      server.watch(uri),
      mender.onChange((news) => this.#news.fire({ type: 'mending', state: mender.state, ...news })),
      mender,
      this.#news,
    );
  }

  call<Name extends keyof ViewerCalls>(
    name: Name,
    params: ViewerCalls[Name][0] & { ticket?: string },
    token?: vscode.CancellationToken,
  ): Promise<ViewerCalls[Name][1]> {
    return this.server.request(VIEWER_REQUESTS[name], { ...params, uri: this.uri.toString() }, token);
  }

  /** What `choice` does not name stays as it was. */
  choose(choice: ReadAs): void {
    this.readAs = { ...this.readAs, ...choice };
    this.server.readAs(this.uri, choice);
    this.#news.fire({ type: 'readAs', readAs: this.readAs });
  }

  dispose(): void {
    this.#owned.dispose();
  }
}
