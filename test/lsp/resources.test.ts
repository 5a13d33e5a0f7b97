import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver-protocol';
import { assetPath } from '../support/assets';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();

/** A server with a second channel, on which it tells what it holds after a garbage collection. */
async function startProbedServer() {
  const probe = scratch.write(
    `const fs = require('node:fs');
     process.on('message', () => {
       gc();
       const descriptors = Array.from({ length: 4096 }, (_, descriptor) => descriptor).filter((descriptor) => {
         try { return fs.fstatSync(descriptor).isFile(); } catch { return false; }
       });
       const { heapUsed, arrayBuffers } = process.memoryUsage();
       process.send({ files: descriptors.length, held: (heapUsed + arrayBuffers) / 1e6, peak: process.resourceUsage().maxRSS / 1024 });
     });`,
    'probe.cjs',
  );
  const server = await startServer({
    args: ['--expose-gc', '--require', probe, assetPath('server.js'), '--stdio'],
    hasChannel: true,
  });
  return { ...server, usage: async () => server.child.send('?') && (await once(server.child, 'message'))[0] };
}

it('opening and closing 500 files leaks no handle and no memory', async () => {
  const server = await startProbedServer();
  const text = Array.from({ length: 20_000 }, (_, index) => `${index}.5${index % 4 ? ' ' : '\n'}`).join('');
  const openAndClose = async (count) => {
    for (let done = 0; done < count; done += 25) {
      const uris = Array.from({ length: 25 }, () => uriOf(scratch.write(text)));
      for (const uri of uris) await server.open(uri, text);
      for (const uri of uris) await server.next('wordspace/private/findingTotals', (params) => params.uri === uri);
      await server.hover(uris[0], 1, 1);
      for (const uri of uris) await server.close(uri);
      server.unread.length = 0;
    }
  };
  // Any private message asks for the private notifications.
  await server.notify('wordspace/private/unwatch', { uri: 'untitled:1' });
  await openAndClose(50);
  const before = await server.usage();
  await openAndClose(500);
  // The texts alone come to 75 MB.
  await expect.poll(async () => (await server.usage()).held - before.held).toBeLessThan(8);
  await expect.poll(async () => (await server.usage()).files).toBeLessThanOrEqual(before.files);
  await server.stop();
});

it('twenty large tabs share one memory budget', async () => {
  const server = await startProbedServer();
  const first = scratch.writeRepeated('12.5 13.5 14.5\n', 4_000_000);
  const uris = Array.from({ length: 20 }, () => scratch.pathOf())
    .map((link) => (fs.linkSync(first, link), link))
    .map(uriOf);
  for (const uri of uris) await server.notify('wordspace/private/watch', { uri });
  for (const uri of uris) {
    expect((await server.next('wordspace/statistics', (params) => params.uri === uri)).statistics.words).toBe(
      12_000_000,
    );
    await server.next('wordspace/private/findingTotals', (params) => params.uri === uri);
  }
  expect((await server.usage()).peak).toBeLessThan(400);
  await server.stop();
});

it('a cancelled scan is answered as cancelled, and the next request works', async () => {
  const server = await startServer();
  const file = scratch.write('a ');
  fs.truncateSync(file, 20e9);
  const cancellation = new CancellationTokenSource();
  const outcome = expect(
    server.request('wordspace/countWord', { uri: uriOf(file), word: 'a' }, cancellation.token),
  ).rejects.toMatchObject({ code: -32800 });
  expect((await server.request('wordspace/analyze', { uri: uriOf(scratch.write('a b')) })).words).toBe(2);
  cancellation.cancel();
  await outcome;
  await server.stop();
  fs.rmSync(file);
});

it('exits when its client says so, closes the channel, or dies', async () => {
  const polite = await startServer({ args: [assetPath('cli.js'), 'lsp', '--stdio'] });
  await polite.connection.sendRequest('shutdown');
  await polite.connection.sendNotification('exit');
  expect(await polite.exited).toEqual([0, null]);

  const abrupt = await startServer({ args: [assetPath('cli.js'), 'lsp'] });
  abrupt.child.stdin.end();
  expect(await abrupt.exited).toEqual([1, null]);

  const client = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)']);
  const orphan = await startServer({ args: [assetPath('server.js'), '--stdio', `--clientProcessId=${client.pid}`] });
  client.kill();
  expect(await orphan.exited).toEqual([1, null]);
});
