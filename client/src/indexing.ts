// Index This File, and Clear Stored Indexes.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { ClearIndexesRequest, IndexRequest } from '../../server/src/protocol';
import { describeIndex, formatSize } from '../../server/src/wording';
import { asFailure } from './lsp/failures';
import type { LanguageServer } from './lsp/language-server';
import { WorkDoneProgress } from './lsp/standard-messages';
import { withCancellableProgress } from './progress';
import { commandTarget, fileName } from './tabs';
import { withoutLinks } from './wording';

export function registerIndexCommands(server: LanguageServer): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand('wordspace.indexFile', (argument?: unknown) =>
      telling('The file was not indexed', () => indexFile(server, commandTarget(argument))),
    ),
    vscode.commands.registerCommand('wordspace.clearIndexes', () =>
      telling('The indexes were not cleared', async () => {
        const { bytes } = await server.request(ClearIndexesRequest, {});
        return bytes === 0 ? 'There were no stored indexes.' : `Removed ${formatSize(bytes)} of stored indexes.`;
      }),
    ),
  );
}

/** Shows the message that `work` ends with, or its failure. */
async function telling(failure: string, work: () => Promise<string>): Promise<void> {
  try {
    void vscode.window.showInformationMessage(withoutLinks(await work()));
  } catch (error) {
    const { kind, message } = asFailure(error);
    if (kind !== 'cancelled') void vscode.window.showErrorMessage(withoutLinks(`${failure}: ${message}`));
  }
}

async function indexFile(server: LanguageServer, uri: vscode.Uri | undefined): Promise<string> {
  if (uri?.scheme !== 'file') return 'Open a file on disk to index it.';
  const result = await withCancellableProgress(`Indexing ${fileName(uri)}`, async (token, onProgress) => {
    const workDoneToken = randomUUID();
    const listener = (await server.client()).onProgress(WorkDoneProgress, workDoneToken, (step) => {
      if (step.kind !== 'end' && step.percentage !== undefined) onProgress(step.percentage);
    });
    return server
      .request(IndexRequest, { uri: uri.toString(), workDoneToken }, token)
      .finally(() => void listener.dispose());
  });
  return `Indexed ${fileName(uri)}. ${describeIndex(result)}`;
}
