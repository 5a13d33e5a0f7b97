import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editor';
import { writeLog, writeTable } from '../support/files';
import { ViewerPage } from '../support/viewer';

const editor = useEditor({ settings: { 'workbench.editorLargeFileConfirmation': 8 } });
const viewer = new ViewerPage(editor);
const exact = (count: number) => count.toLocaleString('en-US');
const text = (selector: string) => expect.poll(() => viewer.part(selector).innerText());
const count = (selector: string) => expect.poll(() => viewer.part(selector).count());

function overwrite(name: string, offset: number, content: string) {
  const descriptor = fs.openSync(editor.path(name), 'r+');
  fs.writeSync(descriptor, content, offset);
  fs.closeSync(descriptor);
}

test('a file of over 1 GB and 27 million lines is read, hovered, searched and followed', async () => {
  const table = writeTable(editor.path('huge.xyz'), 1.1e9);
  const planted = table.lines - 1000;
  overwrite('huge.xyz', (planted - 1) * 40 + 3, '  7.77777777');

  await editor.open('huge.xyz');
  await editor.toasts.getByRole('button', { name: 'Open in Viewer' }).click();
  await expect.poll(() => viewer.line(1)).toBe(table.line(1));
  await expect.poll(() => editor.page.locator('.tabs-container .tab').count()).toBe(1);
  await viewer.part('.text:focus').waitFor();
  await viewer.press('ControlOrMeta+End');
  await expect.poll(() => viewer.line(table.lines)).toBe(table.line(table.lines));
  await expect.poll(() => editor.status()).toMatch(/^110M words/);

  await viewer.goTo('13,579,246');
  await expect.poll(() => viewer.line(13_579_246)).toBe(table.line(13_579_246));
  expect(await viewer.position()).toBe(`Ln 13,579,246, Col 1 · Byte ${exact(13_579_245 * 40)} of 1,100,000,000`);

  const row = (await viewer.rows()).findIndex((shown, index) => index > 5 && shown.startsWith('Na '));
  await editor.page.mouse.click(...(await viewer.point(row, 0)));
  await editor.page.mouse.move(...(await viewer.point(row, 1)), { steps: 2 });
  await expect.poll(() => viewer.hoverText()).toContain(`Na · ${exact(table.count('Na'))} times`);
  await count('.occurrence').toBe((await viewer.rows()).filter((shown) => /^Na /.test(shown)).length);
  await editor.screenshot('viewer-hover');

  await viewer.find('7.77777777');
  await text('.find .status').toBe('1 of 1');
  await expect.poll(() => viewer.line(planted)).toContain('7.77777777');
  await viewer.find('Na');
  await text('.find .status').toMatch(new RegExp(`^[\\d,]+ of ${exact(table.count('Na'))}$`));
  await editor.screenshot('viewer-find');
  await viewer.press('Escape');

  const bar = (await viewer.part('.scrollbar.vertical').boundingBox())!;
  await editor.page.mouse.move(bar.x + 7, bar.y + bar.height - 5);
  await editor.page.mouse.down();
  await editor.page.mouse.move(bar.x + 7, 0, { steps: 5 });
  await editor.page.mouse.up();
  await expect.poll(() => viewer.line(1)).toBe(table.line(1));

  await viewer.button('Follow the End of the File').click();
  fs.appendFileSync(editor.path('huge.xyz'), 'appen');
  await expect.poll(() => viewer.line(table.lines + 1)).toBe('appen');
  fs.appendFileSync(editor.path('huge.xyz'), `ded\n${'more\n'.repeat(500)}last\n`);
  await expect.poll(() => viewer.line(table.lines + 502)).toBe('last');

  fs.truncateSync(editor.path('huge.xyz'), 4000);
  await text('.banner').toContain('The file was truncated.');
  await expect.poll(() => viewer.line(100)).toBe(table.line(100));
  await expect.poll(() => editor.status()).toMatch(/^400 words/);
  await editor.screenshot('viewer-truncated');

  fs.rmSync(editor.path('huge.xyz'));
  await text('.banner').toContain('The file was deleted or moved.');
  expect(await viewer.button('Retry').count()).toBe(1);
  editor.write('huge.xyz', 'anew\n');
  await expect.poll(() => viewer.rows()).toEqual(['anew']);
});

test('a log of 1 GB is filtered with its own line numbers, an append is followed, and what it shows is exported', async () => {
  const log = writeLog(editor.path('huge.log'), 1e9);
  const all = Array.from({ length: 10_007 }, (_, index) => index + 1);
  const inPeriod = (pattern: RegExp) => all.filter((line) => pattern.test(log.line(line)));
  const total = (pattern: RegExp) =>
    inPeriod(pattern).reduce((sum, line) => sum + Math.ceil((log.lines - line + 1) / 10_007), 0);
  await viewer.open('huge.log');
  await viewer.part('.text').focus();
  await viewer.goTo('6,000,000');
  await expect.poll(() => viewer.line(6_000_000)).toBe(log.line(6_000_000));
  const place = await viewer.numbers();

  await viewer.filter('timeout');
  await text('.filter .status').toBe(`${exact(total(/Timeout/))} lines`);
  await expect.poll(async () => (await viewer.rows()).every((row) => row.includes('Timeout'))).toBe(true);
  expect(await viewer.rows()).toEqual((await viewer.numbers()).map(log.line));
  expect(Math.abs((await viewer.numbers())[0] - 6_000_000)).toBeLessThan(30_000);
  await viewer.press('Escape');
  await expect.poll(() => viewer.numbers()).toEqual(place);

  await viewer.press('ControlOrMeta+L', 'Shift+Enter');
  await viewer.part('.sense').last().selectOption('Lines without');
  await viewer.press('Alt+R');
  await editor.page.keyboard.type('node-[0-3');
  await text('.filter .pattern-problem:visible').toBe(
    'The regular expression is not valid: unterminated character class.',
  );
  await editor.screenshot('filter-problem');
  await editor.page.keyboard.type(']');
  const wanted = /Timeout.*node-[4-6]/;
  await text('.filter .status').toBe(`${exact(total(wanted))} lines`);
  await viewer.part('.controls input').fill('1');
  await expect.poll(async () => (await viewer.rows()).some((row) => !wanted.test(row))).toBe(true);
  await viewer.part('.text').focus();
  await viewer.press('ControlOrMeta+Home');
  const [first, second] = inPeriod(wanted);
  const top = [first - 1, first, first + 1, second - 1, second, second + 1];
  await expect.poll(async () => (await viewer.numbers()).slice(0, 6)).toEqual(top);
  await viewer.press(...Array(4).fill('Shift+ArrowDown'));
  await expect.poll(() => viewer.position()).toContain(`Ln ${exact(second)}, Col 1`);
  expect(await viewer.position()).toContain('selection spans 80,080 bytes of the file');
  await viewer.press('ControlOrMeta+C');
  await expect
    .poll(() => viewer.clipboard())
    .toBe(
      top
        .slice(0, 4)
        .map((line) => `${log.line(line)}\n`)
        .join(''),
    );
  await viewer.find('node-');
  await text('.find .status').toBe(`1 of ${exact(total(wanted))}`);
  await editor.screenshot('filter-find');
  await viewer.press('Escape');

  const bar = (await viewer.part('.scrollbar.vertical').boundingBox())!;
  await editor.page.mouse.click(bar.x + 7, bar.y + bar.height / 2);
  await expect.poll(async () => Math.round((10 * (await viewer.numbers())[0]) / log.lines)).toBe(5);
  await viewer.button('Follow the End of the File').click();
  fs.appendFileSync(editor.path('huge.log'), 'one\ntwo\nthree\nlate TIME');
  await expect.poll(() => viewer.position()).toContain('of 1,000,000,023');
  fs.appendFileSync(editor.path('huge.log'), 'OUT\nafter\ntimeout on node-1\n');
  await expect.poll(async () => (await viewer.rows()).slice(-3)).toEqual(['three', 'late TIMEOUT', 'after']);
  expect(await viewer.line(log.lines + 4)).toBe('late TIMEOUT');
  await text('.filter .status').toBe(`${exact(total(wanted) + 1)} lines`);

  // The filter outlives a hidden tab.
  editor.write('other.txt', 'other\n');
  await editor.open('other.txt');
  await editor.command('View: Revert and Close Editor');
  await expect.poll(() => viewer.line(log.lines + 4)).toBe('late TIMEOUT');
  await text('.filter .status').toBe(`${exact(total(wanted) + 1)} lines`);

  await editor.command('Wordspace: Export Reconstructed File…');
  await editor.quickInput.getByText('with timeout, without node-[0-3], 1 line of context').waitFor();
  await editor.screenshot('export-filter');
  await editor.choose('What the filter shows');
  expect(await editor.saveAs('shown.log')).toBe('huge.filtered.log');
  await editor.toasts.filter({ hasText: 'Exported shown.log' }).waitFor({ timeout: 150_000 });
  const [matches, shown] = [inPeriod(wanted), []];
  for (let base = 0; base < log.lines; base += 10_007)
    for (const line of matches.map((match) => base + match).filter((match) => match <= log.lines))
      shown.push(log.line(line - 1), log.line(line), log.line(line + 1));
  expect(fs.readFileSync(editor.path('shown.log'), 'utf8').split('\n')).toEqual([
    ...shown,
    'three',
    'late TIMEOUT',
    'after',
    '',
  ]);
  fs.rmSync(editor.path('huge.log'));
});

test("find has VS Code's switches, patterns stay highlighted, and long lines wrap", async () => {
  const long = `${'wrapped words '.repeat(30)}end`;
  const lines = [
    'Timeout after timeout timeouts',
    long,
    `crash ${'\0'.repeat(2000)} back`,
    'a'.repeat(50),
    'ERROR 42 at node-7',
  ];
  editor.write(
    'switches.log',
    iconv.encode(`\ufeff${lines.join('\r\n')}\r\n${'INFO all is well\r\n'.repeat(2000)}`, 'utf-16le'),
  );
  await viewer.open('switches.log');
  expect(await viewer.line(3)).toBe('crash NUL×2,000 back');
  await editor.page.mouse.move(...(await viewer.point(0, 2)), { steps: 2 });
  await expect.poll(() => viewer.hoverText()).toContain('Timeout · 2 times ignoring punctuation and case');
  await editor.screenshot('viewer-prose-hover');
  await viewer.part('.text').focus();
  await viewer.find('timeout');
  for (const [key, status] of [
    ['End', '1 of 3'],
    ['Alt+W', '1 of 2'],
    ['Alt+C', '1 of 1'],
  ]) {
    await viewer.press(key);
    await text('.find .status').toBe(status);
  }
  await viewer.press('ControlOrMeta+Enter');
  await count('.highlight.colour-0').toBe(1);
  await viewer.find('(a+)+b');
  await viewer.press('Alt+W', 'Alt+R');
  await text('.find .pattern-problem').toContain('The regular expression took too long and was stopped');
  await editor.screenshot('find-runaway');
  await viewer.find('\\d+');
  await text('.find .status').toBe('1 of 2');
  await viewer.button('Keep Highlighted').click();
  await count('.highlight.colour-1').toBe(2);

  await viewer.press('Alt+Z');
  await expect.poll(async () => (await viewer.rows()).slice(1).join('')).toContain(long);
  await count('.scrollbar.horizontal:visible').toBe(0);
  await viewer.goTo('2');
  await expect.poll(() => viewer.position()).toMatch(/^Ln 2, Col 1 /);
  await viewer.press('ArrowDown');
  await expect.poll(() => viewer.position()).toContain(`Ln 2, Col ${(await viewer.line(2))!.length + 1} `);
  await viewer.find('e[nr]');
  await viewer.press('Alt+Enter');
  await text('.filter .status').toBe('2 lines');
  await viewer.part('.controls input').fill('1');
  await viewer.find('back|words');
  await text('.find .status').toMatch(/ of 30$/);
  await editor.setTheme('light');
  await viewer.part('body.vscode-light').waitFor();
  await editor.screenshot('filter-light');
  await editor.setTheme('dark');
  const [size, rows] = [editor.page.viewportSize()!, (await viewer.rows()).length];
  await editor.page.setViewportSize({ ...size, width: 660 });
  await expect.poll(async () => (await viewer.rows()).length).toBeGreaterThan(rows);
  await editor.screenshot('filter-narrow');
  expect(await viewer.part('body').evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
  await editor.page.setViewportSize(size);
  await viewer.button('Stop Highlighting timeout').click();
  await count('.highlight.colour-0').toBe(0);
});

test('the keyboard and the mouse select, and the selection is copied, opened and exported', async () => {
  const table = writeTable(editor.path('rows.xyz'), 20e6);
  await editor.open('rows.xyz');
  await editor.toasts.filter({ hasText: 'rows.xyz is large' }).waitFor();
  await editor.command('Notifications: Clear All Notifications');
  await editor.statusItem.click();
  await editor.quickInput.getByText('Open in Large File Viewer').click();
  await viewer.part('.text:focus .row').first().waitFor();

  await viewer.press('ControlOrMeta+A', 'ControlOrMeta+C');
  await editor.toasts.filter({ hasText: 'the selection has 20,000,000 bytes, and the limit is 16 MiB' }).waitFor();
  await viewer.goTo('50%');
  await expect.poll(() => viewer.position()).toMatch(/^Ln 250,001, Col 1 /);
  await viewer.press('ControlOrMeta+K', 'ControlOrMeta+I');
  const label = table.line(250_001).split(' ')[0];
  await expect.poll(() => viewer.hoverText()).toContain(`${label} · ${exact(table.count(label))} times`);

  await viewer.press('ArrowRight', 'Shift+ArrowDown', 'Shift+End');
  await expect.poll(() => viewer.position()).toMatch(/^Ln 250,002, Col 40 .* 78 bytes selected$/);
  await viewer.press('ControlOrMeta+C');
  await expect.poll(() => viewer.clipboard()).toBe(`${table.line(250_001).slice(1)}\n${table.line(250_002)}`);

  await editor.command('Wordspace: Export These Lines…');
  await editor.choose('Exact copy');
  expect(await editor.saveAs('part.xyz')).toBe('rows.lines-250001-250002.xyz');
  await editor.toasts.filter({ hasText: 'Exported part.xyz' }).waitFor();
  expect(fs.readFileSync(editor.path('part.xyz'), 'utf8')).toBe(`${table.line(250_001)}\n${table.line(250_002)}\n`);

  const rows = await viewer.rows();
  await editor.page.mouse.dblclick(...(await viewer.point(2, 37)));
  await expect.poll(() => viewer.position()).toContain(`${rows[2].split(' ').at(-1).length} bytes selected`);
  await editor.page.mouse.move(...(await viewer.point(3, 5)));
  await editor.page.mouse.down();
  await editor.page.mouse.move(...(await viewer.point(5, 5)), { steps: 3 });
  await editor.page.mouse.up();
  await editor.page.mouse.click(...(await viewer.point(4, 5)), { button: 'right' });
  await editor.page.locator('.monaco-menu').waitFor();
  await editor.screenshot('viewer-menu');
  await editor.chooseFromMenu('Open These Lines in the Editor');
  const opened = editor.page.locator('.editor-instance .view-line');
  await expect
    .poll(async () => (await opened.allTextContents()).map((line) => line.replaceAll('\u00a0', ' ')))
    .toEqual([...rows.slice(3, 6), '']);

  // The place outlives a hidden tab, the server and the window.
  await editor.command('View: Revert and Close Editor');
  await expect.poll(() => viewer.rows()).toEqual(rows);
  process.kill(editor.serverProcesses()[0], 'SIGKILL');
  fs.appendFileSync(editor.path('rows.xyz'), table.line(1));
  await expect.poll(() => viewer.position()).toContain('of 20,000,039');
  await editor.reload();
  await expect.poll(() => viewer.rows().catch(() => [])).toEqual(rows);
});

test('a line of 200 MB is folded, and scrolls both ways', async () => {
  editor.write('line.txt', Buffer.alloc(200e6, 'some words on one line '));
  overwrite('line.txt', 150_003_000, ' needle ');
  await viewer.open('line.txt');
  await viewer.part('.text').click();
  await viewer.find('needle');
  await text('.find .status').toBe('1 of 1');
  await expect.poll(async () => (await viewer.rows()).some((row) => row.includes(' needle '))).toBe(true);
  expect(Math.max(...(await viewer.rows()).map((row) => row.length))).toBeLessThan(200);
  await expect.poll(() => viewer.position()).toMatch(/^Ln 1 · Byte 150,003,007/);
  await editor.screenshot('viewer-long-line');

  const before = await viewer.rows();
  await editor.page.mouse.move(...(await viewer.point(8, 20)));
  await expect.poll(() => viewer.hoverText()).toMatch(/times|blank/);
  await editor.page.mouse.wheel(0, 19 * 100);
  await expect.poll(async () => (await viewer.rows()).join()).not.toContain('needle');
  await editor.page.mouse.wheel(0, -19 * 100);
  await expect.poll(() => viewer.rows()).toEqual(before);
  fs.rmSync(editor.path('line.txt'));
});

test('a finding in a 60 MB file is listed, marked and jumped to', async () => {
  writeTable(editor.path('faulty.xyz'), 60e6);
  overwrite('faulty.xyz', 1_200_000 * 40 + 27, ' '.repeat(12));
  await viewer.open('faulty.xyz');
  await viewer.button('1 finding').click();
  await editor
    .webview()
    .getByRole('option', { name: /ragged-row \[Ln 1,200,001/ })
    .click();
  await expect.poll(() => viewer.position()).toMatch(/^Ln 1,200,001,/);
  expect(await viewer.part('.mark.warning').count()).toBe(1);
  await viewer.part('.finding.warning').waitFor();
  await editor.screenshot('viewer-findings');
  fs.rmSync(editor.path('faulty.xyz'));
});

test('odd characters are shown as text on the grid, in each theme', async () => {
  const lines = ['<img src=x onerror=alert(1)> &amp;', '12345678|', 'a\tb\t|', '日本語の|', 'e\u0301😀👩‍🔬éж\u00a0|'];
  const odd = 'zero\u200bwidth \x1b[0m \u202ereversed  trailing  \r\nשלום עולם مرحبا नमस्ते\n';
  editor.write(
    'odd.txt',
    Buffer.concat([Buffer.from(`${lines.join('\n')}\n${odd}bad `), Buffer.from('\xff\n\n\n\n\nlast', 'latin1')]),
  );
  await viewer.open('odd.txt');
  expect((await viewer.rows()).slice(0, 5)).toEqual(lines);
  expect(await viewer.part('.row img').count()).toBe(0);
  expect(await viewer.part('.invisible, .invalid').allTextContents()).toEqual(['U+200B', 'ESC', 'U+202E', '\\xFF']);
  const widths = await viewer.part('.row').evaluateAll((rows) => rows.map((row) => row.getBoundingClientRect().width));
  for (const width of widths.slice(2, 5)) expect(width).toBeCloseTo(widths[1], 0);

  await viewer.button('Show Blanks').click();
  await expect.poll(() => viewer.line(1)).toBe('<img·src=x·onerror=alert(1)>·&amp;LF');
  await viewer.find('r');
  await text('.find .status').toBe('1 of 9');
  await viewer.press('F3', 'F3', 'F3', 'Shift+F3');
  await text('.find .status').toBe('3 of 9');
  await viewer.button('2 findings').waitFor();
  await viewer.part('.text').focus();
  await viewer.press('F8', 'ArrowDown', 'Shift+ArrowDown');
  for (const theme of ['light', 'high-contrast', 'dark'] as const) {
    await editor.setTheme(theme);
    await viewer.part(`body.vscode-${theme}`).waitFor();
    await editor.page.mouse.move(...(await viewer.point(12, 2)), { steps: 2 });
    await expect.poll(() => viewer.hoverText()).toContain('last · 1 time');
    await editor.screenshot(`viewer-${theme}`);
  }
});

test('an archive is unpacked, a guessed encoding can be changed, and a binary file forced', async () => {
  editor.write('old.txt.gz', gzipSync(iconv.encode('café 20 °C\n', 'windows-1252')));
  await viewer.open('old.txt.gz');
  expect(await viewer.rows()).toEqual(['café 20 °C']);
  await viewer.button('gzip · WINDOWS-1252 (guessed)').click();
  await editor.choose('UTF-8');
  await expect.poll(() => viewer.rows()).toEqual(['caf\\xE9 20 \\xB0C']);
  expect(await viewer.part('.banner:visible').count()).toBe(0);
  await editor.command('View: Move Editor into Next Group');
  editor.write('old.txt.gz', gzipSync('café again\n'));
  await expect.poll(() => viewer.rows()).toEqual(['café again']);
  await editor.command('View: Split Editor Right');
  const pages = editor.page.locator('iframe.webview.ready:visible');
  await expect.poll(() => pages.count()).toBe(2);
  for (const page of await pages.all())
    await page.contentFrame().frameLocator('#active-frame').locator('.row', { hasText: 'café again' }).waitFor();
  await editor.command('View: Close All Editors');

  editor.write('image.dat', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'));
  await viewer.open('image.dat');
  await text('.banner').toContain('The file cannot be shown: this is a PNG image, not text.');
  await editor.screenshot('viewer-binary');
  await viewer.button('Show It as Text Anyway').click();
  await expect.poll(async () => (await viewer.rows()).at(-1)).toBe('IHDR');
});

test('after "Always for Large Files" they open in the viewer unasked, and small ones do not', async () => {
  const table = writeTable(editor.path('first.xyz'), 9e6);
  fs.copyFileSync(editor.path('first.xyz'), editor.path('second.xyz'));
  await editor.open('first.xyz');
  await editor.toasts.getByRole('button', { name: 'Always for Large Files' }).click();
  await expect.poll(() => viewer.line(1)).toBe(table.line(1));
  editor.write('small.txt', 'small\n');
  await editor.open('small.txt');
  await editor.page.locator('.editor-instance .view-line', { hasText: 'small' }).waitFor();
  await editor.open('second.xyz');
  await expect.poll(() => viewer.line(1)).toBe(table.line(1));
  await expect.poll(() => editor.page.locator('.tabs-container .tab').count()).toBe(3);
});
