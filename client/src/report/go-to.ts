// Follows a link of the report, or a point of a plot, into the editor or the viewer.
import * as vscode from 'vscode';
import { FirstOccurrenceRequest, PlaceRequest, type TextTraits } from '../../../server/src/protocol';
import type { LanguageServer } from '../lsp/language-server';
import { withCancellableProgress } from '../progress';
import { fileName, LARGEST_DOCUMENT, loadedDocument, tabUri } from '../tabs';
import { openViewer } from '../viewer/viewer';
import type { Destination } from './messages';

/** @param column Where to open the file if it has no tab. */
export async function goTo(
  server: LanguageServer,
  uri: vscode.Uri,
  page: TextTraits,
  destination: Destination,
  column: vscode.ViewColumn,
): Promise<void> {
  const offset = 'offset' in destination ? destination.offset : await firstOccurrence(server, uri, destination.word);
  const tabs = vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter((tab) => tabUri(tab)?.toString() === uri.toString());
  const tab = tabs.find(({ isActive }) => isActive) ?? tabs.at(0);
  const viewColumn = tab?.group.viewColumn ?? column;
  const fitsEditor = !page.isPacked && (page.bytes <= LARGEST_DOCUMENT || loadedDocument(uri) !== undefined);
  if (page.source === 'disk' && (!fitsEditor || tab?.input instanceof vscode.TabInputCustom)) {
    return openViewer(uri, { offset }, viewColumn);
  }

  const editor = await vscode.window.showTextDocument(uri, { viewColumn });
  const place = await server.request(PlaceRequest, { uri: uri.toString(), offset });
  const { lineNumber, text } = editor.document.lineAt(Math.min(place.line, editor.document.lineCount) - 1);
  const start = unitsOf(text, place.column - 1);
  const length = 'word' in destination && text.startsWith(destination.word, start) ? destination.word.length : 0;
  editor.selection = new vscode.Selection(lineNumber, start, lineNumber, start + length);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

async function firstOccurrence(server: LanguageServer, uri: vscode.Uri, word: string): Promise<number> {
  const found = await withCancellableProgress(`Looking for the word in ${fileName(uri)}`, (token) =>
    server.request(FirstOccurrenceRequest, { uri: uri.toString(), word }, token),
  );
  if (!found) throw new Error(`The word is no longer in ${fileName(uri)}.`);
  return found.offset;
}

/** The UTF-16 units that the first characters of a text take. */
function unitsOf(text: string, characters: number): number {
  let units = 0;
  for (; characters > 0 && units < text.length; characters--) units += (text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  return units;
}
