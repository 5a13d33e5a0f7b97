// Wires the language server together, and connects it to its client.
import fs from 'node:fs';
import { CodeActionKind, createConnection, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { discardUnfinishedWrites } from '../bytes/safe-write';
import { explain } from '../errors';
import { Documents } from '../state/documents';
import { traitsOf } from './client-traits';
import { serveCounting } from './counting';
import { Diagnostics } from './diagnostics';
import { serveDialect } from './dialect';
import { syncDocuments } from './document-sync';
import { serveExport } from './exporting';
import { serveHover } from './hover';
import { serveOutline } from './outline';
import { servePlots } from './plotting';
import { serveIndexing } from './indexing';
import { Publisher } from './publisher';
import { serveQuickFixes } from './quick-fixes';
import { serveReports } from './reporting';
import { SettingsKeeper } from './settings';
import { addressOf } from './uris';
import { serveViewer } from './viewer';

export function startServer(): void {
  const namesTransport = process.argv.some((argument) => /^--(stdio|node-ipc)$/.test(argument));
  const connection = namesTransport ? createConnection() : createConnection(process.stdin, process.stdout);
  const documents = new Documents(addressOf);
  const settings = new SettingsKeeper(connection, documents);
  const client = traitsOf();

  connection.onInitialize((params) => {
    Object.assign(client, traitsOf(params));
    settings.initialize(params.initializationOptions, client.givesSettings);
    return {
      serverInfo: { name: 'wordspace', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        documentHighlightProvider: true,
        documentSymbolProvider: { label: 'Wordspace' },
        foldingRangeProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
      },
    };
  });
  connection.onInitialized(() => settings.initialized());

  const diagnostics = new Diagnostics(connection);
  documents.listen(diagnostics);
  documents.listen(new Publisher(connection, (document, snapshot) => diagnostics.check(document, snapshot)));
  syncDocuments(connection, documents, client);
  serveHover(connection, documents, client);
  serveOutline(connection, documents, client);
  serveDialect(connection, documents);
  serveQuickFixes(connection, documents, client);
  serveCounting(connection, documents);
  serveExport(connection, documents);
  serveReports(connection, documents);
  servePlots(connection, documents);
  serveIndexing(connection, documents);
  serveViewer(connection, documents);

  process.on('exit', discardUnfinishedWrites);
  for (const ending of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(ending, () => process.exit(1));
  // One file's trouble must not end the work on all the others.
  for (const failure of ['unhandledRejection', 'uncaughtException']) process.on(failure, logFailure);
  // With nobody left to read it, a failure to log would be logged for ever.
  process.stderr.on('error', () => {});
  // Node aborts if it cannot start the threads of its file operations, so they start before our workers take the last.
  fs.access(__filename, () => {});
  connection.listen();
}

function logFailure(error: unknown): void {
  process.stderr.write(`wordspace: ${explain(error).message}\n`);
}
