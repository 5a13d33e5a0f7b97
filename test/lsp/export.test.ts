import fs from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver-protocol';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const exportTo = (file, target, more = {}, token = undefined) =>
  server.request('wordspace/export', { uri: uriOf(file), target: uriOf(target), ...more }, token);

it("writes a saved document's own bytes, and with options says what changed", async () => {
  const bytes = Buffer.concat([Buffer.from('\ufeffé  b \r\nc\r'), Buffer.from([0xff])]);
  const [file, target] = [scratch.write(bytes), scratch.write('earlier')];
  await server.open(uriOf(file), 'é  b \nc\n\ufffd');
  expect(await exportTo(file, target)).toEqual({ bytes: bytes.length, changes: [] });
  expect(fs.readFileSync(target)).toEqual(bytes);
  expect(await exportTo(file, target, { options: { trim: true } })).toEqual({
    bytes: bytes.length - 1,
    changes: ['1 trailing blank removed'],
  });
});

it("writes the editor's text in the document's encoding, unless that would lose a character", async () => {
  const [file, target] = [scratch.write(Buffer.from('é', 'latin1')), scratch.pathOf()];
  const uri = uriOf(file);
  await server.open(uri, 'é à');
  await server.notify('wordspace/private/documentState', { uri, dirty: true, encoding: 'windows1252' });
  await exportTo(file, target);
  expect(fs.readFileSync(target, 'latin1')).toBe('é à');
  await server.edit(uri, 2, [0, 0], '表');
  await expect(exportTo(file, target)).rejects.toThrow('characters that windows1252 lacks');
  await exportTo(file, target, { source: 'disk' });
  expect(fs.readFileSync(target, 'latin1')).toBe('é');
});

it('never writes over its source, under any name', async () => {
  const file = scratch.write('a  b ');
  const link = scratch.pathOf();
  fs.linkSync(file, link);
  for (const target of [file, link])
    await expect(exportTo(file, target, { options: { trim: true } })).rejects.toThrow('the source itself');
  expect(fs.readFileSync(file, 'utf8')).toBe('a  b ');
});

it('reports progress, and a cancel leaves the earlier target and nothing else', async () => {
  const file = scratch.writeRepeated('1 2 3 4 5 6 7\n', 20_000_000);
  const folder = scratch.pathOf('out');
  fs.mkdirSync(folder);
  const target = scratch.write('earlier', 'out/target.txt');
  const cancellation = new CancellationTokenSource();
  const outcome = expect(exportTo(file, target, { workDoneToken: 'work' }, cancellation.token)).rejects.toMatchObject({
    code: -32800,
  });
  await server.next('$/progress', ({ token, value }) => token === 'work' && value.percentage > 0);
  cancellation.cancel();
  await outcome;
  expect([fs.readdirSync(folder), fs.readFileSync(target, 'utf8')]).toEqual([['target.txt'], 'earlier']);
});

it.each([
  ['wordspace/analyze', {}, 'params.uri must be a URI'],
  ['wordspace/analyze', { uri: 'untitled:closed' }, 'is not open'],
  ['wordspace/countWord', { uri: 'file:///a', word: 7 }, 'params.word must be a string'],
  ['wordspace/export', { uri: 'file:///a', target: 'untitled:b' }, 'only a file: URI'],
  ['wordspace/export', { uri: 'file:///a', target: 'file:///b', options: { eol: 'cr' } }, 'one of lf, crlf'],
  ['wordspace/export', { uri: 'file:///a', target: 'file:///b', options: { trimm: true } }, 'no export option'],
  [
    'textDocument/hover',
    { textDocument: { uri: 'file:///a' }, position: { line: -1, character: 0 } },
    'params.position.line',
  ],
])('answers malformed %s %j with an error, and lives on', async (method, params, message) => {
  await expect(server.request(method, params)).rejects.toMatchObject({
    code: -32602,
    message: expect.stringContaining(message),
  });
  expect((await server.request('wordspace/analyze', { uri: uriOf(scratch.write('a b')) })).words).toBe(2);
});

it('picks rows and columns, and says what is wrong with a pick', async () => {
  const [file, target] = [scratch.write('id;x\n1;0,5\n2;-9\n3;2,5\n4;3,5\n'), scratch.pathOf()];
  const options = {
    where: 'x < 3',
    missing: ['-9'],
    columns: ['x'],
    patterns: [{ text: '0,', negated: true }],
    format: 'tsv',
  };
  expect((await exportTo(file, target, { options })).changes).toEqual([
    '1 of 4 rows of table 1 kept',
    '1 of 2 columns kept',
    'written as TSV',
    '1 row left out with no number to compare',
  ]);
  expect(fs.readFileSync(target, 'utf8')).toBe('x\n2,5\n');
  await expect(exportTo(file, target, { options: { where: 'y < 3' } })).rejects.toThrow('its columns are id, x');
  await expect(exportTo(file, target, { options: { frames: { step: 0 } } })).rejects.toThrow('at least 1');
});
