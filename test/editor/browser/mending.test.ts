import fs from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { digest, writeTable } from '../support/files';
import { ViewerPage } from '../support/viewer';

const editor = useEditor({ settings: { 'files.hotExit': 'onExitAndWindowClose' } });
const viewer = new ViewerPage(editor);
const rows = (kind: string) => expect.poll(() => viewer.part(`.row.${kind}`).allTextContents());
const isDirty = () => expect.poll(async () => /\bdirty\b/.test((await editor.activeTab.getAttribute('class')) ?? ''));
const onDisk = (name: string) => expect.poll(() => fs.readFileSync(editor.path(name), 'latin1'));
const box = () => viewer.part('.line-editor textarea:focus');

async function type(text: string) {
  await box().waitFor();
  await editor.page.keyboard.insertText(text);
}

async function take() {
  await viewer.press('Enter');
  await viewer.part('.text:focus').waitFor();
}

/** VS Code asks for a backup a moment after a change. */
async function reload(name: string, meanwhile = () => {}) {
  await editor.backupWritten(name);
  meanwhile();
  await editor.reload();
  await viewer.part('.row').first().waitFor();
}

test('a row of a 1 GB file is mended, outlives a reload, and once saved has no finding', async () => {
  const file = editor.path('huge.xyz');
  const table = writeTable(file, 1e9);
  const whole = await digest(file);
  const line = 19_876_543;
  const descriptor = fs.openSync(file, 'r+');
  fs.writeSync(descriptor, '*'.repeat(9).padStart(12), (line - 1) * 40 + 27);
  fs.closeSync(descriptor);

  await viewer.open('huge.xyz');
  await viewer.button('1 finding').waitFor();
  await viewer.press('F8');
  await expect.poll(() => viewer.line(line)).toContain('***');
  await viewer.button('Edit Lines').click();
  await viewer.press('Enter');
  await box().waitFor();
  await editor.screenshot('mending-typing');
  await box().fill(table.line(line));
  await take();
  await rows('added').toEqual([table.line(line)]);
  await isDirty().toBe(true);
  expect(await editor.statusTooltip()).toContain('from the file on disk, without the unsaved changes');
  await editor.page.mouse.move(0, 0);

  await reload('huge.xyz');
  await rows('added').toEqual([table.line(line)]);
  await isDirty().toBe(true);
  await viewer.button('1 finding').waitFor();
  await editor.screenshot('mending-restored');
  await viewer.part('.text').focus();
  await viewer.press('ControlOrMeta+Home', 'Delete');
  await viewer.button('2 unsaved changes').waitFor();
  await viewer.press('ControlOrMeta+Z');
  await viewer.button('1 unsaved change').click();
  await isDirty().toBe(true);
  await editor.quickInput.getByText('Line 19,876,543 edited').click();

  await viewer.button('Save').click();
  await isDirty().toBe(false);
  await expect.poll(() => viewer.line(line)).toBe(table.line(line));
  await expect.poll(() => editor.statusTooltip()).toContain('No findings');
  expect(await viewer.part('.row.added, .row.removed, .banner:visible, .finding').count()).toBe(0);
  expect(await digest(file)).toBe(whole);
  fs.rmSync(file);
}, 300_000);

test('keys edit only once asked to, and undo, redo, export, revert and save work as anywhere', async () => {
  const original = iconv.encode('café 1\r\nthé 2\r\neau 3\r\nvin 4\r\ncrème brûlée 5', 'windows-1252');
  editor.write('drinks.txt', original);
  await viewer.open('drinks.txt');
  await viewer.part('.text').click({ position: { x: 1, y: 5 } });
  await viewer.press('Delete', 'Enter', 'x', 'ArrowDown');
  await expect.poll(() => viewer.position()).toMatch(/^Ln 2,/);
  await viewer.button('Edit Lines').click();
  expect(await viewer.part('.mending .count:visible, .line-editor:visible').count()).toBe(0);

  await viewer.press('End', 'Enter');
  await type('€表');
  await expect.poll(() => viewer.part('.line-editor [role=alert]').innerText()).toContain('WINDOWS-1252 has no “表”');
  expect(await box().inputValue()).toBe('thé 2€');
  await editor.screenshot('mending-refused-character');
  await take();
  await viewer.press('ArrowDown', 'Home', 'Shift+ArrowDown', 'Shift+End', 'Delete');
  await rows('removed').toEqual(['thé 2', 'eau 3', 'vin 4']);
  await viewer.press('ControlOrMeta+Home', 'ControlOrMeta+Enter');
  await type('lait 0');
  await take();
  await rows('added').toEqual(['lait 0', 'thé 2€']);
  await viewer.button('3 unsaved changes').click();
  await expect
    .poll(() => editor.quickInput.locator('.label-name').allInnerTexts())
    .toEqual(
      expect.arrayContaining(
        ['1 line inserted after line 1', 'Line 2 edited', 'Lines 3 to 4 removed'].map((label) =>
          expect.stringContaining(label),
        ),
      ),
    );
  await editor.screenshot('mending-list');
  await viewer.press('Enter');
  await viewer.part('.text:focus').waitFor();

  await viewer.press('ControlOrMeta+Z');
  await rows('added').toEqual(['thé 2€']);
  await viewer.press('ControlOrMeta+Shift+Z');
  await rows('added').toEqual(['lait 0', 'thé 2€']);
  const mended = 'caf\xe9 1\r\nlait 0\r\nth\xe9 2\x80\r\ncr\xe8me br\xfbl\xe9e 5';
  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.choose('Exact copy');
  await editor.page.getByRole('button', { name: 'Export with Changes' }).click();
  await editor.saveAs('exported.txt');
  await editor.toasts.getByText('3 unsaved changes applied').waitFor();
  await onDisk('exported.txt').toBe(mended);
  await onDisk('drinks.txt').toBe(original.toString('latin1'));

  await viewer.part('.text').click({ position: { x: 1, y: 5 } });
  await viewer.press('ControlOrMeta+S');
  await onDisk('drinks.txt').toBe(mended);
  await isDirty().toBe(false);
  await viewer.press('ControlOrMeta+Z');
  await rows('removed').toEqual(['lait 0']);
  await viewer.press('ControlOrMeta+Z');
  await rows('added').toEqual(['eau 3', 'vin 4']);
  await isDirty().toBe(true);
  await editor.command('File: Revert File');
  await isDirty().toBe(false);
  await expect.poll(() => viewer.rows()).toEqual(['café 1', 'lait 0', 'thé 2€', 'crème brûlée 5']);
});

test('a quick fix mends all of its kind, a broken frame is removed, and a refused save offers Save As', async () => {
  const frame = (step: number, minus = '-', atoms = 4) =>
    `4\nstep ${step}\n${['O', 'H', 'H', 'C']
      .slice(0, atoms)
      .map((atom, at) => `${atom} ${at}.5 ${at === 1 ? minus : '-'}1.25 0.${step}1\n`)
      .join('')}`;
  const later = [6, 7, 8, 9].map((step) => frame(step)).join('');
  const file = editor.write(
    'steps.xyz',
    frame(1) + frame(2, '−') + frame(3) + frame(4, '-', 3) + frame(5, '−') + later,
  );
  fs.linkSync(file, editor.path('other-name.xyz'));
  await viewer.open('steps.xyz');
  await viewer.button('3 findings').click();
  await viewer.part('.item').first().click();
  await viewer.button('Quick Fix').click();
  await editor.quickInput.getByText('Remove frame 2').waitFor();
  await editor.screenshot('mending-quick-fix');
  await editor.quickInput.getByText('Write all 2 numbers').click();
  await viewer.button('2 unsaved changes').waitFor();
  await viewer.part('.item').nth(1).hover();
  await viewer.part('.item').nth(1).locator('.fix').click();
  await editor.quickInput.getByText('Remove frame 4').click();
  await viewer.button('3 unsaved changes').waitFor();
  for (const theme of ['light', 'high-contrast', 'dark'] as const) {
    await editor.setTheme(theme);
    await viewer.part(`body.vscode-${theme}`).waitFor();
    await editor.screenshot(`mending-${theme}`);
  }

  await viewer.button('Save').click();
  await editor.toasts.getByText('steps.xyz was not saved: it has other hard links').waitFor();
  await editor.screenshot('mending-refused-save');
  expect(await editor.toasts.count()).toBe(1);
  await isDirty().toBe(true);
  await editor.toasts.getByRole('button', { name: 'Save As…' }).click();
  await editor.saveAs('mended.xyz');
  await editor.activeTab.filter({ hasText: 'mended.xyz' }).waitFor();
  await onDisk('mended.xyz').toBe(frame(1) + frame(2) + frame(3) + frame(5) + later);
  await isDirty().toBe(false);
});

test('a backup is not applied to a file that differs', async () => {
  editor.write('log.txt', 'one\ntwo\n');
  await viewer.open('log.txt');
  await editor.command('Wordspace: Remove Lines');
  await rows('removed').toEqual(['one']);
  await reload('log.txt', () => fs.appendFileSync(editor.path('log.txt'), 'three\n'));
  await viewer.part('.mending.stale').waitFor();
  await rows('removed').toEqual([]);
  await editor.screenshot('mending-stale');
  await editor.command('File: Save');
  await editor.toasts.getByText('the file differs from the one that the restored changes were made to').waitFor();
  await viewer.button('Discard All').click();
  await isDirty().toBe(false);
  await onDisk('log.txt').toBe('one\ntwo\nthree\n');
});
