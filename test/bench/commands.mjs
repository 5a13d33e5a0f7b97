// The command line beside its peers. Each group returns rows of { work, measured, target, met }.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { cat, duckdb, ours, wc } from './contenders.mjs';
import { measureEditing } from './editing.mjs';
import { RARE_WORD } from './inputs.mjs';
import { measurePlot } from './plot.mjs';
import { against, describeCost, memory } from './rows.mjs';
import { versionOf } from './timing.mjs';

const quoted = (file) => `'${file.replaceAll("'", "''")}'`;

const LOADTXT = `import sys, numpy
matrix = numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)
numpy.save(sys.stdout.buffer, matrix)`;

/** What `--match` is given, by the kind of pattern. Each picks a small share of the log. */
const PATTERNS = {
  'a literal in any case': ['--ignore-case', 'Finished on Node42'],
  'a pattern with a literal': ['ERROR .* 200 in [0-9]{2} ms'],
  'a pattern of classes': ['[A-Z]{3}\\s\\S[a-z]+\\S[0-9]{3}\\s'],
};

function assertSameFiles(one, other) {
  assert.equal(spawnSync('cmp', ['-s', one, other]).status, 0, `${one} and ${other} differ`);
}

/** Has us and a peer each write a file, which is removed before every run. */
function outputs(output) {
  const peerOutput = `${output}.peer`;
  const removing = (file) => () => fs.rmSync(file, { force: true });
  return {
    peerOutput,
    exporting: (...args) => ({ ...ours('export', '-o', output, ...args), before: removing(output) }),
    writing: (peer) => ({ ...peer, stdout: peerOutput, before: removing(peerOutput) }),
    copying: (query, format) => ({
      ...duckdb(`COPY (${query}) TO ${quoted(peerOutput)} (FORMAT ${format})`),
      before: removing(peerOutput),
    }),
    removeBoth: () => [output, peerOutput].forEach((file) => removing(file)()),
  };
}

/** Has DuckDB read both files, since equal rows need not be equal bytes. */
function assertSameRows(reader, ...files) {
  const [one, other] = files.map((file) => {
    const [program, ...args] = duckdb(`SELECT count(*), sum(hash(row)) FROM ${reader}(${quoted(file)}) AS row`).command;
    return JSON.parse(spawnSync(program, args).stdout);
  });
  assert.deepEqual(one, other);
}

export const COMMAND_GROUPS = {
  plot: measurePlot,
  cells: ({ input }) => measureEditing(input('stations', { size: 20e6 }), input('prose'), 'CSV'),
  stats: ({ input, race, extraPeers }) =>
    ['prose', 'numbers', 'log', 'cjk'].map((kind) => {
      const file = input(kind);
      const uutils = { command: ['coreutils', 'wc', file] };
      const result = race(`stats, ${kind}`, {
        wordspace: ours('stats', '--json', file),
        cat: cat(file),
        'GNU wc': wc(file),
        'uutils wc': uutils,
        ...extraPeers(file),
      });
      const { lines, words, bytes } = JSON.parse(result.wordspace.output);
      for (const peer of [result['GNU wc'], result['uutils wc']].filter(Boolean)) {
        const [peerLines, peerWords, peerBytes] = peer.output.trim().split(/\s+/).map(Number);
        assert.deepEqual([lines, bytes], [peerLines, peerBytes]);
        // Whether U+3000 ends a word depends on wc's version and locale.
        if (kind !== 'cjk') assert.equal(words, peerWords);
      }
      const more = ` beside GNU wc; ${(result.wordspace.seconds / result.cat.seconds).toFixed(1)}× the time of cat`;
      // On a gigabyte this mostly measures Node's start, so the target for speed is the trajectory's.
      const row = against(`stats, ${kind}`, result, 'GNU wc', 0, { mostMegabytes: 200, more });
      return { ...row, target: '200 MB' };
    }),

  encodings: ({ input, race }) =>
    [
      ['western', 'utf-16le'],
      ['cjk', 'utf-16le'],
      ['western', 'windows-1252'],
    ].map(([kind, encoding]) => {
      const work = `stats, ${kind} in ${encoding}`;
      const result = race(work, {
        wordspace: ours('stats', '--json', '--encoding', encoding, input(kind, { encoding })),
        'in UTF-8': ours('stats', '--json', input(kind)),
      });
      const [recoded, plain] = Object.values(result).map(({ output }) => JSON.parse(output));
      assert.deepEqual(
        [recoded.words, recoded.characters, recoded.blanks],
        [plain.words, plain.characters, plain.blanks],
      );
      const ratio = result.wordspace.seconds / result['in UTF-8'].seconds;
      return {
        work,
        target: 'within 3× of UTF-8',
        measured: `${ratio.toFixed(2)}× the time (${describeCost(result.wordspace)})`,
        met: ratio <= 3,
      };
    }),

  top: ({ input, race, extraPeers }) =>
    ['prose', 'numbers'].flatMap((kind) => {
      const file = input(kind);
      const top = (...more) => ours('top', '--json', file, ...more);
      const result = race(`top, ${kind}`, {
        wordspace: top(),
        '1 thread': top('--jobs', '1'),
        '2 threads': top('--jobs', '2'),
        'GNU wc': wc(file),
        ...extraPeers(file),
      });
      if (result['GNU wc'])
        assert.equal(JSON.parse(result.wordspace.output).words, Number(result['GNU wc'].output.trim().split(/\s+/)[1]));
      const scaling = result['1 thread'].seconds / result['2 threads'].seconds;
      return [
        against(`top, ${kind}`, result, 'GNU wc', kind === 'prose' ? 4 : 2, { mostMegabytes: 400 }),
        {
          work: `top, ${kind}, 2 threads against 1`,
          target: '1.7×',
          measured: `${scaling.toFixed(2)}×`,
          met: scaling >= 1.7,
        },
      ];
    }),

  count: ({ input, race }) =>
    Object.entries({ rare: RARE_WORD, common: 'the' }).map(([kind, word]) => {
      const file = input('prose');
      const result = race(`count, ${kind} word`, {
        wordspace: ours('count', word, file),
        ripgrep: { command: ['rg', '--count-matches', '-wF', word, file] },
      });
      if (result.ripgrep) assert.equal(result.wordspace.output, result.ripgrep.output);
      return against(`count, ${kind} word`, result, 'ripgrep', 0.91);
    }),

  export({ input, race, output }) {
    const { peerOutput, exporting, writing, removeBoth } = outputs(output);
    const rows = ['prose', 'numbers'].map((kind) => {
      const file = input(kind);
      const result = race(`export, ${kind}`, { wordspace: exporting(file), cat: writing({ command: ['cat', file] }) });
      assertSameFiles(file, output);
      const [speed, catSpeed] = [result.wordspace, result.cat].map(
        ({ seconds }) => fs.statSync(file).size / 1e6 / seconds,
      );
      const measured = `${Math.round(speed)} MB/s (${describeCost(result.wordspace)}); cat ${Math.round(catSpeed)} MB/s`;
      return {
        work: `export, ${kind}`,
        target: '500 MB/s, or half of cat',
        measured,
        met: speed >= Math.min(500, catSpeed / 2),
      };
    });
    for (const kind of ['prose', 'numbers']) {
      const tr = writing({ command: ['tr', '-s', ' '], stdin: input(kind) });
      const result = race(`export --collapse, ${kind}`, { wordspace: exporting(input(kind), '--collapse'), tr });
      // tr leaves one leading blank, which only the numbers have.
      if (result.tr && kind === 'prose') assertSameFiles(output, peerOutput);
      rows.push(against(`export --collapse, ${kind}`, result, 'tr', 2));
    }
    removeBoth();
    return rows;
  },

  match({ input, race, output }) {
    const { peerOutput, exporting, writing, removeBoth } = outputs(output);
    const file = input('log');
    return Object.entries(PATTERNS).map(([kind, args]) => {
      const result = race(`--match, ${kind}`, {
        wordspace: exporting(file, ...args.toSpliced(-1, 0, '--match')),
        ripgrep: writing({ command: ['rg', ...args, file] }),
      });
      if (result.ripgrep) assertSameFiles(output, peerOutput);
      removeBoth();
      return against(`--match, ${kind}`, result, 'ripgrep', 1.5, { mostMegabytes: 200 });
    });
  },

  where({ input, race, output }) {
    const { peerOutput, exporting, copying, removeBoth } = outputs(output);
    const file = input('csv');
    const result = race('--where, csv', {
      wordspace: exporting(file, '--where', 'vx > 1.96'),
      DuckDB: copying(`FROM read_csv(${quoted(file)}) WHERE vx > 1.96`, 'csv'),
    });
    assertSameRows('read_csv', output, peerOutput);
    removeBoth();
    return [against('--where, csv', result, 'DuckDB', 2, { mostMegabytes: 200 })];
  },

  npy({ input, race, output }) {
    const { peerOutput, exporting, writing, removeBoth } = outputs(output);
    const file = input('csv');
    const hasNumpy = versionOf('python3', '-c', 'import numpy') !== undefined;
    const result = race('npy, csv', {
      wordspace: exporting(file, '--format', 'npy'),
      ...(hasNumpy && { 'numpy.loadtxt': writing({ command: ['python3', '-c', LOADTXT, file] }) }),
    });
    if (hasNumpy) {
      const same = 'import sys, numpy; assert numpy.array_equal(*map(numpy.load, sys.argv[1:]))';
      assert.equal(spawnSync('python3', ['-c', same, output, peerOutput]).status, 0, 'the matrices differ');
    }
    removeBoth();
    return [against('npy, csv', result, 'numpy.loadtxt', 5, { mostMegabytes: 200 })];
  },

  parquet({ input, race, output }) {
    const { peerOutput, exporting, copying, removeBoth } = outputs(output);
    const file = input('csv');
    const result = race('parquet, csv', {
      wordspace: exporting(file, '--format', 'parquet'),
      DuckDB: copying(`FROM read_csv(${quoted(file)})`, 'parquet'),
    });
    assertSameRows('read_parquet', output, peerOutput);
    removeBoth();
    return [against('parquet, csv', result, 'DuckDB', 1, { mostMegabytes: 200 })];
  },

  tables({ input, race }) {
    const file = input('csv');
    const figures = ['min', 'max', 'avg', 'stddev'].map((figure) => `${figure}(COLUMNS(*))`).join(', ');
    const result = race('tables, csv', {
      wordspace: ours('tables', '--json', file),
      DuckDB: duckdb(`SELECT ${figures} FROM read_csv(${quoted(file)})`),
    });
    const [{ columns }] = JSON.parse(result.wordspace.output).tables;
    const own = columns.map(({ min, max, mean, deviation }) => [min.value, max.value, mean, deviation]);
    JSON.parse(result.DuckDB.output)[0].forEach((peer, at) => {
      const figure = own[at % columns.length][Math.floor(at / columns.length)];
      assert.ok(Math.abs(figure - peer) <= 1e-6 * Math.abs(peer), `${figure} is not DuckDB's ${peer}`);
    });
    return [against('tables, csv', result, 'DuckDB', 3, { mostMegabytes: 150 })];
  },

  check({ input, race }) {
    const file = input('numbers');
    const awk = { command: ['awk', '{n[NF]++} END {for (width in n) print width}', file] };
    const result = race('check, numbers', { wordspace: ours('check', file), awk });
    assert.equal(result.wordspace.output, '');
    if (result.awk) assert.equal(result.awk.output, '6\n');
    return [against('check, numbers', result, 'awk', 3, { mostMegabytes: 400 })];
  },

  report({ input, race, output }) {
    const file = input('numbers');
    const result = race('report, numbers', {
      wordspace: ours('report', file, '-o', `${output}.json`, '--force'),
      'GNU wc': wc(file),
    });
    fs.rmSync(`${output}.json`);
    return [against('report, numbers', result, 'GNU wc', 1, { mostMegabytes: 400 })];
  },

  startup({ input, race, output }) {
    fs.writeFileSync(output, fs.readFileSync(input('prose', { size: 1e6 })).subarray(0, 1000));
    const result = race(
      'stats, 1 KB',
      { wordspace: ours('stats', output), 'node -e 0': { command: [process.execPath, '-e', '0'] } },
      25,
    );
    fs.rmSync(output);
    const extra = 1000 * (result.wordspace.seconds - result['node -e 0'].seconds);
    return [
      {
        work: 'stats, 1 KB',
        target: 'within 40 ms of `node -e 0`',
        measured: `${extra.toFixed(0)} ms more`,
        met: extra <= 40,
      },
    ];
  },

  scale: ({ input, race, size }) =>
    ['stats', 'top'].map((command) => {
      const result = race(`${command}, ten times the prose`, {
        once: ours(command, input('prose')),
        'ten times': ours(command, input('prose', { size: 10 * size })),
      });
      const [once, tenfold] = Object.values(result);
      const ratio = tenfold.seconds / once.seconds;
      const measured = `${ratio.toFixed(1)}× the time; ${memory(tenfold)} against ${memory(once)}`;
      return {
        work: `${command}, ten times the size`,
        target: 'same memory, time in proportion',
        measured,
        met: ratio <= 11 && !(tenfold.megabytes > 1.15 * once.megabytes),
      };
    }),
};
