// What findings cost, and what they show, while a file grows or a large document is edited.
import fs from 'node:fs';
import { afterEach, expect, it } from 'vitest';
import { assetPath } from '../support/assets';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';
import { dump, dumpFrame } from '../support/trajectory';

const MIB = 2 ** 20;
const scratch = scratchFolder();
let server;
afterEach(() => server.stop());

/** Starts a server whose threads all log what each call of a function gives. Returns a reader of the new sum. */
async function startCounting(name) {
  const log = scratch.write('');
  const counting = `const fs = require('node:fs'), log = fs.openSync(${JSON.stringify(log)}, 'a'), original = ${name};
    ${name} = function (...args) { const bytes = original.apply(this, args); fs.writeSync(log, bytes + ' '); return bytes; };
    const threads = require('node:worker_threads');
    threads.Worker = class extends threads.Worker {
      constructor(file, options) { super(file, { ...options, execArgv: ['--require', __filename] }); }
    };`;
  server = await startServer({
    args: ['--require', scratch.write(counting, 'counting.cjs'), assetPath('server.js'), '--stdio'],
  });
  let before = 0;
  return () => {
    const counts = fs.readFileSync(log, 'utf8').split(' ');
    const bytes = counts.reduce((sum, count) => sum + Number(count), 0) - before;
    before += bytes;
    return bytes;
  };
}

const totals = async (bytes) => {
  await server.next('wordspace/statistics', ({ statistics }) => statistics.bytes === bytes);
  return (await server.next('wordspace/private/findingTotals')).totals;
};
const diagnostics = async (version) => {
  const sent = await server.next('textDocument/publishDiagnostics', (params) => params.version === version);
  return sent.diagnostics.map(({ code, range }) => `${range.start.line + 1} ${code}`);
};

it('reads only the end of a large file after an append, and keeps the findings of the rest', async () => {
  const bytesRead = await startCounting('fs.readSync');
  const file = scratch.writeRepeated(dumpFrame(1, 5000), 300);
  const descriptor = fs.openSync(file, 'r+');
  fs.writeSync(descriptor, '*****', dumpFrame(1, 5000).indexOf('2500.00 0.500') + 8);
  fs.closeSync(descriptor);
  await server.notify('wordspace/private/watch', { uri: uriOf(file) });
  expect(await totals(fs.statSync(file).size)).toEqual({ 'not-a-number': 1 });
  expect(bytesRead()).toBeGreaterThan(fs.statSync(file).size);

  for (const count of [1, 2, 3]) {
    fs.appendFileSync(file, dumpFrame(2, 5000).replace('3 H 1.50 1.000', '3 H 1.50'));
    expect(await totals(fs.statSync(file).size)).toEqual({ 'not-a-number': 1, 'ragged-row': count });
    // The first append reads the last of the large blocks again. Each takes samples of the whole file.
    expect(bytesRead()).toBeLessThan((count === 1 ? 9 : 1.5) * MIB);
  }
});

it('reads only the blocks around an edit of a 20 MB document', async () => {
  // The server takes a document's bytes out of its pieces with this.
  const bytesRead = await startCounting('Buffer.prototype.copy');
  const uri = 'untitled:large';
  await server.open(uri, dump(200, 5000));
  expect(await diagnostics(1)).toEqual([]);
  expect(bytesRead()).toBeGreaterThan(20e6);

  const edits = [
    [[500_000, 0], '7 ', ['500001 ragged-row']],
    [[20, 0, 21, 0], '', ['10 row-count', '500000 ragged-row']],
    [[499_999, 0, 499_999, 2], '', ['10 row-count']],
  ] as const;
  for (const [index, [range, text, found]] of edits.entries()) {
    await server.edit(uri, 2 + index, range, text);
    expect(await diagnostics(2 + index)).toEqual(found);
    expect(bytesRead()).toBeLessThan(1.5 * MIB);
  }
});

it.each(['reloads the file', 'has not reloaded it yet'])(
  'does not warn of an unfinished row or frame while the editor %s',
  async (editor) => {
    server = await startServer();
    let text = dump(5, 20).replace('3 H 1.50 1.000', '3 H 1.50');
    const file = scratch.write(text);
    const uri = uriOf(file);
    await server.notify('wordspace/private/documentState', { uri, dirty: false });
    await server.open(uri, text);
    expect(await diagnostics(1)).toEqual(['41 ragged-row']);

    // In the header, in a row, at the end of a row, and complete.
    const pieces = dumpFrame(6, 20).split(/(?=F ATOMS| 1\.50 |7 H)/);
    expect(pieces).toHaveLength(4);
    for (const [index, piece] of pieces.entries()) {
      const reloads = editor === 'reloads the file';
      fs.appendFileSync(file, piece);
      text += piece;
      const change = { textDocument: { uri, version: 2 + index }, contentChanges: [{ text }] };
      if (reloads) await server.notify('textDocument/didChange', change);
      expect(await diagnostics(reloads ? 2 + index : 1)).toEqual(['41 ragged-row']);
    }
    const later = server.unread.filter(({ method }) => method === 'textDocument/publishDiagnostics');
    expect(later.filter(({ params }) => params.diagnostics.length !== 1)).toEqual([]);
  },
);

it('warns of the same cut in a file that has not been seen to grow', async () => {
  server = await startServer();
  const text = dump(6, 20).slice(0, -7);
  await server.open(uriOf(scratch.write(text)), text);
  expect(await diagnostics(1)).toEqual(['174 ragged-row']);
});
