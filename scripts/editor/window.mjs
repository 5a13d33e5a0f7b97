// Opens a VS Code window that Playwright can drive: code-server in Chromium, or the desktop application.
import { _electron, chromium } from 'playwright-core';
import { resolveCliPathFromVSCodeExecutablePath } from '@vscode/test-electron';
import { run } from '../support/commands.mjs';
import { findChromium } from '../support/system-programs.mjs';
import { startCodeServer } from './code-server.mjs';
import { editorKind, installDesktop } from './install.mjs';

/**
 * @typedef {import('./profile.mjs').Profile} Profile
 * @typedef {{ page: import('playwright-core').Page, close(): Promise<void> }} Window
 */

const VIEWPORT = { width: 1280, height: 760 };

const CHROMIUM_ARGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/**
 * @param {Profile} profile
 * @param {{ workspace: string, vsix: string, restricted?: boolean }} options
 * @returns {Promise<Window>}
 */
export async function openWindow(profile, { workspace, vsix, restricted }) {
  const args = restricted ? [] : ['--disable-workspace-trust'];
  if (editorKind() === 'desktop') return openDesktop(profile, vsix, [...args, workspace]);
  const { page, address, close } = await connectToCodeServer(profile, { vsix, args });
  await page.goto(address(workspace));
  return { page, close };
}

/**
 * Starts code-server and a browser that is signed in to it, on a blank page.
 * @param {Profile} profile
 * @param {Parameters<typeof startCodeServer>[1]} options
 */
export async function connectToCodeServer(profile, options) {
  const [server, browser] = await Promise.all([
    startCodeServer(profile, options),
    chromium.launch({ executablePath: findChromium(), args: CHROMIUM_ARGS }),
  ]);
  const context = await browser.newContext({ viewport: VIEWPORT, permissions: ['clipboard-read', 'clipboard-write'] });
  await context.request.post(`${server.origin}/login`, { form: { password: server.password }, maxRedirects: 0 });
  const close = () => browser.close().finally(server.stop);
  return { page: await context.newPage(), address: server.address, close };
}

/**
 * @param {Profile} profile
 * @param {string} vsix
 * @param {string[]} args
 * @returns {Promise<Window>}
 */
async function openDesktop(profile, vsix, args) {
  const executablePath = await installDesktop();
  run(resolveCliPathFromVSCodeExecutablePath(executablePath), [...profile.args, '--install-extension', vsix]);
  const application = await _electron.launch({
    executablePath,
    args: ['--no-sandbox', '--disable-updates', '--skip-welcome', '--skip-release-notes', ...profile.args, ...args],
  });
  const page = await application.firstWindow();
  await page.setViewportSize(VIEWPORT);
  return { page, close: () => application.close() };
}
