// Pipes, links, signals and permissions, as Linux and macOS have them.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { writeSafely } from '../../server/src/bytes/safe-write';
import { CLI, wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';
import { startServer, uriOf } from '../support/server';

const scratch = scratchFolder();
const large = scratch.writeRepeated('alpha beta\n', 2_000_000);

/** Runs a bash script in which `wordspace` is the built command. */
function bash(script, ...args) {
  const env = { ...process.env, NODE: process.execPath, CLI };
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', `wordspace() { "$NODE" "$CLI" "$@"; }; ${script}`, 'bash', ...args],
    { env, encoding: 'utf8' },
  );
  return { status, stdout, stderr };
}

it('reads pipes and process substitution, and ends quietly after head', () => {
  expect(bash('wordspace count beta <(cat "$1")', large).stdout).toBe('2000000\n');
  expect(bash('cat "$1" | wordspace top - -n 1', large).stdout).toContain('2,000,000        50%  alpha');
  expect(bash('wordspace export "$1" -o - | head -1', large)).toEqual({
    status: 0,
    stdout: 'alpha beta\n',
    stderr: '',
  });
});

it('refuses a folder on standard input', () => {
  expect(bash('wordspace stats - < "$1"', scratch.folder)).toEqual({
    status: 2,
    stdout: '',
    stderr: 'wordspace: -: this is a folder, not a file\n',
  });
});

it('finishes its work when nobody reads standard error', async () => {
  const { target, state } = scratch.folderWithTarget();
  const guessed = scratch.write(Buffer.from('20 °C\n', 'latin1'));
  const child = spawn(process.execPath, [CLI, 'export', guessed, '-o', target, '--force', '--utf8']);
  child.stderr.destroy();
  expect([...(await once(child, 'exit')), ...state()]).toEqual([0, null, ['target'], '20 °C\n']);
});

it('follows links, but not back to its source', () => {
  const { folder, target, state } = scratch.folderWithTarget();
  const source = scratch.write('a  b ');
  fs.symlinkSync(source, scratch.pathOf('to-source'));
  fs.symlinkSync(target, scratch.pathOf('to-target'));
  expect(wordspace(['export', source, '-o', scratch.pathOf('to-source'), '--force']).stderr).toContain(
    'the source itself',
  );
  expect(bash('wordspace export "$1" -o - >> "$1"', source).stderr).toContain('the source itself');
  expect(bash('wordspace export - -o "$1" --force < "$1"', source).stderr).toContain('the source itself');
  fs.chmodSync(target, 0o600);
  expect(wordspace(['export', scratch.pathOf('to-source'), '-o', scratch.pathOf('to-target'), '--force']).status).toBe(
    0,
  );
  expect([...state(), fs.statSync(`${folder}/target`).mode & 0o777]).toEqual([['target'], 'a  b ', 0o600]);
});

it('keeps the permissions of the file that it replaces, whatever the umask', () => {
  const { target } = scratch.folderWithTarget();
  fs.chmodSync(target, 0o664);
  expect(bash('umask 077; wordspace export "$1" -o "$2" --force', scratch.write('new'), target).status).toBe(0);
  expect([fs.readFileSync(target, 'utf8'), fs.statSync(target).mode & 0o777]).toEqual(['new', 0o664]);
});

it('does not replace a link that leads nowhere', () => {
  const link = scratch.pathOf();
  fs.symlinkSync('unmounted/result.txt', link);
  expect(wordspace(['export', scratch.write('new'), '-o', link])).toMatchObject({
    status: 2,
    stderr: `wordspace: ${link}: this is a link to a file that does not exist\n`,
  });
  expect(fs.readlinkSync(link)).toBe('unmounted/result.txt');
});

it('leaves the earlier target when there is no room for the new one', () => {
  const { target, state } = scratch.folderWithTarget();
  const run = bash('trap "" XFSZ; ulimit -f 2000; wordspace export "$1" -o "$2" --force', large, target);
  expect([run.status, run.stderr, ...state()]).toEqual([
    2,
    `wordspace: ${target}: file too large\n`,
    ['target'],
    'earlier',
  ]);
});

it('leaves the earlier target in a read-only folder', async () => {
  const { folder, target, state } = scratch.folderWithTarget();
  // No permission stops root, so for this one write the test is somebody else.
  const isRoot = process.geteuid() === 0;
  for (const [path, mode] of [
    [scratch.folder, 0o755],
    [target, 0o666],
    [folder, 0o555],
  ])
    fs.chmodSync(path, mode);
  if (isRoot) process.seteuid(65534);
  try {
    await expect(
      writeSafely(target, { sources: [], overwrite: true }, (write) => write(Buffer.from('new'))),
    ).rejects.toThrow(`${target}: permission denied`);
  } finally {
    if (isRoot) process.seteuid(0);
    fs.chmodSync(folder, 0o755);
  }
  expect(state()).toEqual([['target'], 'earlier']);
});

it.each(['SIGINT', 'SIGTERM'])('leaves the earlier target and nothing else after %s', async (signal) => {
  const { folder, target, state } = scratch.folderWithTarget();
  const child = spawn(process.execPath, [CLI, 'export', '-', '-o', target, '--force']);
  child.stdin.on('error', () => {}).write(fs.readFileSync(large));
  await expect.poll(() => fs.readdirSync(folder).length).toBe(2);
  child.kill(signal);
  expect([...(await once(child, 'exit')), ...state()]).toEqual([null, signal, ['target'], 'earlier']);
});

it('the server names the source of an export that it cannot reach', async () => {
  const server = await startServer();
  const exporting = server.request('wordspace/export', { uri: uriOf(`${large}/a`), target: uriOf(scratch.pathOf()) });
  await expect(exporting).rejects.toThrow(`${large}/a: not a directory`);
  await server.stop();
});

it('the server refuses a FIFO or a device rather than hang', async () => {
  const fifo = scratch.pathOf();
  execFileSync('mkfifo', [fifo]);
  const server = await startServer();
  for (const uri of [uriOf(fifo), uriOf('/dev/zero')])
    await expect(server.request('wordspace/analyze', { uri })).rejects.toThrow('a pipe or a device');
  await expect(server.request('wordspace/export', { uri: uriOf(large), target: uriOf(fifo) })).rejects.toThrow(
    'a pipe or a device',
  );
  await server.stop();
});
