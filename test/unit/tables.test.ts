// The model of a file's tables: generated files of every dialect, and the cases that once were misread.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { checkTables } from '../../server/src/findings/check';
import { readTables } from '../../server/src/tables/read-layout';
import { holds, sizes } from '../support/arbitrary';
import { scratchFolder } from '../support/files';
import { generatedFile, LAYOUTS, summaryOf } from '../support/generated-tables';

const { withText } = scratchFolder();
const tablesOf = async (content, tableOptions = {}) =>
  (await withText({ bytes: Buffer.from(content) }, (text) => readTables(text, { tableOptions }))).tables;
const lines = (count, make) => Array.from({ length: count }, (_, row) => `${make(row)}\n`).join('');
const namesOf = ({ columns }) => columns.map(({ name }) => name);

describe.each(Object.keys(LAYOUTS))('a generated file: %s', (layout) => {
  const cuts = { seed: fc.noBias(fc.nat()), chunkSize: sizes, blockSize: sizes };
  const encoding = fc.constantFrom('utf-8', 'utf-8', 'utf-16le', 'gb18030');
  it.each([
    ['any chunk and block size', 1, 50],
    ['several threads', 3, 4],
  ])('gives its tables and no finding, with %s', (_, jobs, runs) =>
    holds({ ...cuts, encoding }, runs, ({ seed, encoding, ...sizes }) => {
      const { content, expected } = generatedFile(layout, seed);
      return withText({ bytes: iconv.encode(content, encoding), encoding }, async (text) => {
        const { tables, verdict } = await checkTables(text, {}, { ...sizes, jobs, keepCallerFree: jobs > 1 });
        const read = tables.tables.toSorted((one, other) => one.firstLine - other.firstLine);
        // A dump's box is a small table of its own.
        const own = content.startsWith('ITEM') ? read.filter(({ width }) => width > 2) : read;
        expect(own.map(summaryOf), content).toEqual(expected);
        expect(verdict.findings, content).toEqual([]);
        expect(tables).toEqual(await readTables(text));
      });
    }),
  );
});

describe('a column', () => {
  const columnOf = async (cells, options) =>
    (await tablesOf(`n;x\n${lines(cells.length, (row) => `${row};${cells[row]}`)}`, options))[0].columns[1];

  it('has the deviation of a sample, also far from zero', async () => {
    expect((await columnOf([2, 4, 4, 4, 5, 5, 7, 9])).deviation).toBeCloseTo(Math.sqrt(32 / 7), 14);
    expect((await columnOf(['1000000000000.1', '1000000000000.2', '1000000000000.3'])).deviation).toBe(0.1);
  });

  it('keeps a sentinel in its figures until it is named as missing', async () => {
    const cells = ['1.5', '-9999', '2.5', '-9999.0', '3.5'];
    expect(await columnOf(cells)).toMatchObject({ mean: -3998.1, sentinel: { count: 2, meanWithout: 2.5 } });
    expect(await columnOf(cells, { missing: ['-9999'] })).toMatchObject({ mean: 2.5, missing: 2, numbers: 3 });
  });

  it('counts the values of text, if they are few', async () => {
    const { values } = await columnOf(['b', 'a', 'b', '"say ""x"""', 'b']);
    expect(values.map(({ text, count }) => `${count} ${text}`)).toEqual(['3 b', '1 a', '1 say "x"']);
    expect(await columnOf(Array.from({ length: 40 }, (_, row) => `w${row}`))).not.toHaveProperty('values');
  });

  it.each([
    [['1,234.5', '12,000.25', '7,100.0'], 'thousands marks'],
    [['−1.5', '−2.5', '−3.5'], 'lookalike characters'],
  ])('says what keeps %j from being numbers', async (cells, numericBut) => {
    expect(await columnOf(cells)).toMatchObject({ kind: 'text', numericBut });
  });

  it('reads an exponent that has lost its letter', async () => {
    expect((await columnOf(['1.0D+03', '2.7-104', '5.5'])).min).toMatchObject({ text: '2.7-104', value: 2.7e-104 });
  });
});

it('lets options overrule the guess', async () => {
  const content = lines(9, (row) => `${row},5:${row},25`);
  const [table] = await tablesOf(content, { delimiter: ':', decimal: ',' });
  expect(table).toMatchObject({ guessed: false, width: 2, columns: [{ max: { value: 8.5 } }, { mean: 4.25 }] });
});

it.each([
  [
    'prose',
    lines(40, (row) => `It was the ${row % 7} of May, and ${'the wind rose, '.repeat(row % 3)}so we stayed in.`),
  ],
  [
    'a log in colours',
    lines(40, (row) => `\x1b[38;2;102;217;239mjob\x1b[0m \x1b[38;2;248;${row};242mhas ended\x1b[0m`),
  ],
  ['a log', lines(40, (row) => `2026-01-02 10:11:${10 + row},123 INFO [worker-${row % 3}] job ${row} finished`)],
])('%s has no table', async (_, content) => expect(await tablesOf(content)).toEqual([]));

it('has the same names with a title above them', async () => {
  const [table] = await tablesOf(`Tides at the harbour\nhour level\n${lines(9, (row) => `${row} 0.${row}`)}`);
  expect(namesOf(table)).toEqual(['hour', 'level']);
});

describe('a line of totals', () => {
  const rows = lines(9, (row) => `site ${'abc'[row % 3]},${row}`);
  it.each(['Total,36\n', 'GRAND TOTAL:,36', '\nSum,36\nMean,4\n'])('%j is no row', async (closing) => {
    expect(await tablesOf(`site,n\n${rows}${closing}`)).toMatchObject([{ rows: 9, columns: [{}, { mean: 4 }] }]);
  });

  it('is a row where it is one value of its column', async () => {
    expect(await tablesOf(`site,n\n${`${rows}Total,36\n`.repeat(3)}`)).toMatchObject([{ rows: 30 }]);
  });
});

it('keeps cells whole that have a blank between thousands, or in a date', async () => {
  const [table] = await tablesOf(`day\tn\tx\n${lines(9, (row) => `${row + 1} Mar 2024\t1\u00a000${row}\t2.5`)}`);
  expect(table.columns).toMatchObject([{ kind: 'date' }, { numericBut: 'thousands marks' }, { mean: 2.5 }]);
});

describe('columns that are told by their places', () => {
  it('are one table where the numbers of a GROMACS file touch the names', async () => {
    const atom = (row) => `    1SOL    HW1${String(9995 + row).padStart(5)}   1.000   2.000   3.00${row}`;
    const [table, ...others] = await tablesOf(`water\n   10\n${lines(10, atom)}  10.12345  10.12345  10.12345\n`);
    expect([table.rows, table.width, table.columns[2].max.value, others]).toEqual([10, 6, 10004, []]);
  });

  it('have a frame for each model of a PDB file, whatever its chains and their lengths', async () => {
    const chain = (atoms) =>
      `${lines(atoms, () => 'ATOM      1  CA  ARG A   1      12.338  57.978  28.402  1.00  9.50')}TER\n`;
    const models = [4, 6, 5].map((atoms, index) => `MODEL        ${index + 1}\n${chain(atoms)}${chain(4)}ENDMDL\n`);
    expect(await tablesOf(models.join(''))).toMatchObject([{ rows: 27, frames: 3 }]);
  });

  it('are one table where the numbers of a PDB file touch each other', async () => {
    const atom = (row) =>
      `ATOM   160${row}  NH1 ARG A${String(995 + row).padStart(4)}      12.338-157.978  28.402  1.00${(95 + row).toFixed(2).padStart(6)}           N`;
    const [{ rows, columns }] = await tablesOf(lines(10, atom));
    expect([rows, ...[5, 7, 10].map((column) => columns[column].max.value)]).toEqual([10, 1004, -157.978, 104]);
  });
});

it.each([
  [
    'a last column of names with blanks in them',
    lines(12, (row) => `${row} 1.5 2.5 ${['Oslo', 'New York', 'Rio de Janeiro'][row % 3]}`),
    { rows: 12, columns: [{}, {}, {}, { values: [{ text: 'New York', count: 4 }, {}, {}] }] },
  ],
  [
    'numbers as the names of a data frame',
    `,10,15,601,61\n${lines(12, (row) => `${row},0.5,1.5,2.5,3.5`)}`,
    { rows: 12, columns: [{ name: null }, { name: '10' }, {}, { max: { value: 2.5 } }, {}] },
  ],
  [
    'settings that a spreadsheet has padded to the width of the table',
    `${lines(7, (row) => `Setting ${row}:,${row % 2 ? 'on' : 900},,,`)}a,b,c,d,e\n${lines(12, (row) => `1,${row},3,4,5`)}`,
    { rows: 12, columns: [{}, { name: 'b', max: { value: 11 } }, {}, {}, {}] },
  ],
  [
    'comments between the heading and the rows',
    `lp,theta\n${lines(6, (row) => `# step size = ${row}`)}${lines(12, () => '-7.5,0.25')}`,
    { rows: 12, columns: [{ name: 'lp' }, { name: 'theta' }] },
  ],
  [
    'comments that set parts of a delimited table apart',
    ['# first gene', '# a made-up one']
      .map((title) => `${title}\n${lines(6, (row) => `chr2\tan exon\t${row}\t9`)}\n`)
      .join(''),
    { rows: 12 },
  ],
  ['a size line as wide as the numbered rows', `12 3 0 0\n${lines(12, (row) => `${row} 0.5 1.5 2.5`)}`, { rows: 12 }],
  [
    'lists between tabs',
    lines(12, (row) => `chr1\t${row}\tA\tI16=1,2,3,4,5,6,7,8\t0,5,9`),
    { rows: 12, width: 5, delimiter: 'tab' },
  ],
  [
    'cells of several numbers between tabs',
    `Removed sequences\n${lines(24, (row) => `${row}\t5\t0.5\t${'1 2 3'.slice(0, 1 + 2 * (row >> 3))}`)}`,
    { rows: 24, width: 4, delimiter: 'tab' },
  ],
  [
    'thousands marks in numbers between blanks',
    lines(24, (row) => `${(row * 100).toLocaleString('en')} 10,000 of ${row}.5 ${row}`),
    { rows: 24, width: 5, delimiter: 'blanks' },
  ],
  [
    'tabs that are doubled now and then',
    lines(12, (row) => `${row}.5\t${row === 7 ? '\t' : ''}2.5`),
    { rows: 12, width: 2, delimiter: 'blanks' },
  ],
  [
    'a keyword under the points, with their width',
    `POINTS 12 float\n${lines(12, () => '0.5 1.5 2.5')}CELLS 20 100\n${lines(5, () => '4 0 1 2 3')}`,
    { rows: 12, columns: [{}, {}, { max: { value: 2.5 } }] },
  ],
  [
    'the numbers of the columns above their names',
    `1 2 3\nmodel zones age\n${lines(12, (row) => `${row + 5} 1004 0.5`)}`,
    { rows: 12, columns: [{ name: 'model', min: { value: 5 } }, {}, {}] },
  ],
  [
    'the curves of a well log',
    `~Curve\n DEPT.M : depth\n GR.API : gamma ray\n~A\n${lines(12, (row) => `${row}.25 5.5`)}`,
    { rows: 12, columns: [{ name: 'DEPT' }, { name: 'GR' }] },
  ],
])('reads %s', async (_, content, table) => expect((await tablesOf(content))[0]).toMatchObject(table));

it('reads a delimited table whose rows are longer than its sample', async () => {
  const row = (cell) => Array.from({ length: 40_000 }, (_, column) => cell(column)).join(',');
  const [table] = await tablesOf(`${row((column) => `gene_${column}`)}\n${lines(4, (n) => row(() => `${n}.123456`))}`);
  expect([table.rows, table.width, table.delimiter, table.columns[9].max.value]).toEqual([4, 40_000, ',', 3.123456]);
  expect(table.columns[9].name).toBe('gene_9');
});
