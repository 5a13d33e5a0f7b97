import fs from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver-protocol';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const PROGRESS = 'wordspace/private/reportProgress';
const ask = (name, params, token = undefined) => server.request(`wordspace/private/${name}`, params, token);
const textOf = ({ html }) => html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');

it('sends the page after each pass, and then whole', async () => {
  const uri = uriOf(scratch.write('x y\n1 2.5\n3 4.5\n'));
  const page = await ask('report', { uri, job: 'small' });
  expect(page).toMatchObject({ source: 'disk', bytes: 16, isPacked: false });
  expect(textOf(page)).toContain('2 y real 2.5 4.5 3.5');
  const drafts = server.unread
    .filter(({ params }) => params.job === 'small' && params.page)
    .map(({ params }) => params.page);
  const pending = [...drafts, page].map((draft) => textOf(draft).split('Not counted yet').length - 1);
  expect(pending).toEqual([5, 1, 2, 1, 0]);
  expect(drafts.map((draft) => textOf(draft).includes('Minimum'))).toEqual([false, false, true, true]);
});

it('describes the unsaved text, and the file again once it has changed', async () => {
  const file = scratch.write('1\n2\n');
  const uri = uriOf(file);
  await server.open(uri, '1\n2\n');
  await server.edit(uri, 2, [2, 0], '9\n');
  const edited = await ask('report', { uri, job: '' });
  expect(edited.source).toBe('buffer');
  expect(textOf(edited)).toMatch(/from the text in the editor.* integer 1 9 4 /);
  await server.close(uri);
  expect(textOf(await ask('report', { uri, job: '' }))).toContain(' integer 1 2 1.5 ');
  fs.appendFileSync(file, '30\n');
  expect(textOf(await ask('report', { uri, job: '' }))).toContain(' integer 1 30 11 ');
});

it('can be cancelled, and asked for again', async () => {
  const uri = uriOf(scratch.writeRepeated('1 2.5 3\n', 10_000_000));
  const cancellation = new CancellationTokenSource();
  const first = ask('report', { uri, job: 'first' }, cancellation.token);
  await server.next(PROGRESS, ({ job, percentage }) => job === 'first' && percentage > 0);
  cancellation.cancel();
  await expect(first).rejects.toMatchObject({ data: { kind: 'cancelled' } });

  expect(textOf(await ask('report', { uri, job: 'second' }))).toContain(
    '10,000,000 rows of 3 fields, lines 1 to 10,000,000.',
  );
});

it("saves by the name's ending, and never over the source", async () => {
  const file = scratch.write('1 2\n3 4\n', 'source.json');
  const save = (target) => ask('saveReport', { uri: uriOf(file), target: uriOf(target), job: '' });
  await save(scratch.pathOf('saved.json'));
  await save(scratch.write('earlier', 'saved.HTML'));
  expect(JSON.parse(fs.readFileSync(scratch.pathOf('saved.json'), 'utf8')).table.columns[1].mean).toBe(3);
  expect(fs.readFileSync(scratch.pathOf('saved.HTML'), 'utf8')).toContain('2 rows of 2 fields, lines 1 to 2.');
  await expect(save(scratch.pathOf('saved.doc'))).rejects.toThrow('must end in .html, .pdf or .json');
  await expect(save(file)).rejects.toThrow('the source itself');
  expect(fs.readFileSync(file, 'utf8')).toBe('1 2\n3 4\n');
});

it("finds a word's first occurrence, and the line and column of a byte", async () => {
  const file = scratch.writeRepeated('needles\n', 1_500_000);
  fs.appendFileSync(file, Buffer.concat([Buffer.from('😀 needle needle '), Buffer.from([0xff])]));
  const uri = uriOf(file);
  const firsts = ['needles', 'needle', '\udcff', 'need', 'a b'].map((word) => ask('firstOccurrence', { uri, word }));
  expect(await Promise.all(firsts)).toEqual([
    { offset: 0 },
    { offset: 12_000_005 },
    { offset: 12_000_019 },
    null,
    null,
  ]);
  expect(await ask('place', { uri, offset: 12_000_005 })).toEqual({ line: 1_500_001, column: 3 });
});

it('says why there is no report', async () => {
  const failureOf = (file) => ask('report', { uri: uriOf(file), job: '' }).catch(({ data }) => data.kind);
  expect(await failureOf(scratch.pathOf())).toBe('missing');
  expect(await failureOf(scratch.write(Buffer.from('\x7fELF\x02\x01\x01'.padEnd(4096, '\0'), 'latin1')))).toBe(
    'binary',
  );
});
