import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { createProtocolConnection, IPCMessageReader, IPCMessageWriter } from 'vscode-languageserver-protocol/node';
import { openForMending } from '../support/mending';
import { startServer, uriOf } from '../support/server';
import { assetPath } from './assets';
import { large, pathOf, read, ROWS, vsCodeUri, write } from './support';

describe('the server', () => {
  let server;
  before(async () => void (server = await startServer()));
  after(() => server.stop());

  const withWords = (words) => server.next('wordspace/statistics', ({ statistics }) => statistics.words === words);

  it('gives hover and statistics, whatever the spelling of a drive letter', async () => {
    const file = write('Mesures #1 été.txt', '\ufeffa b\r\na\r\n');
    await server.open(vsCodeUri(file), 'a b\r\na\r\n');
    const { uri, source, statistics } = await withWords(3);
    assert.deepEqual([uri, source, statistics.bom], [vsCodeUri(file), 'disk', true]);
    assert.match((await server.hover(uriOf(file), 1, 0)).contents.value, /2 times/);
  });

  it('analyzes and exports a large file over an earlier target, but not over itself', async () => {
    const [uri, target] = [vsCodeUri(large), write('Résultat.dat', 'earlier')];
    assert.equal((await server.request('wordspace/analyze', { uri })).words, 3 * ROWS);
    await server.request('wordspace/export', { uri, target: vsCodeUri(target), options: { eol: 'lf' } });
    assert.ok(read(target) === '1.25 2.50 3.75\n'.repeat(ROWS));
    const itself = uriOf(pathOf('GROßE TABELLE.DAT'));
    await assert.rejects(server.request('wordspace/export', { uri, target: itself }), /the source itself/);
  });

  it('saves a mended line over the file that it has been reading', async () => {
    const file = write('Relevé.dat', 'a 1\r\nb 2\r\n');
    const mending = await openForMending(server, file);
    await mending.type(5, 'b 3');
    await mending.save();
    assert.equal(read(file), 'a 1\r\nb 3\r\n');
    await mending.close();
  });

  it('follows a log that grows and is rotated, without holding it open', async () => {
    const file = write('run.log', 'one two three four');
    await server.notify('wordspace/private/watch', { uri: vsCodeUri(file) });
    await withWords(4);
    fs.appendFileSync(file, ' five');
    await withWords(5);
    fs.renameSync(file, `${file}.1`);
    write('run.log', 'anew');
    assert.equal((await withWords(1)).uri, vsCodeUri(file));
  });

  it('answers as VS Code forks it, and ends with its channel', async () => {
    const child = fork(assetPath('server.js'), ['--node-ipc', `--clientProcessId=${process.pid}`], {
      silent: true,
      execArgv: [],
    });
    const connection = createProtocolConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
    connection.listen();
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    const counted = await connection.sendRequest('wordspace/countWord', { uri: vsCodeUri(large), word: '3.75' });
    assert.deepEqual(counted, { count: ROWS });
    child.disconnect();
    await once(child, 'exit');
  });
});
