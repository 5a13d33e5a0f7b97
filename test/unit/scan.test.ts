import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { summaryPass } from '../../server/src/analysis/summary';
import { pool } from '../../server/src/scan/pool';
import { scan } from '../../server/src/scan/scan';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const scanWith = (request) =>
  scratch.withText({ bytes: 'ab cd\n'.repeat(1000) }, (text) => scan(text, summaryPass, request));

it('gives even one small block to a worker, if the pass may stall', async () => {
  const request = { keepCallerFree: true, consume() {} };
  await scanWith(request);
  expect(pool.workers).toHaveLength(0);
  expect((await scanWith({ ...request, mayStall: true })).end).toBe(6000);
  expect(pool.workers).toHaveLength(1);
});

describe.each([{ jobs: 1 }, { jobs: 2 }, { jobs: 2, keepCallerFree: true }])(
  'a consumer that waits, with %j',
  (options) => {
    it('gets one block at a time, in order', async () => {
      const edges = [];
      const consume = async (_, { start, end }) => {
        edges.push(start);
        await setImmediate();
        edges.push(end);
      };
      await scanWith({ ...options, blockSize: 60, consume });
      expect(edges).toEqual(Array.from({ length: 200 }, (_, index) => 60 * Math.ceil(index / 2)));
    });

    it('fails the scan if it fails', async () => {
      const consume = () => setImmediate().then(() => Promise.reject(new Error('no good')));
      await expect(scanWith({ ...options, blockSize: 60, consume })).rejects.toThrow('no good');
    });
  },
);
