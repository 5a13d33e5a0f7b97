// Exporting a part of a table. The export of what a filter shows is in viewer.test.ts.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { writeTrajectory } from '../support/files';

const editor = useEditor();
const exportedAs = (name: string) => editor.toasts.filter({ hasText: `Exported ${name}` });

async function answer(text: string) {
  const input = editor.quickInput.locator('input[type=text]:focus');
  await editor.quickInput.locator('.quick-input-message:visible').waitFor();
  await input.fill(text);
  await input.press('Enter');
}

test("a trajectory's table is narrowed down by columns, rows and frames", async () => {
  const { atom } = writeTrajectory(editor.path('run.txt'), 12, 40);
  await editor.open('run.txt');
  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.quickInput.getByText('Only some frames…').waitFor();
  await editor.screenshot('export-menu');
  await editor.choose('A table…');
  await editor.choose('Columns…');
  for (const name of ['vx', 'id']) await editor.quickInput.getByText(name, { exact: true }).click();
  await editor.quickInput.getByRole('button', { name: 'OK' }).click();
  await editor.choose('Rows…');
  await answer('speed > 1');
  await editor.quickInput.getByText('its columns are id, type, x').waitFor();
  await editor.screenshot('export-condition');
  await answer('id <= 2');
  await editor.choose('Frames…');
  await answer('::10');
  await editor.quickInput.getByText('id <= 2').waitFor();
  await editor.screenshot('export-table');
  await editor.choose('CSV');
  expect(await editor.saveAs('part.csv')).toBe('run.filtered.csv');
  await exportedAs('part.csv').filter({ hasText: '2 of 12 frames kept; 4 of 480 rows of table 1 kept' }).waitFor();
  const rows = [1, 2, 1, 2].map((id) => `${id},${atom(id)[5]}\n`);
  expect(fs.readFileSync(editor.path('part.csv'), 'utf8')).toBe(`id,vx\n${rows.join('')}`);
});
