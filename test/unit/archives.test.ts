// The fixtures hold TEXT, as packed by zstd 1.5, xz 5.4, bzip2 1.0 and Info-ZIP 3.0.
import fs from 'node:fs';
import path from 'node:path';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { streamBytes } from '../../server/src/bytes/byte-source';
import { openBytes } from '../../server/src/bytes/input';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const TEXT = Array.from(
  { length: 30000 },
  (_, i) => `step ${i % 7}${i % 50 ? '' : ` ${(i * 7919) % 1009}`} done\n`,
).join('');
const fixture = (name) => fs.readFileSync(path.join(import.meta.dirname, '..', 'fixtures', 'archives', name));

async function unpack(bytes, options = {}) {
  const input = await openBytes('a', bytes, { encoding: 'utf-8', ...options });
  const pieces = [];
  try {
    for await (const piece of streamBytes(input.source())) pieces.push(piece);
  } finally {
    await input.close();
  }
  return { text: Buffer.concat(pieces).toString(), compression: input.compression, wasCut: input.wasCut?.() };
}

describe.each([
  ['gzip', 'gzip', gzipSync(TEXT)],
  ['zstd', 'zstd', fixture('steps.zst')],
  ['xz', 'xz', fixture('steps.xz')],
  ['xz with SHA-256', 'xz', fixture('sha256.xz')],
  ['bzip2', 'bzip2', fixture('steps.bz2')],
  ['zip', 'zip', fixture('steps.zip')],
  ['zip written to a pipe', 'zip', fixture('piped.zip')],
])('%s', (_, compression, packed) => {
  /** The last bytes, where the checks are, and some all over. */
  const places = [...packed.keys()].filter(
    (at) => at > 10 && (at % 97 === 0 || (at > packed.length - 48 && at % 3 === 0)),
  );

  it('is read from a file and from a pipe, also by what reads twice', () => {
    const file = scratch.write(packed);
    expect(wordspace(['stats', '--json', file]).json).toMatchObject({ compression, bytes: TEXT.length });
    expect(wordspace(['export', '-', '-o', '-'], { input: packed }).stdout === TEXT).toBe(true);
    expect(wordspace(['report', file, '-o', '-']).json.statistics.lines).toBe(30000);
  });

  it('loses nothing that follows it', async () => {
    const twice = await unpack(Buffer.concat([packed, packed])).catch((error) => error);
    if (compression === 'zip') expect(twice.message).toContain('followed by other data');
    else expect(twice.text === TEXT + TEXT).toBe(true);
    await expect(unpack(Buffer.concat([packed, Buffer.from('more words')]))).rejects.toMatchObject({ kind: 'damaged' });
  });

  it('gives an error or the true text, wherever it is damaged', async () => {
    let errors = 0;
    for (const at of places) {
      const flipped = Buffer.from(packed).fill(packed[at] ^ 0x10, at, at + 1);
      for (const damaged of [flipped, Buffer.from(packed).fill(0, at, Math.min(at + 40, packed.length))]) {
        const outcome = await unpack(damaged).catch((error) => error);
        if (outcome instanceof Error) errors++;
        expect(outcome.text === TEXT || ['damaged', 'binary', 'limit'].includes(outcome.kind), `at ${at}`).toBe(true);
      }
    }
    expect(errors).toBeGreaterThan(places.length);
  });

  it('says how far it is good wherever it is cut, and gives that part on request', async () => {
    let longest = 0;
    for (const cut of places.map((at) => packed.subarray(0, at))) {
      const { message } = await unpack(cut).catch((error) => error);
      expect(message).toContain(`a: the ${compression} archive is cut short`);
      const good = Number(/after ([\d,]+) bytes? of text/.exec(message)?.[1].replaceAll(',', '') ?? 0);
      expect(good).toBeGreaterThanOrEqual(longest);
      longest = good;
      if (good === 0) continue;
      const { text, wasCut } = await unpack(cut, { partial: true });
      expect([text === TEXT.slice(0, good), text.length, wasCut]).toEqual([true, good, true]);
    }
    expect(longest).toBeGreaterThan(TEXT.length / 2);
    expect((await unpack(packed, { partial: true })).wasCut).toBe(false);
  });
});

it('gives all that zlib can get out of a large cut archive, and marks its figures', () => {
  const cut = gzipSync(TEXT.repeat(30)).subarray(0, -5000);
  const good = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH });
  const file = scratch.write(cut);
  expect(wordspace(['stats', file])).toMatchObject({ status: 2, stderr: expect.stringContaining('--partial reads') });
  const run = wordspace(['export', '--partial', file, '-o', '-']);
  expect([run.status, run.bytes.equals(good)]).toEqual([0, true]);
  expect(run.stderr).toContain('only the first part');
  expect(wordspace(['stats', '--partial', '--json', file]).json).toMatchObject({ partial: true, bytes: good.length });
});

it('reads the one file of a zip that also has folders and the extras of macOS', async () => {
  expect((await unpack(fixture('finder.zip'))).text === TEXT).toBe(true);
});

it('refuses a zip of several files, from a pipe too', async () => {
  await expect(openBytes('a', fixture('several.zip'))).rejects.toThrow('holds more than one file');
  const run = wordspace(['stats', '-'], { input: fixture('several.zip') });
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('holds more than one file') });
});

it.each([
  ['zst', '128 MiB'],
  ['xz', '64 MiB'],
])('reads .%s with a window of up to %s, and names that limit', async (ending, limit) => {
  expect((await unpack(fixture(`widest.${ending}`))).text === TEXT).toBe(true);
  await expect(unpack(fixture(`wide.${ending}`))).rejects.toThrow(`needs a window of over ${limit}`);
});

it('takes an archive as it is when asked to read what is binary', async () => {
  expect((await unpack(fixture('steps.xz'), { binary: true })).compression).toBeUndefined();
});
