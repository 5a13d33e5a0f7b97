import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';

const scratch = scratchFolder();
const EXAMPLE = ' a  b\tc \r\n\nd ';

it('prints the statistics as JSON, one file a line, and goes on past one that fails', () => {
  const [file, absent] = [scratch.write(EXAMPLE, 'a b#%é.txt'), scratch.pathOf()];
  const run = wordspace(['stats', '--json', absent, file, '-'], { input: 'x y' });
  const [first, second] = run.stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(first).toEqual({
    ...{
      file,
      encoding: 'utf-8',
      encodingGuessed: false,
      bom: false,
      bytes: 13,
      characters: 13,
      invalidBytes: 0,
      words: 4,
      lines: 3,
    },
    lineEndings: { lf: 1, crlf: 1, cr: 0 },
    blanks: {
      total: 6,
      spaces: 5,
      tabs: 1,
      other: 0,
      runs: 5,
      longestRun: 2,
      leading: 1,
      trailing: 2,
      trailingLines: 2,
    },
    wordsPerLine: { 0: 1, 1: 1, 3: 1 },
  });
  expect(second).toMatchObject({ file: '-', words: 2 });
  expect([run.status, run.stderr]).toEqual([2, `wordspace: ${absent}: no such file or directory\n`]);
});

it('takes stats as the default command', () => {
  expect(wordspace([scratch.write('word '.repeat(1500))]).stdout).toMatch(/^ {2}Words +1,500$/m);
});

it('counts a word, also one with a minus or none at all', () => {
  const file = scratch.write('1.5 -1.5 11.5 1.5');
  expect(wordspace(['count', '1.5', file]).stdout).toBe('2\n');
  expect(wordspace(['count', '--', '-1.5', file]).stdout).toBe('1\n');
  expect(wordspace(['count', '1.5 -1.5', file])).toMatchObject({
    status: 0,
    stdout: '0\n',
    stderr: expect.stringContaining('never holds a blank'),
  });
});

it('lists the commonest words without letting them steer the terminal or look alike', () => {
  const input = Buffer.from('b \x1b[2J b \xff \xfe', 'latin1');
  const args = ['top', '-', '--encoding', 'utf-8'];
  expect(wordspace(args, { input }).stdout).toBe(
    '5 words, 4 different\n2        40%  b\n1        20%  \\u{001B}[2J\n1        20%  \\xFE\n1        20%  \\xFF\n',
  );
  expect(wordspace([...args, '--json'], { input }).json.top.slice(2)).toEqual([
    { word: '\ufffd', count: 1, escaped: '\\xFE' },
    { word: '\ufffd', count: 1, escaped: '\\xFF' },
  ]);
});

it('exports to a new file, and over an old one only when forced', () => {
  const [file, target] = [scratch.write(EXAMPLE), scratch.pathOf()];
  expect(wordspace(['export', file, '-o', target])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(wordspace(['export', file, '-o', target, '--trim'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(fs.readFileSync(target, 'utf8')).toBe(EXAMPLE);
  wordspace(['export', file, '-o', target, '--trim', '--lines', ':1', '--force']);
  expect(fs.readFileSync(target, 'utf8')).toBe(' a  b\tc\r\n');
  expect(wordspace(['export', file, '-o', file, '--force']).stderr).toContain('the source itself');
});

it('checks with an exit status fit for CI, and fixes from a pipe', () => {
  const rows = '1.5 2.5\n'.repeat(9);
  const [good, bad] = [scratch.write(`${rows}1.5 2.5 \n`), scratch.write(`${rows}1.5 −2.5\n`)];
  expect(wordspace(['check', good, bad])).toMatchObject({
    status: 1,
    stdout: `${bad}:10:5: warning: Unicode minus sign (U+2212) in a number; a parser expects "-" [lookalike-character]\n`,
  });
  expect(
    wordspace(['check', good, bad, '--disable', 'lookalike-character', '--enable', 'trailing-blanks']),
  ).toMatchObject({
    status: 0,
    stdout: `${good}:10:8: info: 1 blank at the end of the line [trailing-blanks]\n`,
  });
  expect(wordspace(['check', scratch.pathOf(), bad]).status).toBe(2);
  expect(wordspace(['export', '-', '-o', '-', '--fix'], { input: fs.readFileSync(bad) }).stdout).toBe(
    `${rows}1.5 -2.5\n`,
  );
});

describe('refuses in one line, with status 2,', () => {
  it.each([
    [['stats', '--jobs', '0'], 'whole number from 1 to 64'],
    [['stats', '--encoding', 'klingon'], 'unknown encoding "klingon"'],
    [['stats', '--encoding', 'utf-7'], 'unknown encoding "utf-7"'],
    [['stats', '--separators', ''], 'separator set is empty'],
    [['stats', '--jsno'], "unknown option '--jsno'"],
    [['top', '-n', 'many'], 'whole number'],
    [['export'], "'-o, --output <out>' not specified"],
    [['export', '-o', '-', '--lines', '3:2'], 'A no later than B'],
    [['check', '--disable', 'ragged'], 'The codes are ragged-row'],
    [['stats', scratch.folder], 'this is a folder'],
  ])('%j', (args, cause) => {
    const { status, stderr } = wordspace([...args, scratch.write('a')]);
    expect([status, stderr.split('\n')]).toEqual([2, [expect.stringContaining(cause), '']]);
  });
});

it.each(['stats', 'count', 'top', 'export', 'check', 'lsp'])('has help for %s', (command) => {
  expect(wordspace([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: wordspace ${command}`),
  });
});
