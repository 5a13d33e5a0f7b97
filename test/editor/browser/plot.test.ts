import fs from 'node:fs';
import type { Frame } from 'playwright-core';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { writeTrajectory } from '../support/files';
import { ViewerPage } from '../support/viewer';

const editor = useEditor();
const viewer = new ViewerPage(editor);

/** An SVG element has no `innerText`. */
const textsOf = (elements: HTMLElement[]) => elements.map((element) => element.innerText ?? element.textContent);
const textIn = (frame: Frame, selector: string) =>
  expect.poll(async () => (await frame.locator(selector).evaluateAll(textsOf)).join(' ').replace(/\s+/g, ' ').trim());
const cursor = () =>
  expect.poll(() => editor.page.locator('.statusbar-item[id="status.editor.selection"]').innerText());
const drawn = () => editor.frameWith('[data-state=drawn] #chart svg');

test('a column of a 1 GB trajectory is plotted from its hover, and a planted spike leads to its row', async () => {
  const [frames, atoms] = [30, 50_000];
  const file = editor.path('run.lammpstrj');
  const { atom } = writeTrajectory(file, frames, atoms);
  // The spike takes the place of a vy ten frames from the end, and has as many characters.
  const bytes = Buffer.alloc(4e6);
  const descriptor = fs.openSync(file, 'r+');
  const from = Math.floor((fs.statSync(file).size * (frames - 10 - 0.02)) / frames);
  fs.readSync(descriptor, bytes, 0, bytes.length, from);
  const fields = atom(31_234);
  const at = bytes.indexOf(`\n${fields.join(' ')}\n`) + fields.slice(0, 6).join(' ').length + 2;
  fs.writeSync(descriptor, '17.5'.padEnd(fields[6].length, '0'), from + at);
  fs.closeSync(descriptor);
  const row = ((frames - 10) * atoms + 31_234).toLocaleString('en-US');
  const line = ((frames - 10) * (atoms + 9) + 9 + 31_234).toLocaleString('en-US');

  await viewer.open('run.lammpstrj');
  await viewer.part('.name').getByText('vy').waitFor();
  await editor.page.mouse.move(...(await viewer.point(9, atom(1).slice(0, 6).join(' ').length + 2)), { steps: 3 });
  await viewer.button('Plot Column').click();
  const plot = await drawn();
  await textIn(plot, '#detail').toContain(
    `${(frames * atoms).toLocaleString('en-US')} rows, drawn by the lowest and highest`,
  );
  await textIn(plot, '#extremes tbody').toMatch(new RegExp(`^vy .* 17.5 row ${row}$`));
  await editor.screenshot('plot-whole');

  const { mouse } = editor.page;
  const spike = async () => {
    await plot.locator('#stage').press('ArrowUp');
    await textIn(plot, '#readout').toBe(`Row ${row}: vy = 17.5`);
    const box = (await plot.locator('#marker').boundingBox())!;
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };
  const detail = () => plot.locator('#detail').textContent();
  while ((await plot.locator('#chart .dots').count()) === 0) {
    const [{ x, y }, before] = [await spike(), await detail()];
    await mouse.move(x - 8, y + 40);
    await mouse.down();
    await mouse.move(x + 8, y + 40, { steps: 2 });
    await mouse.up();
    await expect.poll(detail).not.toBe(before);
    await drawn();
  }
  await textIn(plot, '#detail').toMatch(/^In view: \d\d? rows\.$/);
  const { x, y } = await spike();
  await mouse.click(x + 2, y + 3);
  await textIn(await editor.frameWith('.position'), '.position').toContain(
    `Ln ${line}, Col ${fields.slice(0, 6).join(' ').length + 2}`,
  );
  await editor.screenshot('plot-spike');

  await plot.getByLabel('Drawn against').selectOption('in each frame');
  await textIn(plot, '#chart').toContain('lowest to highest');
  await drawn();
  await plot.locator('#stage').press('ArrowUp');
  await textIn(plot, '#readout').toBe(`Row ${row}: frame = ${frames - 10 + 1}, vy = 17.5`);
  await editor.screenshot('plot-frames');
  fs.rmSync(file);
  await textIn(plot, '#activity').toContain('no such file');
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
  expect(fs.readFileSync(editor.path('saved.pdf'), 'latin1')).toMatch(/^%PDF-/);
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
  await editor.page.setViewportSize({ width: 900, height: 700 });
  const fits = (body: HTMLElement) =>
    body.scrollWidth <= body.clientWidth && body.querySelector('#chart svg')!.clientWidth < 320;
  await expect.poll(() => histogram.locator('body').evaluate(fits)).toBe(true);
  await editor.screenshot('plot-narrow');
});
