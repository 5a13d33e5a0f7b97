import fs from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const ask = (name, params) => server.request(`wordspace/private/${name}`, params);
const plot = (uri, params) => ask('plot', { uri, job: '', ...params });
const pointsOf = (view) => view.plot.series[0].pieces.flat();
const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index + 1)}\n`).join('');

it('starts with the column at a place, or else with one that looks measured', async () => {
  const content = `step time energy n\n${lines(9, (row) => `${row} ${row}.5 ${(row * 7) % 5}.25 ${row % 2}`)}`;
  const uri = uriOf(scratch.write(content));
  const columnFrom = async (start) => (await plot(uri, { start })).plot.yName;
  expect(await columnFrom(undefined)).toBe('energy');
  expect(await columnFrom({ offset: content.indexOf('3.5') + 1 })).toBe('time');
  await server.open(uri, content);
  expect(await columnFrom({ position: { line: 0, character: 17 } })).toBe('n');
  await server.edit(uri, 2, [1, 6, 1, 10], '99.5');
  expect((await plot(uri, {})).plot.series[0].highest).toEqual([1, 99.5, 1]);
  await server.close(uri);
  expect((await plot(uriOf(scratch.write('Just words.\n')), {})).problem).toMatch(/no table/);
});

it('zooms to single rows against the row, a column that falls, and frames, and finds a field', async () => {
  const frame = (number) =>
    `100\nstep ${number}\n${lines(100, (row) => `C ${5000 - number}.${999 - row} ${number}.${row} 0.5`)}`;
  const content = Array.from({ length: 400 }, (_, index) => frame(index + 1)).join('');
  const uri = uriOf(scratch.write(content));
  const choice = { table: 1, y: [2], against: 'row' };
  expect((await plot(uri, { choice })).plot).toMatchObject({ rows: 40_000, hasEveryRow: false });
  expect(pointsOf(await plot(uri, { choice, zoom: { x: [29_999.5, 30_001.2] } }))).toEqual([
    [30_000, 300.1, 30_000],
    [30_001, 301.1, 30_001],
  ]);
  const falling = await plot(uri, {
    choice: { ...choice, against: 'column', x: 1 },
    zoom: { x: [4700.9965, 4700.9985] },
  });
  expect(pointsOf(falling)).toEqual([
    [4700.998, 300.1, 29_901],
    [4700.997, 300.2, 29_902],
  ]);
  const frames = await plot(uri, { choice: { ...choice, against: 'frame' }, zoom: { x: [398.5, 500] } });
  expect([frames.plot.rows, frames.plot.series[0].band.high]).toEqual([
    200,
    [
      [
        [399, 399.99, 39_899],
        [400, 400.99, 39_999],
      ],
    ],
  ]);
  expect((await plot(uri, { choice, zoom: { x: [50_000, 60_000] } })).plot.rows).toBe(0);
  expect(await ask('plotPlace', { uri, table: 1, row: 29_902, column: 2 })).toMatchObject({
    offset: content.indexOf('4700.997 ') + 9,
    source: 'disk',
  });
});

it('offers dates for x, and zooms into them', async () => {
  const uri = uriOf(scratch.write(`day,v\n${lines(28, (row) => `${String(row).padStart(2, '0')}.02.2026,${row}.5`)}`));
  const zoom = { x: [Date.UTC(2026, 1, 9, 1), Date.UTC(2026, 1, 10, 1)] };
  const view = await plot(uri, { choice: { table: 1, y: [1], x: 0, against: 'column' }, zoom });
  expect([view.tables[0].dates, pointsOf(view)]).toEqual([
    [{ index: 0, title: 'day' }],
    [[Date.UTC(2026, 1, 10), 10.5, 10]],
  ]);
});

it('follows a file that grows, waits for a number that is cut short, and starts over after a rewrite', async () => {
  const file = scratch.write(lines(50, (row) => `${row} 1.5e-3`));
  const last = async () =>
    pointsOf(await plot(uriOf(file), { choice: { table: 1, y: [1], against: 'row' } })).slice(49);
  expect(await last()).toEqual([[50, 0.0015, 50]]);
  fs.appendFileSync(file, '51 2.5e-3\n52 3.5');
  expect(await last()).toEqual([
    [50, 0.0015, 50],
    [51, 0.0025, 51],
  ]);
  fs.appendFileSync(file, 'e-3\n');
  expect((await last()).map(([, y]) => y)).toEqual([0.0015, 0.0025, 0.0035]);
  fs.writeFileSync(
    file,
    lines(50, (row) => `${row} 7.5`),
  );
  expect(await last()).toEqual([[50, 7.5, 50]]);
});

it('reads a last row again that had no line ending and has grown since', async () => {
  const file = scratch.write(`${lines(20, (row) => `${row} 1.5`)}21 3.5`);
  const highest = async () =>
    (await plot(uriOf(file), { choice: { table: 1, y: [1], against: 'row' } })).plot.series[0].highest;
  expect(await highest()).toEqual([21, 3.5, 21]);
  fs.appendFileSync(file, 'e-3\n');
  expect(await highest()).toEqual([1, 1.5, 1]);
});

it('saves what is in view, and never over the file itself', async () => {
  const file = scratch.write(
    lines(100, (row) => `${row} ${row}.5`),
    'run.json',
  );
  const params = { uri: uriOf(file), choice: { table: 1, y: [1], against: 'row' }, zoom: { x: [10, 11] } };
  await ask('savePlot', { ...params, target: uriOf(scratch.pathOf('part.json')) });
  expect(JSON.parse(fs.readFileSync(scratch.pathOf('part.json'), 'utf8')).series[0].points).toEqual([
    [10, 10.5],
    [11, 11.5],
  ]);
  await expect(ask('savePlot', { ...params, target: params.uri })).rejects.toThrow(/source/);
});
