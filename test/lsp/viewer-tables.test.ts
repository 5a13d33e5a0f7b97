// What the viewer is told of tables and frames.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';
import { dump, dumpFrame } from '../support/trajectory';

const VIEWER = 'wordspace/private/viewer';
const END = Number.MAX_SAFE_INTEGER;
const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

async function view(file) {
  const uri = uriOf(file);
  await server.notify(`${VIEWER}/open`, { uri });
  const ask = (name, params = {}) => server.request(`${VIEWER}/${name}`, { uri, ...params });
  return { ask, page: (offset, before, after, filter = undefined) => ask('page', { offset, before, after, filter }) };
}

/** Each with a bar after a number's whole part. */
const cellsOf = ({ text, cells }) =>
  cells &&
  Array.from({ length: cells.edges.length / 3 }, (_, column) => {
    const [start, point, end] = cells.edges.slice(3 * column);
    return point < 0 ? text.slice(start, end) : `${text.slice(start, point)}|${text.slice(point, end)}`;
  });

const frames = (count) => dump(count, 20);

it.each([
  ['a file', (text) => scratch.write(text)],
  ['an archive', (text) => scratch.write(gzipSync(text))],
])('goes to a frame of %s, and tells each row its frame, its table and its cells', async (_, write) => {
  const { ask, page } = await view(write(frames(1000)));
  const start = await ask('tableStart', { frame: 901 });
  expect(start).toBe(frames(900).length);
  const { rows, tables } = await page(start, 1, 9);
  expect(rows.map((row) => row.frame.number)).toEqual([900, ...Array(10).fill(901)]);
  expect(rows.map((row) => row.cells?.table ?? 0).join('')).toBe('10000022201');
  expect(cellsOf(rows.at(-1))).toEqual(['1|', 'O', '0|.50', '450|.500']);
  expect(tables[0]).toMatchObject({
    frames: 1000,
    columns: [{ name: 'id' }, { name: 'element' }, { name: 'vx' }, { name: 'vy' }],
  });
  expect(await ask('tableStart', { frame: 5000 })).toBe(frames(999).length);
  expect(await ask('tableStart', { table: 3 })).toBeNull();

  const filter = { criteria: [{ kind: 'pattern', pattern: { text: '20 H 10.' } }], context: 0 };
  await ask('filter', { criteria: filter.criteria });
  expect((await page(start, 0, 2, filter)).rows.map((row) => row.frame.number)).toEqual([901, 902, 903]);
});

it('filters by a condition, finds only in its rows, and goes on after an append', async () => {
  const file = scratch.write(dump(100, 1000));
  const { ask, page } = await view(file);
  const where = { table: 1, condition: 'vx > 498 and element == "H"' };
  const criteria = [{ kind: 'pattern', pattern: { text: '^99[89] ', isRegex: true }, negated: true }];
  expect(await ask('filter', { criteria, where })).toBe(100);
  const shown = async (...range) =>
    (await page(...range, { criteria, where, context: 0 })).rows.map(({ line, text }) => `${line}: ${text}`);
  expect(await shown(dump(50, 1000).length, 1, 0)).toEqual([
    '50450: 1000 H 500.00 25.000',
    '51459: 1000 H 500.00 25.500',
  ]);

  const query = { pattern: { text: '49.500' }, criteria };
  const match = await ask('find', { query, where, from: 0, backward: false });
  expect(match.end).toBe(dump(99, 1000).length - 1);
  expect(await ask('matchTotals', { query, where, selection: match })).toMatchObject({ total: 1, selected: 1 });

  fs.appendFileSync(file, dumpFrame(101, 1000));
  expect(await ask('filter', { criteria, where })).toBe(101);
  expect(await shown(END, 0, 0)).toEqual(['101909: 1000 H 500.00 50.500']);
  await expect(ask('checkCondition', { table: 1, condition: 'vz > 1' })).rejects.toThrow('are id, element, vx, vy');

  // With commas as the delimiter, what was found no longer holds.
  const tables = (value) =>
    server.notify('workspace/didChangeConfiguration', { settings: { wordspace: { tables: value } } });
  await tables({ delimiter: ',' });
  await expect(ask('filter', { criteria, where })).rejects.toThrow(/no table|no column/);
  await tables({});
});

it('has names from the start of a file until all is read, and for rows that were appended since', async () => {
  const row = (index) => `${index}.5 ${index % 7}\n`;
  const table = (names, rows) => `${names}\n${Array.from({ length: rows }, (_, index) => row(index)).join('')}`;
  const file = scratch.write(`${table('time level', 60_000)}\n${table('depth count', 100)}`);
  const { ask, page } = await view(file);
  const namesAtEnd = async () => {
    const { tables } = await page(END, 0, 0);
    return tables?.map(({ columns, isGuess }) => `${columns.map(({ name }) => name)}${isGuess ? '?' : ''}`);
  };
  expect(await namesAtEnd()).toBeUndefined();
  await ask('tables', { mayGuess: true });
  expect(await namesAtEnd()).toEqual(['time,level?']);
  await ask('tables', { mayGuess: false });
  expect(await namesAtEnd()).toEqual(['depth,count']);
  fs.appendFileSync(file, row(100));
  expect(await namesAtEnd()).toEqual(['depth,count']);
  fs.appendFileSync(file, 'all done\n');
  expect(await namesAtEnd()).toEqual([]);
  expect(await ask('tableStart', { frame: 1 })).toBeNull();
});

it('gives the cells of quoted rows and of their heading, in any encoding, and none to a broken row', async () => {
  const good = 'Århus;;1,25\r\n'.repeat(20);
  const text = `\ufeffcity;"a ""b""";sum\r\n"x;y";"two\r\nlines";7\r\n"é";z;-3,5\r\nshort;1\r\n${good}`;
  const { ask, page } = await view(scratch.write(Buffer.from(text, 'utf16le')));
  await ask('tables', { mayGuess: true });
  const { rows } = await page(0, 0, 5);
  expect(rows.map(cellsOf)).toEqual([
    ['city', '"a ""b"""', 'sum'],
    ['"x;y"', '"two'],
    undefined,
    ['"é"', 'z', '-3|,5'],
    undefined,
    ['Århus', '', '1|,25'],
  ]);
  expect(rows[0].cells.isHeading).toBe(true);
});
