import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as vscode from 'vscode';
import { StatisticsNotification } from '../../../server/src/protocol';
import { afterwards, eventually, extension, show, statusBecomes, suiteInHost, tooltipMatches, write } from './support';

async function killServer() {
  const { server } = extension().exports;
  const client = await server.client();
  const ended = new Promise((resolve) => {
    for (const listener of [server.onDidStart(resolve), server.onDidFail(resolve)])
      afterwards(() => listener.dispose());
  });
  client['_serverProcess'].kill('SIGKILL');
  await ended;
}

suiteInHost('a server that dies', () => {
  it('comes back with the unsaved text, the watches and the choices of encoding', async () => {
    const { server } = extension().exports;
    const watched = write('watched.txt', Buffer.from('\xe9 b', 'latin1'));
    const heard: string[][] = [[], []];
    for (const list of heard) {
      const listener = server.onNotification(StatisticsNotification, ({ uri, statistics }) => {
        if (uri === watched.toString()) list.push(`${statistics.words} ${statistics.encoding}`);
      });
      afterwards(() => listener.dispose());
    }
    const [kept, dropped] = [server.watch(watched), server.watch(watched)];
    afterwards(() => kept.dispose());
    server.readAs(watched, { encoding: 'koi8-r' });
    const editor = await show('unsaved.txt', 'a');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 1), ' b c'));
    await statusBecomes('3 words · 2 blanks');

    await killServer();
    await tooltipMatches(/from the unsaved text[^]*Words \| 3 \|/);
    dropped.dispose();
    fs.appendFileSync(watched.fsPath, ' c d');
    await eventually(() =>
      assert.deepEqual(
        heard.map((list) => list.at(-1)),
        ['4 koi8-r', '4 koi8-r'],
      ),
    );
  });

  it('is left alone when it keeps dying, until the user starts it again', async () => {
    const { server, status } = extension().exports;
    await show('fragile.txt', 'a b');
    await statusBecomes('2 words · 1 blank');
    for (let kills = 0; kills < 5 && server.isRunning; kills++) await killServer();
    await statusBecomes('$(error) Wordspace stopped');
    assert.equal(server.isRunning, false);
    await vscode.commands.executeCommand(status.shown!.remedy!);
    await statusBecomes('2 words · 1 blank');
  });
});
