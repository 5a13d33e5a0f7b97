// Has the server do an export. It knows only local files and synced documents, so anything else is brought to it.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import {
  DocumentStateNotification,
  ExportRequest,
  type ExportOptions,
  type ExportResult,
} from '../../../server/src/protocol';
import { isSynced } from '../languages';
import { documentState } from '../lsp/document-states';
import type { LanguageServer } from '../lsp/language-server';
import { DidCloseNotification, DidOpenNotification, WorkDoneProgress } from '../lsp/standard-messages';
import { fileName, loadedDocument } from '../tabs';

export interface ExportJob {
  source: vscode.Uri;
  target: vscode.Uri;
  options: ExportOptions;
  /** Exports this document's text instead of the saved bytes. */
  buffer?: vscode.TextDocument;
  /** Reads a source that looks binary. */
  binary?: boolean;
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
  const client = await server.client();
  const cleanUps: vscode.Disposable[] = [];
  const scratchFolders: string[] = [];
  const scratchFile = async (like: vscode.Uri): Promise<vscode.Uri> => {
    const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'wordspace-'));
    scratchFolders.push(folder);
    return vscode.Uri.file(path.join(folder, fileName(like).replace(/[\\:*?"<>|]/g, '_')));
  };
  try {
    let { source } = job;
    let encoding: string | undefined;
    if (job.buffer) {
      if (!isSynced(job.buffer)) cleanUps.push(lend(server, job.buffer));
    } else {
      // Of a document that it is not synced with, the server would have to guess the encoding.
      const document = loadedDocument(source);
      if (document && (source.scheme !== 'file' || !isSynced(document))) encoding = document.encoding;
      if (source.scheme !== 'file') await vscode.workspace.fs.copy(job.source, (source = await scratchFile(source)));
    }
    if (job.binary || encoding) {
      cleanUps.push(server.watch(source));
      server.readAs(source, { ...(job.binary && { binary: true }), ...(encoding && { encoding }) });
    }

    const target = job.target.scheme === 'file' ? job.target : await scratchFile(job.target);
    const workDoneToken = randomUUID();
    cleanUps.push(
      client.onProgress(WorkDoneProgress, workDoneToken, (step) => {
        if (step.kind !== 'end' && step.percentage !== undefined) onProgress(step.percentage);
      }),
    );
    const result = await server.request(
      ExportRequest,
      {
        uri: source.toString(),
        target: target.toString(),
        options: job.options,
        source: job.buffer ? 'buffer' : 'disk',
        workDoneToken,
      },
      token,
    );
    if (target !== job.target) await deliver(target, job.target);
    return result;
  } finally {
    vscode.Disposable.from(...cleanUps).dispose();
    for (const folder of scratchFolders) await fs.rm(folder, { recursive: true, force: true, maxRetries: 5 });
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

/** Copies under another name first, so that a failure leaves an earlier target whole. */
async function deliver(finished: vscode.Uri, target: vscode.Uri): Promise<void> {
  const partial = vscode.Uri.joinPath(target, '..', `.${fileName(target)}.${randomUUID()}.partial`);
  try {
    await vscode.workspace.fs.copy(finished, partial);
    await vscode.workspace.fs.rename(partial, target, { overwrite: true });
  } catch (error) {
    await vscode.workspace.fs.delete(partial).then(undefined, () => {});
    throw error;
  }
}
