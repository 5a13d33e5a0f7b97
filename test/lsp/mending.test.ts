import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readBackup, writeBackup } from '../../client/src/mend/backup';
import { LIMITS } from '../../server/src/limits';
import { scratchFolder } from '../support/files';
import { openForMending } from '../support/mending';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

async function open(content, options = {}) {
  const file = scratch.write(content);
  const mending = await openForMending(server, file, options);
  const findingOf = async (code, index = 0) =>
    (await mending.view('findings')).findings.filter((finding) => finding.code === code)[index];
  return {
    ...mending,
    file,
    findingOf,
    saved: async (encoding = 'utf8') => (await mending.save(), fs.readFileSync(file, encoding)),
    async retype(offset, change) {
      const draft = await mending.changes.draft(await mending.epoch(), offset, 'here');
      return mending.changes.write(await mending.epoch(), { ...draft, text: change(draft.text) });
    },
    fix: async (code, isAll) => mending.changes.fix(await mending.epoch(), await findingOf(code), isAll),
    /** Takes the offer with this title. */
    async removeBroken(code, title) {
      const { removals } = await mending.ask('remedies', await findingOf(code));
      expect(removals.map((removal) => removal.title)).toContain(title);
      await mending.changes.remove(await mending.epoch(), removals.find((removal) => removal.title === title).spans);
    },
  };
}

const bytes = (text) => Buffer.from(text, 'latin1');
const table = (odd = {}, row = (index) => `${index}.5 1.25 2.75 3.125\n`) =>
  Array.from({ length: 40 }, (_, index) => odd[index] ?? row(index)).join('');

it.each([
  ['invalid bytes', 'utf-8', 'a \xff\xc3 b\r\n', 'x \xff\xc3 y\r\n'],
  ['the rarer spelling of a character', 'shift_jis', 'a \x87\x90 b\r', 'x \x87\x90 y\r'],
  ['half of a surrogate pair', 'utf-16le', 'a\0\0\xd8b\0\n\0', 'x\0\0\xd8y\0\n\0'],
])('keeps %s between two edits of a line', async (_, encoding, before, after) => {
  const mending = await open(bytes(before), { encoding });
  await mending.retype(0, (text) => text.replace('a', 'x').replace('b', 'y'));
  expect(await mending.saved('latin1')).toBe(after);
});

it('gives a new line the ending of the one before it', async () => {
  const mending = await open('a\nb\r\nc\n');
  await mending.type(2, 'new', 'below');
  await mending.type(0, 'first', 'above');
  expect(await mending.saved()).toBe('first\na\nb\r\nnew\r\nc\n');
});

it.each([
  ['an empty file', '', 'new\n'],
  ['a file that is only a byte-order mark', '\ufeff', '\ufeffnew\n'],
  ['a single line with no ending', 'old', 'old\nnew'],
])('adds a line to %s', async (_, before, after) => {
  const mending = await open(before);
  await mending.type(0, 'new', 'below');
  expect(await mending.saved()).toBe(after);
});

it('refuses what the encoding cannot hold', async () => {
  const mending = await open(bytes('caf\xe9\n'), { encoding: 'windows-1252' });
  const lacking = await mending.ask('lacking', { typed: 'é€表\ufffd😀' });
  expect(lacking.map(({ character }) => character)).toEqual(['表', '\ufffd', '😀']);
  await expect(mending.type(0, 'a表')).rejects.toThrow('WINDOWS-1252 has no “表” (U+8868)');
  const broken = await open(bytes('\x95 1\n'), { encoding: 'shift_jis' });
  await expect(broken.retype(0, (text) => text.replace(' ', 'a'))).rejects.toThrow('an invalid byte would join');
  expect([mending.changes.changes, broken.changes.changes]).toEqual([[], []]);
});

it('edits a line up to the limit, and removes a longer one', async () => {
  const longest = `${'x'.repeat(LIMITS.editedLine - 1)}\n`;
  const mending = await open(`${longest}${'y'.repeat(3e6)}\nz\n`);
  await expect(mending.retype(9, (text) => `${text}x`)).rejects.toThrow('at most 64 KiB');
  await mending.retype(9, (text) => text.replace('x', 'w'));
  await expect(mending.type(2e6, 'short')).rejects.toThrow('that is 3,000,001 bytes');
  await mending.remove(2e6);
  expect(await mending.saved()).toBe(`w${longest.slice(1)}z\n`);
});

it('removes only what a filter shows of the selection', async () => {
  const mending = await open('keep\nbad 1\nkeep\nbad 2\nbad 3\nkeep\nbad 4\n');
  const criteria = [{ kind: 'pattern', pattern: { text: 'bad' } }];
  await expect(mending.remove(7, 30, { criteria, context: 0 })).rejects.toThrow('has not yet searched');
  await mending.view('filter', { criteria });
  await mending.remove(7, 30, { criteria, context: 0 });
  expect(await mending.saved()).toBe('keep\nkeep\nkeep\nbad 4\n');
});

it('says so when a save has removed too much to undo', async () => {
  const mending = await open(Buffer.alloc(LIMITS.undoneAfterSave + 16, 'a line.\n'));
  const step = await mending.remove(8, LIMITS.undoneAfterSave + 16);
  expect(await mending.saved()).toBe('a line.\n');
  expect([mending.changes.goTo(step.before), mending.changes.changes]).toEqual([false, []]);
});

it('refuses offsets from a page of the file as it was', async () => {
  const mending = await open('a\nb\n');
  const epoch = await mending.epoch();
  fs.writeFileSync(mending.file, 'other\ntext\n');
  await expect(mending.changes.remove(epoch, [{ start: 2, end: 2 }])).rejects.toThrow('has just changed');
});

it.each(['utf-8', 'utf-16be'])(
  'applies quick fixes to one or all, also where they share a line, in %s',
  async (encoding) => {
    const faulty = table({ 5: '5.5 −1.25 2.75 3.125\n', 9: '9.5 −1.25 2.75-3.125\n', 20: '20.5 −1.25 2.75 3.125\n' });
    const mending = await open(iconv.encode(faulty, encoding), { encoding });
    expect(await mending.ask('remedies', await mending.findingOf('lookalike-character'))).toMatchObject({
      one: 'Write the number in ASCII',
      all: 'Write all 3 numbers with lookalike characters in ASCII',
    });
    await mending.fix('lookalike-character', false);
    expect(mending.changes.changes).toHaveLength(1);
    await mending.retype((await mending.findingOf('lookalike-character', 2)).offset, (text) => text.replace('−1', '7'));
    expect(await mending.fix('lookalike-character', true)).toMatchObject({ clashes: 1 });
    expect(await mending.fix('fused-fields', false)).toMatchObject({ clashes: 0 });
    expect(iconv.decode(await mending.saved(null), encoding)).toBe(
      faulty.replace('20.5 −1', '20.5 7').replaceAll('−', '-').replace('75-', '75 -'),
    );
    expect((await mending.view('findings')).totals).toEqual({});
  },
);

it('removes broken rows, with all the lines of their quoted cells', async () => {
  const row = (index) => `${index},"two\nlines",1.5,2.5\n`;
  const odd = { 7: '7,"two\nlines",1.5\n', 30: '30,"three\nshort\nlines",1.5\n' };
  const mending = await open(`id,note,x,y\n${table(odd, row)}`);
  await mending.removeBroken('ragged-row', 'Remove all 2 rows with ragged-row');
  expect(await mending.saved()).toBe(`id,note,x,y\n${table({ 7: '', 30: '' }, row)}`);
});

const ATOMS = ['O 0.5 1.5 2.5\n', 'H 1.5 2.5 3.5\n', 'H 2.5 3.5 4.5\n', 'C 3.5 4.5 5.5\n'];
const frame = (step, atoms = ATOMS) => `4\nstep ${step}\n${atoms.join('')}`;
const frames = (...steps) => steps.map((step) => frame(step)).join('');

it.each([
  ['lacks a row', frame(5, ATOMS.slice(1)), frames(6, 7), 'row-count'],
  ['has a broken row', frame(5, ATOMS.with(1, 'H 1.5 2.5\n')), frames(6, 7), 'ragged-row'],
  ['is cut in a row', frame(5).slice(0, -20), '', 'ragged-row'],
  ['is cut in its header', '4\nste', '', 'row-count'],
])('removes a frame that %s', async (_, broken, later, code) => {
  const mending = await open(frames(1, 2, 3, 4) + broken + later);
  await mending.removeBroken(code, 'Remove frame 5');
  expect(await mending.saved()).toBe(frames(1, 2, 3, 4) + later);
  expect((await mending.view('findings')).totals).toEqual({});
});

it('lists changes by their lines, and exports them with any option', async () => {
  const mending = await open('a  1\r\nb  2\r\nc  3\r\nd  4\r\n');
  await mending.remove(0, 8);
  await mending.type(12, 'new  5', 'below');
  expect(await mending.ask('describe', { spans: mending.changes.changes })).toEqual([
    { line: 1, lines: 2, was: 'a  1' },
    { line: 4, lines: 0, was: '' },
  ]);
  const target = scratch.pathOf();
  const params = { uri: mending.uri, target: uriOf(target), pending: mending.changes.pending };
  const { changes } = await server.request('wordspace/private/exportChanged', {
    ...params,
    options: { collapse: true },
  });
  expect([changes[0], fs.readFileSync(target, 'utf8')]).toEqual([
    '2 unsaved changes applied',
    'c 3\r\nnew 5\r\nd 4\r\n',
  ]);
});

it('exports an archive with changes all over it', async () => {
  const row = (index) => `${index}  é\n`;
  const rows = Array.from({ length: 100_000 }, (_, index) => row(index));
  const { uri, changes, epoch } = await open(gzipSync(rows.join('')));
  let offset = 0;
  const starts = rows.map((text) => (offset += Buffer.byteLength(text)) - 1);
  const selections = starts.filter((_, index) => index % 20 === 0).map((start) => ({ start, end: start }));
  await changes.remove(await epoch(), selections);
  const target = scratch.pathOf();
  const params = { uri, target: uriOf(target), pending: changes.pending, options: { collapse: true, exclude: ['^7'] } };
  await server.request('wordspace/private/exportChanged', params);
  const kept = rows.filter((text, index) => index % 20 !== 0 && !text.startsWith('7'));
  expect(fs.readFileSync(target, 'utf8') === kept.join('').replaceAll('  ', ' ')).toBe(true);
});

const BACKUP = fs.readFileSync(path.join(import.meta.dirname, '..', 'fixtures', 'backup-1.json'));
/** What the fixture's changes were made to. It is long enough to be known by samples. */
const BACKED_UP = `café 1\r\nthé 2\r\n${'eau 3\r\n'.repeat(10_000)}vin 4`;

it('restores a backup of version 1', async () => {
  const restored = readBackup(BACKUP);
  const { file, ask, remove, changes } = await open(BACKED_UP);
  expect((await ask('standing', { file: restored.file })).standing).toBe('changed');
  // A file's times and owner cannot be kept in a fixture.
  await remove(0);
  const { modified, changed, attributes } = changes.pending.file;
  Object.assign(restored.file, { modified, changed, attributes });
  await ask('save', { pending: restored });
  expect(fs.readFileSync(file, 'utf8')).toBe('café 1€\r\nlait 0\r\nthé 2\r\nvin 4');
});

it('reads no backup that is damaged or of a later version', () => {
  const { file, changes } = readBackup(BACKUP);
  const later = JSON.stringify({ ...JSON.parse(BACKUP), version: 2 });
  expect(() => readBackup(Buffer.from(later))).toThrow('a later release');
  for (const damaged of [
    BACKUP.subarray(0, 200),
    writeBackup({ file, changes: changes.toReversed() }),
    writeBackup({ file: { ...file, samples: undefined }, changes }),
    writeBackup({ file, changes: [{ start: 0, end: 1, bytes: '表' }] }),
  ])
    expect(() => readBackup(damaged)).toThrow('damaged');
});
