// The manual must be true: its examples are run, and its tables compared with the code.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { FINDING_CODES } from '../../server/src/findings/model';
import { LIMITS } from '../../server/src/limits';
import { CLI, wordspace } from '../support/cli';
import { scratchFolder } from '../support/files';

const root = path.join(import.meta.dirname, '..', '..');
const pages = ['README.md', ...fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`)];
const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const blocks = (language) =>
  pages.flatMap((page) => all(read(page), new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm')));

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

const scratch = scratchFolder();
fs.cpSync(path.join(root, 'samples'), scratch.pathOf('samples'), { recursive: true });

describe('examples', () => {
  const transcripts = blocks('console').flatMap((block) => block.split(/^\$ /m).slice(1));
  const scripts = blocks('js');

  it('are found', () => expect([transcripts.length > 5, scripts.length > 1]).toEqual([true, true]));

  it.each(transcripts.map((transcript) => /^(.*)\n([^]*)$/.exec(transcript).slice(1)))('%s', (command, output) => {
    const run = spawnSync(process.execPath, [CLI, ...command.split(' ').slice(1)], {
      cwd: scratch.folder,
      encoding: 'utf8',
    });
    const notes = /^wordspace: .*\n/gm;
    expect([run.stdout, run.stderr]).toEqual([output.replace(notes, ''), output.match(notes)?.join('') ?? '']);
  });

  it.each(scripts)('script %# prints what its comments say', (script) => {
    const run = spawnSync(process.execPath, ['--input-type=module'], { cwd: root, input: script, encoding: 'utf8' });
    expect(run.stderr).toBe('');
    expect(all(run.stdout, /^(.+?) *$/gm)).toEqual(all(script, /^\/\/ (.*)$/gm));
  });
});

it('has every limit, with its value', () => {
  const units = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };
  const rows = [...read('docs/definitions.md').matchAll(/^\| `(\w+)` +\| ([\d,]+)(?: (\wiB))? +\|/gm)];
  expect(
    Object.fromEntries(
      rows.map(([, name, value, unit]) => [name, Number(value.replaceAll(',', '')) * (units[unit] ?? 1)]),
    ),
  ).toEqual(LIMITS);
});

it('has every finding', () => {
  expect(all(read('docs/findings.md'), /^\| `([^`]+)`/gm)).toEqual(FINDING_CODES);
});

it.each(['stats', 'count', 'top', 'export', 'tables', 'check', 'report', 'plot', 'index'])(
  'has every option of %s',
  (command) => {
    const options = all(wordspace([command, '--help']).stdout, /^ {2}(--[\w-]+)/gm);
    expect(options).toContain('--encoding');
    for (const option of options) expect(read('docs/command-line.md')).toContain(option);
  },
);

it.each(pages)('%s links only to what exists', (page) => {
  for (const link of all(read(page).replace(/`[^`]*`/g, ''), /\]\(([^):]+)\)/g)) {
    const [file, anchor] = link.split('#');
    const target = read(file ? path.join(path.dirname(page), file) : page);
    if (anchor) expect(all(target, /^#+ (.*)$/gm).map(anchorOf)).toContain(anchor);
  }
  if (page !== 'README.md') expect(read('README.md')).toContain(`](${page})`);
});
