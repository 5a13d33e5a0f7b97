// Quick fixes. Their edits are worked out from the editor's present text, and given only while it is still that.
import {
  CodeActionKind,
  CodeActionRequest,
  CodeActionResolveRequest,
  type CodeAction,
  type Command,
  type Connection,
  type Diagnostic,
  type Range,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { WordspaceError } from '../errors';
import { check } from '../findings/check';
import { EditLog, type Edit } from '../findings/edit-log';
import { LIMITS } from '../limits';
import type { FindingCode } from '../protocol';
import type { Documents } from '../state/documents';
import type { EditorSnapshot } from '../state/editor-snapshot';
import { SharedWork } from '../state/shared-work';
import { formatCount } from '../wording';
import type { ClientTraits } from './client-traits';
import { IN_DOCUMENT, INTEGER, RANGE, STRING, WITH_URI, type InDocument, type Shape } from './params';
import { onRequest } from './requests';

const TITLES: Partial<Record<FindingCode, [one: string, all: string]>> = {
  'fused-fields': ['Put a space between the numbers', 'Split all # fused words'],
  'lookalike-character': ['Write the number in ASCII', 'Write all # numbers with lookalike characters in ASCII'],
  'unusual-space': ['Replace with a plain space', 'Replace all # unusual spaces'],
  'invisible-character': ['Remove the invisible character', 'Remove invisible characters in all # places'],
  'stray-tab': ['Replace the tab with a space', 'Replace the stray tabs in all # rows'],
  'trailing-blanks': ['Remove the trailing blanks', 'Remove trailing blanks from all # lines'],
};

/** These lie in the file's bytes and not in the editor's text, so no edit reaches them. */
const FIXED_BY_EXPORT: FindingCode[] = ['byte-order-mark', 'mixed-line-endings'];

type Asking = InDocument & { context: { diagnostics: { range: Range }[] } };
const ASKING: Shape<Asking> = { ...IN_DOCUMENT, context: { diagnostics: [{ range: RANGE }] } };

/** An action whose edits are yet to be worked out. */
type Resolving = { title: string; data?: { uri: string; snapshot: number; code: string } };
const RESOLVING: Shape<Resolving> = { title: STRING, 'data?': { ...WITH_URI, snapshot: INTEGER, code: STRING } };

/** For each code, the edits of each of its first findings, and how many findings it has, with a fix or not. */
type Fixes = Map<FindingCode, { each: Edit[][]; isAll: boolean; total: number }>;

/** Kept for as long as the findings that they mend. */
const fixesByFindings = new WeakMap<object, SharedWork<Fixes>>();

function fixesOf(snapshot: EditorSnapshot, signal: AbortSignal): Promise<Fixes> {
  const work =
    fixesByFindings.get(snapshot.checked) ??
    new SharedWork(async (waiting) => {
      const log = new EditLog();
      const fixes: Fixes = new Map();
      try {
        const { totals } = await check(
          snapshot.text,
          snapshot.switches,
          { ...waiting, tableOptions: snapshot.tableOptions },
          log,
        );
        for await (const edits of log.confirmed()) {
          for (const edit of edits) {
            const ofCode = fixes.get(edit.code) ?? { each: [], isAll: true, total: totals[edit.code] ?? 0 };
            fixes.set(edit.code, ofCode);
            if (edit.startsFinding && ofCode.each.length === LIMITS.quickFixes) ofCode.isAll = false;
            if (edit.startsFinding && ofCode.isAll) ofCode.each.push([]);
            if (ofCode.isAll) ofCode.each.at(-1)?.push(edit);
          }
        }
      } finally {
        log.dispose();
      }
      return fixes;
    });
  fixesByFindings.set(snapshot.checked, work);
  return work.get({ signal });
}

function toWorkspaceEdit(
  uri: string,
  { buffer, version }: EditorSnapshot,
  found: Edit[],
  client: ClientTraits,
): WorkspaceEdit {
  const ranges = buffer.rangesAt(found.map(({ offset, byteLength }) => ({ start: offset, end: offset + byteLength })));
  const edits = found.map(({ text }, index) => ({ range: ranges[index], newText: text }));
  return client.checksVersions
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

export function serveQuickFixes(connection: Connection, documents: Documents, client: ClientTraits): void {
  onRequest<Asking, (CodeAction | Command)[] | null>(
    connection,
    CodeActionRequest.type,
    ASKING,
    async ({ textDocument: { uri }, context }, signal) => {
      const document = documents.find(uri);
      // Those with our name are the ones that we sent.
      const ours = (context.diagnostics as Diagnostic[]).filter(({ source }) => source === 'wordspace');
      if (!document?.inEditor || ours.length === 0) return [];
      const snapshot = document.inEditor;
      const fixes = snapshot.hasCertainPositions ? await fixesOf(snapshot, signal) : undefined;
      if (document.inEditor !== snapshot) return [];

      const single: CodeAction[] = [];
      const sweeping = new Map<string, CodeAction>();
      const quickFix = (title: string, diagnostic: Diagnostic): CodeAction => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
      });
      for (const diagnostic of ours) {
        const code = diagnostic.code as FindingCode;
        const { each = [], isAll = true, total = 0 } = fixes?.get(code) ?? {};
        const [one, all] = TITLES[code] ?? ['', ''];
        const offset = snapshot.buffer.offsetAt(diagnostic.range.start);
        const edits = each.find(([first]) => first.offset === offset);
        if (edits)
          single.push({
            ...quickFix(one, diagnostic),
            isPreferred: true,
            edit: toWorkspaceEdit(uri, snapshot, edits, client),
          });
        if (edits && each.length > 1 && !sweeping.has(code)) {
          const which = !isAll ? 'the first ' : each.length < total ? '' : 'all ';
          const title = all.replace('all #', `${which}${formatCount(each.length)}`);
          const content = client.resolvesEdits
            ? { data: { uri, snapshot: snapshot.id, code } }
            : { edit: toWorkspaceEdit(uri, snapshot, each.flat(), client) };
          sweeping.set(code, { ...quickFix(title, diagnostic), ...content });
        }
        // Only our own extension says a document's state, and only it has the command.
        if (FIXED_BY_EXPORT.includes(code) && document.editorState) {
          const title = 'Export a mended copy…';
          sweeping.set('export', {
            ...quickFix(title, diagnostic),
            command: { title, command: 'wordspace.exportReconstructed' },
          });
        }
      }
      return [...single, ...sweeping.values()];
    },
  );

  onRequest<Resolving, CodeAction>(connection, CodeActionResolveRequest.type, RESOLVING, async (action, signal) => {
    if (action.data === undefined) return action;
    const { uri, snapshot: id, code } = action.data;
    const snapshot = documents.find(uri)?.inEditor;
    const fixes = snapshot?.id === id ? await fixesOf(snapshot, signal) : undefined;
    if (!snapshot || !fixes || documents.find(uri)?.inEditor !== snapshot)
      throw new WordspaceError('changed', 'the document has changed since this fix was offered');
    return {
      ...action,
      edit: toWorkspaceEdit(uri, snapshot, fixes.get(code as FindingCode)?.each.flat() ?? [], client),
    };
  });
}
