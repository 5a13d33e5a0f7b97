import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { statisticsOf } from '../support/reference';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeEach(async () => void (server = await startServer()));
afterEach(() => server.stop());

const published = (fits) => server.next('wordspace/statistics', fits);
const withWords = (words) => published(({ statistics }) => statistics.words === words);

it('describes the bytes on disk while the document is saved, and the buffer while it is not', async () => {
  const bytes = Buffer.from('\ufeffa  b\r\nc\n');
  const file = scratch.write(bytes, 'a b#%é.txt');
  const uri = uriOf(file);
  await server.open(uri, 'a  b\nc\n');
  expect(await published()).toMatchObject({
    uri,
    version: 1,
    source: 'disk',
    statistics: { file, ...statisticsOf(bytes) },
  });

  await server.edit(uri, 2, [1, 1], ' d');
  expect(await published()).toMatchObject({
    version: 2,
    source: 'buffer',
    statistics: statisticsOf(Buffer.from('a  b\nc d\n')),
  });
  expect(await server.request('wordspace/countWord', { uri, word: 'd' })).toEqual({ count: 1 });

  fs.writeFileSync(file, 'a  b\r\nc d\r\n');
  await server.notify('textDocument/didSave', { textDocument: { uri } });
  expect(await published()).toMatchObject({ version: 2, source: 'disk', statistics: { lineEndings: { crlf: 2 } } });
});

it('takes the buffer where it differs from the file, or there is no file', async () => {
  for (const uri of [uriOf(scratch.write('on disk')), uriOf(scratch.pathOf()), 'untitled:1', 'git:/a.txt?ref']) {
    await server.open(uri, 'restored after a crash');
    expect(await published()).toMatchObject({ uri, source: 'buffer', statistics: { words: 4 } });
  }
});

it("follows the client's word on dirtiness and encoding, and says when the bytes look like another", async () => {
  const uri = uriOf(scratch.write(Buffer.from('Größe 20 °C\n', 'latin1')));
  await server.open(uri, 'Gr\ufffd\ufffde 20 \ufffdC\n');
  const state = (dirty, encoding) => server.notify('wordspace/private/documentState', { uri, dirty, encoding });
  await state(false, 'utf8');
  const asUtf8 = await published(({ statistics }) => statistics.encoding === 'utf-8');
  expect(asUtf8).toMatchObject({ source: 'disk', looksLike: 'windows-1252', statistics: { invalidBytes: 3 } });
  server.unread.length = 0;
  await server.edit(uri, 2, [0, 0, 1, 0], 'Größe 20 °C\n');
  await state(false, 'windows1252');
  const asWestern = await published(({ source }) => source === 'disk');
  server.unread.length = 0;
  expect([asWestern.looksLike, asWestern.statistics]).toMatchObject([
    undefined,
    { encoding: 'windows-1252', encodingGuessed: false, invalidBytes: 0 },
  ]);
  await state(true, 'windows1252');
  expect((await published()).source).toBe('buffer');
});

it('analyzes and counts in a file that is not open, also a packed one', async () => {
  const block = '1.5 -1.5 11.5\n';
  for (const file of [scratch.writeRepeated(block, 3_000_000), scratch.write(gzipSync(block.repeat(3_000_000)))]) {
    const uri = uriOf(file);
    expect(await server.request('wordspace/analyze', { uri })).toMatchObject({ words: 9_000_000, lines: 3_000_000 });
    expect(await server.request('wordspace/countWord', { uri, word: '1.5' })).toEqual({ count: 3_000_000 });
    expect(await server.request('wordspace/countWord', { uri, word: '1.5 -1.5' })).toEqual({ count: 0 });
  }
});

it('reports every kind of change to a watched file', async () => {
  const file = scratch.write('one two');
  const uri = uriOf(file);
  await server.notify('wordspace/private/watch', { uri });
  expect(await withWords(2)).toMatchObject({ uri, version: null, source: 'disk' });
  fs.appendFileSync(file, 'fold three');
  await withWords(3);
  fs.truncateSync(file, 3);
  await withWords(1);
  fs.writeFileSync(file, 'o e', { flag: 'r+' });
  await withWords(2);
  fs.renameSync(scratch.write('a b c d e'), file);
  await withWords(5);
  fs.rmSync(file);
  expect(await server.next('wordspace/private/failure')).toMatchObject({
    uri,
    kind: 'missing',
    message: `${file}: no such file or directory`,
  });
  fs.writeFileSync(file, 'a b c d e f');
  await withWords(6);
});

it('reports a change to a file that was analyzed', async () => {
  const file = scratch.write('one');
  await server.request('wordspace/analyze', { uri: uriOf(file) });
  fs.appendFileSync(file, ' two');
  expect(await withWords(2)).toMatchObject({ version: null, source: 'disk' });
});

it('never answers from a state that is gone, even if size and time are the same', async () => {
  const file = scratch.writeRepeated('ab cd\n', 1_000_000);
  const uri = uriOf(file);
  const count = async (word) => (await server.request('wordspace/countWord', { uri, word })).count;
  fs.utimesSync(file, 1e9, 1e9);
  expect(await count('ab')).toBe(1_000_000);
  const descriptor = fs.openSync(file, 'r+');
  fs.writeSync(descriptor, 'xy', 6 * 111_111);
  fs.closeSync(descriptor);
  fs.utimesSync(file, 1e9, 1e9);
  expect([await count('ab'), await count('xy')]).toEqual([999_999, 1]);
  fs.appendFileSync(file, 'ab');
  expect(await count('ab')).toBe(1_000_000);
  fs.appendFileSync(file, 'c');
  expect(await count('ab')).toBe(999_999);
});

it('does not take a save for an append, though it adds a line and changes only one byte before', async () => {
  const saved = 'ab cd\n'.repeat(1_000_000);
  const file = scratch.write(saved);
  const uri = uriOf(file);
  await server.open(uri, saved);
  await withWords(2_000_000);
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: 1_000_000 });

  await server.edit(uri, 2, [111_111, 2, 111_111, 3], '_');
  await server.edit(uri, 3, [1_000_000, 0], '\n');
  fs.writeFileSync(file, `${saved.slice(0, 666_668)}_${saved.slice(666_669)}\n`, { flag: 'r+' });
  await server.notify('textDocument/didSave', { textDocument: { uri } });
  await published(({ version, source }) => version === 3 && source === 'disk');
  expect(await server.request('wordspace/analyze', { uri })).toMatchObject({ words: 1_999_999, lines: 1_000_001 });
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: 999_999 });
});

it('reads a file anew once it has been closed, though it was asked about', async () => {
  const file = scratch.writeRepeated('ab cd\n', 1_000_000);
  const uri = uriOf(file);
  await server.notify('wordspace/private/watch', { uri });
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: 1_000_000 });
  await server.notify('wordspace/private/unwatch', { uri });
  fs.writeFileSync(file, `${'ab cd\n'.repeat(111_111)}xy`, { flag: 'r+' });
  fs.appendFileSync(file, '\n');
  await server.notify('wordspace/private/watch', { uri });
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: 999_999 });
});

it('applies new separators at once, and keeps the old if they make no sense', async () => {
  await server.open('untitled:1', 'a,b c');
  await withWords(2);
  const configure = (separators) =>
    server.notify('workspace/didChangeConfiguration', { settings: { wordspace: { separators } } });
  await configure(' ,');
  await withWords(3);
  await configure('');
  expect((await server.next('window/showMessage')).message).toContain('separator set is empty');
  expect((await server.request('wordspace/analyze', { uri: 'untitled:1' })).words).toBe(3);
});

it('refuses a binary file until told to read it', async () => {
  const uri = uriOf(scratch.write(Buffer.from(new Float64Array(500).map((_, index) => index / 7).buffer)));
  await server.notify('wordspace/private/watch', { uri });
  expect((await server.next('wordspace/private/failure')).kind).toBe('binary');
  await server.notify('wordspace/private/readAs', { uri, binary: true });
  expect((await published()).statistics.bytes).toBe(4000);
});
