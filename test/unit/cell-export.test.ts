// CSV and TSV from a delimited file, and the fields as the bulk readers get them.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { FieldReader } from '../../server/src/rows/field-lines';
import { guessDialect } from '../../server/src/tables/guess-dialect';
import { chunkOptionsFor } from '../../server/src/tables/line-chunks';
import { ChunkReader } from '../../server/src/words/chunk-reader';
import { withKernel } from '../../server/src/words/kernel';
import { holds, sizes } from '../support/arbitrary';
import { exported, scratchFolder } from '../support/files';
import { randomFrom } from '../support/random.mjs';
import { parseDelimited } from '../support/reference-rows';

const { withText } = scratchFolder();
const run = (content, options, control = {}) =>
  withText({ bytes: Buffer.from(content) }, async (text) => {
    const { output, changes } = await exported(text, options, control);
    return { text: output.toString(), changes };
  });
const textOf = async (content, options) => (await run(content, options)).text;

it('writes any cells so that a reader gets them back', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1.,;|"# \t\n\ré漢'), maxLength: 6 });
  const arbitraries = {
    rows: fc.array(fc.array(cell, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 8 }),
    delimiter: fc.constantFrom(',', ';'),
    format: fc.constantFrom('csv', 'tsv'),
    encoding: fc.constantFrom('utf-8', 'utf-16be', 'gb18030'),
    chunkSize: sizes,
  };
  return holds(arbitraries, 300, ({ rows, delimiter, format, encoding, chunkSize }) => {
    const write = (text) => (/^[ab1.é漢]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
    const bytes = iconv.encode(rows.map((row) => row.map(write).join(delimiter)).join('\r\n'), encoding);
    return withText({ bytes, encoding }, async (text) => {
      const { output } = await exported(text, { format, delimiter }, { chunkSize });
      expect(parseDelimited(output.toString(), format === 'csv' ? ',' : '\t')).toEqual(rows);
    });
  });
});

it('keeps an empty cell in its place', async () => {
  const table = 'id\tp\tbeta\tnote\nrs1\t0.5\t\tok\nrs2\t\t-inf\t\n\nrs3\t0.1\t-2\t=A1\n';
  expect(await run(table, { format: 'csv' })).toEqual({
    text: "id,p,beta,note\nrs1,0.5,,ok\nrs2,,-inf,\nrs3,0.1,-2,'=A1\n",
    changes: ['4 rows written as CSV', "1 cell marked with ' as no formula"],
  });
  expect(await textOf(table, { format: 'csv', delimiter: 'blanks', lines: { from: 2, to: 2 } })).toBe('rs1,0.5,ok\n');
});

it('loses no comment or remark, and guards no number with a decimal comma', async () => {
  expect(await textOf('#t;x\n1;-0,5 # low\n2;-1,25\n3;2,5\n', { format: 'csv', formulaGuard: false })).toBe(
    '#t,x\n1,"-0,5 # low"\n2,"-1,25"\n3,"2,5"\n',
  );
  expect(await textOf('1;-0,5\n2;-1,25\n3;2,5\n', { format: 'tsv' })).toBe('1\t-0,5\n2\t-1,25\n3\t2,5\n');
});

it('writes rows and cells that are longer than a chunk', async () => {
  const rows = [['a', 'x,"y"'.repeat(150_000), 'b'], Array.from({ length: 90_000 }, (_, at) => `${at}.5`), ['1', '2']];
  const content = rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join(';')).join('\n');
  expect(parseDelimited(await textOf(content, { format: 'csv', delimiter: ';' }), ',')).toEqual(rows);
});

it('fixes the endings of rows, and leaves a line break in a cell', async () => {
  const rows = ['id,note,x\r\n', '1,"two\nlines",2.5\r\n', '2,plain,3.5\n', '3,"a\rb",4.5\r\n', '4,last,5.5\r\n'];
  for (const chunkSize of [1, 7, 65536]) {
    expect(await run(rows.join(''), { fix: true }, { chunkSize })).toEqual({
      text: rows.join('').replace('3.5\n', '3.5\r\n'),
      changes: ['1 line ending changed to CRLF'],
    });
  }
});

it('gives each number its nearest double', async () => {
  const random = randomFrom(7);
  const digits = (count) => Array.from({ length: count }, () => Math.floor(random() * 10)).join('');
  const below = (limit) => Math.floor(random() * limit);
  const edges = [
    ...['9007199254740993', '9007199254740992.5', '4503599627370497.5', '1e23', '8.5e22', '-0', '-0.0e5', '1e-400'],
    ...['4.9e-324', '2.2250738585072011e-308', '1.7976931348623157e308', '1.8e308', '9999999999999999999', '0e-200'],
    ...['1.00000000000000011102230246251565404236316680908203125', '0.99999999999999999', '18014398509481983'],
  ];
  const texts = Array.from({ length: 60_000 }, (_, at) =>
    at % 3 === 0
      ? String(BigInt(`1${digits(15 + below(4))}`) | 1n)
      : `${at % 2 ? '-' : ''}${digits(below(4))}.${digits(1 + below(21))}${at % 3 === 1 ? `e${below(640) - 330}` : ''}`,
  ).concat(edges);
  for (const columns of [undefined, [0]]) {
    const values = await withText({ bytes: Buffer.from(texts.join('\n')) }, async (text) => {
      const dialect = await guessDialect(text, { delimiter: 'blanks' });
      return withKernel('small', async (kernel) => {
        const chunk = new ChunkReader(kernel, text.source(), text, chunkOptionsFor(dialect));
        const [reader, all] = [new FieldReader(chunk, dialect, columns), []];
        reader.startAt(0);
        for (let lines; (lines = await reader.read());) all.push(...lines.values.subarray(0, lines.slots.length / 8));
        return all;
      });
    });
    expect(texts.filter((text, at) => !Object.is(values[at], Number(text)))).toEqual([]);
  }
});
