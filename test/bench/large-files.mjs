// What counts on a slow disk: a cold cache, a trajectory of 5 GB, and what the stored index saves.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { cat, forgetIndexes, ours } from './contenders.mjs';
import { RARE_WORD } from './inputs.mjs';
import { describeCost } from './rows.mjs';
import { quantile } from './timing.mjs';
import { withProbedServer } from './viewer.mjs';

const REOPENINGS = 5;

const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;

/** GNU dd can drop one file from the page cache, and needs no privileges for it. */
function evict(file) {
  const evicting = spawnSync('dd', [`if=${file}`, 'iflag=nocache', 'count=0']);
  assert.equal(evicting.status, 0, 'a cold cache needs GNU dd');
}

/** Returns the index's share of the file's size. */
function buildIndex(file) {
  const folder = process.env.WORDSPACE_INDEX_DIR;
  forgetIndexes();
  const [program, ...args] = ours('index', file).command;
  assert.equal(spawnSync(program, args).status, 0);
  const sizes = fs.readdirSync(folder, { recursive: true }).map((name) => fs.statSync(`${folder}/${name}`).size);
  return sizes.reduce((sum, size) => sum + size) / fs.statSync(file).size;
}

/** A new server is asked for all that the viewer shows of a file. */
function reopen(file) {
  return withProbedServer(async (connection, usage) => {
    const uri = pathToFileURL(file).href;
    const ask = (name, params) => connection.sendRequest(`wordspace/${name}`, { uri, ...params });
    const before = await usage();
    const started = performance.now();
    await connection.sendNotification('wordspace/private/viewer/open', { uri });
    const [{ lines }, lastLine, frameStart, hover] = await Promise.all([
      ask('analyze'),
      ask('private/viewer/line', { offset: fs.statSync(file).size - 1 }),
      ask('private/viewer/tableStart', { frame: 50 }),
      ask('private/viewer/hover', { offset: 0, count: true }),
      ask('private/viewer/findings'),
    ]);
    const milliseconds = performance.now() - started;
    assert.deepEqual([lastLine, frameStart > 0], [lines, true]);
    assert.match(JSON.stringify(hover), / times/);
    return { lines, milliseconds, bytesRead: (await usage()).bytesRead - before.bytesRead };
  });
}

export const LARGE_FILE_GROUPS = {
  cold({ input, race, output }) {
    const file = input('numbers');
    const cold = (contender) => ({ ...contender, before: () => evict(file) });
    const result = race('from a cold cache, numbers', {
      cat: cold(cat(file)),
      stats: cold(ours('stats', file)),
      report: cold(ours('report', file, '-o', `${output}.json`, '--force')),
    });
    fs.rmSync(`${output}.json`);
    return ['stats', 'report'].map((work) => ({
      work: `${work}, from a cold cache`,
      target: work === 'stats' ? 'one reading' : 'two readings',
      measured: `${(result[work].seconds / result.cat.seconds).toFixed(2)}× the time of cat (${describeCost(result[work])})`,
      met: result[work].bytesRead < (work === 'stats' ? 1.05 : 2.05) * fs.statSync(file).size,
    }));
  },

  trajectory({ input, race, size }) {
    const file = input('trajectory', { size: 5 * size });
    const result = race('stats, trajectory', { wordspace: ours('stats', '--json', file), cat: cat(file) });
    assert.equal(JSON.parse(result.wordspace.output).bytes, fs.statSync(file).size);
    const ratio = result.wordspace.seconds / result.cat.seconds;
    return [
      {
        work: 'stats, a trajectory of five times the size',
        target: '2× the time of cat',
        measured: `${ratio.toFixed(2)}× the time (${describeCost(result.wordspace)})`,
        met: ratio <= 2,
      },
    ];
  },

  async reopening({ input, race, size }) {
    const file = input('trajectory', { size: 5 * size });
    buildIndex(file);
    const rounds = [];
    while (rounds.length < REOPENINGS) rounds.push(await reopen(file));
    const milliseconds = quantile(
      rounds.map((round) => round.milliseconds),
      0.5,
    );
    const share = rounds[0].bytesRead / fs.statSync(file).size;
    const lastLines = ['export', file, '-o', '-', '--lines', `${rounds[0].lines - 9}:`];
    const result = race('the last ten lines, trajectory', {
      indexed: ours(...lastLines),
      scanned: ours(...lastLines, '--no-index'),
    });
    assert.equal(result.indexed.output, result.scanned.output);
    return [
      {
        work: 'opening a stored trajectory again',
        target: '200 ms, 1% read',
        measured: `${milliseconds.toFixed(0)} ms, ${percent(share)} read`,
        met: milliseconds <= 200 && share < 0.01,
      },
      {
        work: 'export of the last ten lines, through the index',
        target: '1% read',
        measured: `${describeCost(result.indexed)}; without it ${describeCost(result.scanned)}`,
        met: result.indexed.bytesRead < 0.01 * fs.statSync(file).size,
      },
    ];
  },

  index({ input, race, size, output }) {
    const rows = Object.entries({ numbers: 0.2, prose: 0.05, log: 0.05 }).map(([kind, most]) => {
      const share = buildIndex(input(kind));
      return { work: `word index, ${kind}`, target: percent(most), measured: percent(share), met: share <= most };
    });
    // The input has its rare word in every 4 MiB, so here it gets one that is rarer still.
    const word = `${RARE_WORD}ally`;
    const piece = fs.readFileSync(input('prose'));
    fs.writeFileSync(output, '');
    for (let times = 0; times < 10; times++) for (const part of [piece, `${word}\n`]) fs.appendFileSync(output, part);
    buildIndex(output);
    const result = race(`count, a rare word in ${(10 * size) / 1e9} GB`, {
      indexed: ours('count', word, output),
      scanned: ours('count', word, output, '--no-index'),
    });
    assert.deepEqual([result.indexed.output, result.scanned.output], ['10\n', '10\n']);
    const ratio = result.scanned.seconds / result.indexed.seconds;
    const share = result.indexed.bytesRead / fs.statSync(output).size;
    fs.rmSync(output);
    return [
      ...rows,
      {
        work: 'count of a rare word through the index, ten times the size',
        target: '20× a scan, 2% read',
        measured: `${ratio.toFixed(1)}× (${describeCost(result.indexed)}, ${percent(share)})`,
        met: ratio >= 20 && share < 0.02,
      },
    ];
  },
};
