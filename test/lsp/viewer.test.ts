import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver-protocol/node';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const VIEWER = 'wordspace/private/viewer';
const END = Number.MAX_SAFE_INTEGER;
const NOTHING = { start: 0, end: 0 };
const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

async function view(file) {
  const uri = uriOf(file);
  await server.notify(`${VIEWER}/open`, { uri });
  const ask = (name, params = {}, token = undefined) => server.request(`${VIEWER}/${name}`, { uri, ...params }, token);
  const page = (offset = 0, before = 0, after = 9) => ask('page', { offset, before, after });
  return {
    uri,
    ask,
    page,
    texts: async (...range) => (await page(...range)).rows.map((row) => row.text),
    headline: async (offset) => (await ask('hover', { offset, count: true })).text.headline,
    close: () => server.notify(`${VIEWER}/close`, { uri }),
  };
}

/** Its hole takes no space, and reads as one word of NULs. */
function sparse(head, length, tail) {
  const file = scratch.write(head);
  fs.truncateSync(file, length);
  fs.appendFileSync(file, tail);
  return file;
}

it('gives the last page before there is an index, and its line number after', async () => {
  const { ask, page, close } = await view(scratch.writeRepeated('one line\r\n', 3e6));
  const last = await page(END, 1);
  expect([last.line, last.rows.map((row) => row.offset)]).toEqual([undefined, [29_999_980, 29_999_990]]);
  expect(await ask('lineStart', { line: 2_000_001 })).toBe(20_000_000);
  expect(await ask('line', { offset: 29_999_999 })).toBe(3e6);
  expect((await page(END, 1)).line).toBe(2_999_999);
  await close();
});

it('reads, finds and copies past 2^32, and a search can be cancelled', async () => {
  const start = 2 ** 32 + 1;
  const { ask, texts, close } = await view(sparse('first\n'.repeat(5000), 2 ** 32, '\nfar away\n'));
  expect(await texts(END)).toEqual(['far away']);
  const query = { pattern: { text: 'away', matchCase: true, wholeWord: true } };
  expect(await ask('find', { query, from: 0, backward: true })).toEqual({ start: start + 4, end: start + 8 });
  expect(await ask('excerpt', { start, end: start + 3 })).toBe('far');
  await expect(ask('excerpt', { start: 0, end: start })).rejects.toMatchObject({ data: { kind: 'limit' } });

  const source = new CancellationTokenSource();
  const tally = ask('matchTotals', { query, selection: NOTHING, ticket: 'long' }, source.token);
  await server.next(`${VIEWER}/progress`, ({ ticket }) => ticket === 'long');
  source.cancel();
  await expect(tally).rejects.toMatchObject({ data: { kind: 'cancelled' } });

  const abandoned = expect(ask('line', { offset: END, ticket: 'left' })).rejects.toMatchObject({
    data: { kind: 'cancelled' },
  });
  await server.next(`${VIEWER}/progress`, ({ ticket }) => ticket === 'left');
  await close();
  await abandoned;
});

it('hovers at once, and then with the count', async () => {
  const { ask } = await view(scratch.write('to be  or to\n\n'));
  expect(await ask('hover', { offset: 1, count: false })).toMatchObject({
    start: 0,
    end: 2,
    isCounting: true,
    text: { word: 'to', headline: 'counting…' },
  });
  expect(await ask('hover', { offset: 1, count: true })).toMatchObject({
    isCounting: false,
    text: { headline: '2 times', remark: '50% of 4 words' },
  });
  expect(await ask('hover', { offset: 5, count: false })).toMatchObject({
    isCounting: false,
    text: { headline: '2 blanks' },
  });
  expect(await ask('hover', { offset: 13, count: true })).toBeNull();
  expect(
    await ask('find', { query: { pattern: { text: 'o be', wholeWord: true } }, from: 0, backward: false }),
  ).toBeNull();
});

it("adds a reader's word to a hover, and keeps its count exact as the file grows", async () => {
  const file = scratch.write(Buffer.from('\ufeffCafé, CAFÉ only 1.5\n我们喜欢中文。 caf', 'utf16le'));
  const { ask } = await view(file);
  const prose = (index) => ask('proseHover', { offset: 2 + 2 * index });
  expect(await prose(1)).toEqual({ word: 'Café', remark: '2 times ignoring punctuation and case' });
  expect([await prose(5), await prose(12), await prose(17)]).toEqual([null, null, null]);
  expect(await prose(23)).toEqual({ word: '喜欢', remark: '1 time as a word, divided by Intl.Segmenter' });
  fs.appendFileSync(file, Buffer.from('é!', 'utf16le'));
  expect((await prose(1)).remark).toContain('3 times');
});

it('hovers in the middle of a line that is longer than its reach', async () => {
  const { headline } = await view(scratch.writeRepeated('on and on ', 1e6));
  expect(await headline(5e6)).toBe('2,000,000 times');
});

it('keeps up with appends that go on with a word or split a CRLF', async () => {
  const file = scratch.writeRepeated('tide\r\n', 1e6);
  const { uri, ask, page, headline } = await view(file);
  const { epoch } = (await page()).file;
  const states = [];
  for (const part of ['tide', 's\r', '\ntide']) {
    fs.appendFileSync(file, part);
    await server.next(`${VIEWER}/changed`, (change) => change.uri === uri);
    const { total } = await ask('matchTotals', {
      query: { pattern: { text: 'tide', wholeWord: true } },
      selection: NOTHING,
    });
    const { rows, file: viewed } = await page(END);
    states.push([rows[0].text, await ask('line', { offset: END }), total, await headline(0), viewed.epoch]);
  }
  expect(states).toEqual([
    ['tide', 1_000_001, 1_000_001, '1,000,001 times', epoch],
    ['tides', 1_000_001, 1_000_000, '1,000,000 times', epoch],
    ['tide', 1_000_002, 1_000_001, '1,000,001 times', epoch],
  ]);
});

it('tells a truncation, a rewrite, a rotation and a deletion apart, and none from a new encoding', async () => {
  const file = scratch.write('one\ntwo\n');
  const { uri, page } = await view(file);
  const now = async () => {
    const { rows, file: viewed } = await page();
    return [viewed.change, ...rows.map((row) => row.text)];
  };
  expect(await now()).toEqual([undefined, 'one', 'two']);
  fs.truncateSync(file, 4);
  expect(await now()).toEqual(['truncated', 'one']);
  fs.utimesSync(file, 1, 1);
  expect(await now()).toEqual(['truncated', 'one']);
  fs.writeFileSync(file, 'été', { flag: 'r+' });
  expect(await now()).toEqual(['rewritten', 'été']);
  await server.notify('wordspace/private/readAs', { uri, encoding: 'windows-1252' });
  expect(await now()).toEqual([undefined, 'Ã©tÃ©']);
  fs.renameSync(file, `${file}.1`);
  await expect(page()).rejects.toMatchObject({ data: { kind: 'missing' } });
  fs.writeFileSync(file, '');
  expect(await now()).toEqual(['replaced']);
});

it("gives an archive's first page while it is being unpacked, and counts only in all of it", async () => {
  const numbers = Array.from({ length: 1e6 }, (_, index) => `${index + 1} x\n`).join('');
  const { uri, ask, page, texts, headline } = await view(scratch.write(gzipSync(numbers, { level: 1 })));
  const { file, rows, line } = await page();
  expect([file.compression, rows[0].text, line]).toEqual(['gzip', '1 x', 1]);
  expect([file.length < numbers.length, file.unpackedSoFar < 1]).toEqual([true, true]);
  expect(await headline(2)).toBe('1,000,000 times');
  await server.next(`${VIEWER}/changed`, (change) => change.uri === uri);
  expect((await page()).file).toEqual({ ...file, length: numbers.length, unpackedSoFar: undefined });
  expect(await texts(await ask('lineStart', { line: 987_654 }), 0, 0)).toEqual(['987654 x']);
});

it('says how far a cut archive is good, and shows and exports that part on request', async () => {
  const cut = gzipSync('one line\n'.repeat(1e6), { level: 0 }).subarray(0, 5e6);
  const { uri, page, headline } = await view(scratch.write(cut));
  const failure = await headline(0).catch((error) => error);
  expect(failure.data).toEqual({ kind: 'damaged', isCut: true });
  const good = Number(/cut short after ([\d,]+) bytes/.exec(failure.message)[1].replaceAll(',', ''));
  await expect(page()).rejects.toThrow('cut short');
  await server.notify('wordspace/private/readAs', { uri, partial: true });
  expect(await headline(0)).toContain(Math.floor((good + 6) / 9).toLocaleString('en'));
  expect((await page()).file).toMatchObject({ length: good, isCut: true });
  const { bytes, changes } = await server.request('wordspace/export', { uri, target: uriOf(scratch.pathOf()) });
  expect([bytes, changes.at(-1)]).toEqual([good, 'only the first part, since the archive is cut short']);
});

it('refuses a bad pattern with its cause', async () => {
  const { ask } = await view(scratch.write('a\n'));
  const pattern = { text: 'a)(b', isRegex: true };
  const refusal = { data: { kind: 'usage' }, message: "the regular expression is not valid: unmatched ')'" };
  await expect(ask('find', { query: { pattern }, from: 0, backward: false })).rejects.toMatchObject(refusal);
  await expect(ask('checkCriterion', { criterion: { kind: 'pattern', pattern } })).rejects.toMatchObject(refusal);
  await expect(ask('filter', { criteria: [{ kind: 'pattern', pattern }] })).rejects.toMatchObject(refusal);
  const patterns = [pattern, { text: 'A' }];
  expect(await ask('matchSpans', { patterns, ranges: [{ start: 0, end: 2 }] })).toEqual([[], [{ start: 0, end: 1 }]]);
});

it.each([
  ['a small file', (bytes) => bytes],
  ['an archive', gzipSync],
])('stops a runaway pattern in %s and says so, and hovers meanwhile', async (_, pack) => {
  const { ask, headline } = await view(scratch.write(pack(`b ${'a'.repeat(60)}\n`)));
  const pattern = { text: '(a+)+b', isRegex: true };
  let hasEnded = false;
  const found = ask('find', { query: { pattern }, from: 0, backward: false }).finally(() => (hasEnded = true));
  const stopped = expect(found).rejects.toThrow('the regular expression took too long and was stopped');
  expect(await ask('matchSpans', { patterns: [pattern], ranges: [{ start: 0, end: 9 }] })).toEqual([[]]);
  expect([await headline(0), hasEnded]).toEqual(['1 time', false]);
  await stopped;
  const query = { pattern: { text: 'a+', isRegex: true } };
  expect(await ask('find', { query, from: 0, backward: false })).toEqual({ start: 2, end: 62 });
});

it('shows the first lines of a filter while it searches, and goes on after a cancel', async () => {
  const { ask, close } = await view(sparse('hit\nmiss\n'.repeat(1e6), 2 ** 28, '\nlast hit'));
  const criteria = [{ kind: 'pattern', pattern: { text: 'HIT' } }];
  const page = (offset) => ask('page', { offset, before: 1, after: 1, filter: { criteria, context: 0 } });
  const source = new CancellationTokenSource();
  const search = ask('filter', { criteria, ticket: 'filter' }, source.token);
  await server.next(`${VIEWER}/progress`, ({ ticket, percentage }) => ticket === 'filter' && percentage > 0);
  source.cancel();
  await expect(search).rejects.toMatchObject({ data: { kind: 'cancelled' } });
  const first = await page(0);
  expect(first.rows.map(({ line }) => line)).toEqual([1, 3]);
  expect(first.filtered.searched).toBeLessThan(first.file.length);
  expect(await ask('filter', { criteria })).toBe(1_000_001);
  expect((await page(END)).rows.map(({ line, text }) => `${line} ${text}`)).toEqual([
    '1999999 hit',
    '2000002 last hit',
  ]);
  expect(await ask('filterPlace', { criteria, millionths: 500_000 })).toBe(4_500_001);
  await close();
});

it('lists findings at their offsets', async () => {
  const { ask } = await view(scratch.write(`${'1 2 3\n'.repeat(20)}1 2\n${'1 2 3\n'.repeat(20)}`));
  expect(await ask('findings')).toMatchObject({ totals: { 'ragged-row': 1 }, findings: [{ line: 21 }] });
});

it('refuses a binary file until it is forced, a page too long, and a file that is not open', async () => {
  const { uri, ask, page, texts, close } = await view(scratch.write('%PDF-1.4\n'));
  await expect(page()).rejects.toMatchObject({ data: { kind: 'binary' } });
  await server.notify('wordspace/private/readAs', { uri, binary: true });
  expect(await texts()).toEqual(['%PDF-1.4']);
  await expect(page(0, 1000, 1)).rejects.toMatchObject({ data: { kind: 'limit' } });
  await expect(ask('page', { offset: -1 })).rejects.toMatchObject({ code: -32602 });
  await close();
  await expect(page()).rejects.toThrow('not open in the viewer');
});

// Only Linux lists another process's descriptors.
it.runIf(process.platform === 'linux')('holds no file once its views are closed, even while unpacking', async () => {
  const held = () =>
    fs.readdirSync(`/proc/${server.child.pid}/fd`).filter((descriptor) => {
      const link = `/proc/${server.child.pid}/fd/${descriptor}`;
      return fs.statSync(link, { throwIfNoEntry: false })?.isFile();
    }).length;
  const before = held();
  const packed = gzipSync(Buffer.alloc(6 << 20, 'word\n'));
  for (let index = 0; index < 60; index++) {
    const { page, close } = await view(scratch.write(index % 10 < 2 ? packed : 'plain\n'));
    const asked = page().catch((error) => expect(error.data.kind).toBe('cancelled'));
    if (index % 2 === 0) await asked;
    if (index === 0) expect(held()).toBeGreaterThan(before);
    await close();
    await asked;
  }
  await expect.poll(held).toBeLessThanOrEqual(before);
});
