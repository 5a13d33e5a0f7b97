// A real VS Code with the .vsix installed, for tests that look at the screen.
import fs from 'node:fs';
import path from 'node:path';
import type { Frame, FrameLocator, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import { Profile } from '../../../scripts/editor/profile.mjs';
import { openWindow } from '../../../scripts/editor/window.mjs';
import { root } from '../../../scripts/support/commands.mjs';
import { vsix } from '../../../scripts/support/project.mjs';
import { languageServersIn } from './processes';

type Settings = Record<string, unknown>;

export interface EditorOptions {
  settings?: Settings;
  /** Leaves the workspace untrusted. */
  restricted?: boolean;
}

const SCREENSHOTS = path.join(root, '.cache', 'screenshots');
const WORKSPACE_SETTINGS = '.vscode/settings.json';
const TIMEOUT_MS = 60_000;

const THEMES = {
  light: { name: 'Light Modern', className: 'vs' },
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};

/** With these, desktop VS Code and code-server behave alike, and draw their dialogs and menus in the page. */
const SETTINGS: Settings = {
  // A click that the cursor is in the way of then fails each time, and not by chance.
  'editor.cursorBlinking': 'solid',
  'files.autoSave': 'off',
  'files.exclude': { '.vscode': true },
  'files.hotExit': 'off',
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
  'window.menuStyle': 'custom',
  'window.titleBarStyle': 'custom',
  'workbench.colorTheme': THEMES.dark.name,
  'workbench.editor.enablePreview': false,
  'workbench.editorLargeFileConfirmation': 1024,
  'workbench.reduceMotion': 'on',
  'security.workspace.trust.startupPrompt': 'never',
};

/**
 * One VS Code for all the tests of a file, on an empty workspace folder. Call it at the top of the file.
 * Each test starts with no tab and no notification, and a failed one leaves a screenshot.
 */
export function useEditor(options: EditorOptions = {}): Editor {
  const editor = new Editor(options);
  beforeAll(() => editor.start());
  afterAll(() => editor.stop());
  beforeEach(({ task }) => async () => {
    if (task.result?.state === 'fail') await editor.screenshot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 80)}`);
    await editor.reset();
  });
  return editor;
}

export class Editor {
  page!: Page;
  /** The workspace folder. */
  workspace!: string;
  #profile!: Profile;
  #close?: () => Promise<void>;

  constructor(private readonly options: EditorOptions) {}

  async start(): Promise<void> {
    this.#profile = new Profile({ ...SETTINGS, ...this.options.settings });
    this.workspace = path.join(this.#profile.folder, 'data-files');
    fs.mkdirSync(path.dirname(this.path(WORKSPACE_SETTINGS)), { recursive: true });
    this.write(WORKSPACE_SETTINGS, '{}');
    const window = await openWindow(this.#profile, { ...this.options, workspace: this.workspace, vsix });
    this.page = window.page;
    this.#close = window.close;
    this.page.setDefaultTimeout(TIMEOUT_MS);
    await this.page.locator('.explorer-folders-view').waitFor();
  }

  async stop(): Promise<void> {
    await this.#close?.();
    this.#profile.remove();
  }

  /** Closes every tab, dropping unsaved text, and clears the notifications. */
  async reset(): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.page.keyboard.press('Escape');
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await this.command('View: Revert and Close Editor');
      await expect.poll(() => tabs.count()).toBeLessThan(open);
    }
    if ((await this.toasts.count()) > 0) await this.command('Notifications: Clear All Notifications');
  }

  /** The full path of a file in the workspace. */
  path(name: string): string {
    return path.join(this.workspace, name);
  }

  write(name: string, content: string | Uint8Array): string {
    fs.writeFileSync(this.path(name), content);
    return this.path(name);
  }

  /** Opens a workspace file as a user would, and waits for its tab. */
  async open(name: string): Promise<void> {
    await this.#quickAccess(this.path(name), name);
    await this.activeTab.filter({ hasText: name }).waitFor();
  }

  /** Runs a command by its whole title in the palette. */
  async command(title: string): Promise<void> {
    await this.#quickAccess(`>${title}`, title);
  }

  /** By the command, since the browser's own reload does not wait for VS Code to store its open tabs. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  /** Clicks a row of the open quick pick. */
  async choose(label: string): Promise<void> {
    await this.#row(label).click();
  }

  /** Picks an item of the open context menu. */
  async chooseFromMenu(label: string): Promise<void> {
    // A menu ignores clicks in its first moments, but not the keyboard.
    await this.page.locator('.monaco-menu').getByText(label, { exact: true }).hover();
    await this.page.keyboard.press('Enter');
  }

  /** Answers the save dialog with a file in the workspace. Returns the name that it suggested. */
  async saveAs(name: string): Promise<string> {
    const input = this.quickInput.locator('input[type=text]');
    await expect.poll(() => input.inputValue()).toMatch(/data-files[\\/]./);
    await this.quickInput.locator('.monaco-progress-container.active').waitFor({ state: 'detached' });
    const suggested = path.basename(await input.inputValue());
    await input.fill(this.path(name));
    await input.press('Enter');
    return suggested;
  }

  /** Changes workspace settings; `undefined` removes one. VS Code notices a moment later, so wait for the effect. */
  configure(settings: Settings): void {
    // code-server does not watch the user's settings file.
    const file = this.path(WORKSPACE_SETTINGS);
    fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(fs.readFileSync(file, 'utf8')), ...settings }));
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    this.configure({ 'workbench.colorTheme': THEMES[theme].name });
    await this.page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
  }

  /** Saves .cache/screenshots/NAME.png. */
  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), animations: 'disabled' });
  }

  /** The status item's text, with icons as `$(name)`. Empty while it is hidden. */
  status(): Promise<string> {
    return this.statusItem.locator('.statusbar-item-label').evaluateAll((labels) =>
      labels
        .flatMap((label) => [...label.childNodes])
        .map((part) => /codicon-([\w-]+)/.exec(part.className ?? '')?.[1].replace(/.+/, '$$($&)') ?? part.textContent)
        .join('')
        .replace(/\s+/g, ' ')
        .trim(),
    );
  }

  /** Shows the status item's tooltip, and returns its text with each stretch of white space as one space. */
  async statusTooltip(): Promise<string> {
    return this.#hoverAt(async () => this.statusItem.hover(), this.page.locator('.workbench-hover:visible'));
  }

  /** Rests the mouse on a character of the text editor, both counted from 1, and returns the hover's text. */
  async hover(line: number, column: number): Promise<string> {
    const rest = async (): Promise<void> => {
      const { x, y } = await this.#pointAt(line, column);
      await this.page.mouse.move(x, y, { steps: 2 });
    };
    return this.#hoverAt(rest, this.page.locator('.editor-instance .monaco-hover:visible'));
  }

  /** Focuses the text editor. A click at the start itself would land on the cursor whenever that is lit. */
  async cursorToStart(): Promise<void> {
    await this.page.locator('.editor-instance .view-line').first().click();
    await this.page.keyboard.press('Home');
  }

  /** The process ids of this window's language servers. */
  serverProcesses(): number[] {
    return languageServersIn(this.#profile.folder);
  }

  /** Waits until the viewer's unsaved changes to a file have a hot-exit backup. */
  async backupWritten(name: string): Promise<void> {
    const storage = path.join(this.#profile.folder, 'data', 'User', 'workspaceStorage');
    const stamp = `"modified":"${fs.statSync(this.path(name), { bigint: true }).mtimeNs}"`;
    const isBackup = (entry: fs.Dirent): boolean =>
      entry.isFile() && fs.readFileSync(path.join(entry.parentPath, entry.name), 'latin1').includes(stamp);
    await expect
      .poll(() => fs.readdirSync(storage, { recursive: true, withFileTypes: true }).some(isBackup))
      .toBe(true);
  }

  /** The page of the webview in front. */
  webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  /** Several webviews can be in view at once, so each is known by what it holds. */
  async frameWith(selector: string): Promise<Frame> {
    let found: Frame | undefined;
    const look = async (): Promise<boolean> => {
      for (const frame of this.page.frames())
        if (
          await frame
            .locator(selector)
            .count()
            .catch(() => 0)
        )
          found = frame;
      return found !== undefined;
    };
    await expect.poll(look).toBe(true);
    return found!;
  }

  get statusItem(): Locator {
    return this.page.locator('.statusbar-item[id="wordspace.wordspace.wordspace.statistics"]');
  }

  get activeTab(): Locator {
    return this.page.locator('.editor-group-container.active .tab.active');
  }

  get quickInput(): Locator {
    return this.page.locator('.quick-input-widget');
  }

  get toasts(): Locator {
    return this.page.locator('.notification-toast');
  }

  /** A webview or an editor that is still loading can take the focus, which closes the palette: then start over. */
  async #quickAccess(text: string, label: string): Promise<void> {
    const attempt = async (): Promise<boolean> => {
      await this.page.keyboard.press('F1');
      await this.quickInput.locator('input[type=text]:focus').fill(text, { timeout: 5_000 });
      await this.#row(label).click({ trial: true, timeout: 10_000 });
      return true;
    };
    await expect.poll(attempt).toBe(true);
    await this.choose(label);
  }

  #row(label: string): Locator {
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    return this.quickInput.locator('.monaco-list-row', { has: name }).first();
  }

  /** A hover that is asked for before its provider is there never comes, so the mouse leaves and returns. */
  async #hoverAt(rest: () => Promise<void>, hover: Locator): Promise<string> {
    await expect
      .poll(async () => {
        await this.page.mouse.move(0, 0);
        await hover.waitFor({ state: 'hidden' });
        await rest();
        return appears(hover.filter({ hasNotText: /Loading\.\.\./ }));
      })
      .toBe(true);
    return (await hover.innerText()).replace(/\s+/g, ' ').trim();
  }

  /** A point on a character that is in view, in a file that is scrolled to its top. */
  #pointAt(line: number, column: number): Promise<{ x: number; y: number }> {
    const lines = this.page.locator('.editor-group-container.active .editor-instance .view-lines').first();
    return lines.evaluate(
      (view, [row, offset]) => {
        const drawn = [...view.children].sort((a, b) => a.offsetTop - b.offsetTop)[row];
        const walker = view.ownerDocument.createTreeWalker(drawn, 4 /* text nodes */);
        let text = walker.nextNode();
        for (; offset >= text.length; text = walker.nextNode()) offset -= text.length;
        const range = view.ownerDocument.createRange();
        range.setStart(text, offset);
        range.setEnd(text, offset + 1);
        const box = range.getBoundingClientRect();
        // Left of the middle, since the editor rounds to the nearest gap between characters.
        return { x: box.x + box.width / 4, y: box.y + box.height / 2 };
      },
      [line - 1, column - 1],
    );
  }
}

function appears(locator: Locator): Promise<boolean> {
  return locator.waitFor({ timeout: 3_000 }).then(
    () => true,
    () => false,
  );
}
