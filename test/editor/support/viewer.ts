// The Large File Viewer, as a user meets it.
import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import type { Editor } from './editor';

export class ViewerPage {
  constructor(private readonly editor: Editor) {}

  part(selector: string): Locator {
    return this.editor.webview().locator(selector);
  }

  button(name: string | RegExp): Locator {
    return this.editor.webview().getByRole('button', { name, exact: true });
  }

  /** Opens a workspace file from the explorer's menu, which never loads it into the text editor. */
  async open(name: string): Promise<void> {
    const item = this.editor.page.locator('.explorer-folders-view').getByText(name, { exact: true });
    const entry = this.editor.page.locator('.monaco-menu').getByText('Open in Large File Viewer');
    // A menu that opens before the extensions are read lacks their items.
    await expect
      .poll(async () => {
        await this.press('Escape');
        // The explorer misses a file that is written before its watcher has started.
        if (!(await item.isVisible())) await this.editor.command('Refresh Explorer');
        await item.click({ button: 'right' });
        return entry.waitFor({ timeout: 3_000 }).then(() => true);
      })
      .toBe(true);
    await this.editor.chooseFromMenu('Open in Large File Viewer');
    await this.editor.activeTab.filter({ hasText: name }).waitFor();
    await this.part('.row, .banner.error, .placeholder:text("empty")').first().waitFor();
  }

  /** The text of each row on the screen. */
  rows(): Promise<string[]> {
    return this.part('.row').allTextContents();
  }

  /** The text of the row that the gutter gives this number, if it is on the screen. */
  line(number: number): Promise<string | undefined> {
    return this.part('.screen').evaluate((screen, label) => {
      const index = [...screen.querySelectorAll('.number')].findIndex((shown) => shown.textContent === label);
      return screen.querySelectorAll('.row')[index]?.textContent;
    }, String(number));
  }

  position(): Promise<string> {
    return this.part('.position').innerText();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.editor.page.keyboard.press(key);
  }

  async goTo(destination: string): Promise<void> {
    await this.press('Control+G');
    const input = this.editor.quickInput.locator('input[type=text]:focus');
    await input.fill(destination);
    await input.press('Enter');
    await this.part('.text:focus').waitFor();
  }

  async find(text: string): Promise<void> {
    await this.press('ControlOrMeta+F');
    await this.part('.find input:focus').fill(text);
  }

  /** Types into the filter's last text box, opening the bar if need be. */
  async filter(text: string): Promise<void> {
    await this.press('ControlOrMeta+L');
    await this.part('.filter .pattern input').last().fill(text);
  }

  /** The line numbers in the gutter. */
  async numbers(): Promise<number[]> {
    return (await this.part('.number').allTextContents()).filter((label) => label !== '').map(Number);
  }

  /** The middle of a cell, in a row of plain ASCII. Both count from 0, from the screen's corner. */
  async point(row: number, column: number): Promise<[number, number]> {
    let point: [number, number] | undefined;
    // Each frame draws new elements.
    await expect
      .poll(async () => {
        const drawn = this.part('.row').nth(row);
        const [box, text] = [await drawn.boundingBox(), await drawn.textContent()];
        return (point =
          box && text ? [box.x + ((column + 0.5) * box.width) / text.length, box.y + box.height / 2] : undefined);
      })
      .toBeDefined();
    return point!;
  }

  /** For each name above the text, the first word of a row that lies under it. */
  wordsUnderNames(row: number): Promise<Record<string, string | undefined>> {
    return this.part('.screen').evaluate((screen, index) => {
      const words = [...screen.querySelectorAll('.row')[index].childNodes].flatMap((node) =>
        [...(node.nodeValue ?? '').matchAll(/[^\s,]+/g)].map(({ 0: text, index: start }) => {
          const range = screen.ownerDocument.createRange();
          range.setStart(node, start);
          range.setEnd(node, start + text.length);
          return { text, box: range.getBoundingClientRect() };
        }),
      );
      const under = (name: { left: number; right: number }) =>
        words.find(({ box }) => box.left < name.right - 1 && box.right > name.left + 1)?.text;
      return Object.fromEntries(
        [...screen.querySelectorAll('.name')].map((name) => [name.textContent, under(name.getBoundingClientRect())]),
      );
    }, row);
  }

  async hoverText(): Promise<string> {
    return (await this.part('.hover:visible').allInnerTexts()).join().replace(/\s+/g, ' ');
  }

  clipboard(): Promise<string> {
    return this.editor.page.evaluate('navigator.clipboard.readText()');
  }
}
