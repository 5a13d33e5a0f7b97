// The map of a text's tables, against files whose every line was generated with a known part to play.
import fs from 'node:fs';
import v8 from 'node:v8';
import { describe, expect, it } from 'vitest';
import { checkTables } from '../../server/src/findings/check';
import { TableMap } from '../../server/src/tables/map/table-map';
import { PageWriter, unpack } from '../../server/src/tables/map/pages';
import { AppendMemory } from '../../server/src/tables/memory';
import { readTableMap } from '../../server/src/tables/read-layout';
import { openText } from '../../server/src/words/text';
import { scratchFolder } from '../support/files';
import { validLayouts } from '../support/layouts';
import { randomFrom } from '../support/random.mjs';

const scratch = scratchFolder();
const random = randomFrom(14);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const reals = (count) => times(count, () => (random() * 20 - 10).toFixed(3)).join(' ');
const atoms = (count) => times(count, (id) => `${'CH'[id % 2]} ${reals(3)}`);

/** Each gives one frame, as its header, its rows and what closes it. */
const FORMATS = {
  xyz: { frame: (step, rows) => [[`${rows}`, `step ${step} é`], atoms(rows), []] },
  'xyz with empty titles': { frame: (_, rows) => [[`${rows}`, ''], atoms(rows), []] },
  lammps: {
    frame: (step, rows) => [
      [
        ...['ITEM: TIMESTEP', `${step * 100}`, 'ITEM: NUMBER OF ATOMS', `${rows}`, 'ITEM: BOX BOUNDS pp pp pp'],
        ...times(3, () => reals(2)),
        'ITEM: ATOMS id type x y z',
      ],
      times(rows, (id) => `${id + 1} 1 ${reals(3)}`),
      [],
    ],
  },
  gro: {
    frame: (step, rows) => [
      [`water ${step % 2 ? 'in a box' : 'alone'}`, `${rows}`],
      times(rows, (id) => `${id + 1}SOL OW ${id + 1} ${reals(3)}`),
      [reals(3)],
    ],
  },
  pdb: {
    isEven: true,
    preamble: ['HEADER    MADE UP'],
    frame: (step, rows) => [
      [`MODEL     ${step + 1}`],
      times(rows, (id) => `ATOM  ${`${id + 1}`.padStart(5)}  CA  ALA A ${id + 1} ${reals(5)} C`),
      ['TER', 'ENDMDL'],
    ],
    trailer: ['END'],
  },
  'under comments': {
    preamble: ['# made by hand', '# x y z'],
    frame: (step, rows) => [[`# time = ${step}`], times(rows, () => reals(3)), []],
  },
  'with a long header': {
    frame: (step, rows) => [
      [`# time = ${step}`, ...times(15, (index) => `# setting ${'abcdefghijklmno'[index]} = 1`)],
      times(rows, () => reals(3)),
      [],
    ],
  },
  'divided by empty lines': { isEven: true, frame: (_, rows) => [[], times(rows, () => reals(3)), ['', '']] },
};

function generate({ preamble = [], frame, trailer = [], isEven = false }, count) {
  const lines = [...preamble];
  let rowsBefore = 0;
  const frames = times(count, (step) => {
    const [header, rows, closing] = frame(step, isEven ? 9 : 9 + Math.floor(random() * 9));
    const line = lines.length + 1;
    const endLine = lines.push(...header, ...rows, ...closing) + 1;
    rowsBefore += rows.length;
    const firstRow = { line: line + header.length };
    return { number: step + 1, line, endLine, firstRow, rows: rows.length, rowsBefore: rowsBefore - rows.length };
  });
  return { lines: [...lines, ...trailer], frames };
}

const withMap = (content, work, options = {}, encoding = undefined) =>
  scratch.withText({ bytes: content, encoding }, async (text) => work(await readTableMap(text, options), text));
const extents = (map) => [...map.framesOf(map.tables[0])].map(({ line, endLine }) => [line, endLine]);

describe.each(Object.entries(FORMATS))('frames of %s', (_, format) => {
  it.each([
    ['utf8', '\n', {}],
    ['utf16le', '\r\n', { blockSize: 700, chunkSize: 300 }],
  ] as const)('are whole, in %s', async (encoding, ending, options) => {
    const { lines, frames } = generate(format, 12);
    const encode = (some) => Buffer.from(`\ufeff${some.map((line) => line + ending).join('')}`, encoding);
    const offsetOf = (line) => encode(lines.slice(0, line - 1)).length;
    const check = async (map, text) => {
      const [table] = map.tables;
      expect([...map.framesOf(table)]).toMatchObject(frames);
      expect([map.frame(table, 0), map.frame(table, 13)]).toEqual([undefined, undefined]);
      for (const frame of frames) {
        const span = { start: offsetOf(frame.line), end: offsetOf(frame.endLine) };
        expect(await map.spanOf(text, map.frame(table, frame.number))).toEqual(span);
        expect((await map.findRow(text, table, frame.rowsBefore + 3)).offset).toBe(offsetOf(frame.firstRow.line + 2));
      }
      for (let line = 1; line <= lines.length; line++) {
        const frame = frames.find((other) => other.line <= line && line < other.endLine);
        const isRow = frame !== undefined && line >= frame.firstRow.line && line < frame.firstRow.line + frame.rows;
        expect(map.frameAt(table, line)?.number).toBe(frame?.number);
        expect(map.frameNumberAt(table, line)).toBe(frame?.number);
        expect(map.stretchAt('offset', offsetOf(line + 1) - 1)?.kind === table.kind).toBe(isRow);
        expect((await map.find(text, 'offset', offsetOf(line + 1) - 1)).line).toBe(line);
      }
    };
    await withMap(encode(lines), check, options);
  });
});

describe.each(['xyz', 'lammps', 'gro'])('a damaged row of %s', (name) => {
  it.each([
    ['first', 5, 0],
    ['last', 5, -1],
    ['first', 2, 0],
    ['last', 1, -1],
    ['last', 8, -1],
  ])('stays in its frame, as the %s of frame %i', async (_, number, row) => {
    const { lines, frames } = generate(FORMATS[name], 8);
    const { firstRow, rows } = frames[number - 1];
    const index = firstRow.line - 1 + ((rows + row) % rows);
    lines[index] = lines[index].replace(/ \S+$/, '');
    const expected = frames.map(({ line, endLine }) => [line, endLine]);
    await withMap(`${lines.join('\n')}\n`, (map) => expect(extents(map)).toEqual(expected));
  });
});

it('has as many rows and frames as the tables, in every layout', async () => {
  for (const { name, text: bytes } of validLayouts(random)) {
    const { map, tables } = await scratch.withText({ bytes }, (text) => checkTables(text));
    const found = map.tables.map((table) => {
      const stretches = [...map.stretchesOf(table)];
      const rows = stretches.reduce((sum, stretch) => sum + stretch.rows, 0);
      const frames = [...map.framesOf(table)].length || null;
      return { rows, frames, firstLine: stretches[0].start.line, lastLine: stretches.at(-1).end.line - 1 };
    });
    expect(tables.tables, name).toMatchObject(found);
  }
});

it('finds rows whose cells have line breaks', async () => {
  const rows = times(9000, (id) => `${id},"${id % 7 ? 'plain' : 'two\n1,lines,2'}",${reals(1)}\n`);
  const check = async (map, text) => {
    for (const row of [1, 2, 8, 4999, 9000]) {
      const above = `id,note,x\n${rows.slice(0, row - 1).join('')}`;
      const place = { line: above.split('\n').length, offset: above.length, record: row + 1 };
      expect(await map.findRow(text, map.tables[0], row)).toEqual(place);
      expect(await map.find(text, 'offset', above.length + rows[row - 1].length - 1)).toEqual(place);
    }
  };
  await withMap(`id,note,x\n${rows.join('')}`, check, { blockSize: 20_000 });
});

it('goes on after each append, over several pages, and can be stored', async () => {
  const { lines, frames } = generate(FORMATS.lammps, 3000);
  const bytes = Buffer.from(`${lines.join('\n')}\n`);
  const [file, memory] = [scratch.write(''), new AppendMemory<undefined>()];
  let map;
  for (const share of [0.6, 0.61, 0.95, 1]) {
    fs.appendFileSync(file, bytes.subarray(fs.statSync(file).size, Math.floor(bytes.length * share)));
    const text = await openText(file);
    map = await readTableMap(text, { memory, blockSize: 50_000 });
    await text.close();
  }
  const stored = new TableMap(v8.deserialize(v8.serialize(map.toData())));
  const [table] = stored.tables;
  expect(map.toData().pages.length).toBeGreaterThan(2);
  expect([...stored.framesOf(table)]).toMatchObject(frames);
  for (const frame of frames.filter(({ number }) => number % 1024 < 3)) {
    expect(stored.frame(table, frame.number)).toMatchObject(frame);
    for (let line = frame.line; line < frame.endLine; line++) expect(stored.frameAt(table, line)).toMatchObject(frame);
  }
});

it('keeps no more than 2 MiB of its pages in memory', () => {
  let end = { line: 1, offset: 0, record: 1 };
  const writer = new PageWriter(end);
  for (let count = 0; count < 400_000; count++) {
    const [start, rows] = [end, 1 + Math.floor(random() * 1e6)];
    end = { line: start.line + rows, offset: start.offset + Math.floor(random() * 1e9), record: start.record + rows };
    if (writer.isPageFull) writer.turnPage([0]);
    writer.add({ kind: 0, start, end, headerLines: 0 });
  }
  const [open, ...closed] = writer.allPages().toReversed();
  const inMemory = closed.flatMap(({ packed }) => (packed instanceof Uint8Array ? [packed.buffer.byteLength] : []));
  expect(inMemory.length).toBeLessThan(closed.length);
  expect(inMemory.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2 * 1024 * 1024);
  expect(unpack(closed[0]).stretches.at(-1).end).toEqual(open.start);
  expect(unpack(open).stretches.at(-1)).toMatchObject({ frame: 400_000, end });
});
