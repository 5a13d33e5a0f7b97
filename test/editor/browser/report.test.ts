import fs from 'node:fs';
import type { Frame } from 'playwright-core';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { textOfPdf, writeTable } from '../support/files';

const editor = useEditor({
  settings: { 'workbench.editorLargeFileConfirmation': 8, 'wordspace.largeFiles': 'editor' },
});
const exact = (count: number) => count.toLocaleString('en-US');

const textIn = (frame: Frame, selector: string) =>
  expect.poll(async () => (await frame.locator(selector).allInnerTexts()).join(' ').replace(/\s+/g, ' '));
const cursor = () =>
  expect.poll(() => editor.page.locator('.statusbar-item[id="status.editor.selection"]').innerText());

test('a click on the status item opens the report, whose links lead into the editor', async () => {
  const rows = Array.from(
    { length: 100 },
    (_, index) => `${index + 1} ${index + 1}.5D0 ${index % 4 ? '</script><b>' : '😀'} 7`,
  );
  rows[59] = '60 60.5D0 😀';
  editor.write('run.dat', `# step energy tag n\n${rows.join('\n')}\n`);
  await editor.open('run.dat');
  await expect.poll(() => editor.status()).toMatch(/^404 words/);
  await editor.statusItem.click();
  const report = await editor.frameWith('#summary');
  await textIn(report, '#summary').toMatch(
    /Lines 101 1 comment Words 404 .* Different words 207 Encoding UTF-8 Line endings LF .* Findings 1 ragged-row/,
  );
  await textIn(report, '#columns').toMatch(
    /99 rows of 4 fields, lines 2 to 101\..* In no table: 1 count line or odd row and 1 comment\./,
  );
  await textIn(report, '#columns tbody tr').toMatch(
    /^1 step integer 1 100 ≈50.40404 ≈29.14318 2 energy real 1.5D0 100.5D0 ≈50.90404 ≈29.14318 3 tag text/,
  );
  await textIn(report, '#words tbody tr').toMatch(/^7 100 24.8% <\/script><b> 74 18.3% 😀 26 6.44%/);
  await editor.screenshot('report');

  await report.getByRole('button', { name: '100.5D0' }).first().click();
  await cursor().toBe('Ln 101, Col 5');
  await report.locator('#words').getByRole('button', { name: '7', exact: true }).click();
  await cursor().toBe('Ln 2, Col 12 (1 selected)');
  await report.getByRole('link', { name: /1 listed finding/ }).click();
  await cursor().toBe('Ln 61, Col 1');

  await report.locator('.stretch').first().focus();
  for (const key of ['End', 'ArrowLeft']) await editor.page.keyboard.press(key);
  await textIn(report, '.readout').toContain('From line 100: 1 row of 4 words.');
  await editor.page.keyboard.press('Enter');
  await cursor().toBe('Ln 100, Col 1');

  await report.getByRole('textbox').fill('😀');
  await report.getByRole('textbox').press('Enter');
  await textIn(report, 'output').toContain('26 times');

  // The page and the count follow an edit that is not saved.
  await report.getByRole('button', { name: 'Go to the first' }).click();
  await cursor().toMatch(/^Ln 2, Col 10 /);
  await editor.page.keyboard.type('sun');
  await textIn(report, 'header').toContain('from the text in the editor');
  await textIn(report, 'output').toContain('25 times');
  await textIn(report, '#summary').toContain('Different words 208');

  await report.getByRole('button', { name: 'Save as HTML…' }).click();
  await editor.quickInput.getByText('Save Report').waitFor();
  await editor.saveAs('saved.html');
  await editor.toasts.filter({ hasText: 'Saved saved.html.' }).waitFor();
  expect(fs.readFileSync(editor.path('saved.html'), 'utf8')).toContain('99 rows of 4 fields, lines 2 to 101.');

  await report.getByRole('button', { name: 'Save as JSON…' }).click();
  await editor.quickInput.getByText('Save Report').waitFor();
  expect(await editor.saveAs('saved.json')).toBe('run.dat.report.json');
  await editor.toasts.filter({ hasText: 'Saved saved.json.' }).waitFor();
  expect(JSON.parse(fs.readFileSync(editor.path('saved.json'), 'utf8')).vocabulary.distinct).toBe(208);

  await report.getByRole('button', { name: 'Save as PDF…' }).click();
  await editor.quickInput.getByText('Save Report').waitFor();
  await editor.saveAs('saved.pdf');
  await editor.toasts.filter({ hasText: 'Saved saved.pdf.' }).waitFor();
  expect(textOfPdf(editor.path('saved.pdf'))).toContain('99 rows of 4 fields, lines 2 to 101.');

  // With the report in front, a command is for its file.
  await editor.page.locator('.tab', { hasText: 'Report: run.dat' }).click();
  await editor.activeTab.filter({ hasText: 'Report: run.dat' }).waitFor();
  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.choose('Exact copy');
  await editor.page.getByRole('button', { name: "Export Editor's Text" }).click();
  expect(await editor.saveAs('copy.dat')).toBe('run.reconstructed.dat');
  await editor.toasts.filter({ hasText: 'Exported copy.dat' }).waitFor();
  expect(fs.readFileSync(editor.path('copy.dat'), 'utf8')).toContain('\n1 1.5D0 sun 7\n');
});

test('for a large file the click offers both; the report can be stopped, follows the file and leads into the viewer', async () => {
  const table = writeTable(editor.path('large.xyz'), 60e6);
  // The hole reads as NULs, and is far too long to finish before the click. Only on Windows does it take space.
  fs.truncateSync(editor.path('large.xyz'), 8e9);
  await editor.open('large.xyz');
  await editor.page.getByRole('button', { name: 'Open Anyway' }).waitFor();
  await editor.statusItem.click();
  await editor.quickInput.getByText('Open in Large File Viewer').waitFor();
  await editor.quickInput.getByText('Show Report').click();
  const report = await editor.frameWith('progress:visible');
  await report.getByRole('button', { name: 'Cancel' }).click();
  await textIn(report, '#activity').toContain('Stopped');

  fs.truncateSync(editor.path('large.xyz'), table.bytes);
  await report.getByRole('button', { name: 'Resume' }).click();
  await textIn(report, '#columns').toContain('1,500,000 rows of 4 fields, lines 1 to 1,500,000.');
  await textIn(report, '#words tbody tr').toContain(`Na ${exact(table.count('Na'))}`);

  fs.appendFileSync(editor.path('large.xyz'), 'Xe    999.00000         NaN     0.00000\n');
  await textIn(report, '#columns tbody tr').toMatch(/2 real \S+ 999.00000 \S+ \S+ 3 real \S+ \S+ \S+ \S+ 1 NaN/);
  await report.getByRole('button', { name: '999.00000' }).click();
  const viewer = await editor.frameWith('.position');
  await textIn(viewer, '.position').toContain('Ln 1,500,001, Col 7');
  await report.getByRole('button', { name: '1 NaN' }).click();
  await textIn(viewer, '.position').toContain('Ln 1,500,001, Col 25');
  await editor.screenshot('report-viewer');

  fs.rmSync(editor.path('large.xyz'));
  await textIn(report, '#activity').toContain('no such file');
});
