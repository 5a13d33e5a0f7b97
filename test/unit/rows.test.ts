// Reading one table's rows in bulk, and the columns and conditions that pick them.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { TableReader } from '../../server/src/index';
import { resolveColumns, splitColumnList } from '../../server/src/rows/columns';
import { parseCondition } from '../../server/src/rows/condition';
import { readRows } from '../../server/src/rows/read-rows';
import { readTableMap } from '../../server/src/tables/read-layout';
import { holds, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { CONDITIONS, fileToPickFrom, numberIn } from '../support/reference-rows';

const { withText, write } = scratchFolder();

async function rowsOf(text, { where = undefined, tableOptions = undefined, ...request }) {
  const map = await readTableMap(text, { ...request, tableOptions });
  const [table, found] = [map.tables[0], []];
  const condition = where && parseCondition(where, table);
  const counts = await readRows(text, map, table, { ...request, where: condition }, (batch) => {
    const { count, rows, lines, frames, offsets, ends, values } = batch;
    for (let at = 0; at < count; at++)
      found.push([rows[at], lines[at], frames[at], offsets[at], ends[at], ...values.map((column) => column[at])]);
  });
  return { found, ...counts };
}

it.each([
  ['any chunk and block size', 25, sizes, 1, 80],
  ['many blocks and several threads', 7000, fc.constant(30_000), 3, 5],
])('gives the rows in range with their places, at %s', (_, rowCount, size, jobs, runs) => {
  const share = fc.option(fc.integer({ min: 0, max: 100 }), { nil: undefined, freq: 2 });
  const arbitraries = {
    ...{ seed: fc.noBias(fc.nat()), chunkSize: size, blockSize: size, from: share, toRow: share },
    where: fc.constantFrom(undefined, ...Object.keys(CONDITIONS)),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'windows-1252'),
  };
  return holds(arbitraries, runs, ({ seed, encoding, where, from = 0, toRow = 200, ...cuts }) => {
    const { records, content } = fileToPickFrom(seed, rowCount);
    const bytes = iconv.encode(content, encoding);
    const range = { from: Math.floor((from * bytes.length) / 200), toRow: Math.floor((toRow * rowCount) / 100) };
    let [row, end] = [0, 0];
    const expected = records.flatMap(({ raw, ending, cells, line, frame = 1 }) => {
      const offset = end;
      end += iconv.encode(raw + ending, encoding).length;
      if (!cells || ++row > range.toRow || offset < range.from || (where && !CONDITIONS[where](cells))) return [];
      return [[row, line, frame, offset, end, numberIn(cells[3]) ?? NaN]];
    });
    return withText({ bytes, encoding }, async (text) => {
      const { found } = await rowsOf(text, { ...cuts, ...range, where, columns: [3], jobs, keepCallerFree: jobs > 1 });
      expect(found.join('\n')).toEqual(expected.join('\n'));
    });
  });
});

describe('a condition', () => {
  const lines = [
    'id,wind speed,c_pe[1],T(K),who',
    '9007199254740993,1.5,2,300,"a ""b"""',
    '9007199254740992,,3,-9999,NA',
    '5,nan,1.0D+01,inf,é',
    '6,2.5,4,280,x',
  ];
  const picked = (where, tableOptions = {}) =>
    withText({ bytes: Buffer.from(lines.join('\n')) }, (text) => rowsOf(text, { where, tableOptions }));

  it.each([
    ['id == 9007199254740993', [1]],
    ['id < 9007199254740993', [2, 3, 4]],
    ['`wind speed` != 1.5', [4]],
    ['NOT(`wind speed` = 1.5)', [2, 3, 4]],
    ['$2 is not missing', [1, 4]],
    ['c_pe[1]>=1e1', [3]],
    ['(t(k) > 290)', [1, 3]],
    ['T(K) == inf or T(K)<-1', [2, 3]],
    ['who == "a \\"b\\"" or who == "NA"', [1, 2]],
    ['who > "x"', [3]],
    ['id == 5 or id == 6 and $3 == 0', [3]],
  ])('%s', async (where, rows) => expect((await picked(where)).found.map(([row]) => row)).toEqual(rows));

  it('heeds further missing values, and counts the rows that had no number', async () => {
    expect(await picked('T(K) < 290', { missing: ['-9999'] })).toMatchObject({ picked: 1, undecided: 1 });
  });

  it.each([
    ['speed > 1', 'table 1 has no column "speed"; its columns are id, wind speed, c_pe[1], T(K), who (or 1 to 5)'],
    ['who == x', 'A text needs quotes'],
    ['id > 1,5', 'A number is written with a point'],
    ['$6 > 1', 'no column 6'],
    ['id >', 'needs a column, a number or a quoted text at its end'],
    ['id', 'needs a comparison'],
    ['(id > 1', 'needs ")"'],
    ['id > 1 + 2', 'needs "and" or "or" before "+"'],
    ['who == "x', 'never closed'],
    ['"who" == "x"', 'a comparison needs a column'],
  ])('%s is refused', (where, message) => expect(picked(where)).rejects.toThrow(message));
});

it('finds columns by name, number and range', () => {
  const table = { id: 1, width: 6, names: ['x', 'X', 'a,b', '2024', 'q', 'q'] };
  expect(resolveColumns(table, splitColumnList('X, "a,b",2024,5-,2-1,$1'))).toEqual([1, 2, 3, 4, 5, 1, 0, 0]);
  expect(() => resolveColumns(table, ['q'])).toThrow('"q" names columns 5 and 6');
  expect(() => resolveColumns(table, ['2-7'])).toThrow('no column 7');
});

describe("the library's table reader", () => {
  const all = async (reader) => {
    const rows = [];
    for await (const row of reader) rows.push(row);
    return rows;
  };

  it('gives typed values, and loses none', async () => {
    const file = write('id,land,x\n9007199254740993,NA,1.5\n2,"a ""b""\nc",NA\n3,,***\n4,007,-inf\n5,DE,2\n6,DE\n');
    const reader = await TableReader.open(file);
    expect(reader).toMatchObject({
      rows: 5,
      frames: null,
      leftOut: expect.stringContaining('1 row that fits no table'),
    });
    expect(await all(reader)).toEqual([
      { values: ['9007199254740993', 'NA', 1.5], row: 1, line: 2, frame: 1 },
      { values: [2, 'a "b"\nc', null], row: 2, line: 3, frame: 1 },
      { values: [3, null, '***'], row: 3, line: 5, frame: 1 },
      { values: [4, '007', -Infinity], row: 4, line: 6, frame: 1 },
      { values: [5, 'DE', 2], row: 5, line: 7, frame: 1 },
    ]);
    await reader.close();
    await expect(all(reader)).rejects.toMatchObject({ kind: 'usage' });
    await expect(TableReader.open(file, { columns: ['y'] })).rejects.toThrow('its columns are id, land, x');
  });

  it('can be left early, and read again', async () => {
    const reader = await TableReader.open(write('1.5 2\n2.5 3\n'.repeat(400_000)), { columns: [2], where: '$1 > 2' });
    for (const round of [1, 2]) {
      for await (const { values, row } of reader) {
        expect([values, row], `round ${round}`).toEqual([[3], 2]);
        break;
      }
    }
    await reader.close();
  });
});
