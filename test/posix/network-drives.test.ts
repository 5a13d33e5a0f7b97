// Changes of metadata alone, and the ways of network drives, for which a patched `fs` stands in.
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { writeSafely } from '../../server/src/bytes/safe-write';
import { assetPath } from '../support/assets';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';
import { preloading } from '../support/preload';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
const ROW = 'ab cd\n';
const LINES = 1_000_000;
let server;
afterEach(async () => {
  vi.restoreAllMocks();
  await server?.stop();
  server = undefined;
});

const serverWith = async (code) =>
  (server = await startServer({ args: [...preloading(code), assetPath('server.js'), '--stdio'] }));

function oldFile() {
  const file = scratch.writeRepeated(ROW, LINES);
  fs.chmodSync(file, 0o644);
  fs.utimesSync(file, 1e9, 1e9);
  return file;
}

/** Code that changes one word, which no sample holds, and leaves the size and the modification time. */
const REWRITE = `const out = fs.openSync(file, 'r+'); fs.writeSync(out, 'xy', 6 * 11_111); fs.closeSync(out); fs.utimesSync(file, 1e9, 1e9);`;

/** Code that does `act` to `file` once, when an export has read past the word that REWRITE changes. */
const midway = (file, act) => `
  const { readSync } = fs; const { open } = fs.promises; let hasActed = false; let isWriting = process.argv.includes('-');
  fs.promises.open = (...args) => ((isWriting ||= args[1] === 'wx'), open(...args));
  const file = ${JSON.stringify(file)};
  fs.readSync = (...args) => {
    if (!hasActed && args[3] > 20_000 && args[4] > 3_000_000 && isWriting) { hasActed = true; ${act}; console.error('acted'); }
    return readSync(...args);
  };`;

describe.each([
  ['a chmod', 'fs.chmodSync(file, 0o600)'],
  ['a chmod to the same mode', 'fs.chmodSync(file, 0o644)'],
  ['a new link', `fs.linkSync(file, file + '.link')`],
  ['a rotation', `fs.renameSync(file, file + '.1'); fs.writeFileSync(file, 'new')`],
])('%s', (_, act) => {
  it('does not spoil an export of the command line or of the server', async () => {
    const [first, second, target] = [oldFile(), oldFile(), scratch.pathOf()];
    const run = wordspace(['export', first, '-o', target], { nodeArgs: preloading(midway(first, act)) });
    expect([run.status, run.stderr]).toEqual([0, 'acted\n']);
    expect(fs.readFileSync(target, 'utf8') === ROW.repeat(LINES)).toBe(true);
    await serverWith(midway(second, act));
    const { bytes } = await server.request('wordspace/export', { uri: uriOf(second), target: uriOf(target) });
    expect(bytes).toBe(6 * LINES);
  });
});

it('an export starts over after a rewrite with the old size and time, or fails if it cannot', () => {
  const [first, second, target] = [oldFile(), oldFile(), scratch.pathOf()];
  expect(wordspace(['export', first, '-o', target], { nodeArgs: preloading(midway(first, REWRITE)) }).status).toBe(0);
  expect(fs.readFileSync(target).indexOf('xy')).toBe(6 * 11_111);
  const piped = wordspace(['export', second, '-o', '-'], { nodeArgs: preloading(midway(second, REWRITE)) });
  expect(piped).toMatchObject({ status: 2, stderr: expect.stringContaining('may have been rewritten') });
});

const pageOf = (uri, offset = 0) =>
  server.request('wordspace/private/viewer/page', { uri, offset, before: 0, after: 0 });

it('the viewer has no banner after a chmod, and a rewrite does not hide behind one', async () => {
  server = await startServer();
  const file = oldFile();
  const uri = uriOf(file);
  await server.notify('wordspace/private/viewer/open', { uri });
  await pageOf(uri);
  fs.chmodSync(file, 0o600);
  expect((await pageOf(uri)).file.change).toBeUndefined();
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: LINES });
  new Function('fs', 'file', REWRITE)(fs, file);
  fs.chmodSync(file, 0o640);
  expect(await server.request('wordspace/countWord', { uri, word: 'ab' })).toEqual({ count: LINES - 1 });
});

/** Code that passes what every kind of stat gives through `change(stat, isByPath)`. */
const patchingStats = (change) => `
  const change = ${change};
  const patch = (owner, name, isByPath) => {
    const real = owner[name];
    const changed = (stat) => (typeof stat?.ino === 'bigint' ? change(stat, isByPath) : stat);
    owner[name] = function (...args) {
      const result = real.apply(this, args);
      return result instanceof Promise ? result.then(changed) : changed(result);
    };
  };
  const handle = await fs.promises.open(process.execPath);
  patch(Object.getPrototypeOf(handle), 'stat', false); patch(fs, 'fstatSync', false);
  patch(fs.promises, 'stat', true); patch(fs, 'statSync', true);
  await handle.close();`;

describe.each([
  ['0', '(stat) => Object.assign(stat, { ino: 0n })'],
  ['new at each call', '(stat) => Object.assign(stat, { ino: BigInt(Math.ceil(Math.random() * 1e15)) })'],
])("where a file's number is %s", (_, change) => {
  it('an export replaces another file, but not its source', () => {
    const [source, target, link] = [scratch.write('a b'), scratch.write('c d'), scratch.pathOf()];
    const exportTo = (to) =>
      wordspace(['export', source, '-o', to, '--force'], { nodeArgs: preloading(patchingStats(change)) }).stderr;
    expect([exportTo(target), fs.readFileSync(target, 'utf8')]).toEqual(['', 'a b']);
    fs.symlinkSync(source, link);
    for (const name of [source, link, path.relative('.', source)])
      expect(exportTo(name)).toContain('the source itself');
  });

  it('the viewer follows an append, and sees a replacement', async () => {
    await serverWith(patchingStats(change));
    const file = oldFile();
    const uri = uriOf(file);
    await server.notify('wordspace/private/viewer/open', { uri });
    const { epoch } = (await pageOf(uri)).file;
    fs.appendFileSync(file, 'more');
    await server.next('wordspace/statistics', ({ statistics }) => statistics.words === 2 * LINES + 1);
    expect((await pageOf(uri)).file).toMatchObject({ epoch, length: 6 * LINES + 4 });
    fs.renameSync(scratch.writeRepeated('other\n', 2 * LINES), file);
    expect((await pageOf(uri)).file.epoch).not.toBe(epoch);
  });
});

it('follows a file whose stat comes from a cache, as on NFS', async () => {
  await serverWith(patchingStats('(stat, isByPath) => isByPath ? (globalThis.cached ??= stat) : stat'));
  const file = scratch.write('one');
  await server.notify('wordspace/private/watch', { uri: uriOf(file) });
  await server.next('wordspace/statistics');
  fs.appendFileSync(file, ' two');
  expect((await server.next('wordspace/statistics')).statistics.words).toBe(2);
});

it("answers from the editor's text where Node throws at the very path, as for a UNC host", async () => {
  await serverWith(`
    for (const owner of [fs, fs.promises]) for (const name of ['stat', 'statSync', 'open', 'openSync']) {
      const real = owner[name];
      owner[name] = (file, ...rest) => {
        if (!String(file).includes('forbidden')) return real(file, ...rest);
        if (owner === fs.promises) process.stdout.write(polled);
        throw Object.assign(new Error('UNC host is not allowed'), { code: 'ERR_UNC_HOST_NOT_ALLOWED' });
      };
    }
    const polled = 'Content-Length: 47\\r\\n\\r\\n{"jsonrpc":"2.0","method":"polled","params":{}}';`);
  const [uri, target] = [uriOf(scratch.write('on disk', 'forbidden.txt')), scratch.pathOf()];
  await server.open(uri, 'a b a');
  expect(await server.next('wordspace/statistics')).toMatchObject({ source: 'buffer', statistics: { words: 3 } });
  for (let polls = 0; polls < 2; polls++) await server.next('polled');
  expect((await server.hover(uri, 0, 0)).contents.value).toContain('2 times');
  await server.request('wordspace/export', { uri, target: uriOf(target) });
  expect(fs.readFileSync(target, 'utf8')).toBe('a b a');
  await server.close(uri);
  await expect(server.request('wordspace/analyze', { uri })).rejects.toMatchObject({ data: { kind: 'io' } });
});

describe('a finished file', () => {
  const writeNew = (target, options = {}, meanwhile = () => {}) =>
    writeSafely(target, { sources: [], overwrite: true, ...options }, (write) =>
      write(Buffer.from('new')).then(meanwhile),
    );
  const busy = () => Promise.reject(Object.assign(new Error('busy'), { code: 'EBUSY' }));
  const keptIn = async (writing) => /the finished file is (.*)/.exec(await writing.catch(String))[1];

  it('is flushed before it is renamed, and the rename is tried again while it is blocked', async () => {
    const { target, state } = scratch.folderWithTarget();
    const handle = await fs.promises.open(target);
    const sync = vi.spyOn(Object.getPrototypeOf(handle), 'sync');
    await handle.close();
    const rename = vi.spyOn(fs.promises, 'rename').mockImplementationOnce(busy).mockImplementationOnce(busy);
    await writeNew(target);
    expect(state()).toEqual([['target'], 'new']);
    expect(sync.mock.invocationCallOrder[0]).toBeLessThan(rename.mock.invocationCallOrder[0]);
  });

  it('is kept, and named, if it stays blocked', async () => {
    const { target } = scratch.folderWithTarget();
    vi.spyOn(fs.promises, 'rename').mockImplementation(busy);
    const kept = await keptIn(writeNew(target, { patienceMilliseconds: 30 }));
    expect([kept, target].map((file) => fs.readFileSync(file, 'utf8'))).toEqual(['new', 'earlier']);
  });

  it('is kept if another file has taken its name meanwhile', async () => {
    const target = scratch.pathOf('taken.csv');
    const kept = await keptIn(writeNew(target, { overwrite: false }, () => fs.writeFileSync(target, 'theirs')));
    expect(kept).toMatch(/taken\.new-\w+\.csv$/);
    expect([kept, target].map((file) => fs.readFileSync(file, 'utf8'))).toEqual(['new', 'theirs']);
  });
});
