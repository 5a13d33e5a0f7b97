// Editors other than our own extension, and editors that are behind the file.
import fs from 'node:fs';
import { afterEach, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
afterEach(() => server.stop());

const ROWS = '1.25 12.20 3.75\n'.repeat(12);
const TABLE = `${ROWS}1.25 −2.20 3.75\n${ROWS}`;
const WITH_PROGRESS_BAR = `# 10%\r# 50%\r# 100%\n${TABLE}`;
const span = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

async function nextDiagnostics(fits = undefined) {
  return (await server.next('textDocument/publishDiagnostics', fits)).diagnostics;
}

async function lookalikeIn(version) {
  const diagnostics = await nextDiagnostics((params) => params.version === version);
  return diagnostics.find(({ code }) => code === 'lookalike-character');
}

const fixesFor = (uri, diagnostic) =>
  server.request('textDocument/codeAction', {
    textDocument: { uri },
    range: diagnostic.range,
    context: { diagnostics: [diagnostic] },
  });

it.each(['Neovim', 'emacs', 'Eglot'])('counts lines as %s does, which keeps a lone CR in its line', async (name) => {
  server = await startServer({ clientInfo: { name } });
  const uri = uriOf(scratch.write(WITH_PROGRESS_BAR));
  await server.open(uri, WITH_PROGRESS_BAR);
  expect((await lookalikeIn(1)).range).toEqual(span(13, 5, 6));
  expect((await server.hover(uri, 0, 9)).range).toEqual(span(0, 8, 11));
  expect((await server.request('wordspace/analyze', { uri })).lines).toBe(28);

  await server.edit(uri, 2, [13, 0], '1');
  const [fix] = await fixesFor(uri, await lookalikeIn(2));
  expect(fix.edit.changes[uri]).toEqual([{ range: span(13, 6, 7), newText: '-' }]);
});

it('makes no edit where it cannot know how the editor counts lines, until it has the whole text again', async () => {
  server = await startServer();
  const uri = 'untitled:1';
  await server.open(uri, WITH_PROGRESS_BAR);
  const finding = await lookalikeIn(1);
  expect([finding.range, await fixesFor(uri, finding)]).toEqual([span(15, 5, 6), []]);
  await server.edit(uri, 2, [0, 0, 3, 0], '');
  expect(await fixesFor(uri, await lookalikeIn(2))).toEqual([]);
  await server.notify('textDocument/didChange', {
    textDocument: { uri, version: 3 },
    contentChanges: [{ text: TABLE }],
  });
  expect(await fixesFor(uri, await lookalikeIn(3))).toHaveLength(1);
});

it('ties an edit to its version, and does not resolve one for a document that was opened anew', async () => {
  server = await startServer({
    capabilities: {
      workspace: { workspaceEdit: { documentChanges: true } },
      textDocument: { codeAction: { resolveSupport: { properties: ['edit'] } } },
    },
  });
  const uri = 'untitled:1';
  await server.open(uri, TABLE + TABLE);
  const [one, all] = await fixesFor(uri, await lookalikeIn(1));
  expect(one.edit).toEqual({
    documentChanges: [{ textDocument: { uri, version: 1 }, edits: [{ range: span(12, 5, 6), newText: '-' }] }],
  });
  await server.close(uri);
  await server.open(uri, TABLE);
  await expect(server.request('codeAction/resolve', all)).rejects.toThrow('has changed');
});

it("marks the editor's own text while a saved document is behind its file", async () => {
  server = await startServer();
  const file = scratch.write(ROWS + ROWS);
  const uri = uriOf(file);
  await server.notify('wordspace/private/documentState', { uri, dirty: false, encoding: 'utf8' });
  await server.open(uri, ROWS + ROWS);
  expect(await nextDiagnostics()).toEqual([]);
  fs.writeFileSync(file, TABLE);
  const { statistics } = await server.next('wordspace/statistics', ({ source }) => source === 'buffer');
  expect([statistics.lines, await nextDiagnostics()]).toEqual([24, []]);

  // The editor reloads it.
  await server.edit(uri, 2, [0, 0, 24, 0], TABLE);
  expect((await server.next('wordspace/statistics', ({ version }) => version === 2)).source).toBe('disk');
  expect((await lookalikeIn(2)).range).toEqual(span(12, 5, 6));
});

it.each([
  [undefined, ['wordspace/statistics']],
  [{ sendStatistics: false }, []],
])('with the options %j, sends %j and no private notification unasked', async (initializationOptions, expected) => {
  server = await startServer({ initializationOptions });
  await server.notify('workspace/didChangeConfiguration', { settings: { wordspace: { separators: 'ascii' } } });
  await server.open('untitled:1', TABLE);
  await nextDiagnostics();
  expect(server.unread.map(({ method }) => method)).toEqual(expected);
});

it('shares the 500 squiggles and 1,000 problems of VS Code among the codes', async () => {
  server = await startServer();
  const among = (row, times) => `${ROWS}${row}\n`.repeat(times);
  await server.open(
    'untitled:1',
    among('1.25 −2.20 3.75', 1200) + among('1.25\u00a02.20 3.75', 700) + among('1.25 2.20', 3) + ROWS,
  );
  const diagnostics = await nextDiagnostics();
  const counts = (list) =>
    ['lookalike-character', 'unusual-space', 'ragged-row'].map(
      (wanted) => list.filter(({ code }) => code === wanted).length,
    );
  expect([counts(diagnostics.slice(0, 500)), counts(diagnostics)]).toEqual([
    [249, 248, 3],
    [499, 498, 3],
  ]);
  expect(diagnostics[0].message).toContain('(the first 499 of 1,200 are listed)');
  expect(diagnostics.find(({ code }) => code === 'ragged-row').message).not.toContain('listed');
});
