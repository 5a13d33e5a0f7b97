import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as vscode from 'vscode';
import { StatisticsNotification } from '../../../server/src/protocol';
import { memoryFileSystem } from './memory-file-system';
import {
  afterwards,
  configure,
  eventually,
  extension,
  show,
  statusBecomes,
  suiteInHost,
  tooltipMatches,
  write,
} from './support';

const run = vscode.commands.executeCommand;

suiteInHost('status item', () => {
  it('counts the bytes on disk, which the editor has normalised', async () => {
    await configure('wordspace.findings', { 'mixed-line-endings': false });
    await show('contract.txt', ' a  b\tc \r\n\nd ');
    await statusBecomes('4 words · 6 blanks');
    await tooltipMatches(/from the file on disk[^]*Ending in LF \| 1 \|[^]*Ending in CRLF \| 1 \|[^]*Bytes \| 13 \|/);
  });

  it('goes to the buffer on an edit, and back to the disk on a save or a revert', async () => {
    const editor = await show('edited.dat', 'a b');
    await statusBecomes('2 words · 1 blank');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), ' c'));
    await statusBecomes('3 words · 2 blanks');
    await tooltipMatches(/from the unsaved text/);
    await editor.document.save();
    await tooltipMatches(/from the file on disk[^]*Words \| 3 \|/);

    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'z '));
    await tooltipMatches(/from the unsaved text[^]*Words \| 4 \|/);
    await run('workbench.action.files.revert');
    await tooltipMatches(/from the file on disk[^]*Words \| 3 \|/);
  });

  it('follows a change on disk', async () => {
    const { document } = await show('growing.log', 'a b\n');
    await statusBecomes('2 words · 1 blank');
    fs.appendFileSync(document.uri.fsPath, 'c d e\n');
    await eventually(() => assert.equal(document.lineCount, 3));
    await tooltipMatches(/from the file on disk[^]*Words \| 5 \|/);
  });

  it('follows the active tab, and hides on other languages', async () => {
    const first = await show('first.xyz', 'one');
    await statusBecomes('1 word · 0 blanks');
    await show('second.xyz', 'one two  three');
    await statusBecomes('3 words · 3 blanks');
    await show('third.json', '[1, 2]');
    await statusBecomes(undefined);
    await vscode.window.showTextDocument(first.document);
    await statusBecomes('1 word · 0 blanks');
    await vscode.languages.setTextDocumentLanguage(first.document, 'json');
    await statusBecomes(undefined);
  });

  it('stops watching a file when its tab closes', async () => {
    const { server } = extension().exports;
    const updated: string[] = [];
    const listener = server.onNotification(StatisticsNotification, ({ uri }) => updated.push(uri));
    afterwards(() => listener.dispose());
    const [closed, kept] = [write('closed.txt.gz', gzipSync('a b')), write('kept.txt.gz', gzipSync('a'))];
    await run('vscode.open', kept, { preview: false });
    await statusBecomes('1 word · 0 blanks');
    await run('vscode.open', closed, { preview: false });
    await statusBecomes('2 words · 1 blank');
    await tooltipMatches(/Bytes, unpacked from gzip \| 3 \|/);
    await run('workbench.action.closeActiveEditor');
    await statusBecomes('1 word · 0 blanks');

    updated.length = 0;
    fs.writeFileSync(closed.fsPath, gzipSync('c'));
    // Two rounds of changes to the other file leave time for the closed one to be noticed.
    for (const [text, status] of [
      ['a b c', '3 words · 2 blanks'],
      ['a b c d', '4 words · 3 blanks'],
    ]) {
      fs.writeFileSync(kept.fsPath, gzipSync(text));
      await statusBecomes(status);
    }
    assert.deepEqual([...new Set(updated)], [kept.toString()]);
  });

  it('counts untitled and virtual documents', async () => {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'x y z' }));
    await statusBecomes('3 words · 2 blanks');
    await vscode.window.showTextDocument(memoryFileSystem().put('remote.dat', 'p q'));
    await statusBecomes('2 words · 1 blank');
    await tooltipMatches(/from the text in the editor/);
  });

  it('counts the findings of a read-only document, but keeps them out of Problems', async () => {
    const text = `${'1 2 3\n'.repeat(20)}1 2\n${'1 2 3\n'.repeat(20)}`;
    const provider = vscode.workspace.registerTextDocumentContentProvider('old', {
      provideTextDocumentContent: () => text,
    });
    afterwards(() => provider.dispose());
    const [old, editable] = [vscode.Uri.parse('old:/table.dat'), memoryFileSystem().put('table.dat', text)];
    await vscode.window.showTextDocument(old, { preview: false });
    await statusBecomes('122 words · 81 blanks · $(warning) 1');
    await vscode.window.showTextDocument(editable, { preview: false });
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(editable).length, 1));
    assert.deepEqual(vscode.languages.getDiagnostics(old), []);
  });

  it('finds a file whose name needs escaping in a URI', async () => {
    await show("é #1 100%25 [a] b'c.dat", 'a b c d');
    await statusBecomes('4 words · 3 blanks');
    await tooltipMatches(/from the file on disk/);
  });

  it('sums the selections', async () => {
    const editor = await show('selected.txt', '😀 one  two\nthree four five\n');
    editor.selections = [new vscode.Selection(0, 3, 0, 11), new vscode.Selection(1, 15, 1, 6)];
    await statusBecomes('4 words · 3 blanks selected');
    editor.selection = new vscode.Selection(0, 0, 0, 0);
    await statusBecomes('6 words · 5 blanks');
  });

  it("reads in the document's encoding, and says when the bytes look like another", async () => {
    await configure('wordspace.findings', { 'invalid-bytes': false });
    const text = 'Die Größe der Straße ändert sich für die Bürger natürlich täglich.\n'.repeat(40);
    const { document } = await show('latin1.txt', Buffer.from(text, 'latin1'));
    await statusBecomes('440 words · 400 blanks · $(warning)');
    await tooltipMatches(/320 bytes not valid in utf\\-8[^]*the bytes look like/);
    await vscode.workspace.openTextDocument(document.uri, { encoding: 'windows1252' });
    await statusBecomes('440 words · 400 blanks');
    await tooltipMatches(/Encoding \| windows\\-1252 \|/);
  });

  it('refuses a file that looks binary, until told to read it', async () => {
    await configure('wordspace.findings', { 'invalid-bytes': false, 'mixed-line-endings': false });
    await run('vscode.open', write('blob.dat', Buffer.from('\0\x01\x02\x03\0\0\x04 '.repeat(500), 'latin1')));
    await statusBecomes('$(file-binary) Not text');
    await run(extension().exports.status.shown!.remedy!);
    await statusBecomes('500 words · 500 blanks · $(warning) 1,000');
  });
});

suiteInHost('settings', () => {
  it('applies separators at once', async () => {
    await show('commas.txt', 'a,b,c d');
    await statusBecomes('2 words · 1 blank');
    await configure('wordspace.separators', ' ,');
    await statusBecomes('4 words · 3 blanks');
  });

  it('applies findings at once, to the status item and the diagnostics', async () => {
    const { document } = await show('findings.dat', `${'1 2 3\n'.repeat(20)}1 2\n${'1 2 3\n'.repeat(20)}1 2 3 \n`);
    const codesBecome = (expected: string[]) =>
      eventually(() =>
        assert.deepEqual(
          vscode.languages.getDiagnostics(document.uri).map(({ code }) => code),
          expected,
        ),
      );
    await statusBecomes('125 words · 84 blanks · $(warning) 1');
    await codesBecome(['ragged-row']);
    await configure('wordspace.findings', { 'ragged-row': false, 'trailing-blanks': true });
    await statusBecomes('125 words · 84 blanks · $(info) 1');
    await codesBecome(['trailing-blanks']);
  });

  it('applies languages at once, both ways', async () => {
    await show('plain.txt', 'a b');
    await statusBecomes('2 words · 1 blank');
    await configure('wordspace.languages', ['json']);
    await statusBecomes(undefined);
    const editor = await show('list.json', '[1, 2, 3]');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 1), '0, '));
    await statusBecomes('4 words · 3 blanks');
  });

  it('goes by the name where VS Code has loaded no document', async () => {
    const binary = Buffer.from('\0\x01\x02\x03\0\0\x04 '.repeat(500), 'latin1');
    await run('vscode.open', write('unloaded.dat', binary));
    await statusBecomes('$(file-binary) Not text');
    await run('vscode.open', write('unloaded.json', binary));
    await statusBecomes(undefined);
    await configure('files.associations', { 'unloaded.j*': 'log' });
    await statusBecomes('$(file-binary) Not text');
  });
});
