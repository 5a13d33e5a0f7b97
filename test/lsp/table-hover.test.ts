// What a hover says of tables, in the text editor and in the viewer.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';
import { dump } from '../support/trajectory';

const scratch = scratchFolder();
let server;
let documents = 0;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

/** Gives a function that hovers the first `part` of a line, counted from 1, so many characters into it. */
async function opened(text) {
  const uri = `untitled:Untitled-${documents++}`;
  const lines = text.split('\n');
  await server.open(uri, text);
  const hover = async (line, part, into = 0) => {
    const { contents, range } = await server.hover(uri, line - 1, lines[line - 1].indexOf(part) + into);
    const [word, table] = contents.value.split('\n\n---\n\n').map((section) => section.split('  \n'));
    return { first: word[0], table, covers: lines[range.start.line].slice(range.start.character, range.end.character) };
  };
  return Object.assign(hover, { uri });
}

it("keeps a word's count, and adds its column, frame and row", async () => {
  const hover = await opened(dump(3, 20));
  expect(await hover(41, '1.000')).toEqual({
    first: expect.stringMatching(/^`1.000` · \*\*20 times\*\* · .* words$/),
    table: ['**`vy`** · column 4 of 4', 'From 0.500 to 1.500 · mean 1', 'Table 1 · frame 2 of 3 · row 3 of 20'],
    covers: '1.000',
  });
  expect((await hover(87, 'H')).table).toEqual([
    '**`element`** · column 2 of 4',
    '`H` ×45, `O` ×15',
    'Table 1 · frame 3 of 3 · row 20 of 20',
  ]);
  expect((await hover(6, '9.5')).table.slice(0, 2)).toEqual(['Column 2 of 2', 'Always 9.5']);
  expect((await hover(41, ' ')).table).toBeUndefined();
});

it('gives the column of a name, and the frame of a header or a broken row', async () => {
  const hover = await opened(dump(3, 20).replace('7 H 3.50 1.000', '7 H 3.50'));
  const vx = ['**`vx`** · column 3 of 4', 'From 0.50 to 10.00 · mean ≈5.279661'];
  expect((await hover(9, 'vx')).table).toEqual([...vx, 'Table 1 · frame 1 of 3']);
  expect((await hover(67, 'vx')).table).toEqual([...vx, 'Table 1 · frame 3 of 3']);
  expect((await hover(30, 'TIMESTEP')).table).toEqual(['Table 1 · frame 2 of 3']);
  expect((await hover(45, '3.50')).table).toEqual(['Table 1 · frame 2 of 3']);
  const commented = await opened(`# time level\n${times(9, (row) => `${row} 2.5 # time\n`)}`);
  expect((await commented(1, 'time')).table).toEqual(['**`time`** · column 1 of 2', 'From 0 to 8 · mean 4']);
  expect((await commented(3, 'time')).table).toEqual(['Row 2 of 9']);
});

const places = ['New York', '"Oslo, ""old"" town"', '"two\nlines"', '7'];
const CSV = `id,[place](x),level,note\n${times(60, (row) => `${row},${places[row % 4]},${row % 3 ? 7 : ''},n${row % 30}\n`)}`;

it('is about the cell in CSV, and counts that in its own column', async () => {
  const hover = await opened(CSV);
  const inColumn = (cell, count, share) => `${cell} · **${count}** · in its column, ${share}% of 60 rows`;
  for (const into of [0, 3, 7])
    expect(await hover(2, 'New York', into)).toMatchObject({
      first: inColumn('`New York`', '15 times', 25),
      covers: 'New York',
    });
  expect((await hover(3, '"Oslo')).first).toBe(inColumn('`Oslo, "old" town`', '15 times', 25));
  expect(await hover(5, ',7', 1)).toEqual({
    first: inColumn('`7`', '40 times', 66.7),
    table: ['**`level`** · column 3 of 4', 'Always 7', '20 missing', 'Row 3 of 60'],
    covers: '7',
  });
  expect((await hover(5, 'lines')).table[0]).toBe('**`[place](x)`** · column 2 of 4');
  expect((await hover(6, ',7', 1)).first).toBe(inColumn('`7`', '15 times', 25));
  expect((await hover(2, ',,', 1)).first).toBe('**Empty: 20 times** · in its column, 33.3% of 60 rows');
  // 29 is also in n29, and n1 in n10 to n19.
  expect((await hover(38, '29')).first).toBe(inColumn('`29`', '1 time', 1.67));
  expect((await hover(38, 'n29')).first).toBe(inColumn('`n29`', '2 times', 3.33));
  expect((await hover(3, 'n1')).first).toBe(inColumn('`n1`', '2 times', 3.33));
  expect((await hover(1, 'level')).table[0]).toBe('**`level`** · column 3 of 4');
});

it('gives the commonest values of a column that has many, in both editors', async () => {
  const station = (row) => (row % 10 === 0 ? ['"pier 7"', 'NA', '12'][row % 3] : `pier ${row % 100}`);
  const text = `station,id,code,x\n${times(12_000, (row) => `${station(row)},a${row},${row < 99 ? `b${row}` : ''},1.5\n`)}`;
  const hover = await opened(text);
  const commonest = '`pier 7` ×520, `12` ×400, `pier 1` ×120, `pier 11` ×120, `pier 12` ×120 and 86 others';
  expect(await hover(2, 'pier')).toMatchObject({
    first: expect.stringContaining('**520 times**'),
    table: [expect.any(String), commonest, '400 missing', 'Row 1 of 12,000'],
  });
  expect((await hover(3, 'a1')).table[1]).toBe('Text, with too many different values to count');
  expect((await hover(3, 'b1')).table[1]).toBe('Text, no two alike');
  expect((await hover(3, '1.5')).first).toContain('**12,000 times**');
  expect((await hover(200, ',,', 1)).first).toContain('**Empty: 11,901 times**');

  // Large enough for the workers.
  const uri = uriOf(scratch.write(text + text.slice(text.indexOf('\n') + 1).repeat(39)));
  await server.notify('wordspace/private/viewer/open', { uri });
  const wanted = { uri, offset: text.indexOf('pier'), count: true, tables: true };
  const { headline, table } = (await server.request('wordspace/private/viewer/hover', wanted)).text;
  expect([headline, ...table.lines[1].slice(1, 3)]).toEqual(['20,800 times', { code: 'pier 7' }, ' ×20,800']);
});

it('counts a cell in a column of too many values, whether it is rare or not', async () => {
  const hover = await opened(`a,b\n${times(24_000, (row) => `${row % 2 ? row : 'same'},${row + 2}\n`)}`);
  expect((await hover(2, 'same')).first).toContain('**12,000 times**');
  expect((await hover(23_457, '23455')).first).toContain('**1 time**');
  expect((await hover(3, '1')).first).toContain('**1 time**');
});

it('counts a cell that is a whole word as a word, up to the very end of the text', async () => {
  const hover = await opened(`a\tb\n${times(9, (row) => `${row}\t${row}\n`)}4\t8`);
  const { first, table } = await hover(11, '8', 1);
  expect([first, table[0]]).toEqual(['`8` · **3 times** · 13.6% of 22 words', '**`b`** · column 2 of 2']);
});

it('fills in for a large document, and follows an edit', async () => {
  const hover = await opened(`x,y\n${times(200_000, (row) => `${row},${row % 100}.5\n`)}`);
  const range = async () => (await hover(100_002, ',', 1)).table?.[1];
  await expect.poll(range).toBe('From 0.5 to 99.5 · mean 50');
  await expect.poll(async () => (await hover(100_002, ',', 1)).first).toContain('**2,000 times**');
  await server.edit(hover.uri, 2, [1, 2, 1, 3], '200000');
  await expect.poll(range).toBe('From 0.5 to 200000.5 · mean 51');
});

it('says the same in the viewer, in any encoding, and says what is still to come', async () => {
  const uri = uriOf(scratch.write(Buffer.from(`\ufeff${CSV}`, 'utf16le')));
  const start = 2 + 2 * CSV.lastIndexOf('New York');
  const hover = (wanted) => server.request('wordspace/private/viewer/hover', { uri, offset: start + 2, ...wanted });
  await server.notify('wordspace/private/viewer/open', { uri });
  expect(await hover({ count: false })).toMatchObject({ lacksTables: true, text: { word: '56,New' } });
  const full = await hover({ count: true, tables: true });
  expect(full).toMatchObject({ start, end: start + 16, lacksTables: false, isCounting: false });
  expect(full.text).toMatchObject({ word: 'New York', headline: '15 times' });
  expect(full.text.table.lines.at(-1)).toEqual(['Row 57 of 60']);
  expect(await hover({ count: false })).toEqual(full);
});

it('follows the dialect that was chosen for the file', async () => {
  const hover = await opened(`a:b\n${times(9, (row) => `${row}:-9\n`)}`);
  await server.request('wordspace/private/chooseDialect', {
    uri: hover.uri,
    tables: { delimiter: ':', missing: ['-9'] },
  });
  expect((await hover(2, '-9')).table).toEqual(['**`b`** · column 2 of 2', '9 missing', 'Row 1 of 9']);
});
