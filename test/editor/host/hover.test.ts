import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { afterwards, eventually, extension, hoverAt, show, statusBecomes, suiteInHost } from './support';

const hoverMatches = (uri: vscode.Uri, line: number, character: number, pattern: RegExp) =>
  eventually(async () => {
    const hover = await hoverAt(uri, line, character);
    assert.match(hover?.text ?? '', pattern);
    return [hover.range.start.character, hover.range.end.character];
  });

suiteInHost('hover', () => {
  it('counts the word, after astral characters and after an edit', async () => {
    const editor = await show('hover.txt', '😀😀 cat Cat cat,\ncat\n');
    assert.deepEqual(await hoverMatches(editor.document.uri, 0, 6, /^.*\b2 times/), [5, 8]);
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'cat '));
    assert.deepEqual(await hoverMatches(editor.document.uri, 0, 10, /^.*\b3 times/), [9, 12]);
  });

  it('highlights whole words only', async () => {
    const { document } = await show('highlight.txt', '1.0 -1.0 1.00\n1.0\n');
    await eventually(async () => {
      const highlights = await vscode.commands.executeCommand<vscode.DocumentHighlight[]>(
        'vscode.executeDocumentHighlights',
        document.uri,
        new vscode.Position(0, 1),
      );
      const places = highlights.map(
        ({ range }) => `${range.start.line}:${range.start.character}-${range.end.character}`,
      );
      assert.deepEqual(places, ['0:0-3', '1:0-3']);
    });
  });

  for (const uri of ['comment:/reply.txt', 'git:/tracked.ts.git']) {
    it(`leaves VS Code's own ${uri} alone`, async () => {
      const provider = { provideTextDocumentContent: () => 'word word' };
      const registration = vscode.workspace.registerTextDocumentContentProvider(uri.split(':')[0], provider);
      afterwards(() => registration.dispose());
      await extension().exports.server.client();
      const { document } = await vscode.window.showTextDocument(vscode.Uri.parse(uri));
      await statusBecomes(undefined);
      assert.equal(await hoverAt(document.uri, 0, 1), undefined);
    });
  }
});
