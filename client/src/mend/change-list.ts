// The list of a file's pending changes, from which one can be gone to or discarded.
import * as vscode from 'vscode';
import { LIMITS, type DescribedChange, type Span } from '../../../server/src/protocol';
import { counted, formatCount } from '../../../server/src/wording';
import { withoutIcons } from '../wording';
import { isSameSpan } from './changes';
import { linesOf, type Mender } from './mender';

interface Item extends vscode.QuickPickItem {
  span: Span;
}

const QUOTED_LENGTH = 200;

/** Gives the change that the user has picked. */
export async function listChanges(mender: Mender): Promise<Span | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  Object.assign(picker, { matchOnDescription: true, matchOnDetail: true, keepScrollPosition: true });
  const fill = async (): Promise<void> => {
    picker.items = await itemsOf(mender);
    const { count } = mender.state;
    const cap =
      count > picker.items.length ? `, of which the first ${formatCount(picker.items.length)} are listed` : '';
    picker.placeholder = count === 0 ? 'There are no unsaved changes' : `${counted(count, 'unsaved change')}${cap}`;
  };
  try {
    await fill();
    return await new Promise((resolve, reject) => {
      picker.onDidTriggerItemButton(({ item }) => {
        mender
          .step('Discard Change', (pending) => pending.discard((change) => isSameSpan(change, item.span)))
          .then(fill)
          .catch(reject);
      });
      picker.onDidAccept(() => resolve(picker.selectedItems.at(0)?.span));
      picker.onDidHide(() => resolve(undefined));
      picker.show();
    });
  } finally {
    picker.dispose();
  }
}

async function itemsOf(mender: Mender): Promise<Item[]> {
  const changes = mender.changes.slice(0, LIMITS.listedChanges);
  const spans = changes.map(({ start, end }) => ({ start, end }));
  const texts = await mender.ask('decode', { pieces: changes.map(({ bytes }) => bytes) });
  // The lines of a file that has changed say nothing about the changes.
  const described = mender.state.isStale ? [] : await mender.ask('describe', { spans }, 'Numbering lines');
  const buttons = [{ iconPath: new vscode.ThemeIcon('discard'), tooltip: 'Discard This Change' }];
  return spans.map((span, index) => {
    const added = linesOf(texts[index]);
    const { was } = described.at(index) ?? {};
    const quoted = withoutIcons(added.join(' ⏎ ').slice(0, QUOTED_LENGTH));
    const detail = was === undefined || span.start === span.end ? undefined : `was: ${withoutIcons(was)}`;
    return { span, buttons, label: labelOf(span, added.length, described.at(index)), description: quoted, detail };
  });
}

function labelOf({ start, end }: Span, added: number, described: DescribedChange | undefined): string {
  const { line = 0, lines = 0 } = described ?? {};
  const range =
    lines > 1 ? `Lines ${formatCount(line)} to ${formatCount(line + lines - 1)}` : `Line ${formatCount(line)}`;
  const subject = described ? range : `${counted(end - start, 'byte')} from byte ${formatCount(start)}`;
  if (added === 0) return `$(diff-removed) ${subject} removed`;
  if (start < end) return `$(diff-modified) ${subject} edited`;
  const place = !described
    ? `at byte ${formatCount(start)}`
    : line > 1
      ? `after line ${formatCount(line - 1)}`
      : 'at the start';
  return `$(diff-added) ${counted(added, 'line')} inserted ${place}`;
}
