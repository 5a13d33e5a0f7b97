// Knowing where one is in a table: hover in both editors, the outline, and overruling the guess of a dialect.
import { expect, test } from 'vitest';
import { dump } from '../../support/trajectory';
import { useEditor } from '../support/editor';
import { ViewerPage } from '../support/viewer';

const editor = useEditor();
const viewer = new ViewerPage(editor);
const texts = (selector) =>
  expect.poll(async () =>
    (await editor.page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim()),
  );
const crumbs = () => texts('.editor-group-container .monaco-breadcrumb-item:not(:first-child)');
const VY = 'vy · column 4 of 4 From 0.500 to 3.000 · mean 1.75 Table 1 · frame 1 of 6 · row 3 of 80';

test('a hover names the column in the text editor and in the viewer, and the frame stays in sight', async () => {
  editor.write('run.dump', dump(6, 80));
  await editor.open('run.dump');
  for (const theme of ['light', 'dark'] as const) {
    await editor.setTheme(theme);
    await expect.poll(() => editor.hover(12, 12)).toMatch(/^0\.500 · 80 times · /);
    await texts('.editor-instance .monaco-hover:visible').toEqual([expect.stringContaining(VY)]);
    await editor.screenshot(`table-hover-${theme}`);
  }

  await editor.command('Go to Line/Column...');
  await editor.page.keyboard.type('330\n');
  await crumbs().toEqual(['Table 1', 'Frame 4']);
  await texts('.sticky-line-content').toEqual(['ITEM: ATOMS id element vx vy', '400']);
  await editor.command('Explorer: Focus on Outline View');
  await texts('.outline-tree .label-name').toContain('Frame 6');
  await editor.screenshot('table-outline');
  await editor.page.locator('.editor-instance .view-lines').click();
  await editor.command('Fold All');
  await texts('.editor-instance .view-line').toHaveLength(13);

  await editor.reset();
  await viewer.open('run.dump');
  for (const theme of ['light', 'dark'] as const) {
    await editor.setTheme(theme);
    await editor.page.mouse.move(0, 0);
    await editor.page.mouse.move(...(await viewer.point(11, 11)), { steps: 2 });
    await expect.poll(() => viewer.hoverText()).toContain(VY);
    expect(await viewer.hoverText()).toMatch(/^0\.500 · 80 times · /);
    await editor.screenshot(`viewer-table-hover-${theme}`);
  }
});

test('the picker shows the guess, and its choice holds for hover, findings and the outline, also after a reload', async () => {
  const rows = Array.from({ length: 30 }, (_, row) => `pier ${row % 3}:${row}.5${row === 20 ? '' : ':7'}`);
  editor.write('piers.txt', `place:level:wind\n${rows.join('\n')}\n`);
  await editor.open('piers.txt');
  await expect.poll(() => editor.status()).toMatch(/^61 words · 30 blanks$/);
  await editor.command('Wordspace: Change Delimiter or Decimal Mark…');
  await texts('.quick-input-list .label-name').toContain('Guess: blanks');
  await editor.screenshot('dialect-picker');
  await editor.choose('Another character…');
  await editor.quickInput.getByText('The character between the fields').waitFor();
  await editor.page.keyboard.type(':\n');

  const isOverruled = async () => {
    await expect.poll(() => editor.status()).toMatch(/\$\(warning\) 1$/);
    await crumbs().toEqual(['Table 1']);
    await expect.poll(() => editor.hover(5, 2)).toMatch(/^pier 0 · 10 times · in its column, 34.5% of 29 rows place/);
  };
  await isOverruled();
  await editor.screenshot('cell-hover');
  expect(await editor.statusTooltip()).toContain('1 table, divided by ":" · Change');
  await editor.screenshot('dialect-in-status');
  await editor.page.reload();
  await editor.activeTab.filter({ hasText: 'piers.txt' }).waitFor();
  await isOverruled();

  await editor.command('Wordspace: Change Delimiter or Decimal Mark…');
  await editor.choose('Guess: blanks');
  await expect.poll(() => editor.status()).toMatch(/blanks$/);
  editor.configure({ 'wordspace.tables.delimiter': ':' });
  await isOverruled();
});
