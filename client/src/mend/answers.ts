// Answers the calls that the viewer's page makes about changes.
import * as vscode from 'vscode';
import { listChanges } from './change-list';
import { isSameSpan } from './changes';
import type { Mender } from './mender';
import type { MendingCalls } from './messages';
import { offerQuickFixes } from './quick-fix';

type Answers = {
  [Name in keyof MendingCalls]: (mender: Mender, params: MendingCalls[Name][0]) => Promise<MendingCalls[Name][1]>;
};

const COMMANDS = {
  save: 'workbench.action.files.save',
  saveAs: 'workbench.action.files.saveAs',
  revert: 'workbench.action.files.revert',
};

const ANSWERS: Answers = {
  'mend/shown': (mender, { epoch, ranges }) => mender.shown(epoch, ranges),
  'mend/draft': (mender, { epoch, offset, placement }) =>
    mender.read((pending) => pending.draft(epoch, offset, placement)),
  'mend/draftOf': (mender, { epoch, span }) => mender.read((pending) => pending.draftOf(epoch, span)),
  'mend/lacking': (mender, params) => mender.ask('lacking', params),
  'mend/write': (mender, { epoch, draft }) => mender.step('Edit Line', (pending) => pending.write(epoch, draft)),
  'mend/remove': (mender, { epoch, selection, filter }) =>
    mender.step('Remove Lines', (pending) => pending.remove(epoch, [selection], filter)),
  'mend/discard': (mender, { span }) =>
    mender.step('Discard Change', (pending) => pending.discard((change) => isSameSpan(change, span))),
  'mend/quickFix': offerQuickFixes,
  'mend/list': listChanges,
  'mend/moved': (mender, { offsets }) => Promise.resolve(offsets.map((offset) => mender.movedBySave(offset))),
  'mend/run': async (_, { command }) => void (await vscode.commands.executeCommand(COMMANDS[command])),
};

export function isMendingCall(name: string): name is keyof MendingCalls {
  return Object.hasOwn(ANSWERS, name);
}

export function answerMendingCall<Name extends keyof MendingCalls>(
  mender: Mender,
  name: Name,
  params: MendingCalls[Name][0],
): Promise<MendingCalls[Name][1]> {
  return ANSWERS[name](mender, params);
}
