// npm run bench [-- GROUP... --size BYTES --runs N --dir FOLDER --peer 'COMMAND {}']
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nodeOnLoopback } from '../../scripts/support/loopback.mjs';
import { installAndBuild } from '../../scripts/support/project.mjs';
import { forgetIndexes } from './contenders.mjs';
import { quantile, race, versionOf } from './timing.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: 'string', default: '1e9' },
    runs: { type: 'string', default: '5' },
    dir: { type: 'string', default: path.join(import.meta.dirname, '..', '..', '.cache', 'bench') },
    peer: { type: 'string', multiple: true, default: [] },
  },
});

// These import packages, so they wait for the install.
installAndBuild();
const { COMMAND_GROUPS } = await import('./commands.mjs');
const { measureEditing } = await import('./editing.mjs');
const { LARGE_FILE_GROUPS } = await import('./large-files.mjs');
const { measureSaving } = await import('./saving.mjs');
const { measureViewer } = await import('./viewer.mjs');
const { writeVsix } = await import('../../scripts/support/vsix.mjs');
const { installEditor } = await import('../../scripts/editor/install.mjs');
const { inputFile } = await import('./inputs.mjs');

const GROUPS = {
  ...COMMAND_GROUPS,
  ...LARGE_FILE_GROUPS,
  editing: async ({ input }) => [
    ...(await measureEditing(input('prose', { size: 20e6 }), input('numbers'), 'prose')),
    ...(await measureEditing(input('numbers', { size: 20e6 }), input('prose'), 'numbers')),
  ],
  viewer: ({ input, size }) => measureViewer(input('numbers', { size: 5 * size })),
  saving: ({ input, output }) => measureSaving(input('numbers'), output, Number(values.runs)),
  async activation({ output }) {
    await installEditor();
    await writeVsix();
    nodeOnLoopback(['test/bench/activation.mjs', output]);
    const [median, peer] = Object.values(JSON.parse(fs.readFileSync(output, 'utf8'))).map((times) =>
      quantile(times, 0.5),
    );
    fs.rmSync(output);
    return [
      {
        work: 'extension activation with no tab',
        target: 'under 50 ms',
        measured: `${median} ms (Merge Conflict: ${peer} ms)`,
        met: median < 50,
      },
    ];
  },
};

const unknown = positionals.find((name) => !(name in GROUPS));
if (unknown) throw new Error(`No group "${unknown}". The groups are ${Object.keys(GROUPS).join(', ')}.`);

process.env.WORDSPACE_INDEX_DIR = path.join(values.dir, 'indexes');
const size = Number(values.size);
const bench = {
  size,
  output: path.join(values.dir, 'output'),
  input: (kind, options = {}) => inputFile(values.dir, kind, options.size ?? size, options.encoding),
  extraPeers: (file) =>
    Object.fromEntries(
      values.peer.map((peer) => [
        peer,
        { command: ['sh', '-c', peer.replaceAll('{}', '"$0"'), file], discarded: true },
      ]),
    ),
  race(title, contenders, runs = Number(values.runs)) {
    const results = race(contenders, runs);
    const [first] = Object.values(results);
    console.log(`\n${title}`);
    for (const [name, result] of Object.entries(results))
      console.log(`  ${name.padEnd(12)} ${result ? describe(result, first) : 'missing'}`);
    return results;
  },
};

function describe({ seconds, least, most, megabytes, bytesRead }, first) {
  const memory = megabytes ? `${Math.round(megabytes)} MB` : 'memory needs GNU time';
  return `${seconds.toFixed(3)} s (${least.toFixed(3)} to ${most.toFixed(3)})  ${(seconds / first.seconds).toFixed(2).padStart(6)}×  ${memory}  ${Math.round(bytesRead / 1e6)} MB read`;
}

fs.mkdirSync(values.dir, { recursive: true });
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}, Node ${process.versions.node}`);
console.log(
  [
    ['wc', '--version'],
    ['coreutils', 'wc', '--version'],
    ['rg', '--version'],
    ['awk', '-W', 'version'],
  ]
    .map((command) => versionOf(...command) ?? `no ${command[0]}`)
    .join('; '),
);

const rows = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(GROUPS)) {
  // No group may gain by what another has stored, and the user's indexes stay untouched.
  forgetIndexes();
  try {
    rows.push(...(await GROUPS[name](bench)));
  } catch (error) {
    // The other groups' results are not lost with it.
    console.error(error);
    rows.push({ work: name, measured: 'failed: see above', target: '', met: false });
    process.exitCode = 1;
  }
}
console.log('\n| Work | Measured | Target | Met |\n| --- | --- | --- | --- |');
for (const { work, measured, target, met } of rows)
  console.log(`| ${work} | ${measured} | ${target} | ${met === undefined ? 'not known' : met ? 'yes' : '**no**'} |`);
