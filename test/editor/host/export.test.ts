import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as vscode from 'vscode';
import { memoryFileSystem } from './memory-file-system';
import { afterwards, answer, eventually, inWorkspace, show, suiteInHost, write } from './support';

/** What the editor's text cannot hold: a BOM, three kinds of line ending, and an invalid byte. */
const AWKWARD = Buffer.from('\xef\xbb\xbf a  b\t\r\n\xff c\rd \n ', 'latin1');

const read = (uri: vscode.Uri) => fs.readFileSync(uri.fsPath);

/** Goes through the command, and returns the message that it ends with and the name that it suggested. */
async function exportTo(
  target: vscode.Uri,
  { source = undefined as vscode.Uri | undefined, choice = 'Exact copy', button = '' } = {},
) {
  const press = (_message: string, ...buttons: string[]) => buttons.find((label) => label === button);
  answer('showQuickPick', (items: vscode.QuickPickItem[]) => items.find(({ label }) => label === choice));
  const dialogs = answer('showSaveDialog', () => target);
  const successes = answer('showInformationMessage', press);
  const errors = answer('showErrorMessage', press);
  await vscode.commands.executeCommand('wordspace.exportReconstructed', source);
  await eventually(() => assert.notEqual(successes.length + errors.length, 0));
  const suggested = (dialogs[0][0] as vscode.SaveDialogOptions).defaultUri!.path.split('/').at(-1);
  return { message: [...errors, ...successes][0][0] as string, suggested };
}

async function showDirty(name: string) {
  const editor = await show(name, 'saved');
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'un'));
  await eventually(() => assert.ok(editor.document.isDirty));
  return editor.document;
}

suiteInHost('export', () => {
  it('rebuilds the active file byte for byte, and opens the result on request', async () => {
    await show('awkward.txt', AWKWARD);
    const target = inWorkspace('awkward.out');
    assert.deepEqual(await exportTo(target, { button: 'Open' }), {
      message: 'Exported awkward.out (19 bytes): an exact copy.',
      suggested: 'awkward.reconstructed.txt',
    });
    assert.deepEqual(read(target), AWKWARD);
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.uri.toString(), target.toString()));
  });

  it('cleans a file that is not open, and says what changed', async () => {
    const target = inWorkspace('trimmed.out');
    const source = write('trailing.dat', 'a  \nb \n');
    const { message, suggested } = await exportTo(target, { source, choice: 'Remove trailing blanks' });
    assert.match(message, /\(4 bytes\): 3 trailing blanks removed\.$/);
    assert.deepEqual([read(target).toString(), suggested], ['a\nb\n', 'trailing.clean.dat']);
  });

  it('asks which lines', async () => {
    const target = inWorkspace('lines.out');
    const boxes = answer('showInputBox', () => '2:3');
    const source = write('lines.dat', 'a\nb\nc\nd\n');
    const { suggested } = await exportTo(target, { source, choice: 'Only some lines…' });
    assert.deepEqual([read(target).toString(), suggested], ['b\nc\n', 'lines.lines-2-3.dat']);
    const { validateInput } = boxes[0][0] as vscode.InputBoxOptions;
    const accepted = ['1,000:', ':5', '7:7', '0:3', '3:2', '4', 'a:b', '1.5:2'].filter((text) => !validateInput!(text));
    assert.deepEqual(accepted, ['1,000:', ':5', '7:7']);
  });

  for (const name of ['dirty.txt', 'dirty.json']) {
    it(`exports the unsaved text of ${name}, and leaves the file alone`, async () => {
      const document = await showDirty(name);
      answer('showWarningMessage', () => "Export Editor's Text");
      const target = inWorkspace(`${name}.out`);
      await exportTo(target);
      assert.deepEqual([read(target).toString(), read(document.uri).toString()], ['unsaved', 'saved']);
    });
  }

  it('saves first on request', async () => {
    const document = await showDirty('saved-first.txt');
    answer('showWarningMessage', () => 'Save and Export');
    const target = inWorkspace('saved-first.out');
    await exportTo(target);
    assert.deepEqual([read(target).toString(), read(document.uri).toString()], ['unsaved', 'unsaved']);
  });

  it('goes no further when the question about unsaved text is dismissed', async () => {
    await showDirty('dismissed.txt');
    answer('showQuickPick', (items: unknown[]) => items[0]);
    const [questions, dialogs] = [answer('showWarningMessage'), answer('showSaveDialog')];
    await vscode.commands.executeCommand('wordspace.exportReconstructed');
    assert.deepEqual([questions.length, dialogs.length], [1, 0]);
  });

  it('exports an untitled document', async () => {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'a  b,c' }));
    const target = inWorkspace('untitled.out');
    const { suggested } = await exportTo(target, { choice: 'CSV' });
    assert.equal(read(target).toString(), 'a,"b,c"\n');
    assert.match(suggested!, /^Untitled-\d+\.csv$/);
  });

  it('exports a document that only an extension can provide', async () => {
    const provider = { provideTextDocumentContent: () => 'made  up' };
    const registration = vscode.workspace.registerTextDocumentContentProvider('made-up', provider);
    afterwards(() => registration.dispose());
    await vscode.window.showTextDocument(vscode.Uri.parse('made-up:/note.txt'));
    await exportTo(inWorkspace('made-up.out'));
    assert.equal(read(inWorkspace('made-up.out')).toString(), 'made  up');
  });

  it('is exact from and to a virtual file system, and replaces what was there', async () => {
    const { files, put } = memoryFileSystem();
    await vscode.window.showTextDocument(put('virtual.txt', AWKWARD));
    const { message } = await exportTo(put('copy.txt', 'earlier'));
    assert.match(message, /^Exported/);
    assert.deepEqual([...files.keys()].sort(), ['/copy.txt', '/virtual.txt']);
    assert.deepEqual(Buffer.from(files.get('/copy.txt')!), AWKWARD);
  });

  it('never writes over its source, by name or through a link', async () => {
    const source = write('precious.txt', 'keep  \n');
    const link = inWorkspace('precious-link.txt');
    fs.linkSync(source.fsPath, link.fsPath);
    for (const target of [source, link]) {
      const { message } = await exportTo(target, { source, choice: 'Remove trailing blanks' });
      assert.match(message, /^Nothing was exported: .*precious/);
      assert.equal(read(target).toString(), 'keep  \n');
    }
  });

  it('exports a file that looks binary only on request', async () => {
    const bytes = Buffer.from('\0\x01\x02\x03\0\0\x04 '.repeat(500), 'latin1');
    const [source, target] = [write('binary.dat', bytes), inWorkspace('binary.out')];
    assert.match((await exportTo(target, { source })).message, /^Nothing was exported: .*binary/);
    assert.equal(fs.existsSync(target.fsPath), false);
    await exportTo(target, { source, button: 'Export Anyway' });
    await eventually(() => assert.deepEqual(read(target), bytes));
  });
});
