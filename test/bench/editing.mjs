// The language server with a 20 MB document open.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { randomFrom } from '../support/random.mjs';
import { quantile } from './timing.mjs';

const SERVER = path.join(import.meta.dirname, '..', '..', 'dist', 'server.js');
const URI = 'untitled:document';

async function p95(times, work) {
  const milliseconds = [];
  for (let index = 0; index < times; index++) {
    const started = performance.now();
    await work(index);
    milliseconds.push(performance.now() - started);
  }
  return quantile(milliseconds, 0.95);
}

export async function measureEditing(documentFile, largeFile, kind) {
  const child = spawn(process.execPath, [SERVER, '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const isChecked = new Promise((resolve) => connection.onNotification('textDocument/publishDiagnostics', resolve));
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  const text = fs.readFileSync(documentFile, 'utf8');
  const lines = text.split('\n').length;
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: URI, languageId: 'plaintext', version: 1, text },
  });
  await isChecked;

  const random = randomFrom(5);
  const anywhere = () => ({ line: Math.floor(random() * lines), character: Math.floor(random() * 60) });
  const hover = () =>
    connection.sendRequest('textDocument/hover', { textDocument: { uri: URI }, position: anywhere() });
  const atRest = await p95(400, hover);

  const outlineStarted = performance.now();
  await connection.sendRequest('textDocument/documentSymbol', { textDocument: { uri: URI } });
  const outline = performance.now() - outlineStarted;

  // Each new word makes the workers read the whole of the large file.
  let isScanning = true;
  const scanning = (async () => {
    for (let round = 0; isScanning; round++)
      await connection.sendRequest('wordspace/countWord', {
        uri: pathToFileURL(largeFile).href,
        word: `absent${round}`,
      });
  })();
  const duringScan = await p95(400, hover);
  isScanning = false;
  await scanning;

  // A request for statistics does the work that otherwise follows the debounce.
  const afterEdit = await p95(200, async (index) => {
    const place = anywhere();
    const contentChanges = [{ range: { start: place, end: place }, text: 'new word' }];
    await connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: URI, version: 2 + index },
      contentChanges,
    });
    await connection.sendRequest('wordspace/analyze', { uri: URI });
  });
  connection.dispose();
  child.kill();

  const row = (work, milliseconds, most) => ({
    work,
    target: `p95 under ${most} ms`,
    measured: `${milliseconds.toFixed(1)} ms`,
    met: milliseconds < most,
  });
  return [
    row(`hover in 20 MB of ${kind}`, atRest, 10),
    row(`the same while another file is scanned`, duringScan, 10),
    { ...row(`its outline`, outline, 500), target: 'under 500 ms' },
    row(`statistics after an edit in it`, afterEdit, 20),
  ];
}
