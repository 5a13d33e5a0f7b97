import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { CLI, wordspace } from '../support/cli';
import { folder, large, pathOf, read, ROWS, write } from './support';

describe('the command line', () => {
  it('counts, ranks, checks, lists tables and reports, with worker threads', () => {
    const { file, words, lineEndings } = wordspace(['stats', large, '--json', '--jobs', '3']).json;
    assert.deepEqual([file, words, lineEndings.crlf], [large, 3 * ROWS, ROWS]);
    assert.equal(wordspace(['count', '2.50', large.toUpperCase().replace('GROSS', 'GROß')]).stdout, `${ROWS}\n`);
    assert.deepEqual(wordspace(['top', large, '--json', '-n', '1']).json.top, [{ word: '1.25', count: ROWS }]);
    const ragged = write('ragged.dat', `${'1 2 3\r\n'.repeat(20)}1 2\r\n${'1 2 3\r\n'.repeat(20)}`);
    const checked = wordspace(['check', ragged]);
    assert.deepEqual([checked.status, checked.stdout.startsWith(`${ragged}:21:1: warning`)], [1, true]);
    const [{ rows, columns }] = wordspace(['tables', large, '--json', '--jobs', '3']).json.tables;
    assert.deepEqual([rows, columns.map(({ mean }) => mean)], [ROWS, [1.25, 2.5, 3.75]]);
    assert.equal(wordspace(['report', large, '-o', pathOf('résumé.json'), '--jobs', '3']).stderr, '');
    assert.equal(JSON.parse(read(pathOf('résumé.json'))).table.rows, ROWS);
  });

  it('keeps every byte through pipes, an archive and a temporary file', () => {
    const bytes = Buffer.from('a\r\nb\n\x1a c\r'.repeat(600_000));
    // With --fix, a stream of this size is kept in a temporary file that has no name.
    const args = ['export', '-', '-o', '-', '--fix', '--disable', 'mixed-line-endings'];
    assert.ok(wordspace(args, { input: bytes }).bytes.equals(bytes));
    assert.equal(wordspace(['count', 'b', write('packed.gz', gzipSync(bytes))]).stdout, '600000\n');
  });

  it('replaces a target only with --force, and never the source under another spelling', () => {
    const [source, target] = [write('Été.txt', 'a  b '), write('Copie.txt', 'earlier')];
    assert.match(wordspace(['export', source, '-o', pathOf('COPIE.TXT')]).stderr, /the file exists/);
    assert.equal(wordspace(['export', source, '-o', target, '--force', '--trim']).stderr, '');
    assert.equal(read(target), 'a  b');
    for (const name of [source.toLowerCase(), source.replaceAll('\\', '/'), `\\\\?\\${source}`])
      assert.match(wordspace(['export', source, '-o', name, '--force', '--trim']).stderr, /the source itself/);
    assert.equal(read(source), 'a  b ');
  });

  it('names a missing file, and a folder', () => {
    assert.equal(wordspace(['stats', pathOf('où')]).stderr, `wordspace: ${pathOf('où')}: no such file or directory\n`);
    assert.match(wordspace(['stats', folder]).stderr, /this is a folder/);
  });

  it('waits for a reader to let go of the target', async () => {
    const [source, target] = [write('new.txt', 'new'), write('held.txt', 'earlier')];
    const reader = fs.openSync(target, 'r');
    const exited = once(spawn(process.execPath, [CLI, 'export', source, '-o', target, '--force']), 'exit');
    const isWritten = () => fs.readdirSync(folder).some((name) => name.endsWith('.part'));
    while (!isWritten() && read(target) === 'earlier') await setTimeout(20);
    await setTimeout(500);
    assert.equal(read(target), 'earlier');
    fs.closeSync(reader);
    assert.deepEqual([await exited, read(target), isWritten()], [[0, null], 'new', false]);
  });

  it('keeps the finished file if the reader never does', () => {
    const [source, target] = [write('new.txt', 'new'), write('locked.txt', 'earlier')];
    const reader = fs.openSync(target, 'r');
    const { status, stderr } = wordspace(['export', source, '-o', target, '--force']);
    fs.closeSync(reader);
    const [, kept] = /may have it open; the finished file is (.*locked\.new-\w+\.txt)/.exec(stderr);
    assert.deepEqual([status, read(target), read(kept)], [2, 'earlier', 'new']);
  });
});
