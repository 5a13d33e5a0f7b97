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
import type { Edit } from '../findings/edit-log';
import type { FindingCode } from '../protocol';
import type { Documents } from '../state/documents';
import type { EditorSnapshot } from '../state/editor-snapshot';
import { fixesAt, fixesOf } from '../state/fixes';
import type { ClientTraits } from './client-traits';
import { IN_DOCUMENT, INTEGER, RANGE, STRING, WITH_URI, type InDocument, type Shape } from './params';
import { onRequest } from './requests';

/** These lie in the file's bytes and not in the editor's text, so no edit reaches them. */
const FIXED_BY_EXPORT: FindingCode[] = ['byte-order-mark', 'mixed-line-endings'];

type Asking = InDocument & { context: { diagnostics: { range: Range }[] } };
const ASKING: Shape<Asking> = { ...IN_DOCUMENT, context: { diagnostics: [{ range: RANGE }] } };

/** An action whose edits are yet to be worked out. */
type Resolving = { title: string; data?: { uri: string; snapshot: number; code: string } };
const RESOLVING: Shape<Resolving> = { title: STRING, 'data?': { ...WITH_URI, snapshot: INTEGER, code: STRING } };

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
      const fixes = snapshot.hasCertainPositions ? await fixesOf(snapshot, { signal }) : undefined;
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
        const { one, all } = fixesAt(fixes, code, snapshot.buffer.offsetAt(diagnostic.range.start));
        if (one)
          single.push({
            ...quickFix(one.title, diagnostic),
            isPreferred: true,
            edit: toWorkspaceEdit(uri, snapshot, one.edits, client),
          });
        if (all && !sweeping.has(code)) {
          const content = client.resolvesEdits
            ? { data: { uri, snapshot: snapshot.id, code } }
            : { edit: toWorkspaceEdit(uri, snapshot, all.edits, client) };
          sweeping.set(code, { ...quickFix(all.title, diagnostic), ...content });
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
    const fixes = snapshot?.id === id ? await fixesOf(snapshot, { signal }) : undefined;
    if (!snapshot || !fixes || documents.find(uri)?.inEditor !== snapshot)
      throw new WordspaceError('changed', 'the document has changed since this fix was offered');
    return {
      ...action,
      edit: toWorkspaceEdit(uri, snapshot, fixes.get(code as FindingCode)?.each.flat() ?? [], client),
    };
  });
}
