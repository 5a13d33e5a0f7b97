// Export Reconstructed File…: the questions before, and the message after.
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { ExportOptions, ExportResult } from '../../../server/src/protocol';
import { counted } from '../../../server/src/wording';
import { asFailure } from '../lsp/failures';
import type { LanguageServer } from '../lsp/language-server';
import { acceptSavedLines, chooseWhetherChanged } from '../mend/exporting';
import { withCancellableProgress } from '../progress';
import { allTabs, commandTarget, fileName, LARGEST_DOCUMENT, loadedDocument, tabUri } from '../tabs';
import { OPEN_VIEWER_COMMAND } from '../viewer/opening';
import { menderOf } from '../viewer/viewer';
import { withoutLinks } from '../wording';
import { chooseOptions, type Given } from './choose-options';
import { FileTables } from './file-tables';
import { transfer, type ExportJob } from './transfer';

/** `filterOf` gives the filter through which the viewer shows a file. */
export function registerExportCommand(
  server: LanguageServer,
  filterOf: (uri: vscode.Uri) => Given['filter'],
): vscode.Disposable {
  return vscode.commands.registerCommand('wordspace.exportReconstructed', async (argument?: unknown) => {
    const uri = commandTarget(argument);
    if (uri) await exportReconstructed(server, uri, { filter: filterOf(uri) });
    else void vscode.window.showInformationMessage('Open a text file to export it.');
  });
}

/** Leads the user through an export, and tells them how it ended. */
export async function exportReconstructed(server: LanguageServer, source: vscode.Uri, given: Given): Promise<void> {
  const tables = new FileTables(server, source);
  const options = await chooseOptions(tables, given).finally(() => tables.dispose());
  if (!options) return;
  const origin = given.lines ? await acceptSavedLines(menderOf(source)) : await chooseOrigin(source);
  if (!origin) return;
  const target = await vscode.window.showSaveDialog({
    title: 'Export Reconstructed File',
    saveLabel: 'Export',
    defaultUri: suggestTarget(source, options),
  });
  if (target) await run(server, { source, target, options, ...origin });
}

/** The editor's text or, with no `buffer`, the saved bytes. Undefined if the user backs out. */
async function chooseOrigin(source: vscode.Uri): Promise<Pick<ExportJob, 'buffer' | 'pending'> | undefined> {
  const mender = menderOf(source);
  if (mender?.changes.length) return chooseWhetherChanged(mender);
  const buffer = loadedDocument(source);
  const hasFileSystem = vscode.workspace.fs.isWritableFileSystem(source.scheme) !== undefined;
  if (buffer && (buffer.isUntitled || !hasFileSystem)) return { buffer };
  // A large file has no document, so only its tab knows of its edits.
  const isDirty =
    buffer?.isDirty ?? allTabs().some((tab) => tab.isDirty && tabUri(tab)?.toString() === source.toString());
  if (!isDirty) return {};

  const save = 'Save and Export';
  const detail = buffer
    ? "The editor's text has one kind of line ending, and has lost any bytes that are not valid in its encoding."
    : 'The file is too large for its unsaved text to be exported.';
  const answer = await vscode.window.showWarningMessage(
    withoutLinks(`${fileName(source)} has unsaved changes.`),
    { modal: true, detail },
    save,
    buffer ? "Export Editor's Text" : 'Export Saved File',
  );
  if (answer !== save) return answer === undefined ? undefined : { buffer };
  if (await vscode.workspace.save(source)) return {};
  void vscode.window.showErrorMessage(withoutLinks(`${fileName(source)} was not saved, so nothing was exported.`));
  return undefined;
}

function suggestTarget(source: vscode.Uri, options: ExportOptions): vscode.Uri {
  const { lines, format, frames, table, patterns, ...cleanUps } = options;
  // An export is never compressed.
  const { name, ext } = path.posix.parse(fileName(source).replace(/\.(gz|zst|xz|bz2|zip)$/i, ''));
  const ending = ext || (source.scheme === 'untitled' ? '.txt' : '');
  const part = patterns?.length || options.where ? '.filtered' : frames ? '.frames' : table ? `.table-${table}` : '';
  const range = lines ? `.lines-${lines.from ?? 1}-${lines.to ?? 'end'}` : part;
  const kind = part ? '' : Object.keys(cleanUps).length > 0 ? '.clean' : lines ? '' : '.reconstructed';
  const converted = format === 'words' ? '.words.txt' : `${ext === `.${format}` && !part ? '.clean' : ''}.${format}`;
  const folder = vscode.workspace.fs.isWritableFileSystem(source.scheme)
    ? vscode.Uri.joinPath(source, '..')
    : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir()));
  return vscode.Uri.joinPath(folder, `${name}${range}${format ? converted : kind + ending}`);
}

async function run(server: LanguageServer, job: ExportJob): Promise<void> {
  try {
    const result = await withCancellableProgress(`Exporting ${fileName(job.source)}`, (token, onProgress) =>
      transfer(server, job, token, onProgress),
    );
    void announce(job, result);
  } catch (error) {
    const { kind, message, isCut } = asFailure(error);
    if (kind === 'cancelled') return;
    const remedies = isCut ? ['Export That Part'] : kind === 'binary' && !job.binary ? ['Export Anyway'] : [];
    void vscode.window
      .showErrorMessage(withoutLinks(`Nothing was exported: ${message}`), ...remedies)
      .then((remedy) => (remedy ? run(server, { ...job, [isCut ? 'partial' : 'binary']: true }) : undefined));
  }
}

async function announce({ target, options }: ExportJob, { bytes, changes }: ExportResult): Promise<void> {
  const unchanged = Object.keys(options).length === 0 ? 'an exact copy' : 'nothing needed changing';
  const outcome = changes.length > 0 ? changes.join('; ') : unchanged;
  // The text editor would take minutes over a large file, and give no hover.
  const [label, command] =
    bytes > LARGEST_DOCUMENT ? ['Open in Large File Viewer', OPEN_VIEWER_COMMAND] : ['Open', 'vscode.open'];
  const message = `Exported ${fileName(target)} (${counted(bytes, 'byte')}): ${outcome}.`;
  const isText = options.format !== 'npy' && options.format !== 'parquet';
  if (await vscode.window.showInformationMessage(withoutLinks(message), ...(isText ? [label] : []))) {
    await vscode.commands.executeCommand(command, target);
  }
}
