// Files that VS Code hides from extensions.
import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { digest, writeTable, type Table } from '../support/files';

// The 60 MB file opens, and the larger ones stop at the "very large" prompt.
// The workspace is untrusted, which the manifest says makes no difference.
const editor = useEditor({
  restricted: true,
  settings: { 'workbench.editorLargeFileConfirmation': 64, 'wordspace.largeFiles': 'editor' },
});
const exact = (count: number) => count.toLocaleString('en-US');
const prompt = () => editor.page.getByRole('button', { name: 'Open Anyway' });

let huge: Table;
beforeAll(() => {
  huge = writeTable(editor.path('huge.xyz'), 1e9);
});

test('the status item counts a 60 MB file in the text editor', async () => {
  const table = writeTable(editor.path('large.xyz'), 60e6);
  await editor.open('large.xyz');
  await editor.page.locator('.editor-instance .view-line').first().waitFor();
  await expect.poll(() => editor.status()).toMatch(/^6M words · [\d.]+M blanks$/);
  expect(await editor.statusTooltip()).toContain(`from the file on disk Words 6,000,000 Blanks ${exact(table.blanks)}`);
  await editor.page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  await editor.screenshot('status-60mb');
});

test('at the "very large" prompt, the status item counts 1 GB and export rebuilds it', async () => {
  await editor.open('huge.xyz');
  await prompt().waitFor();
  await expect.poll(() => editor.status()).toMatch(/^100M words · \d+M blanks$/);
  expect(await editor.statusTooltip()).toContain(`Words 100,000,000 Blanks ${exact(huge.blanks)}`);
  await editor.screenshot('status-prompt');

  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.choose('Exact copy');
  await editor.saveAs('copy.xyz');
  const toast = editor.toasts.filter({ hasText: 'Exported copy.xyz (1,000,000,000 bytes): an exact copy.' });
  await toast.waitFor({ timeout: 150_000 });
  await editor.screenshot('export-1gb');
  await toast.getByRole('button', { name: 'Open in Large File Viewer' }).click();
  await editor.webview().getByText(huge.line(1)).first().waitFor();
  await expect.poll(() => editor.status()).toMatch(/^100M words/);
  expect(await digest(editor.path('copy.xyz'))).toBe(await digest(editor.path('huge.xyz')));
  fs.rmSync(editor.path('copy.xyz'));
});

test('a long scan shows its percentage, and a cancelled export leaves nothing', async () => {
  // The hole reads as NULs, and is far too long to finish before the clicks. Only on Windows does it take space.
  writeTable(editor.path('endless.xyz'), 10e6);
  fs.truncateSync(editor.path('endless.xyz'), process.platform === 'win32' ? 8e9 : 20e9);
  const before = fs.readdirSync(editor.workspace);
  await editor.open('endless.xyz');
  await expect.poll(() => editor.status()).toMatch(/^\$\(sync\) Counting words \d+%$/);

  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.choose('Exact copy');
  await editor.saveAs('cancelled.xyz');
  const toast = editor.toasts.filter({ hasText: /Exporting endless\.xyz: \d+%/ });
  await toast.waitFor();
  await editor.screenshot('progress');
  await toast.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => fs.readdirSync(editor.workspace)).toEqual(before);
  await expect.poll(() => editor.toasts.count()).toBe(0);
});

test('after the server is killed, a file is still followed and hover works', async () => {
  writeTable(editor.path('followed.xyz'), 80e6);
  await editor.open('followed.xyz');
  await expect.poll(() => editor.status()).toMatch(/^8M words/);
  const [first, ...others] = editor.serverProcesses();
  expect(others).toEqual([]);
  process.kill(first, 'SIGKILL');
  await expect.poll(() => editor.serverProcesses().filter((id) => id !== first)).toHaveLength(1);
  await expect.poll(() => editor.status()).toMatch(/^8M words/);

  fs.truncateSync(editor.path('followed.xyz'), 70e6);
  await expect.poll(() => editor.status()).toMatch(/^7M words/);
  fs.rmSync(editor.path('followed.xyz'));
  await expect.poll(() => editor.status()).toBe('$(warning) File not found');

  editor.write('small.txt', 'back back\n');
  await editor.open('small.txt');
  expect(await editor.hover(1, 2)).toContain('2 times');
  expect(await editor.toasts.filter({ hasText: 'server' }).count()).toBe(0);
});
