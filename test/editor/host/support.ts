import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Internals } from '../../../client/src/extension';

export const extension = () => vscode.extensions.getExtension<Internals>('wordspace.wordspace')!;

export const inWorkspace = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);

export function write(name: string, content: string | Uint8Array) {
  fs.writeFileSync(inWorkspace(name).fsPath, content);
  return inWorkspace(name);
}

export const show = (name: string, content: string | Uint8Array) =>
  vscode.window.showTextDocument(write(name, content), { preview: false });

/** Repeats a check until it stops throwing. */
export async function eventually<T>(check: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + 45_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(25);
    }
  }
}

/** Waits for the status item to say this, or to hide. */
export const statusBecomes = (text: string | undefined) =>
  eventually(() => assert.equal(extension().exports.status.shown?.text, text));

export const tooltipMatches = (pattern: RegExp) =>
  eventually(() => assert.match(extension().exports.status.shown?.tooltip ?? '', pattern));

export async function hoverAt(uri: vscode.Uri, line: number, character: number) {
  const position = new vscode.Position(line, character);
  const [hover] = await vscode.commands.executeCommand<vscode.Hover[]>('vscode.executeHoverProvider', uri, position);
  return hover && { range: hover.range!, text: (hover.contents[0] as vscode.MarkdownString).value };
}

const undo: (() => unknown)[] = [];

/** Runs once the current test has ended. */
export const afterwards = (step: () => unknown) => undo.push(step);

export async function configure(name: string, value: unknown) {
  const update = (to: unknown) => vscode.workspace.getConfiguration().update(name, to, true);
  afterwards(() => update(undefined));
  await update(value);
}

/** Stands in for the user at one of `vscode.window`'s dialogs, and returns the arguments of each call. */
export function answer(dialog: keyof typeof vscode.window, reply: (...args: never[]) => unknown = () => undefined) {
  const original = vscode.window[dialog];
  const calls: unknown[][] = [];
  const standIn = async (...args: never[]) => (calls.push(args), reply(...args));
  Object.assign(vscode.window, { [dialog]: standIn });
  afterwards(() => Object.assign(vscode.window, { [dialog]: original }));
  return calls;
}

/** A `describe` whose tests start with an active extension, and leave no tab, setting or stand-in behind. */
export function suiteInHost(title: string, body: () => void) {
  describe(title, () => {
    before(() => extension().activate());
    afterEach(async () => {
      while (vscode.window.tabGroups.activeTabGroup.activeTab) {
        await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      }
      while (undo.length > 0) await undo.pop()!();
    });
    body();
  });
}
