// Writes VS Code's own figures for activation with no tab, in milliseconds: ours, and a small built-in extension's.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Profile } from '../../scripts/editor/profile.mjs';
import { openWindow } from '../../scripts/editor/window.mjs';
import { vsix } from '../../scripts/support/project.mjs';

const STARTS = 5;
const SETTLING_MILLISECONDS = 6000;
const [resultFile] = process.argv.slice(2);

const profile = new Profile();
const workspace = path.join(profile.folder, 'empty');
fs.mkdirSync(workspace);
const { page, close } = await openWindow(profile, { workspace, vsix });

async function command(title) {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input[type=text]').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

async function activationOf(name) {
  const row = page.locator('.runtime-extensions-editor .monaco-list-row', {
    hasText: new RegExp(`${name}.*Activation: \\d+ms`),
  });
  return Number(/Activation: (\d+)ms/.exec(await row.textContent())[1]);
}

try {
  await page.locator('.explorer-folders-view').waitFor();
  await setTimeout(SETTLING_MILLISECONDS);
  const times = { ours: [], peer: [] };
  while (times.ours.length < STARTS) {
    // Nothing looks at the page while it starts: that would take the cores.
    await page.reload();
    await setTimeout(SETTLING_MILLISECONDS);
    await command('Show Running Extensions');
    times.ours.push(await activationOf('Wordspace'));
    times.peer.push(await activationOf('Merge Conflict'));
  }
  fs.writeFileSync(resultFile, JSON.stringify(times));
} finally {
  await close();
  profile.remove();
}
