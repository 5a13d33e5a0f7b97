// A cluster's login node: little address space, and threads or memory that the system refuses.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createProtocolConnection, IPCMessageReader, IPCMessageWriter } from 'vscode-languageserver-protocol/node';
import { assetPath } from '../support/assets';
import { CLI, wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';
import { preloading } from '../support/preload';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
const ROWS = 6_000_000;
/** Large enough for a score of threads. */
const large = scratch.writeRepeated('1.25 2.50 3.75\n', ROWS);
const small = scratch.write('a b a\n');

/** Bash's arguments that run Node under `ulimit -v`. */
const limited = (args, kilobytes = 8_000_000) => [
  '-c',
  `ulimit -v ${kilobytes}; exec "$@"`,
  'bash',
  process.execPath,
  ...args,
];

function runLimited(args, kilobytes = undefined) {
  const { status, stdout, stderr } = spawnSync('bash', limited(args, kilobytes), { encoding: 'utf8' });
  return { status, stdout, stderr };
}

const isAlive = (id) =>
  /^\d+ \(.*\) [^Z]/.test(fs.existsSync(`/proc/${id}`) ? fs.readFileSync(`/proc/${id}/stat`, 'utf8') : '');
const childOf = ({ pid }) => Number(fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));

// Other systems do not enforce the limit.
describe.runIf(process.platform === 'linux')('under ulimit -v 8000000', () => {
  it.each([
    ['stats', large, '--json'],
    ['count', '2.50', large],
    ['top', large, '--json'],
    ['check', large, '--json'],
    ['tables', large, '--json'],
  ])('%s answers as it does without a limit, with 64 threads asked for', (...args) => {
    const { stdout } = wordspace(args);
    expect(stdout).not.toBe('');
    expect(runLimited([CLI, ...args, '--jobs', '64'])).toEqual({ status: 0, stdout, stderr: '' });
  });

  it('report and export write their files', () => {
    const [report, copy] = [scratch.pathOf('report.json'), scratch.pathOf()];
    const done = { status: 0, stdout: '', stderr: '' };
    expect(runLimited([CLI, 'report', large, '-o', report, '--jobs', '64'])).toEqual(done);
    expect(JSON.parse(fs.readFileSync(report, 'utf8')).table.rows).toBe(ROWS);
    expect(runLimited([CLI, 'export', large, '-o', copy, '--fix'])).toEqual(done);
    expect(fs.readFileSync(copy).equals(fs.readFileSync(large))).toBe(true);
  });

  it('needs no worker where the limit leaves room for none', () => {
    expect(runLimited([CLI, 'count', '2.50', large, '--jobs', '8'], 2_000_000).stdout).toBe(`${ROWS}\n`);
  });

  it('keeps the exit status, standard input and the descriptors that arguments name', () => {
    const script = `ulimit -v 8000000; w() { "$1" "$2" count a "$3"; }
      w "$1" "$2" - <"$3"; w "$1" "$2" <(cat "$3"); w "$1" "$2" /dev/fd/7 7<"$3"; w "$1" "$2" "$3.gone"`;
    const run = spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI, small], { encoding: 'utf8' });
    expect(run).toMatchObject({
      status: 2,
      stdout: '2\n2\n2\n',
      stderr: `wordspace: ${small}.gone: no such file or directory\n`,
    });
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves no process and no unfinished file after %s', async (signal) => {
    const { folder, target, state } = scratch.folderWithTarget();
    const fifo = scratch.pathOf();
    spawnSync('mkfifo', [fifo]);
    const parent = spawn('bash', limited([CLI, 'export', fifo, '-o', target, '--force']));
    const feed = await fs.promises.open(fifo, 'w');
    await feed.writeFile('a b\n'.repeat(1_000_000));
    await expect.poll(() => fs.readdirSync(folder).length).toBe(2);
    const child = childOf(parent);
    expect(isAlive(child)).toBe(true);
    parent.kill(signal);
    expect(await once(parent, 'exit')).toEqual([null, signal]);
    await expect.poll(() => isAlive(child)).toBe(false);
    await feed.close();
    expect(state()).toEqual([['target'], 'earlier']);
  });

  async function useServer(request, notify) {
    const uri = uriOf(small);
    await notify('textDocument/didOpen', { textDocument: { uri, version: 1, text: 'a b a\n' } });
    const hover = await request('textDocument/hover', { textDocument: { uri }, position: { line: 0, character: 0 } });
    expect(hover.contents.value).toContain('2 times');
    const target = scratch.pathOf();
    const [statistics, { bytes }] = await Promise.all([
      request('wordspace/analyze', { uri: uriOf(large) }),
      request('wordspace/export', { uri: uriOf(large), target: uriOf(target) }),
    ]);
    expect([statistics.words, bytes, fs.statSync(target).size]).toEqual([3 * ROWS, 15 * ROWS, 15 * ROWS]);
  }

  it('the server gives hover, statistics, an export and a report over standard streams', async () => {
    const server = await startServer({ program: 'bash', args: limited([CLI, 'lsp', '--stdio']) });
    await useServer(server.request, server.notify);
    expect((await server.next('wordspace/statistics')).statistics.words).toBe(3);
    expect((await server.request('wordspace/private/report', { uri: uriOf(large), job: '1' })).bytes).toBe(15 * ROWS);
    await server.request('shutdown', undefined);
    await server.notify('exit', undefined);
    expect(await server.exited).toEqual([0, null]);
  });

  it('so does the server as VS Code forks it, and it ends with its channel', async () => {
    const args = [assetPath('server.js'), '--node-ipc', `--clientProcessId=${process.pid}`];
    const parent = spawn('bash', limited(args), { stdio: ['pipe', 'pipe', 'inherit', 'ipc'] });
    const connection = createProtocolConnection(new IPCMessageReader(parent), new IPCMessageWriter(parent));
    const published = new Promise((resolve) => connection.onNotification('wordspace/statistics', resolve));
    connection.listen();
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    await useServer(connection.sendRequest, connection.sendNotification);
    expect((await published).statistics.words).toBe(3);
    const child = childOf(parent);
    parent.disconnect();
    await once(parent, 'exit');
    expect(isAlive(child)).toBe(false);
  });

  it('the library names the flag that its host needs, and works with it', () => {
    const script = `require(${JSON.stringify(assetPath('index.js'))}).WordReader.from('a b')
      .then((reader) => reader.next()).then(({ text }) => console.log(text), (error) => console.log(error.kind, error.message))`;
    expect(runLimited(['-e', script]).stdout).toMatch(/^limit .*ulimit -v 8000000.* --disable-wasm-trap-handler\n$/);
    expect(runLimited(['--disable-wasm-trap-handler', '-e', script]).stdout).toBe('a\n');
  });
});

describe.each([
  ['every thread', `threads.Worker = class { constructor() { throw new Error('EAGAIN'); } };`],
  [
    'every second thread, after a while',
    `const { Worker } = threads; let started = 0;
     threads.Worker = class extends Worker { constructor(...args) { super(...args); if (started++ % 2 === 0) this.terminate(); } };`,
  ],
  [
    "the workers' memory",
    `const { Worker } = threads;
     const refuse = 'WebAssembly.Memory = class { constructor() { throw new RangeError(); } };';
     threads.Worker = class extends Worker {
       constructor(file, options) { super(refuse + 'require(' + JSON.stringify(file) + ')', { ...options, eval: true }); }
     };`,
  ],
])('where the system refuses %s', (_, refusal) => {
  it('the command line and the server go on with what there is', async () => {
    const { top } = wordspace(['top', large, '--json', '--jobs', '4'], { nodeArgs: preloading(refusal) }).json;
    expect(top.map(({ count }) => count)).toEqual([ROWS, ROWS, ROWS]);
    const server = await startServer({ args: [...preloading(refusal), assetPath('server.js'), '--stdio'] });
    expect((await server.request('wordspace/analyze', { uri: uriOf(large) })).words).toBe(3 * ROWS);
    await server.stop();
  });
});
