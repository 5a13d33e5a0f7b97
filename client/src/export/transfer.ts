// Has the server do an export. It knows only local files and synced documents, so anything else is brought to it.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  DocumentStateNotification,
  ExportChangedRequest,
  ExportRequest,
  type ExportOptions,
  type ExportParams,
  type ExportResult,
  type Pending,
} from '../../../server/src/protocol';
import { isSynced } from '../languages';
import { documentState } from '../lsp/document-states';
import type { LanguageServer } from '../lsp/language-server';
import { DidCloseNotification, DidOpenNotification, WorkDoneProgress } from '../lsp/standard-messages';
import { readingLocally, writingLocally } from '../scratch';
import { fileName, loadedDocument } from '../tabs';

export interface ExportJob {
  source: vscode.Uri;
  target: vscode.Uri;
  options: ExportOptions;
  /** Exports this document's text instead of the saved bytes. */
  buffer?: vscode.TextDocument;
  /** Applies these changes of the viewer to the saved bytes. */
  pending?: Pending;
  /** Reads a source that looks binary. */
  binary?: boolean;
  /** Reads a cut archive as far as it goes. */
  partial?: boolean;
}

export async function transfer(
  server: LanguageServer,
  job: ExportJob,
  token: vscode.CancellationToken,
  onProgress: (percentage: number) => void,
): Promise<ExportResult> {
  if (job.target.toString() === job.source.toString()) {
    throw new Error(`${fileName(job.target)} is the file being exported. Choose another name.`);
  }
  const from = (source: vscode.Uri): Promise<ExportResult> =>
    writingLocally(job.target, (target) => request(server, job, { source, target }, token, onProgress));
  return job.buffer ? from(job.source) : readingLocally(job.source, from);
}

/** `source` and `target` are those of the job, or stand-ins that the server can reach. */
async function request(
  server: LanguageServer,
  job: ExportJob,
  { source, target }: Pick<ExportJob, 'source' | 'target'>,
  token: vscode.CancellationToken,
  onProgress: (percentage: number) => void,
): Promise<ExportResult> {
  const client = await server.client();
  const cleanUps: vscode.Disposable[] = [];
  try {
    let encoding: string | undefined;
    if (job.buffer) {
      if (!isSynced(job.buffer)) cleanUps.push(lend(server, job.buffer));
    } else {
      // Of a document that it is not synced with, the server would have to guess the encoding.
      const document = loadedDocument(job.source);
      if (document && (source !== job.source || !isSynced(document))) encoding = document.encoding;
    }
    if (job.binary || job.partial || encoding) {
      cleanUps.push(server.watch(source));
      server.readAs(source, {
        ...(job.binary && { binary: true }),
        ...(job.partial && { partial: true }),
        ...(encoding && { encoding }),
      });
    }

    const workDoneToken = randomUUID();
    cleanUps.push(
      client.onProgress(WorkDoneProgress, workDoneToken, (step) => {
        if (step.kind !== 'end' && step.percentage !== undefined) onProgress(step.percentage);
      }),
    );
    const params: ExportParams = {
      uri: source.toString(),
      target: target.toString(),
      options: job.options,
      source: job.buffer ? 'buffer' : 'disk',
      workDoneToken,
    };
    return await (job.pending
      ? server.request(ExportChangedRequest, { ...params, pending: job.pending }, token)
      : server.request(ExportRequest, params, token));
  } finally {
    vscode.Disposable.from(...cleanUps).dispose();
  }
}

/** Opens a document on the server, though Wordspace is not on for its language, until the result is disposed. */
function lend(server: LanguageServer, document: vscode.TextDocument): vscode.Disposable {
  const { languageId, version } = document;
  const uri = document.uri.toString();
  server.notify(DidOpenNotification, {
    textDocument: { uri, languageId, version, text: document.getText() },
  });
  server.notify(DocumentStateNotification, documentState(document));
  return new vscode.Disposable(() => server.notify(DidCloseNotification, { textDocument: { uri } }));
}
