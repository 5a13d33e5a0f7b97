// Tables on the screen: hovers, the outline, the choice of dialect, frames and plots.
import fs from 'node:fs';
import type { Frame } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { dump } from '../../support/trajectory';
import { useEditor } from '../support/editor';
import { textOfPdf, writeTrajectory } from '../support/files';
import { ViewerPage } from '../support/viewer';

const editor = useEditor();
const viewer = new ViewerPage(editor);
const texts = (selector) =>
  expect.poll(async () =>
    (await editor.page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim()),
  );
const crumbs = () => texts('.editor-group-container .monaco-breadcrumb-item');
const inViewer = (selector: string) => expect.poll(() => viewer.part(selector).innerText());
/** An SVG element has no `innerText`. */
const textsOf = (elements: HTMLElement[]) => elements.map((element) => element.innerText ?? element.textContent);
const textIn = (frame: Frame, selector: string) =>
  expect.poll(async () => (await frame.locator(selector).evaluateAll(textsOf)).join(' ').replace(/\s+/g, ' ').trim());
const cursor = () =>
  expect.poll(() => editor.page.locator('.statusbar-item[id="status.editor.selection"]').innerText());
const drawn = () => editor.frameWith('[data-state=drawn] #chart svg');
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
  await crumbs().toEqual(['run.dump', 'Table 1', 'Frame 4']);
  await texts('.sticky-line-content').toEqual(['ITEM: ATOMS id element vx vy', '400']);
  await editor.command('Explorer: Focus on Outline View');
  await texts('.outline-tree .label-name').toContain('Frame 1');
  await editor.page.locator('.outline-tree .monaco-list').press('End');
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
    await crumbs().toEqual(['piers.txt', 'Table 1']);
    await expect.poll(() => editor.hover(5, 2)).toMatch(/^pier 0 · 10 times · in its column, 34.5% of 29 rows place/);
  };
  await isOverruled();
  await editor.screenshot('cell-hover');
  expect(await editor.statusTooltip()).toContain('1 table, divided by ":" · Change');
  await editor.screenshot('dialect-in-status');
  await editor.reload();
  await editor.activeTab.filter({ hasText: 'piers.txt' }).waitFor();
  await isOverruled();

  await editor.command('Wordspace: Change Delimiter or Decimal Mark…');
  await editor.choose('Guess: blanks');
  await expect.poll(() => editor.status()).toMatch(/blanks$/);
  onTestFinished(() => editor.configure({ 'wordspace.tables.delimiter': undefined }));
  editor.configure({ 'wordspace.tables.delimiter': ':' });
  await isOverruled();
});

test('a plot is opened from the hover, the menu and the report, follows a run, and is saved', async () => {
  const rows = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, index) => {
      const step = from + index;
      const energy = step >= 150 && step < 160 ? 'NaN' : (Math.exp(-step / 90) * Math.cos(step / 7) - 76.4).toFixed(5);
      return `${step * 10} ${energy} ${(Math.exp(-step / 25) * (2 + Math.sin(step))).toExponential(3)}\n`;
    }).join('');
  const name = 'run (5%) #1.dat';
  editor.write(name, `# step energy residual\n${rows(0, 300)}`);
  await editor.open(name);
  await expect.poll(() => editor.hover(3, 6)).toContain('Plot Column');
  await editor.page.locator('.monaco-hover:visible').getByText('Plot Column').click();
  const plot = await drawn();
  await textIn(plot, '#chart').toMatch(/row\s*energy\s*10 rows with no number$/);
  await plot.getByLabel('Drawn against').selectOption('against step');
  await textIn(plot, '#chart').toMatch(/step\s*energy/);
  fs.appendFileSync(editor.path(name), rows(300, 400));
  await textIn(plot, '#detail').toBe('400 rows.');
  await editor.screenshot('plot-dark');

  for (const key of ['ArrowDown', 'Enter']) await plot.locator('#stage').press(key);
  await cursor().toBe('Ln 23, Col 5');
  await editor.page.keyboard.press('End');
  await editor.page.keyboard.press('Shift+F10');
  await editor.chooseFromMenu('Plot Column');
  await textIn(plot, '#extremes tbody').toMatch(/^residual /);
  await plot.getByLabel('Log y').check();
  await textIn(plot, '.y-ticks').toContain('10⁻⁶');

  for (const ending of ['svg', 'pdf']) {
    await plot.getByRole('button', { name: 'Save…' }).click();
    await editor.quickInput.getByText('Save Plot').waitFor();
    await editor.saveAs(`saved.${ending}`);
    await editor.toasts.filter({ hasText: `Saved saved.${ending}.` }).waitFor();
  }
  expect(fs.readFileSync(editor.path('saved.svg'), 'utf8')).toMatch(/>10⁻⁶<.*>residual</);
  expect(textOfPdf(editor.path('saved.pdf'))).toMatch(/^(?=.*10⁻⁶).*residual/s);
  await editor.command('Notifications: Clear All Notifications');

  await editor.setTheme('light');
  await plot.getByTitle('Columns to plot').click();
  await plot.getByRole('checkbox', { name: 'step' }).check();
  await textIn(plot, '#extremes tbody th').toBe('residual step');
  await editor.screenshot('plot-light');

  await editor.command('Wordspace: Show Report');
  const report = await editor.frameWith('#sketches figure');
  await report.locator('#sketches').scrollIntoViewIfNeeded();
  await editor.screenshot('plot-report');
  await report.getByRole('button', { name: /^Histogram of energy/ }).click();
  const histogram = await editor.frameWith('#chart .bars');
  await textIn(histogram, '#chart').toMatch(/energy\s*rows/);
  const wide = editor.page.viewportSize()!;
  onTestFinished(() => editor.page.setViewportSize(wide));
  await editor.page.setViewportSize({ width: 900, height: 700 });
  const fits = (body: HTMLElement) =>
    body.scrollWidth <= body.clientWidth && body.querySelector('#chart svg')!.clientWidth < 320;
  await expect.poll(() => histogram.locator('body').evaluate(fits)).toBe(true);
  await textIn(histogram, '#chart').toMatch(/Left out: 10 rows with no ?number$/);
  await editor.screenshot('plot-narrow');
});

test('each button of the walkthrough shows its feature on the sample', async () => {
  await editor.command('Welcome: Open Walkthrough...');
  await editor.choose('Get Started with Wordspace');
  const walkthrough = editor.page.locator('.gettingStartedContainer');
  const take = async (step: string, button: string) => {
    await walkthrough.locator('.step-title', { hasText: step }).click();
    await walkthrough.getByText(button).click();
  };
  await take('Count a word', 'Hover in a Sample');
  await texts('.editor-instance .monaco-hover:visible').toEqual([
    expect.stringMatching(/^4\.198 · .* speed · column 6 of 6 From 0\.884 to 9\.412 .* frame 1 of 40 · row 1 of 12/),
  ]);
  await editor.screenshot('walkthrough');
  await take('Find what is broken', 'Show the Sample’s Problems');
  await editor.page.locator('.markers-panel').getByText('Frame 18 has 11 rows; line 364 says 12').waitFor();
  await editor.command('View: Toggle Panel Visibility');
  await take('Take out what you need', 'Export from the Sample');
  await texts('.quick-input-list .label-name').toContain('Exact copy');
  await editor.page.keyboard.press('Escape');
  await take('Open a file of any size', 'Open the Sample in the Viewer');
  await textIn(await editor.frameWith('.whereabouts'), '.frame').toBe('40 frames');
  await take('See a column', 'Plot a Column of the Sample');
  await textIn(await drawn(), '#extremes tbody').toMatch(/^speed 0\.884 .* 9\.412 /);
  await expect.poll(() => walkthrough.locator('.getting-started-step .codicon.complete').count()).toBe(5);
  await editor.screenshot('walkthrough-plot');
});

describe('a trajectory of 1 GB', () => {
  const [frames, atoms] = [1590, 11_000];
  const spike = { frame: 1234, atom: 7777 };
  let atom: (id: number) => string[];
  const beforeVy = (id: number) => atom(id).slice(0, 6).join(' ').length + 1;

  beforeAll(() => {
    const file = editor.path('run.lammpstrj');
    ({ atom } = writeTrajectory(file, frames, atoms, { ...spike, vy: '17.5' }));
    expect(fs.statSync(file).size).toBeGreaterThan(1e9);
  });

  test('the names stand over their columns, and any frame or table is gone to', async () => {
    const named = (id: number) =>
      Object.fromEntries('id type x y z vx vy vz'.split(' ').map((name, column) => [name, atom(id)[column]]));
    const top = () => expect.poll(async () => (await viewer.rows()).slice(0, 2));
    await editor.setTheme('dark');
    await viewer.open('run.lammpstrj');
    await expect.poll(() => viewer.wordsUnderNames(9)).toEqual(named(1));
    await viewer.part('.text').focus();
    await viewer.goTo('f901');
    await inViewer('.frame').toBe('Frame 901 of 1,590');
    await top().toEqual(['ITEM: TIMESTEP', '90000']);
    expect((await viewer.numbers())[0]).toBe(900 * (atoms + 9) + 1);
    await viewer.press('Alt+PageDown', 'Alt+PageDown', 'Alt+PageDown');
    await top().toEqual(['ITEM: TIMESTEP', '90300']);
    await viewer.button('Previous Frame').click();
    await inViewer('.frame').toBe('Frame 903 of 1,590');
    await editor.screenshot('frames');

    await viewer.press('Alt+A');
    await expect.poll(() => viewer.part('.sheet .tint').count()).toBe(10);
    for (const id of [1, 12]) expect(await viewer.wordsUnderNames(8 + id)).toEqual(named(id));
    // The padding is in the picture only.
    await viewer.goTo(`${902 * (atoms + 9) + 10}`);
    await expect.poll(() => viewer.position()).toMatch(/^Ln 9,930,128, Col 1 /);
    await viewer.press('Shift+End', 'ControlOrMeta+C');
    await expect.poll(() => viewer.clipboard()).toBe(atom(1).join(' '));
    await viewer.press('Escape');
    await editor.page.mouse.move(...(await viewer.point(16, 50)), { steps: 2 });
    await expect.poll(() => viewer.hoverText()).toMatch(/ times · .* frame 903 of 1,590 · row 8 of 11,000/);
    await editor.screenshot('aligned');

    const ids = Array.from({ length: atoms }, (_, index) => index + 1);
    const fast = ids.filter((id) => Number(atom(id)[5]) > 1.99 && atom(id)[1] === '2');
    await viewer.filter('vx > 1.99 and tipe == 2');
    await inViewer('.filter .pattern-problem').toContain('Table 1 has no column "tipe"; its columns are id, type, x,');
    await viewer.filter('vx > 1.99');
    await viewer.press('Shift+Enter');
    await editor.page.keyboard.insertText('type == 2');
    await inViewer('.filter .status').toBe(`${(fast.length * frames).toLocaleString('en-US')} lines`);
    await expect.poll(() => viewer.line(902 * (atoms + 9) + 9 + fast[0])).toBe(atom(fast[0]).join(' '));
    await editor.screenshot('condition');
    await editor.command('Wordspace: Export Reconstructed File…');
    await editor.choose('What the filter shows');
    await editor.saveAs('fast.txt');
    await editor.toasts.filter({ hasText: 'Exported fast.txt' }).waitFor({ timeout: 150_000 });
    const fastRows = fast.map((id) => `${atom(id).join(' ')}\n`).join('');
    expect(fs.readFileSync(editor.path('fast.txt'), 'utf8') === fastRows.repeat(frames)).toBe(true);
    await viewer.part('.filter input').first().focus();
    await viewer.press('Escape');

    await viewer.part('.frame').click();
    await editor.quickInput.locator('input[type=text]:focus').fill('1,590');
    await viewer.press('Enter');
    await top().toEqual(['ITEM: TIMESTEP', '158900']);
    expect(await viewer.button('Next Frame').isDisabled()).toBe(true);
    await viewer.part('.whereabouts .table').click();
    await editor.choose('Table 1');
    await inViewer('.frame').toBe('Frame 1 of 1,590');
  });

  test('a column is plotted from its hover, and a planted spike leads to its row', async () => {
    const row = ((spike.frame - 1) * atoms + spike.atom).toLocaleString('en-US');
    const line = ((spike.frame - 1) * (atoms + 9) + 9 + spike.atom).toLocaleString('en-US');
    await viewer.open('run.lammpstrj');
    await viewer.part('.name').getByText('vy').waitFor();
    await editor.page.mouse.move(...(await viewer.point(9, beforeVy(1) + 1)), { steps: 3 });
    await viewer.button('Plot Column').click();
    const plot = await drawn();
    await textIn(plot, '#detail').toContain(
      `${(frames * atoms).toLocaleString('en-US')} rows, drawn by the lowest and highest`,
    );
    await textIn(plot, '#extremes tbody').toMatch(new RegExp(`^vy .* 17.5 row ${row}$`));
    await editor.screenshot('plot-whole');

    const { mouse } = editor.page;
    const highest = async () => {
      await plot.locator('#stage').press('ArrowUp');
      await textIn(plot, '#readout').toBe(`Row ${row}: vy = 17.5`);
      const box = (await plot.locator('#marker').boundingBox())!;
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    };
    const detail = () => plot.locator('#detail').textContent();
    while ((await plot.locator('#chart .dots').count()) === 0) {
      const [{ x, y }, before] = [await highest(), await detail()];
      await mouse.move(x - 8, y + 40);
      await mouse.down();
      await mouse.move(x + 8, y + 40, { steps: 2 });
      await mouse.up();
      await expect.poll(detail).not.toBe(before);
      await drawn();
    }
    await textIn(plot, '#detail').toMatch(/^In view: \d\d? rows\.$/);
    const { x, y } = await highest();
    await mouse.click(x + 2, y + 3);
    await textIn(await editor.frameWith('.position'), '.position').toContain(
      `Ln ${line}, Col ${beforeVy(spike.atom) + 1}`,
    );
    await editor.screenshot('plot-spike');

    await plot.getByLabel('Drawn against').selectOption('in each frame');
    await textIn(plot, '#chart').toContain('lowest to highest');
    await drawn();
    await plot.locator('#stage').press('ArrowUp');
    await textIn(plot, '#readout').toBe(`Row ${row}: frame = 1,234, vy = 17.5`);
    await editor.screenshot('plot-frames');
    fs.rmSync(editor.path('run.lammpstrj'));
    await textIn(plot, '#activity').toContain('no such file');
  });
});
