import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually, extension, show, statusBecomes, suiteInHost } from './support';

const clientIsLoaded = () => Object.keys(require.cache).some((file) => file.endsWith('language-client.js'));

suiteInHost('activation', () => {
  it('loads no language client and starts no server before the first relevant tab', async () => {
    const { server } = extension().exports;
    await show('code.json', '{ "a": 1 }');
    await statusBecomes(undefined);
    assert.deepEqual([clientIsLoaded(), server.isRunning], [false, false]);

    await show('first.dat', 'one two');
    await eventually(() => assert.deepEqual([clientIsLoaded(), server.isRunning], [true, true]));
  });

  it('registers every command of the manifest, and claims no file ending', async () => {
    const { commands, languages } = extension().packageJSON.contributes;
    const registered = await vscode.commands.getCommands();
    for (const { command } of commands) assert.ok(registered.includes(command), command);
    assert.equal(languages, undefined);
  });
});
