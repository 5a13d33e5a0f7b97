// Save, Save As and hot exit of the viewer's changes, with what the user is told when they fail.
import * as path from 'node:path';
import * as vscode from 'vscode';
import { LIMITS, type Pending } from '../../../server/src/protocol';
import { counted } from '../../../server/src/wording';
import { asFailure } from '../lsp/failures';
import { writingLocally } from '../scratch';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';
import { readBackup, writeBackup } from './backup';
import type { Changes } from './changes';
import { ForeignChangesError, type Mender } from './mender';

const SAVE_AS = 'Save As…';

export async function save(mender: Mender, token: vscode.CancellationToken): Promise<void> {
  try {
    await mender.save(token, (changes) => acceptsLoss(mender, changes));
  } catch (error) {
    throw reported(mender, `${fileName(mender.uri)} was not saved`, error);
  }
}

/** Auto Save would otherwise make one key press final, though it removed gigabytes. */
async function acceptsLoss({ uri }: Mender, changes: Changes): Promise<boolean> {
  const bytes = changes.reduce((sum, { start, end }) => sum + end - start, 0);
  if (bytes <= LIMITS.undoneAfterSave) return true;
  const message = `Saving ${fileName(uri)} removes or replaces ${counted(bytes, 'byte')}.`;
  const options = { modal: true, detail: 'That is too much to be undone afterwards.' };
  return (await vscode.window.showWarningMessage(withoutLinks(message), options, 'Save')) !== undefined;
}

export async function saveAs(mender: Mender, target: vscode.Uri, token: vscode.CancellationToken): Promise<void> {
  if (target.toString() === mender.uri.toString()) return save(mender, token);
  try {
    const pending = await mender.pendingToApply();
    if (!pending) return await vscode.workspace.fs.copy(mender.uri, target, { overwrite: true });
    await writingLocally(target, (local) =>
      mender.ask('saveAs', { pending, target: local.toString() }, `Saving ${fileName(target)}`, token),
    );
  } catch (error) {
    throw reported(mender, `${fileName(target)} was not written`, error);
  }
  // VS Code now takes this document for saved.
  await mender.revert();
}

/** VS Code's own message would not offer Save As. It shows none for a cancellation, and keeps the document dirty. */
function reported({ uri }: Mender, outcome: string, error: unknown): Error {
  const { kind, message } = asFailure(error);
  if (kind !== 'cancelled' && !(error instanceof vscode.CancellationError)) {
    const text = `${outcome}: ${message.replace(`${uri.fsPath}: `, '')}. Your changes are kept.`;
    // No other name helps where the changes no longer fit the file.
    const remedies = kind === 'damaged' || error instanceof ForeignChangesError ? [] : [SAVE_AS];
    void vscode.window
      .showErrorMessage(withoutLinks(text), ...remedies)
      .then((remedy) => (remedy ? vscode.workspace.saveAs(uri) : undefined));
  }
  return new vscode.CancellationError();
}

export async function backUp(mender: Mender, destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
  const pending = await mender.pendingToKeep();
  const { fs } = vscode.workspace;
  const remove = (): void => void fs.delete(destination).then(undefined, () => {});
  // A document may be dirty with no changes, once all have been discarded.
  if (!pending) return { id: '', delete() {} };
  await fs.createDirectory(destination.with({ path: path.posix.dirname(destination.path) }));
  await fs.writeFile(destination, writeBackup(pending));
  return { id: destination.toString(), delete: remove };
}

/** A backup that cannot be read is left where it is, and the file opens without it. */
export async function restore(uri: vscode.Uri, backupId: string | undefined): Promise<Pending | undefined> {
  if (!backupId) return undefined;
  const backup = vscode.Uri.parse(backupId);
  try {
    return readBackup(await vscode.workspace.fs.readFile(backup));
  } catch (error) {
    const cause = `their backup, ${backup.fsPath}, cannot be read: ${asFailure(error).message}`;
    void vscode.window.showErrorMessage(withoutLinks(`The changes to ${fileName(uri)} were not restored; ${cause}.`));
    return undefined;
  }
}
