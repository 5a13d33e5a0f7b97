// Writes VS Code's own figure for the extension's activation, in milliseconds, for a few fresh windows with no tab.
import fs from 'node:fs';
import path from 'node:path';
import { Profile } from '../../scripts/editor/profile.mjs';
import { openWindow } from '../../scripts/editor/window.mjs';
import { vsix } from '../../scripts/support/project.mjs';

const WINDOWS = 5;
const [resultFile] = process.argv.slice(2);

const profile = new Profile();
const workspace = path.join(profile.folder, 'empty');
fs.mkdirSync(workspace);
const { page, close } = await openWindow(profile, { workspace, vsix });
try {
  const times = [];
  while (times.length < WINDOWS) {
    await page.locator('.explorer-folders-view').waitFor();
    await page.keyboard.press('F1');
    await page.locator('.quick-input-widget input[type=text]').fill('>Developer: Show Running Extensions');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Show Running Extensions' }).first().click();
    const row = page.locator('.runtime-extensions-editor .monaco-list-row', {
      hasText: /Wordspace.*Activation: \d+ms/,
    });
    times.push(Number(/Activation: (\d+)ms/.exec(await row.textContent())[1]));
    await page.reload();
  }
  fs.writeFileSync(resultFile, JSON.stringify(times));
} finally {
  await close();
  profile.remove();
}
