// npy and Parquet, read back by npyjs and DuckDB.
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { parse } from 'npyjs';
import { afterAll, expect, it } from 'vitest';
import { holds } from '../support/arbitrary';
import { exported, scratchFolder } from '../support/files';
import { CONDITIONS, fileToPickFrom, numberIn } from '../support/reference-rows';

const scratch = scratchFolder();
const duckdb = await (await DuckDBInstance.create()).connect();
afterAll(() => duckdb.closeSync());

const run = (content, options, control = {}) =>
  scratch.withText({ bytes: Buffer.from(content) }, (text) => exported(text, options, control));

async function npy(content, options = {}, control = {}) {
  const { output, notes } = await run(content, { ...options, format: 'npy' }, control);
  const { shape, data } = parse(new Uint8Array(output).buffer);
  return { shape, data: [...(data as Float64Array)], notes };
}

async function parquet(content, options = {}, control = {}) {
  const { output, notes } = await run(content, { ...options, format: 'parquet' }, control);
  const result = await duckdb.runAndReadAll('from read_parquet($1)', [scratch.write(output)]);
  const columns = result.columnNames().map((name, at) => `${name} ${result.columnType(at)}`);
  return { columns, rows: result.getRows(), notes };
}

it.each([
  [25, 1, 12],
  [6000, 3, 2],
])('hold the picked ones of %i rows, written by %i threads', (rowCount, jobs, runs) => {
  const where = fc.constantFrom(undefined, ...Object.keys(CONDITIONS));
  return holds({ seed: fc.noBias(fc.nat()), where }, runs, async ({ seed, where }) => {
    const { records, content } = fileToPickFrom(seed, rowCount);
    const rows = records.flatMap(({ cells }) => (cells && (!where || CONDITIONS[where](cells)) ? [cells] : []));
    const control = { jobs, keepCallerFree: jobs > 1, blockSize: 30_000 };
    const { shape, data } = await npy(content, { where }, control);
    expect(shape).toEqual([rows.length, 3]);
    expect(data).toEqual(rows.flatMap((cells) => cells.slice(1, 4).map((cell) => numberIn(cell) ?? NaN)));
    expect((await parquet(content, { where }, control)).rows).toEqual(
      rows.map(([name, id, x, y, ...notes]) => [
        name.text,
        BigInt(id.text),
        numberIn(x),
        numberIn(y) ?? null,
        ...notes.map(({ text }) => text),
      ]),
    );
  });
});

const AWKWARD = [
  'id;huge;x;X;land;when',
  '9007199254740993;18446744073709551616;1,5;1;NA;2026-01-31',
  '-9223372036854775808;2;-9999;nan;"Côte ""d""";2026-02-01',
  '-5;3;***;-inf;;2026-02-02',
  ';4;2,7-104;4;DE;2026-02-03',
].join('\n');

it('Parquet keeps integers exact, and says what it could not hold', async () => {
  expect(await parquet(AWKWARD, { missing: ['-9999'], decimal: ',' })).toEqual({
    columns: ['id BIGINT', 'huge VARCHAR', 'x DOUBLE', 'X_2 DOUBLE', 'land VARCHAR', 'when VARCHAR'],
    rows: [
      [9007199254740993n, '18446744073709551616', 1.5, 1, 'NA', '2026-01-31'],
      [-9223372036854775808n, '2', null, NaN, 'Côte "d"', '2026-02-01'],
      [-5n, '3', null, -Infinity, null, '2026-02-02'],
      [null, '4', 2.7e-104, 4, 'DE', '2026-02-03'],
    ],
    notes: ['1 field that is no number written as null, in x'],
  });
});

it('npy leaves out columns of text and says so, but refuses one that was named', async () => {
  const { shape, data, notes } = await npy(AWKWARD, { where: 'huge == 3', decimal: ',' });
  expect([shape, data]).toEqual([
    [1, 4],
    [-5, 3, NaN, -Infinity],
  ]);
  expect(notes).toEqual(['2 columns of text left out: land, when', '1 field that is no number written as NaN, in x']);
  await expect(npy(AWKWARD, { columns: ['id', 'land'] })).rejects.toThrow('there is text in land');
});

it('Parquet has several row groups for a large table, and none for an empty pick', async () => {
  const content = `${'1 2 3 4 5 6 7 8 9 10\n'.repeat(250_000)}0 0 0 0 0 0 0 0 0 -1\n`;
  const file = scratch.write((await run(content, { format: 'parquet' })).output);
  const query =
    'select count(*), sum(column10), (select max(row_group_id) > 0 from parquet_metadata($1)) from read_parquet($1)';
  expect((await duckdb.runAndReadAll(query, [file])).getRows()).toEqual([[250_001n, 2_499_999n, true]]);
  expect(await parquet(AWKWARD, { where: 'id == 1', columns: ['id'] })).toMatchObject({
    columns: ['id BIGINT'],
    rows: [],
  });
});
