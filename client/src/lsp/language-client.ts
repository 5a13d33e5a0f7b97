// Bundled on its own, as dist/language-client.js: the library is large, and most windows never need it.
import * as vscode from 'vscode';
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
  type Middleware,
} from 'vscode-languageclient/node';
import type { Settings } from '../../../server/src/protocol';
import { isInternal } from '../languages';
import { PLOT_COMMAND } from '../plot/command';

export interface ClientOptions {
  serverModule: string;
  languages: string[];
  settings: Settings;
  log: vscode.LogOutputChannel;
  /** The server has just been sent a document, or an edit or a save of it. */
  onDidSync: (document: vscode.TextDocument) => void;
  onDidCrash: () => void;
}

/** A client for one life of the server. */
export function createClient(options: ClientOptions): LanguageClient {
  return new LanguageClient(
    'wordspace',
    'Wordspace',
    { module: options.serverModule, transport: TransportKind.ipc },
    {
      documentSelector: options.languages.map((language) => ({ language })),
      initializationOptions: { ...options.settings, plotCommand: PLOT_COMMAND },
      markdown: { isTrusted: { enabledCommands: [PLOT_COMMAND] } },
      outputChannel: options.log,
      // A failed hover must not raise a notification. The status item says what is wrong.
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          // The library cleans up after this returns, and the next client must not start before that.
          setImmediate(options.onDidCrash);
          return { action: CloseAction.DoNotRestart, handled: true, message: 'The server stopped unexpectedly.' };
        },
      },
      middleware: middleware(options.onDidSync),
    },
  );
}

/** A document selector cannot leave schemes out, so this does. */
function middleware(onDidSync: ClientOptions['onDidSync']): Middleware {
  const sync = async (document: vscode.TextDocument, send: () => Promise<void>): Promise<void> => {
    if (isInternal(document.uri)) return;
    await send();
    onDidSync(document);
  };
  return {
    didOpen: (document, next) => sync(document, () => next(document)),
    didChange: (event, next) => sync(event.document, () => next(event)),
    didSave: (document, next) => sync(document, () => next(document)),
    didClose: (document, next) => (isInternal(document.uri) ? Promise.resolve() : next(document)),
    // A read-only document is mostly an old revision, whose findings would repeat the file's own in Problems.
    handleDiagnostics: (uri, diagnostics, next) => {
      const isEditable = uri.scheme === 'untitled' || vscode.workspace.fs.isWritableFileSystem(uri.scheme);
      next(uri, isEditable ? diagnostics : []);
    },
    provideHover: (document, position, token, next) =>
      isInternal(document.uri) ? null : next(document, position, token),
    provideDocumentHighlights: (document, position, token, next) =>
      isInternal(document.uri) ? null : next(document, position, token),
    provideDocumentSymbols: (document, token, next) => (isInternal(document.uri) ? null : next(document, token)),
    provideFoldingRanges: (document, context, token, next) =>
      isInternal(document.uri) ? null : next(document, context, token),
    provideCodeActions: (document, range, context, token, next) =>
      isInternal(document.uri) ? null : next(document, range, context, token),
  };
}
