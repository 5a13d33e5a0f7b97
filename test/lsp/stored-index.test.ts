import fs from 'node:fs';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { clearIndexes, Entry } from '../../server/src/store/folder';
import { scratchFolder } from '../support/files';
import { preloading } from '../support/preload';
import { assetPath } from '../support/assets';
import { startServer, uriOf } from '../support/server';

const PRIVATE = 'wordspace/private';
const ROW = `${'1.25'.padEnd(100)}7 C\n`;
const ROWS = 1_000_000;
const scratch = scratchFolder();
let file, uri, size;
beforeAll(() => {
  file = scratch.writeRepeated(ROW, ROWS);
  fs.appendFileSync(file, `1.25 7\n${ROW}`);
  [uri, size] = [uriOf(file), fs.statSync(file).size];
});
beforeEach(() => void clearIndexes());

/** `read` gives the bytes that all its threads have read of the file so far. */
async function start(initializationOptions = undefined, prelude = '') {
  const log = scratch.write('');
  const counting = `const { readSync } = fs; fs.readSync = (descriptor, ...rest) => {
    const count = readSync(descriptor, ...rest);
    if (fs.fstatSync(descriptor).size >= ${size}) fs.appendFileSync(${JSON.stringify(log)}, count + ' ');
    return count; };`;
  // A worker takes no arguments from its parent, so it is given the same code to run first.
  const inWorkers = `const { Worker } = threads; threads.Worker = class extends Worker { constructor(script, options) {
    super(${JSON.stringify(`const fs = require('node:fs'); ${counting}`)} + 'require(' + JSON.stringify(script) + ')', { ...options, eval: true }); } };`;
  const args = [...preloading(counting + inWorkers + prelude), assetPath('server.js'), '--stdio'];
  const server = await startServer({ args, initializationOptions });
  const read = () =>
    fs
      .readFileSync(log, 'utf8')
      .split(' ')
      .reduce((sum, count) => sum + Number(count), 0);
  return {
    ...server,
    read,
    async open() {
      await server.notify(`${PRIVATE}/watch`, { uri });
      const { statistics } = await server.next('wordspace/statistics');
      return { statistics, totals: (await server.next(`${PRIVATE}/findingTotals`)).totals };
    },
    end: () => server.request('shutdown', undefined).then(() => server.stop()),
  };
}

it('reads a file once where the system cannot cache it, and under 1% of it in the next run', async () => {
  const first = await start(undefined, 'os.totalmem = () => 1e8;');
  const figures = await first.open();
  expect(figures).toMatchObject({ statistics: { lines: ROWS + 2 }, totals: { 'ragged-row': 1 } });
  expect(first.read() / size).toBeCloseTo(1.04, 1);
  expect(await first.request('wordspace/countWord', { uri, word: 'C' })).toEqual({ count: ROWS + 1 });
  await first.end();

  const second = await start();
  expect(await second.open()).toEqual(figures);
  expect(await second.request('wordspace/countWord', { uri, word: 'C' })).toEqual({ count: ROWS + 1 });
  expect(second.read() / size).toBeLessThan(0.01);
  await second.end();
});

it('does not make the statistics wait for the tables of a file that is mostly one line', async () => {
  const crashed = scratch.writeRepeated(ROW, 1000);
  fs.truncateSync(crashed, 2 * size);
  const server = await start({ index: { enabled: false } }, 'os.totalmem = () => 1e8;');
  await server.notify(`${PRIVATE}/watch`, { uri: uriOf(crashed) });
  expect((await server.next('wordspace/statistics')).statistics.lines).toBe(1001);
  // The tables would have read the line once more.
  expect(server.read() / (2 * size)).toBeLessThan(1.9);
  await server.stop();
});

it('waits to be asked for a file over the set size, and numbers its lines then', async () => {
  const server = await start({ countUpTo: 0.05, index: { enabled: false } });
  const ask = (name, params = {}) => server.request(`${PRIVATE}/viewer/${name}`, { uri, ...params });
  await server.notify(`${PRIVATE}/viewer/open`, { uri });
  await server.notify(`${PRIVATE}/watch`, { uri });
  expect(await server.next(`${PRIVATE}/failure`)).toMatchObject({ uncountedBytes: size });
  expect((await ask('page', { offset: size, before: 2, after: 0 })).file.isUncounted).toBe(true);
  await Promise.all([ask('findings'), ask('tables', { mayGuess: false })]);
  expect(server.read() / size).toBeLessThan(0.1);

  const counting = ask('hover', { offset: 0, count: true, ticket: 'count' });
  await server.next(`${PRIVATE}/viewer/progress`, ({ percentage }) => percentage > 0);
  expect((await ask('hover', { offset: 0, count: false, soFar: true })).text.headline).toMatch(/^[\d,]+ times so far$/);
  expect((await counting).text).toMatchObject({ headline: '1,000,002 times' });

  await server.notify(`${PRIVATE}/readAs`, { uri, count: true });
  await server.next('wordspace/statistics');
  expect((await ask('page', { offset: size, before: 0, after: 0 })).line).toBe(ROWS + 2);
  await server.end();
  expect(Entry.of(file).exists).toBe(false);
});

it('indexes on request, for another window too, and counts a rare word in under 2% of the file', async () => {
  const [one, other] = await Promise.all([start(), start()]);
  expect(await other.request('wordspace/countWord', { uri, word: '7' })).toEqual({ count: ROWS + 2 });
  expect((await one.request(`${PRIVATE}/index`, { uri })).bytes / size).toBeLessThan(0.01);
  expect(one.read() / size).toBeCloseTo(1.04, 1);
  const before = other.read();
  expect(await other.request('wordspace/countWord', { uri, word: 'absent' })).toEqual({ count: 0 });
  expect((other.read() - before) / size).toBeLessThan(0.02);
  await other.end();
  expect((await one.request(`${PRIVATE}/clearIndexes`, {})).bytes).toBeGreaterThan(0);
  await one.end();
  expect(Entry.of(file).exists).toBe(false);
});

it('works without a cache folder that it can write to, and says so only when asked to index', async () => {
  const server = await start(undefined, `process.env.WORDSPACE_INDEX_DIR = ${JSON.stringify(file)};`);
  expect(await server.request('wordspace/analyze', { uri })).toMatchObject({ lines: ROWS + 2 });
  await expect(server.request(`${PRIVATE}/index`, { uri })).rejects.toMatchObject({ data: { kind: 'io' } });
  await server.end();
});
