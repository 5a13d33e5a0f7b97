// A file that VS Code's own editor holds: hover, status item and export, as they look on the screen.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';

const editor = useEditor();
const sample = fs.readFileSync(new URL('../../../samples/tides.dat', import.meta.url));

// It comes first, since VS Code loads its model only once.
test('data with no ending stays plain text, a script gets its language, and a command turns Wordspace on', async () => {
  const language = () => expect.poll(() => editor.page.locator('.statusbar-item[id="status.editor.mode"]').innerText());
  // In code-server VS Code's model fails to load, so a stand-in makes its known mistake. Desktop VS Code has its own.
  const guess =
    "async runModel(text) { return [{ languageId: /^import /.test(text) ? 'py' : 'ps1', confidence: 1 }, { languageId: 'c', confidence: 0 }]; }";
  await editor.page.context().route('**/vscode-languagedetection/dist/lib/index.js', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `define([], () => ({ ModelOperations: class { ${guess} } }));`,
    }),
  );
  const number = (seed: number) => (Math.sin(seed) * 10).toFixed(6);
  const rows = Array.from({ length: 200 }, (_, row) => [1, 2, 3].map((column) => number(3 * row + column)).join(' '));
  const data = { MATRIX: rows.join('\n'), COLVAR: `#! FIELDS time d1 shift\n ${rows.join('\n ')}\n` };
  for (const [name, content] of Object.entries(data)) {
    editor.write(name, content);
    await editor.open(name);
  }
  const method = (name: string) =>
    `def ${name}(self, path):\n    with open(path) as f:\n        return [x for x in f]\n`;
  editor.write('tool', `import os\nimport sys\n\n${['read', 'load', 'parse'].map(method).join('\n')}`);
  await editor.open('tool');
  // The guesses are made in turn, so those for the data would have come by now.
  await language().toContain('Python');
  await expect.poll(() => editor.status()).toBe('');
  for (const name of Object.keys(data)) {
    await editor.open(name);
    await language().toContain('Plain Text');
    await expect.poll(() => editor.status()).toMatch(/^60\d words/);
  }

  await editor.command('Change Language Mode');
  await editor.quickInput.locator('input[type=text]').fill('YAML');
  await editor.choose('YAML');
  await language().toContain('YAML');
  await expect.poll(() => editor.status()).toBe('');
  await editor.command('Wordspace: Turn On for This Language');
  await expect.poll(() => editor.status()).toMatch(/^605 words/);
  await language().toContain('YAML');
});

test('a hover counts a word, and describes a run of blanks', async () => {
  editor.write('tides.dat', sample);
  await editor.open('tides.dat');
  await expect.poll(() => editor.status()).toMatch(/\$\(warning\) 3$/);
  expect(await editor.hover(9, 3)).toMatch(/HARBOUR.*24 times/);
  await editor.screenshot('hover-word');
  expect(await editor.hover(5, 8)).toMatch(/9 (blanks|spaces)/);
  await editor.screenshot('hover-blanks');
});

test('the status item counts findings, and a quick fix mends one', async () => {
  editor.write('faulty.dat', sample);
  await editor.open('faulty.dat');
  await expect.poll(() => editor.status()).toMatch(/\$\(warning\) 3$/);
  expect(await editor.statusTooltip()).toMatch(/3 findings.*1 lookalike-character/);
  await editor.screenshot('status-findings');
  await editor.page.locator('.editor-instance .view-line').first().click();
  await editor.command('Go to Next Problem (Error, Warning, Info)');
  await editor.page.locator('.marker-widget').waitFor();
  await editor.command('Quick Fix...');
  await editor.page.locator('.action-widget .monaco-list-row.focused').waitFor();
  await editor.screenshot('quick-fix');
  await editor.page.keyboard.press('Enter');
  await expect.poll(() => editor.status()).toMatch(/\$\(warning\) 2$/);
  await editor.page.keyboard.press('ControlOrMeta+s');
  await expect
    .poll(() => fs.readFileSync(editor.path('faulty.dat'), 'utf8'))
    .toBe(sample.toString().replace('\u2212', '-'));
});

test('a word that looks like a link stays text', async () => {
  const word = '[x](command:workbench.action.quit)';
  editor.write('hostile.txt', `${word} <b>y</b>\n`);
  await editor.open('hostile.txt');
  expect(await editor.hover(1, 8)).toContain(word);
  expect(await editor.page.locator('.monaco-hover:visible .hover-contents a').count()).toBe(0);
});

test('the status item abbreviates, and its tooltip is exact', async () => {
  editor.write('many.txt', 'one  two\tthree \n'.repeat(41_152));
  await editor.open('many.txt');
  await expect.poll(() => editor.status()).toBe('123K words · 165K blanks');
  const tooltip = await editor.statusTooltip();
  expect(tooltip).toContain('from the file on disk Words 123,456 Blanks 164,608 Spaces 123,456 Tabs 41,152');
  expect(tooltip).toContain('Bytes 658,432 Encoding utf-8');
  await editor.screenshot('status-dark');
  await editor.setTheme('light');
  await editor.statusTooltip();
  await editor.screenshot('status-light');
  await editor.setTheme('dark');
});

test('a file that looks binary is named as it is, and can be read anyway', async () => {
  const name = '[a](b) $(bug) _c_.dat';
  editor.write(name, Buffer.from('\0\x01\x02\x03\0\0\x04 '.repeat(500), 'latin1'));
  await editor.page.locator('.explorer-folders-view').getByText('[a](b)').click();
  await expect.poll(() => editor.status()).toBe('$(file-binary) Not text');
  expect((await editor.statusTooltip()).replaceAll('\u200b', '')).toContain(name);
  await editor.page.getByText('Read it as text anyway').click();
  await expect.poll(() => editor.status()).toBe('500 words · 500 blanks · $(warning) 1,000');
});

test('the status item follows the selection and the typing', async () => {
  editor.write('typed.txt', 'one  two three\nfour\n');
  await editor.open('typed.txt');
  await expect.poll(() => editor.status()).toBe('4 words · 3 blanks');
  await editor.cursorToStart();
  await editor.page.keyboard.press('Shift+End');
  await expect.poll(() => editor.status()).toBe('3 words · 3 blanks selected');
  await editor.screenshot('status-selection');
  await editor.page.keyboard.type('1 2 3 4 5 6');
  await expect.poll(() => editor.status()).toBe('7 words · 5 blanks');
  expect(await editor.statusTooltip()).toContain('from the unsaved text in the editor');
});

test("an exact copy from the explorer's menu, whose name cannot become a link", async () => {
  const bytes = Buffer.from('\xef\xbb\xbf a  b\t\r\n\xff c\rd \n ', 'latin1');
  editor.write('awkward.dat', bytes);
  await editor.page.locator('.explorer-folders-view').getByText('awkward.dat').click({ button: 'right' });
  await editor.chooseFromMenu('Export Reconstructed File…');
  await editor.quickInput.getByText('Exact copy').waitFor();
  await editor.screenshot('export-choices');
  await editor.choose('Exact copy');
  // Windows allows no colon in a name, and without one there is no link.
  const name = process.platform === 'win32' ? '[x](y).dat' : '[x](command:y).dat';
  expect(await editor.saveAs(name)).toBe('awkward.reconstructed.dat');

  const toast = editor.toasts.filter({ hasText: '(19 bytes): an exact copy.' });
  await toast.waitFor();
  expect(await toast.locator('.notification-list-item-message a').count()).toBe(0);
  expect(fs.readFileSync(editor.path(name))).toEqual(bytes);
  await toast.getByRole('button', { name: 'Open' }).click();
  await editor.activeTab.filter({ hasText: name }).waitFor();
});

test("clean-ups combine, from the editor's menu, on unsaved text", async () => {
  editor.write('untidy.txt', 'a  \nb \n');
  await editor.open('untidy.txt');
  const firstLine = editor.page.locator('.editor-instance .view-line').first();
  await editor.cursorToStart();
  await editor.page.keyboard.type('1 ');
  await firstLine.click({ button: 'right' });
  await editor.chooseFromMenu('Export Reconstructed File…');
  await editor.choose('Combine several…');
  await editor.quickInput.getByPlaceholder('Tick all').waitFor();
  for (const choice of ['End lines with LF', 'Remove trailing blanks', 'End lines with CRLF'])
    await editor.choose(choice);
  const ticked = editor.quickInput.locator('.monaco-list-row[aria-checked=true] .label-name');
  await expect.poll(() => ticked.allInnerTexts()).toEqual(['Remove trailing blanks', 'End lines with CRLF']);
  await editor.screenshot('export-combined');
  await editor.quickInput.getByRole('button', { name: 'OK' }).click();

  const editorsText = editor.page.getByRole('button', { name: "Export Editor's Text" });
  await editorsText.waitFor();
  await editor.screenshot('export-unsaved');
  await editorsText.click();
  expect(await editor.saveAs('tidy.txt')).toBe('untidy.clean.txt');
  await editor.toasts.filter({ hasText: '3 trailing blanks removed' }).waitFor();
  await editor.screenshot('export-done');
  expect(fs.readFileSync(editor.path('tidy.txt'), 'utf8')).toBe('1 a\r\nb\r\n');
});

test("past 300,000 lines, where VS Code's word highlights end, ours are drawn", async () => {
  editor.write('tall.txt', `tide 1\nebb 2\ntide 3\ntides 4\n${'x\n'.repeat(300_000)}`);
  await editor.open('tall.txt');
  await expect.poll(() => editor.status()).toMatch(/^300K words/);
  const marks = editor.page.locator('.view-overlays [class*=TextEditorDecorationType]');
  const line = editor.page.locator('.editor-instance .view-line', { hasText: 'ebb' });
  await line.click({ position: { x: 10, y: 5 } });
  await expect.poll(() => marks.count()).toBe(1);
  await editor.page.keyboard.press('ArrowUp');
  await expect.poll(() => marks.count()).toBe(2);
  await editor.screenshot('highlights-large');
  await editor.page.keyboard.press('Shift+End');
  await expect.poll(() => marks.count()).toBe(0);
});
