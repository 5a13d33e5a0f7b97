// What is done with the viewer's selection: copying it, opening it in the editor, exporting it, and plotting its column.
import * as vscode from 'vscode';
import type { Filter, Span } from '../../../server/src/protocol';
import { exportReconstructed } from '../export/command';
import { asFailure } from '../lsp/failures';
import { PLOT_COMMAND } from '../plot/command';
import { withoutLinks } from '../wording';
import type { ViewedDocument } from './document';
import type { SelectionAction } from './messages';

const EXPORT_INSTEAD = 'Export These Lines…';

/** Does it, or tells the user why not. */
export async function actOnSelection(
  document: ViewedDocument,
  action: SelectionAction,
  selection: Span,
  filter?: Filter,
): Promise<void> {
  if (action === 'plot') return vscode.commands.executeCommand(PLOT_COMMAND, document.uri, { offset: selection.start });
  try {
    if (action === 'copy') await vscode.env.clipboard.writeText(await textToCopy(document, selection, filter));
    else if (action === 'openLines') await openLines(document, selection, filter);
    else
      await exportReconstructed(document.server, document.uri, { lines: await linesOf(document, selection), filter });
  } catch (error) {
    const { kind, message } = asFailure(error);
    if (kind === 'cancelled') return;
    const outcome = { copy: 'copied', openLines: 'opened', exportLines: 'exported' }[action];
    const remedies = kind === 'limit' ? [EXPORT_INSTEAD] : [];
    if (await vscode.window.showErrorMessage(withoutLinks(`Nothing was ${outcome}: ${message}.`), ...remedies))
      await actOnSelection(document, 'exportLines', selection, filter);
  }
}

/** With nothing selected it is the caret's row, as in the text editor. */
async function textToCopy(document: ViewedDocument, selection: Span, filter?: Filter): Promise<string> {
  const span = selection.start < selection.end ? selection : await wholeRows(document, selection);
  return document.call('excerpt', { ...span, filter });
}

async function openLines(document: ViewedDocument, selection: Span, filter?: Filter): Promise<void> {
  const content = await document.call('excerpt', { ...(await wholeRows(document, selection)), filter });
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: 'plaintext' }));
}

/** Rows rather than lines, since one line may be a gigabyte. */
async function wholeRows(document: ViewedDocument, selection: Span): Promise<Span> {
  const [first, last] = await Promise.all(
    endsOf(selection).map(async (offset) => (await document.call('page', { offset, before: 0, after: 0 })).rows.at(0)),
  );
  return { start: first?.offset ?? 0, end: last?.end ?? 0 };
}

async function linesOf(document: ViewedDocument, selection: Span): Promise<{ from: number; to: number }> {
  const [from, to] = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Counting lines' },
    () => Promise.all(endsOf(selection).map((offset) => document.call('line', { offset }))),
  );
  return { from, to };
}

/** The first and the last byte. A selection that ends at the start of a line has nothing of that line. */
function endsOf({ start, end }: Span): number[] {
  return [start, Math.max(start, end - 1)];
}
