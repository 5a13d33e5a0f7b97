import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../server/src/analysis/statistics';
import { writeSafely } from '../../server/src/bytes/safe-write';
import { exportText } from '../../server/src/export/export';
import { pool } from '../../server/src/scan/pool';
import { openText } from '../../server/src/words/text';
import { CLI } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const LINES = 400_000;
const ROW = 'alpha beta\n';

/** Does `act` once, after the first block of the work. */
async function meanwhile(act, work) {
  const file = scratch.writeRepeated(ROW, LINES);
  const text = await openText(file);
  let hasActed = false;
  const onProgress = () => {
    if (!hasActed) act(file);
    hasActed = true;
  };
  try {
    return await work(text, { blockSize: 16_384, onProgress });
  } finally {
    await text.close();
  }
}

function overwrite(file, offset) {
  const descriptor = fs.openSync(file, 'r+');
  fs.writeSync(descriptor, 'a b', offset);
  // As if the write came a while after the file was made: some clocks tick only every few milliseconds.
  fs.futimesSync(descriptor, 2e9, 2e9);
  fs.closeSync(descriptor);
}

describe.each([1, 2])('during a scan with %i threads', (jobs) => {
  const statistics = (text, options) => analyze(text, { ...options, jobs, keepCallerFree: jobs > 1 });

  it.each([
    ['appended to', (file) => fs.appendFileSync(file, 'more words')],
    ['deleted', (file) => fs.rmSync(file)],
  ])('a file that is %s is described as it was', async (_, act) => {
    expect(await meanwhile(act, statistics)).toMatchObject({ words: 2 * LINES, bytes: ROW.length * LINES });
  });

  it.each([
    ['cut', (file) => fs.truncateSync(file, 1000)],
    ['rewritten at the same size', (file) => overwrite(file, 3_333_333)],
    ['rewritten and longer', (file) => fs.writeFileSync(file, 'other text\n'.repeat(LINES + 1))],
  ])('a file that is %s is an error', async (_, act) => {
    await expect(meanwhile(act, statistics)).rejects.toMatchObject({ kind: 'changed' });
  });

  it('a cancel is an error', async () => {
    const controller = new AbortController();
    const work = (text, options) => statistics(text, { ...options, signal: controller.signal });
    await expect(meanwhile(() => controller.abort(), work)).rejects.toMatchObject({ kind: 'cancelled' });
  });
});

it('a worker that dies fails its scan, and the next scan works', async () => {
  const inWorkers = (text, options) => analyze(text, { ...options, blockSize: 1024, jobs: 2, keepCallerFree: true });
  await expect(meanwhile(() => void pool.workers[0].terminate(), inWorkers)).rejects.toThrow('a worker thread stopped');
  expect((await meanwhile(() => {}, inWorkers)).words).toBe(2 * LINES);
});

it('an export whose source changes leaves the earlier target', async () => {
  const { target, state } = scratch.folderWithTarget();
  const work = (text, options) =>
    writeSafely(target, { sources: [], overwrite: true }, (write) => exportText(text, write, {}, options));
  await expect(meanwhile((file) => overwrite(file, 5), work)).rejects.toMatchObject({ kind: 'changed' });
  expect(state()).toEqual([['target'], 'earlier']);
});

it('an export that is killed leaves the earlier target', async () => {
  const { folder, target } = scratch.folderWithTarget();
  const child = spawn(process.execPath, [CLI, 'export', '-', '-o', target, '--force']);
  child.stdin.on('error', () => {}).write(ROW.repeat(LINES));
  await expect.poll(() => fs.readdirSync(folder).length).toBe(2);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(fs.readFileSync(target, 'utf8')).toBe('earlier');
});
