import fs from 'node:fs';
import path from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import { expect, test } from 'vitest';
import { root } from '../../scripts/support/commands.mjs';
import { manifest } from '../../scripts/support/project.mjs';
import { FINDING_CODES } from '../../server/src/findings/model';

const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');
const settings = manifest.contributes.configuration.properties;

test('the .vsix holds the extension, its server and their papers, and nothing else', async () => {
  const files = await listFiles({ cwd: root, packageManager: PackageManager.None, readmePath: 'client/README.md' });
  const [built, others] = [true, false].map((inDist) => files.filter((file) => file.startsWith('dist/') === inDist));
  expect(others.sort()).toEqual([
    'CHANGELOG.md',
    'LICENSE',
    'client/README.md',
    'media/icon.png',
    ...manifest.contributes.walkthroughs[0].steps.map(({ media }) => media.markdown).sort(),
    'package.json',
    'samples/cooling.dump',
  ]);
  const needed = [
    'extension.js',
    'language-client.js',
    'server.js',
    'worker.js',
    'kernel.wasm',
    'THIRD-PARTY-NOTICES.txt',
  ];
  expect(built).toEqual(expect.arrayContaining(needed.map((name) => `dist/${name}`)));
  expect(built.filter((file) => /\.(map|ts|node)$|\/(cli|index)\.js$/.test(file))).toEqual([]);
});

test("the extension's page has every setting, and no link or picture that could be dead", () => {
  const page = read('client/README.md');
  expect(page).not.toMatch(/\]\(|<(a|img) /);
  for (const setting of Object.keys(settings)) expect(page).toContain(setting);
});

test('the notices name what is bundled, indirectly too, and not what only builds or tests', () => {
  const named = [...read('dist/THIRD-PARTY-NOTICES.txt').matchAll(/^-{80}\n\n(\S+) \d/gm)].map((match) => match[1]);
  expect(named).toEqual(
    expect.arrayContaining(['vscode-languageclient', 'vscode-jsonrpc', 'vscode-uri', 'iconv-lite', 'commander']),
  );
  expect(named.filter((name) => ['esbuild', 'vitest', 'mocha'].includes(name))).toEqual([]);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});

test('the findings setting has every code, all on but trailing-blanks', () => {
  const { properties, default: defaults } = settings['wordspace.findings'];
  expect(Object.keys(properties)).toEqual(FINDING_CODES);
  expect(defaults).toEqual(Object.fromEntries(FINDING_CODES.map((code) => [code, code !== 'trailing-blanks'])));
});

test('the manual has the settings and commands of the manifest, and no others', () => {
  const listed = [...read('docs/using.md').matchAll(/^\| `(wordspace\.[\w.]+)` /gm)].map((match) => match[1]);
  const commands = manifest.contributes.commands.map(({ command }) => command);
  expect(listed.sort()).toEqual([...Object.keys(settings), ...commands].sort());
});
