// A plot of one column beside `tables`, and a zoom into it on the built server.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { ours } from './contenders.mjs';
import { describeCost } from './rows.mjs';
import { quantile } from './timing.mjs';
import { withProbedServer } from './viewer.mjs';

const ZOOMS = 20;

export async function measurePlot({ input, race }) {
  const file = input('numbers');
  const result = race('plot, numbers', {
    plot: ours('plot', file, '-y', '3', '-o', '-'),
    tables: ours('tables', file, '--json'),
  });
  const [{ rows, columns }] = JSON.parse(result.tables.output).tables;
  const values = JSON.parse(result.plot.output).series[0].points.map(([, y]) => y);
  assert.deepEqual([Math.min(...values), Math.max(...values)], [columns[2].min.value, columns[2].max.value]);
  const ratio = result.plot.seconds / result.tables.seconds;
  const zoom = await withProbedServer((connection) => timeZooms(connection, file, rows));
  return [
    {
      work: 'plot, one column',
      target: 'no longer than `tables`',
      measured: `${ratio.toFixed(2)}× the time (${describeCost(result.plot)})`,
      met: ratio <= 1,
    },
    {
      work: 'plot, a zoom into 1%',
      target: '100 ms',
      measured: `${zoom.toFixed(0)} ms, the median of ${ZOOMS}`,
      met: zoom <= 100,
    },
  ];
}

async function timeZooms(connection, file, rows) {
  const params = { uri: pathToFileURL(file).href, job: '', choice: { table: 1, y: [2], against: 'row' } };
  await connection.sendRequest('wordspace/private/plot', params);
  const length = Math.floor(rows / 100);
  const times = [];
  for (let index = 0; index < ZOOMS; index++) {
    const from = 1 + Math.floor((rows * index) / ZOOMS);
    const start = performance.now();
    const { plot } = await connection.sendRequest('wordspace/private/plot', {
      ...params,
      zoom: { x: [from, from + length - 1] },
    });
    times.push(performance.now() - start);
    assert.equal(plot.rows, length);
  }
  return quantile(times, 0.5);
}
