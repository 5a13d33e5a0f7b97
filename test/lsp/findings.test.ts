import { afterEach, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
afterEach(() => server.stop());

const ROW = '😀 1.25 2.50 3.75\n';
const TEXT = `${ROW.repeat(9)}😀 −1.25 2.50 3.75\n${ROW.repeat(9)}😀 1.25 2.50\n${ROW.repeat(9)}😀 1.25 −2.50e−1 3.75\n${ROW}`;
const span = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const diagnostics = async (fits = undefined) =>
  (await server.next('textDocument/publishDiagnostics', fits)).diagnostics;
const actionsFor = (uri, diagnostic) =>
  server.request('textDocument/codeAction', {
    textDocument: { uri },
    range: diagnostic.range,
    context: { diagnostics: [diagnostic] },
  });

it('publishes diagnostics, offers fixes only where they are safe, and clears up', async () => {
  server = await startServer();
  const uri = 'untitled:1';
  await server.open(uri, TEXT);
  const [minus, ragged, other] = await diagnostics();
  expect(minus).toMatchObject({ code: 'lookalike-character', severity: 2, source: 'wordspace', range: span(9, 3, 4) });
  expect(ragged).toMatchObject({
    code: 'ragged-row',
    message: '3 fields; the rows around it have 4',
    range: span(19, 0, 12),
  });
  expect(await actionsFor(uri, ragged)).toEqual([]);

  const [one, all] = await actionsFor(uri, other);
  expect(one.edit.changes[uri]).toEqual([span(29, 8, 9), span(29, 14, 15)].map((range) => ({ range, newText: '-' })));
  expect([all.title, all.edit.changes[uri].length]).toEqual([
    'Write all 2 numbers with lookalike characters in ASCII',
    3,
  ]);

  await server.edit(uri, 2, [9, 3, 9, 4], '-');
  expect(await diagnostics(({ version }) => version === 2)).toHaveLength(2);
  await server.notify('workspace/didChangeConfiguration', {
    settings: { wordspace: { findings: { 'ragged-row': false } } },
  });
  expect(await diagnostics()).toMatchObject([{ code: 'lookalike-character' }]);
  await server.close(uri);
  expect(await diagnostics()).toEqual([]);
});

it('resolves a sweeping fix late for a client that can, and not after an edit', async () => {
  server = await startServer({
    capabilities: { textDocument: { codeAction: { resolveSupport: { properties: ['edit'] } } } },
  });
  await server.open('untitled:1', TEXT);
  const [, all] = await actionsFor('untitled:1', (await diagnostics())[0]);
  expect(all.edit).toBeUndefined();
  expect((await server.request('codeAction/resolve', all)).edit.changes['untitled:1']).toHaveLength(3);
  await server.edit('untitled:1', 2, [0, 0], '\n');
  await expect(server.request('codeAction/resolve', all)).rejects.toThrow('has changed');
});

it('finds what only the bytes on disk show, and gives totals for a file that is not open', async () => {
  server = await startServer();
  const uri = uriOf(scratch.write('\ufeff1 2\n3 4\r\n5 6\n'));
  await server.notify('wordspace/private/watch', { uri });
  expect((await server.next('wordspace/private/findingTotals')).totals).toEqual({
    'mixed-line-endings': 1,
    'byte-order-mark': 1,
  });
  await server.open(uri, '1 2\n3 4\n5 6\n');
  expect((await diagnostics()).map(({ range }) => range)).toEqual([span(0, 0, 1), span(1, 3, 3)]);
});

it('does not say "all" of a fix that leaves some findings', async () => {
  server = await startServer();
  await server.open('untitled:1', `${TEXT}😀 1.25 —2.50 3.75\n`);
  const [, sweeping] = await actionsFor('untitled:1', (await diagnostics())[0]);
  expect(sweeping.title).toBe('Write 2 numbers with lookalike characters in ASCII');
});
