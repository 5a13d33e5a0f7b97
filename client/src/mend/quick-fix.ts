// The choice of what to do about a line's findings: fix one or all, or remove what is broken.
import * as vscode from 'vscode';
import type { Finding } from '../../../server/src/protocol';
import { counted } from '../../../server/src/wording';
import { withoutIcons } from '../wording';
import { isSameSpan } from './changes';
import type { Mender } from './mender';
import type { MendingCalls } from './messages';

interface Choice extends vscode.QuickPickItem {
  run(): PromiseLike<unknown>;
}

/** These concern how the whole file is written, not a line of it. */
const FIXED_BY_EXPORT: Finding['code'][] = ['byte-order-mark', 'mixed-line-endings'];

export async function offerQuickFixes(
  mender: Mender,
  { epoch, findings, change }: MendingCalls['mend/quickFix'][0],
): Promise<void> {
  const choices: Choice[] = [];
  for (const finding of findings) choices.push(...(await choicesFor(mender, epoch, finding)));
  if (change) {
    const run = (): Promise<void> =>
      mender.step('Discard Change', (pending) => pending.discard((other) => isSameSpan(other, change)));
    choices.push({ label: '$(discard) Discard this change', run });
  }
  const distinct = choices.filter(({ label }, index) => choices.findIndex((other) => other.label === label) === index);
  if (distinct.length === 0) throw new Error('there is no quick fix for this line');
  const placeHolder = findings.length > 0 ? withoutIcons(findings[0].message) : undefined;
  await (await vscode.window.showQuickPick(distinct, { placeHolder }))?.run();
}

async function choicesFor(mender: Mender, epoch: string, { code, offset }: Finding): Promise<Choice[]> {
  if (FIXED_BY_EXPORT.includes(code)) {
    const run = (): PromiseLike<unknown> => vscode.commands.executeCommand('wordspace.exportReconstructed', mender.uri);
    return [{ label: '$(export) Export a mended copy…', run }];
  }
  const { one, all, removals } = await mender.ask('remedies', { code, offset }, 'Working out the fixes');
  const fixing = (title: string | undefined, isAll: boolean): Choice[] =>
    title === undefined
      ? []
      : [{ label: `$(lightbulb) ${title}`, run: () => fix(mender, title, epoch, { code, offset }, isAll) }];
  // What can be fixed is seldom to be removed everywhere.
  const offered = one === undefined ? removals : removals.filter(({ spans }) => spans.length === 1);
  const removing = offered.map(({ title, detail, spans }) => ({
    label: `$(trash) ${title}`,
    description: detail,
    run: () => mender.step(title, (pending) => pending.remove(epoch, spans)),
  }));
  return [...fixing(one, false), ...fixing(all, true), ...removing];
}

function fix(
  mender: Mender,
  title: string,
  epoch: string,
  finding: Pick<Finding, 'code' | 'offset'>,
  isAll: boolean,
): Promise<void> {
  return mender.step(title, async (pending) => {
    const { step, clashes, tooLong } = await pending.fix(epoch, finding, isAll);
    const left = [
      clashes > 0 && `${counted(clashes, 'line')} with an unsaved change at the same place`,
      tooLong > 0 && `${counted(tooLong, 'line')} too long to edit`,
    ].filter(Boolean);
    if (left.length > 0) void vscode.window.showWarningMessage(`The fix was not applied to ${left.join(', nor to ')}.`);
    return step;
  });
}
