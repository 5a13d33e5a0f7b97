// What an export asks about a file that has unsaved changes in the viewer.
import * as vscode from 'vscode';
import type { Pending } from '../../../server/src/protocol';
import { asFailure } from '../lsp/failures';
import { fileName } from '../tabs';
import { withoutLinks } from '../wording';
import type { Mender } from './mender';

const [CHANGED, SAVED] = ['Export with Changes', 'Export Saved File'];

/** Undefined if the user backs out, or the changes cannot be had. */
export async function chooseWhetherChanged(mender: Mender): Promise<{ pending?: Pending } | undefined> {
  const answer = await ask(mender, 'The export can have them without the file itself being changed.', CHANGED, SAVED);
  if (answer !== CHANGED) return answer === SAVED ? {} : undefined;
  try {
    return { pending: await mender.pendingToApply() };
  } catch (error) {
    return void vscode.window.showErrorMessage(withoutLinks(`Nothing was exported: ${asFailure(error).message}.`));
  }
}

/** Selected lines are numbered as on disk, so they are exported from there. Undefined if the user backs out. */
export async function acceptSavedLines(mender: Mender | undefined): Promise<object | undefined> {
  if (!mender?.changes.length) return {};
  return (await ask(mender, 'Selected lines are exported without them.', SAVED)) ? {} : undefined;
}

function ask({ uri }: Mender, detail: string, ...answers: string[]): Thenable<string | undefined> {
  const message = withoutLinks(`${fileName(uri)} has unsaved changes.`);
  return vscode.window.showWarningMessage(message, { modal: true, detail }, ...answers);
}
