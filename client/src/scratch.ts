// The server reads and writes only files of its own machine. Any other goes through a temporary copy there: one on a
// virtual file system, or the target that "Show Local" gives in a remote window.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { fileName } from './tabs';

/** Has `read` work on the source or, if that is no file of this machine, on a copy. */
export function readingLocally<Result>(source: vscode.Uri, read: Work<Result>): Promise<Result> {
  return locally(source, async (file) => {
    if (file !== source) await vscode.workspace.fs.copy(source, file);
    return read(file);
  });
}

/** Has `write` make the target or, if that is no file of this machine, a file that is then copied there. */
export function writingLocally<Result>(target: vscode.Uri, write: Work<Result>): Promise<Result> {
  return locally(target, async (file) => {
    const result = await write(file);
    if (file !== target) await deliver(file, target);
    return result;
  });
}

type Work<Result> = (file: vscode.Uri) => Promise<Result>;

async function locally<Result>(uri: vscode.Uri, work: Work<Result>): Promise<Result> {
  if (uri.scheme === 'file') return work(uri);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'wordspace-'));
  try {
    return await work(vscode.Uri.file(path.join(folder, fileName(uri).replace(/[\\:*?"<>|]/g, '_'))));
  } finally {
    await fs.rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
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
