// The npm package as a user gets it: installed far from the checkout, with nothing else beside it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { node, npm, root, run } from '../../scripts/support/commands.mjs';
import { findPythonWithNumpy } from '../../scripts/support/system-programs.mjs';

const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'wordspace package ')));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 }));

function tarball() {
  npm(['pack', '--pack-destination', scratch], { stdio: 'pipe' });
  return path.join(
    scratch,
    fs.readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

/** A repository of the working tree as it is now, committed or not. It has no dist/, so npm must build one. */
function gitUrl() {
  const repository = path.join(scratch, 'repository.git');
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  const git = (...args: string[]) =>
    run('git', [...identity, `--git-dir=${repository}`, `--work-tree=${root}`, ...args], { stdio: 'pipe' });
  run('git', ['init', '--bare', repository], { stdio: 'pipe' });
  git('add', '--all');
  git('commit', '--no-verify', '--message=Snapshot');
  return `git+${pathToFileURL(repository)}`;
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (origin, specifier) => {
  const project = path.join(scratch, origin);
  const inProject = { cwd: project, stdio: 'pipe', timeout: 100_000 } as const;
  const bin = path.join(project, 'node_modules', '.bin');
  const wordspace = (...args: string[]) =>
    run(path.join(bin, process.platform === 'win32' ? 'wordspace.cmd' : 'wordspace'), args, inProject);
  const write = (name: string, content: string) => fs.writeFileSync(path.join(project, name), content);

  beforeAll(() => {
    fs.mkdirSync(project);
    write('package.json', '{ "private": true }');
    write('small.txt', 'one  two one\n');
    npm(['install', '--prefer-offline', '--no-audit', '--no-fund', specifier()], { cwd: project, stdio: 'pipe' });
  });

  test('it brings no other package, and no stray file', () => {
    const installed = path.join(project, 'node_modules');
    expect(fs.readdirSync(installed).filter((name) => !name.startsWith('.'))).toEqual(['wordspace']);
    expect(fs.readdirSync(path.join(installed, 'wordspace')).sort()).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'package.json',
    ]);
    const dist = fs.readdirSync(path.join(installed, 'wordspace', 'dist'));
    expect(dist).toContain('THIRD-PARTY-NOTICES.txt');
    const fontsOfPdf = ['DejaVuSansCondensed-Bold.ttf', 'DejaVuSansCondensed.ttf'];
    expect(dist.filter((name) => /\.(map|ttf)$|^(extension|viewer)/.test(name)).sort()).toEqual(fontsOfPdf);
  });

  test('the command line counts, with its worker threads too', () => {
    expect(wordspace('count', 'one', 'small.txt').trim()).toBe('2');
    write('large.txt', 'one  two one\n'.repeat(8_000_000));
    expect(JSON.parse(wordspace('stats', '--json', '--jobs', '2', 'large.txt')).words).toBe(24_000_000);
  });

  test('the library loads by import and by require', () => {
    const body = `WordReader.open('small.txt').then(async (reader) => {
      for await (const word of reader) console.log(word.text, word.offset);
      await reader.close();
    });`;
    write('use.mjs', `import { WordReader } from 'wordspace';\n${body}`);
    write('use.cjs', `const { WordReader } = require('wordspace');\n${body}`);
    for (const script of ['use.mjs', 'use.cjs']) expect(node([script], inProject)).toBe('one 0\ntwo 5\none 9\n');
  });

  test("the library's types are complete and strict", () => {
    write(
      'use.mts',
      `import { WordReader, type Word } from 'wordspace';
      const word: Word | undefined = await (await WordReader.from('a b')).next();
      export const offset: number | undefined = word?.offset;
      // @ts-expect-error An offset is no string, which \`any\` would let through.
      export const wrong: string | undefined = word?.offset;`,
    );
    const nodeTypes = ['--typeRoots', path.join(root, 'node_modules/@types'), '--types', 'node'];
    const compiler = path.join(root, 'node_modules/typescript/bin/tsc');
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', ...nodeTypes];
    expect(node([compiler, ...flags, 'use.mts'], inProject)).toBe('');
  });

  test("NumPy loads the manual's export, and prints what the manual says", () => {
    const manual = fs.readFileSync(path.join(root, 'docs/tasks.md'), 'utf8');
    fs.cpSync(path.join(root, 'samples'), path.join(project, 'samples'), { recursive: true });
    wordspace(.../^\$ wordspace (.*\.npy)$/m.exec(manual)![1].split(' '));
    write('load.py', /```python\n([^]*?)```/.exec(manual)![1]);
    expect(manual).toContain(`\n# ${run(findPythonWithNumpy(), ['load.py'], inProject).trim()}\n`);
  });

  test('Neovim, set up as the manual says, gets a hover, a diagnostic and an outline', () => {
    const manual = fs.readFileSync(path.join(root, 'docs/using.md'), 'utf8');
    write('init.lua', /```lua\n([^]*?)```/.exec(manual)![1]);
    const rows = Array.from({ length: 41 }, (_, row) => (row === 20 ? 'O 1.5' : `O ${row}.5 2.5`));
    write('table.dat', `${rows.join('\n')}\n`);
    const home = Object.fromEntries(['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, project]));
    const env = { ...process.env, ...home, PATH: `${bin}${path.delimiter}${process.env.PATH}` };
    const probe = path.join(root, 'test/package/neovim-probe.lua');
    const output = run('nvim', ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', 'table.dat', '-S', probe], {
      ...inProject,
      env,
    });
    const { hover, diagnostics, symbols, folds } = JSON.parse(output);
    expect(hover).toMatch(/^.*\b41 times/);
    expect(diagnostics).toEqual([{ line: 21, code: 'ragged-row' }]);
    expect(symbols).toEqual(['1 [Struct] Table 1']);
    expect(folds).toMatchObject([{ startLine: 0, endLine: 40 }]);
  });
});
